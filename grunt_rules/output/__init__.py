"""A result to the terminal and to files."""
