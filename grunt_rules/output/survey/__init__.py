"""The survey as a geologist pictures it: by element and by borehole. It draws what the rules worked out."""
