"""Pages to regions, and each region to a table and its fields. Knows no soil."""
