"""A rule book and a dataset to outcomes. It words nothing."""
