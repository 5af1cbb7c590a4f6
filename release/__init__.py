"""What builds the wheel and the Windows zip. None of it is installed."""
