"""For the examiner: stored results, and whole archives."""
