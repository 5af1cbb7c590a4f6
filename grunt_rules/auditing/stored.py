"""A result that was saved earlier, held against a new run."""

import json
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from itertools import zip_longest
from pathlib import Path
from typing import Any

import numpy as np
from pydantic import ValidationError

from grunt_rules.checking.pipeline import find_files, run_files
from grunt_rules.core.arrays import rows_where
from grunt_rules.findings import account
from grunt_rules.findings.copies import key_of
from grunt_rules.findings.run import Run
from grunt_rules.findings.schema import Changes, Finding, ResultDocument, digest_of
from grunt_rules.formats.files import read_path
from grunt_rules.language.model import Table
from grunt_rules.recognition.remarks import INPUT_RULES
from grunt_rules.text.bilingual import Progress, Text
from grunt_rules.text.encodings import decode
from grunt_rules.text.errors import InputError


def read_result(path: Path) -> tuple[ResultDocument, dict[str, Any]]:
    """As a model, and as it was written."""
    try:
        written = json.loads(decode(read_path(path))[0])
        if isinstance(written, dict) and isinstance(written.get("format"), int) and written["format"] > 1:
            raise InputError(
                Text(
                    "результат создан более новой версией программы",
                    "it was written by a later version of this program",
                )
            )
        return ResultDocument.model_validate(written), written
    except InputError as error:
        raise InputError(Text.same(f"{path}: ") + error.text) from None
    except (ValueError, RecursionError) as error:
        where = ".".join(map(str, error.errors()[0]["loc"])) if isinstance(error, ValidationError) else str(error)
        problem = Text(
            "{path}: это не результат grunt check в формате JSON, или он повреждён ({where})",
            "{path}: not a JSON result of grunt check, or a damaged one ({where})",
        )
        raise InputError(problem.format(path=path, where=where)) from None


def changes_since(earlier: ResultDocument, run: Run) -> Changes:
    """Findings are matched by what they are about, never by their row."""
    old, new = dict(enumerate(earlier.findings)), dict(enumerate(run.findings))
    remaining = []
    likenesses: list[Callable[[Finding], object]] = [
        lambda each: (*each.key, each.message),
        lambda each: tuple(each.key) or ((each.rows or each.status != "fail") and ("all", *each.missing)),
        lambda each: each.key[0] if each.key and each.key[0] != "?" else None,
        lambda each: tuple(each.key[1:]) if len(each.key) > 2 and "?" not in each.key[1:3] else None,  # renumbered
    ]
    for likeness in likenesses:
        waiting: dict[object, list[int]] = {}
        for index, finding in old.items():
            if (mark := likeness(finding)) and (set(finding.key) != {"?"} or likeness is likenesses[0]):
                waiting.setdefault((finding.rule, finding.status, mark), []).append(index)
        for index, finding in list(new.items()):
            candidates = waiting.get((finding.rule, finding.status, likeness(finding)), [])
            if (match := next((each for each in candidates if _overlap(old[each], finding)), None)) is not None:
                candidates.remove(match)
                remaining.append(index)
                del old[match], new[index]
    checked = _Checked(run)
    gone = [(each, checked.still(each)) for each in old.values()]
    return Changes(
        fixed=[each for each, still in gone if still],
        unverified=[each for each, still in gone if not still],
        remaining=sorted(remaining),
        new=list(new),
    )


def _overlap(first: Finding, second: Finding) -> bool:
    return not (first.span and second.span) or (first.span[0] <= second.span[1] and second.span[0] <= first.span[1])


class _Checked:
    """Deleting a row, blanking a cell or unbinding a column makes a finding go away without fixing anything."""

    def __init__(self, run: Run) -> None:
        self._run, self._tables = run, {table.name: table for table in run.tables}
        self._cleared = cache(self._find_cleared)

    def _find_cleared(self, rule: str, table: Table) -> set[str]:
        """The samples or points that pass the rule; for a check of the files themselves, those that are there."""
        evaluator, check = self._run.evaluator, self._run.book.checks.get(rule)
        passing = evaluator.passed(check) if check and check.table is table else np.array(rule in INPUT_RULES)
        return {key_of(evaluator, table, row) for row in rows_where(passing, evaluator.table(table).size).tolist()}

    def still(self, finding: Finding) -> bool:
        if finding.table is None or finding.table not in self._tables:
            return finding.table is None
        return not finding.key or finding.key[0] in self._cleared(finding.rule, self._tables[finding.table])


def differences(
    result: Path, paths: Sequence[Path], rules: Sequence[Path], progress: Progress
) -> dict[Text, list[Text]]:
    """Runs again with the recorded settings. By part of the result, whatever is not the same."""
    earlier, old = read_result(result)
    edited = (
        []
        if digest_of(old) == earlier.digest
        else [
            Text(
                "контрольная сумма не сходится: файл результата изменён",
                "its digest does not match: the result was edited",
            )
        ]
    )
    found = {Text("Файл результата", "The result file"): edited}
    files = find_files(paths)
    try:
        new = account.document(run_files(files, earlier.settings, rules, earlier.lang, progress))
    except InputError as error:
        return found | {
            Text("Исходные файлы", "Inputs"): [
                Text("проверка не повторяется: ", "the run cannot be repeated: ") + error.text
            ]
        }
    old = earlier.model_dump(mode="json")
    rest = [
        key
        for key in old
        if key not in ("inputs", "packs", "findings", "tables", "since", "digest") and old[key] != new[key]
    ]
    return found | {
        Text("Исходные файлы", "Inputs"): list(_hashes(old["inputs"], new["inputs"], "path")),
        Text("Правила", "Rules"): list(_hashes(old["packs"], new["packs"], "id")),
        Text("Несоответствия", "Findings"): list(_findings(old["findings"], new["findings"])),
        Text("Таблицы", "Tables"): list(_tables(old["tables"], new["tables"])),
        Text("Итог и сведения о проверке", "The verdict and the account"): [
            _was(key, old[key], new[key]) for key in rest
        ],
    }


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
        for index, (before, now) in enumerate(
            zip_longest(old.get(name, []), new.get(name, []), fillvalue=dict[str, Any]())
        ):
            if not before or not now:
                yield _was(name, len(old.get(name, [])), len(new.get(name, []))) + Text(" (строк)", " (rows)")
                break
            yield from (
                _was(f"{name}[{index}].{field}", value, now.get(field))
                for field, value in before.items()
                if value != now.get(field)
            )
