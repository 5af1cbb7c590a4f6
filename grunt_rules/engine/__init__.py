"""Packs and tables to a result, a whole column at a time. Knows nothing about soil."""
