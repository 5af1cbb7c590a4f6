"""The scoreboard: `python -m benchmarks.reading [-v] [PART OF A NAME…]`."""

import argparse
import json
from collections import Counter, defaultdict
from pathlib import Path

from benchmarks.reading import corpus
from benchmarks.reading.scoring import MEASURES, score

LAST_RUN = Path(__file__).with_name("last-run.json")
_FAULTS_SHOWN = 12


def print_table(title: str, totals: dict[str, Counter[str]]) -> None:
    columns = ("files", "wholly right", *MEASURES)
    print(f"\n{title:14}" + "".join(f"{each:>14}" for each in columns))
    for name, counts in sorted(totals.items()):
        print(f"{name:14}" + "".join(f"{counts[each]:14}" for each in columns))


def print_changes(results: dict[str, dict[str, int]]) -> None:
    earlier = json.loads(LAST_RUN.read_text("utf-8")) if LAST_RUN.exists() else {}
    print("\nSince the last run:")
    for name in (each for each in results if each in earlier):
        before, after = Counter(earlier[name]), Counter(results[name])
        if changes := [f"{each} {before[each]} → {after[each]}" for each in MEASURES if before[each] != after[each]]:
            print(f"  {name}: {', '.join(changes)}")
    LAST_RUN.write_text(json.dumps(earlier | results), "utf-8")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help="only the documents whose names hold one of these")
    parser.add_argument("-v", "--verbose", action="store_true", help="list each file's faults")
    options = parser.parse_args()
    by_kind, by_format = defaultdict[str, Counter[str]](Counter), defaultdict[str, Counter[str]](Counter)
    results = {}
    for document in corpus.documents():
        for format in document.formats:
            name = f"{document.name}.{format}"
            if options.names and not any(each in name for each in options.names):
                continue
            found = score(document, format)
            results[name] = dict(found.counts)
            for totals in (by_kind[document.kind], by_format[format], by_format["total"]):
                totals.update(found.counts + Counter({"files": 1, "wholly right": not found.faults}))
            if found.faults and options.verbose:
                kinds = {each.partition(" = ")[0]: each for each in found.faults}
                print(name, *[each[:200] for each in kinds.values()][:_FAULTS_SHOWN], sep="\n    ")
    print_table("kind", by_kind)
    print_table("format", by_format)
    print_changes(results)


if __name__ == "__main__":
    main()
