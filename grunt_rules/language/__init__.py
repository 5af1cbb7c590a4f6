"""Text to checked rule packs: parsing, names, units and lint. Knows nothing about soil."""
