"""Word documents since 2007."""
