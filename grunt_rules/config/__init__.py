"""What a run is told from outside: its settings, its limits, and where the bundled files lie."""
