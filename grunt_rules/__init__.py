"""Russian soil standards (GOST) as executable rules. Everything that is not exported here is private."""

from grunt_rules.config.collector import collector_paused as _collector_paused

with _collector_paused():
    from grunt_rules.api import Classification, Result, audit, check, classify
    from grunt_rules.text.errors import InputError

__all__ = ["Classification", "InputError", "Result", "audit", "check", "classify"]
