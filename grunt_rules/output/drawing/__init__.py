"""What all figures share. Python lays a figure out, and the templates in reports/ write it as SVG."""
