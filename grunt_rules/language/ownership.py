"""Whose a name is. Where a user's pack and a later one of ours declare the same name, ours steps aside."""

from collections.abc import Mapping
from typing import Literal, Protocol, TypeVar

# "released": ours, and shared with users' packs, which may extend it. "later": ours since then. "own": a user's.
Standing = Literal["released", "later", "own"]

# No rule can write this, and it means nothing to `--set` or `--map`, unlike a point or a colon.
ASIDE = "@grunt"


class Declared(Protocol):
    @property
    def standing(self) -> Standing: ...


D = TypeVar("D", bound=Declared)


def as_written(name: str) -> str:
    return name.replace(ASIDE, "")


def is_foreign(declared: Declared, in_ours: bool) -> bool:
    """Whether the author of a rule may never have heard of it."""
    return declared.standing == ("own" if in_ours else "later")


def meant(name: str, in_ours: bool, *scopes: Mapping[str, D]) -> D | None:
    """What a rule means by a name: the nearest declaration on its own side, or else the nearest on the other."""
    names = (name + ASIDE, name) if in_ours else (name,)
    found = [scope[each] for scope in scopes for each in names if each in scope]
    return min(found, key=lambda each: is_foreign(each, in_ours), default=None)
