"""Outcomes to calculations and sentences, and the result that holds them."""
