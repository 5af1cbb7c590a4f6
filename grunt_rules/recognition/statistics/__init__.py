"""Statistics that people state: under the rows of a table, or as a table of their own."""
