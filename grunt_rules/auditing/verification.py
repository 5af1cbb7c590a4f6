"""A saved result held against a new run with its recorded settings."""

import json
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from grunt_rules.auditing.since import baseline_of, changes_since
from grunt_rules.auditing.stored import read_result
from grunt_rules.checking.pipeline import find_files, run_files
from grunt_rules.config.resources import VERSION
from grunt_rules.findings import account
from grunt_rules.findings.run import Run
from grunt_rules.findings.schema import ResultDocument, digest_of
from grunt_rules.text.bilingual import Progress, Text
from grunt_rules.text.errors import InputError

_COMPARED_APART = ("inputs", "packs", "findings", "tables", "since", "digest")


@dataclass(frozen=True)
class Verification:
    stored: ResultDocument
    run: Run | None  # None if it cannot be repeated
    differences: dict[Text, list[Text]]  # by part of the result
    has_other_rules: bool = False  # then its findings may differ through nobody's fault


def verify(
    result: Path, paths: Sequence[Path], rules: Sequence[Path], since: Path | None, progress: Progress
) -> Verification:
    stored, old = read_result(result)
    edited = Text(
        "контрольная сумма не сходится: файл результата изменён", "its digest does not match: the result was edited"
    )
    found = {Text("Файл результата", "The result file"): [edited] * (digest_of(old) != stored.digest)}
    files, inputs = find_files(paths), Text("Исходные файлы", "Inputs")
    try:
        run = run_files(files, stored.settings, rules, stored.lang, progress)
    except InputError as error:
        cause = Text("проверка не повторяется: ", "the run cannot be repeated: ") + error.text
        return Verification(stored, None, found | {inputs: [cause]})
    new, is_other_release = account.document(run), stored.release != VERSION
    # What an earlier release did not record is no difference.
    comparable = _limited_to(old, new) if is_other_release else new
    packs = list(_hashes(old["packs"], new["packs"], "id"))
    release = Text("результат получен другим выпуском программы", "it was made by another release of this program")
    read_then = {each["path"] for each in old["inputs"]} | {each["file"] for each in new["read"]}
    hashed = [each for each in new["inputs"] if each["path"] in read_then or not is_other_release]
    found |= {
        inputs: list(_hashes(old["inputs"], hashed, "path")),
        Text("Правила", "Rules"): [release] * is_other_release + packs,
        Text("Несоответствия", "Findings"): list(_findings(old["findings"], comparable["findings"])),
        Text("Таблицы", "Tables"): list(_tables(old["tables"], comparable["tables"])),
        Text("Итог и сведения о проверке", "The verdict and the account"): [
            _was(key, old.get(key), comparable.get(key))
            for key in old | comparable
            if key not in _COMPARED_APART and old.get(key) != comparable.get(key)
        ],
    }
    if stored.since or since:
        title = Text("Сравнение с прошлой проверкой", "The comparison with an earlier check")
        found[title] = list(_since(stored, old, run, since))
    return Verification(stored, run, found, is_other_release or bool(packs))


def _limited_to(old: Any, new: Any) -> Any:
    """The new value, less the keys that the old one does not have."""
    if isinstance(old, dict) and isinstance(new, dict):
        return {key: _limited_to(old[key], value) for key, value in new.items() if key in old}
    if isinstance(old, list) and isinstance(new, list) and old:
        return [_limited_to(old[min(index, len(old) - 1)], each) for index, each in enumerate(new)]
    return new


def _since(stored: ResultDocument, written: dict[str, Any], run: Run, earlier: Path | None) -> Iterator[Text]:
    baseline = stored.since and stored.since.baseline
    if earlier and baseline != (true := baseline_of(read_result(earlier)[0], run.book)):
        yield Text("сделано не с {path}", "it was not made against {path}").format(path=earlier)
        baseline = true
    if not baseline:
        yield Text(
            "его не с чем сверить; укажите прошлый результат в --since",
            "it cannot be repeated; give the earlier result with --since",
        )
        return
    old, new = written.get("since") or {}, changes_since(baseline, run).model_dump(mode="json")
    yield from (_was(f"since.{key}", old.get(key, []), new[key]) for key in new if old.get(key) != new[key])


def _was(name: str, old: Any, new: Any) -> Text:
    if isinstance(old, list | dict):
        return Text("{name}: отличается", "{name}: differs").format(name=name)
    return Text("{name}: в результате {old}, сейчас {new}", "{name}: {old} in the result, {new} now").format(
        name=name, old=old, new=new
    )


def _hashes(old: list[dict[str, str]], new: list[dict[str, str]], key: str) -> Iterator[Text]:
    before, now = ({each[key]: each["sha256"] for each in listed} for listed in (old, new))
    for name in before | now:
        if before.get(name) != now.get(name):
            state = (
                Text("добавлен", "added")
                if name not in before
                else Text("отсутствует", "missing")
                if name not in now
                else Text("изменён", "changed")
            )
            yield Text.same(f"{name}: ") + state


def _findings(old: list[dict[str, Any]], new: list[dict[str, Any]]) -> Iterator[Text]:
    before, now = (Counter(json.dumps(each, sort_keys=True) for each in listed) for listed in (old, new))
    for word, extra in (
        (Text("только в результате", "only in the result"), before - now),
        (Text("только сейчас", "only now"), now - before),
    ):
        for finding in map(json.loads, extra.elements()):
            yield word + f": {finding['rule']} ({finding['severity']}) — {finding['message']}"


def _tables(old: dict[str, Any], new: dict[str, Any]) -> Iterator[Text]:
    for name in old | new:
        before, now = old.get(name, []), new.get(name, [])
        if len(before) != len(now):
            yield _was(name, len(before), len(now)) + Text(" (строк)", " (rows)")
        absent: set[str] = set()
        for index, (first, second) in enumerate(zip(before, now, strict=False)):
            absent |= first.keys() ^ second.keys()
            changed = (field for field in first if field in second and first[field] != second[field])
            yield from (_was(f"{name}[{index}].{field}", first[field], second[field]) for field in changed)
        column = Text("{name}: столбец есть только с одной стороны", "{name}: only one side has this column")
        yield from (column.format(name=f"{name}.{field}") for field in sorted(absent))
