"""Sentences in two languages, and Russian words as people type them."""
