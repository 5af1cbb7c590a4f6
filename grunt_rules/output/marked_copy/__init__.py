"""Copies of the user's own workbooks, with each offending cell coloured and commented."""
