"""Numeric algorithms on arrays. They know no limit of any standard: rules pass those in."""

from grunt_rules.core import elementary, grading, neighbours, summaries  # noqa: F401  (importing offers them)
from grunt_rules.core.function import FUNCTIONS

__all__ = ["FUNCTIONS"]
