"""Numeric algorithms on arrays. They know no limit of any standard: rules pass those in."""

# Importing a module offers its functions to the rules.
from grunt_rules.core import calibration, choices, elementary, grading, neighbours, statistics, summaries  # noqa: F401
from grunt_rules.core.function import FUNCTIONS

__all__ = ["FUNCTIONS"]
