"""Where tables lie on a page, and how they are laid out."""
