"""Which field a header names."""
