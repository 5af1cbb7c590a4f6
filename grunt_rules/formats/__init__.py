"""Bytes to pages of cells as a person sees them. Knows no field."""
