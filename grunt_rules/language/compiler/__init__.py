"""Rule text to a checked rule book. It is imported only when the cache has no book."""
