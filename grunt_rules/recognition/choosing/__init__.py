"""Scores what a region and its columns may be, and chooses a plan. Nothing here changes a page."""
