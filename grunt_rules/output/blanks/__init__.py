"""Blank journals, made from the packs."""
