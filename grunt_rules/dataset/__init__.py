"""Recognised regions to typed, joined columns that know their cells."""
