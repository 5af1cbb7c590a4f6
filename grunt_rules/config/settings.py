"""What a run was asked to do: from the call, and from a grunt.toml beside the files."""

import json
import tomllib
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Annotated, Any, Literal

from pydantic import BaseModel, ConfigDict, Field, ValidationError, model_validator

from grunt_rules.text.bilingual import Text, quoted
from grunt_rules.text.encodings import decode
from grunt_rules.text.errors import InputError, suggestion
from grunt_rules.text.morphology import same_id

DEFAULT_EDITION = "82"
AUTO = "auto"  # the edition that the files follow; with no files, the one in force
IGNORE = "-"  # as the field of a column in `map`
_AREA = r"^([A-Z]{1,3}(:[A-Z]{1,3})?|\d+(:\d+)?|[A-Z]{1,3}\d+(:[A-Z]{1,3}\d+)?)$"


class Waiver(BaseModel):
    model_config = ConfigDict(
        extra="forbid",
        coerce_numbers_to_str=True,
        str_strip_whitespace=True,
        str_min_length=1,
        frozen=True,
        defer_build=True,
    )

    rule: str
    subject: str
    reason: str

    def covers(self, rule: str) -> bool:
        return f"{rule}.".startswith(f"{self.rule}.")

    def is_about(self, key: str) -> bool:
        return same_id(key) == same_id(self.subject)


class Aside(BaseModel):
    """A file or folder, one of its sheets, or some of its cells, that is not to be read."""

    model_config = Waiver.model_config

    file: str  # `*` stands for any characters
    sheet: str | None = None
    cells: str | None = Field(None, pattern=_AREA)
    reason: str | None = None

    @classmethod
    def parse(cls, written: str) -> "Aside":
        """From FILE, FILE!SHEET or FILE!SHEET!CELLS; a text file has no sheet, so FILE!!CELLS."""
        file, sheet, cells = [*written.split("!", 2), "", ""][:3]
        try:
            return cls(file=file, sheet=sheet or None, cells=cells or None)
        except ValidationError:
            problem = Text(
                "{text}: нужно ФАЙЛ, ФАЙЛ!ЛИСТ или ФАЙЛ!ЛИСТ!ЯЧЕЙКИ, где ячейки — H, 20:35 или A20:K35",
                "{text}: FILE, FILE!SHEET or FILE!SHEET!CELLS is expected, with cells such as H, 20:35 or A20:K35",
            )
            raise InputError(problem.format(text=quoted(written))) from None


class Read(BaseModel):
    """Whatever part of a reading the user decides: for one place, or wherever a header has all these `captions`."""

    model_config = Waiver.model_config

    file: str | None = None
    sheet: str | None = None
    cells: str | None = Field(None, pattern=_AREA)
    captions: list[str] = []
    table: str | None = None
    header_rows: int | None = Field(None, ge=0)
    turned: bool | None = None
    columns: dict[str, str] = {}  # by letter or caption, as in `map`
    rows: dict[Annotated[str, Field(pattern=r"^\d+(:\d+)?$")], Literal["data", "statistics", "caption", "-"]] = {}

    @model_validator(mode="after")
    def _says_where(self) -> "Read":
        if not (self.file or (self.captions and not self.cells)):
            raise ValueError("file or captions")
        return self

    def without_leniency(self) -> "Read":
        kept = {
            name: {key: to for key, to in getattr(self, name).items() if to != IGNORE} for name in ("columns", "rows")
        }
        return self.model_copy(update=kept)


class Settings(BaseModel):
    model_config = ConfigDict(extra="forbid", coerce_numbers_to_str=True, defer_build=True)

    format: Literal[1] = 1
    edition: str | None = None
    sheet: str | None = None
    map: dict[str, str] = {}
    set: dict[str, str] = {}
    waiver: list[Waiver] = []
    aside: list[Aside] = []
    read: list[Read] = []

    @property
    def parameters(self) -> dict[str, str]:
        """The rest of `set` is journal facts, named after their table."""
        return {name: value for name, value in self.set.items() if "." not in name}

    def without_leniency(self, hiding: Collection[str] = ()) -> "Settings":
        """Less all that could hide a finding. Facts, and what unknown columns mean, are the submitter's to give."""
        facts = {name: value for name, value in self.set.items() if name not in self.parameters}
        columns = {header: field for header, field in self.map.items() if field != IGNORE and header not in hiding}
        return Settings(
            edition=self.edition, set=facts, map=columns, read=[each.without_leniency() for each in self.read]
        )

    def as_toml(self) -> str:
        def pairs(values: Mapping[str, Any]) -> str:
            return "".join(
                f"{_toml(key, True)} = {_toml(value)}\n" for key, value in values.items() if value or value == 0
            )

        text = pairs({"format": self.format, "edition": self.edition, "sheet": self.sheet})
        text += "".join(
            f"\n[{name}]\n{pairs(values)}" for name, values in (("map", self.map), ("set", self.set)) if values
        )
        lists: dict[str, Sequence[BaseModel]] = {"waiver": self.waiver, "aside": self.aside, "read": self.read}
        return text + "".join(
            f"\n[[{name}]]\n{pairs(each.model_dump())}" for name, found in lists.items() for each in found
        )

    def over(self, stored: "Settings") -> "Settings":
        """These settings, with the stored ones for whatever they leave open."""
        merged = {"edition": self.edition or stored.edition, "sheet": self.sheet or stored.sheet}
        added = {"map": stored.map | self.map, "set": stored.set | self.set, "aside": stored.aside + self.aside}
        return stored.model_copy(update=merged | added | {"read": stored.read + self.read})


def _toml(value: Any, is_key: bool = False) -> str:
    if isinstance(value, Mapping):
        return "{ " + ", ".join(f"{_toml(key, True)} = {_toml(each)}" for key, each in value.items()) + " }"
    is_bare = is_key and value.isascii() and value.isidentifier()
    return str(value) if is_bare else json.dumps(value, ensure_ascii=False).replace("\x7f", "")


def flattened(values: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, str]]:
    """Nested tables become dotted names, and values the text that a cell would hold."""
    for name, value in values.items():
        if isinstance(value, Mapping):
            yield from flattened(value, f"{prefix}{name}.")
        else:
            yield f"{prefix}{name}", str(value)


def parse(name: str, content: bytes) -> Settings:
    try:
        stored = tomllib.loads(decode(content)[0])
        if isinstance(stored.get("set"), dict):
            stored["set"] = dict(flattened(stored["set"]))
        return Settings.model_validate(stored)
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise InputError(
            Text("{name}: ошибка в записи TOML: {why}", "{name}: not valid TOML: {why}").format(name=name, why=error)
        ) from None
    except ValidationError as error:
        first = error.errors()[0]
        key = ".".join(map(str, first["loc"]))
        if first["type"] == "extra_forbidden":
            problem = Text("неизвестная настройка {key}.", "unknown setting {key}.") + suggestion(
                str(first["loc"][-1]), Read.model_fields if first["loc"][0] == "read" else Settings.model_fields
            )
        elif first["type"] == "value_error":
            problem = Text(
                "в настройке {key} нужно указать file или captions", "the setting {key} needs file or captions"
            )
        elif key == "format" and isinstance(first["input"], int):
            problem = Text(
                "файл создан более новой версией программы", "it was written by a later version of this program"
            )
        else:
            problem = Text("настройка {key} не задана или задана неверно", "the setting {key} is missing or not valid")
        raise InputError(Text.same(f"{name}: ") + problem.format(key=quoted(key))) from None
