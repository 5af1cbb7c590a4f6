"""The shapes that a table comes in, a module each. `layout` tries them."""
