"""Goes through a file, and applies the plan chosen for each region of each page."""
