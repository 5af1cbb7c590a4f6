"""What a run was asked to do: from the call, and from a grunt.toml beside the files."""

import tomllib
from collections.abc import Iterator, Mapping
from typing import Any, Literal

from pydantic import BaseModel, ConfigDict, ValidationError

from grunt_rules.errors import InputError, suggestion
from grunt_rules.readers.decoding import decode
from grunt_rules.text import Text, quoted

DEFAULT_EDITION = "82"


class Settings(BaseModel):
    model_config = ConfigDict(extra="forbid", coerce_numbers_to_str=True, defer_build=True)

    format: Literal[1] = 1
    edition: str | None = None
    sheet: str | None = None
    map: dict[str, str] = {}
    set: dict[str, str] = {}

    def over(self, stored: "Settings") -> "Settings":
        """These settings, with the stored ones for whatever they leave open."""
        merged = {"edition": self.edition or stored.edition, "sheet": self.sheet or stored.sheet}
        return stored.model_copy(update=merged | {"map": stored.map | self.map, "set": stored.set | self.set})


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
                key, Settings.model_fields
            )
        elif key == "format":
            problem = Text(
                "файл создан более новой версией программы", "it was written by a later version of this program"
            )
        else:
            problem = Text("настройка {key} не задана или задана неверно", "the setting {key} is missing or not valid")
        raise InputError(Text.same(f"{name}: ") + problem.format(key=quoted(key))) from None
