"""Places in rule files, and mistakes that point at them."""

from dataclasses import dataclass

from grunt_rules.text.bilingual import Text, join
from grunt_rules.text.errors import InputError

PackFiles = tuple[tuple[str, str], ...]  # the path and the text of each file


@dataclass(frozen=True)
class Library:
    """Everything that a rule book is made from."""

    ours: tuple[PackFiles, ...]
    users: tuple[PackFiles, ...]
    released: str  # the text of the list of released names


@dataclass(frozen=True)
class RuleFile:
    path: str
    lines: tuple[str, ...]


@dataclass(frozen=True)
class Place:
    file: RuleFile
    line: int
    column: int

    def __str__(self) -> str:
        return f"{self.file.path}:{self.line}:{self.column}"


class RuleError(InputError):
    """A mistake in a rule file, shown with its line and a caret."""

    def __init__(self, place: Place, problem: Text) -> None:
        line = place.file.lines[place.line - 1].replace("\t", " ")
        super().__init__(join("", [f"{place}: ", problem, f"\n    {line}\n    {' ' * (place.column - 1)}^"]))


class Mistakes:
    """Collects the mistakes of a pack, so that its author sees them all at once: `with mistakes: ...`."""

    def __init__(self) -> None:
        self._found: dict[Text, None] = {}

    def add(self, error: InputError) -> None:
        self._found[error.text] = None

    def __enter__(self) -> None:
        return None

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> bool:
        if isinstance(error, InputError):
            self.add(error)
        return isinstance(error, InputError)

    def raise_any(self) -> None:
        if self._found:
            raise InputError(join("\n", self._found))
