"""The local page. It runs what the command runs, on files kept in a temporary folder."""
