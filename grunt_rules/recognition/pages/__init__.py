"""What every shape needs of a page: its headers, bodies and labelled lines, and the fate of the rest."""
