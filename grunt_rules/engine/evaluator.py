"""Works out quantities and checks on a submission, each once and a whole column at a time."""

from functools import reduce
from typing import Any

import numpy as np

from grunt_rules.core import grading
from grunt_rules.core.arrays import anywhere, both, combine, full, is_absent, take
from grunt_rules.core.function import Array, is_unknown, slack
from grunt_rules.dataset.columns import DTYPES, Column, TableData, unknown
from grunt_rules.dataset.submission import Submission
from grunt_rules.engine import cases, derived_tables, naming, questions, rounding
from grunt_rules.engine.context import Scope
from grunt_rules.engine.grouping import Grouper
from grunt_rules.engine.operations import (
    TRUE,
    UNDECIDED,
    at_least,
    at_most,
    calculate,
    decided,
    is_empty,
    outside,
    truth,
)
from grunt_rules.language import nodes
from grunt_rules.language.model import (
    NO,
    ROW,
    YES,
    Check,
    Kind,
    Node,
    Quantity,
    Range,
    RuleBook,
    Table,
    Type,
)
from grunt_rules.language.nodes import convert
from grunt_rules.text.bilingual import Lang


class Evaluator:
    def __init__(self, book: RuleBook, data: Submission, lang: Lang) -> None:
        self.book, self.data, self.lang = book, data, lang
        self.grouper = Grouper(self)
        self.cases = cases.Chooser(self)
        self.names = naming.Names(self)
        self._derived: dict[Table, TableData] = {}
        self._given: dict[Quantity, Any] = {}
        self._computed: dict[Quantity, Any] = {}
        self._values: dict[Quantity, Any] = {}
        self._verdicts: dict[Check, tuple[Array, Array]] = {}
        self._complete: dict[Quantity, bool] = {}
        self._beyond: dict[tuple[Quantity, str], Array] = {}
        self._costly: dict[Node, Any] = {}
        self._explained: dict[Node, Any] = {}

    def table(self, table: Table | None) -> TableData:
        if table is None:
            return TableData(1)
        if table.derived and table not in self._derived:
            self._derived[table] = derived_tables.build(self, table)
        return self._derived.get(table) or self.data.tables.get(table.name) or TableData()

    def cells(self, quantity: Quantity) -> Column:
        """The quantity's column as it was read."""
        if quantity.table is None:
            return Column(self.data.params.get(quantity.name, unknown(quantity.type.kind)))
        return self.table(quantity.table).columns.get(quantity.name) or Column(unknown(quantity.type.kind))

    def columns(self, quantity: Quantity) -> list[Column]:
        """A distribution has a column for each band."""
        return list(self.table(quantity.table).bands.get(quantity.name, {}).values()) or [self.cells(quantity)]

    def given(self, quantity: Quantity) -> Any:
        """What was reported, less what is impossible."""
        if quantity not in self._given:
            if quantity.type.kind is Kind.DISTRIBUTION:
                values = self._distribution(quantity)
            elif quantity.table and quantity.name == ROW:
                values = np.arange(1.0, self.table(quantity.table).size + 1)
            else:
                values, impossible = self.cells(quantity).values, self.beyond(quantity, "possible")
                values = np.where(impossible, np.nan, values) if impossible.any() else values
            self._given[quantity] = values
        return self._given[quantity]

    def computed(self, quantity: Quantity) -> Any:
        if quantity not in self._computed:
            if quantity.naming:
                values = self.names.compose(quantity)
            elif quantity.formula and (quantity.table or quantity.name not in self.data.params):
                values = self.evaluate_as(quantity.formula, quantity.type)
            else:
                values = unknown(quantity.type.kind)
            self._computed[quantity] = values
        return self._computed[quantity]

    def value(self, quantity: Quantity) -> Any:
        """The recomputed value, or the reported one where it cannot be recomputed."""
        if quantity not in self._values:
            values = _otherwise(self.computed(quantity), self.given(quantity), quantity.type)
            if (void := self.voided(quantity)).any():
                values = np.where(void, unknown(quantity.type.kind), values)
            self._values[quantity] = values
        return self._values[quantity]

    def voided(self, quantity: Quantity) -> Array:
        return anywhere(map(self.failed, quantity.voided_by))

    def faulty(self, quantity: Quantity) -> Array:
        """Rows where the value is at fault and has a finding of its own."""
        faults = [self.beyond(quantity, "possible"), *(column.faulty for column in self.columns(quantity))]
        return anywhere(faults)

    def verdict(self, check: Check) -> tuple[Array, Array]:
        """Whether the check applies, and whether its requirement holds."""
        if check not in self._verdicts:
            applies = self.evaluate(check.when) if check.when else TRUE
            self._verdicts[check] = applies, UNDECIDED if (applies == NO).all() else self.evaluate(check.require)
        return self._verdicts[check]

    def failed(self, check: Check) -> Array:
        applies, holds = self.verdict(check)
        return both(applies == YES, holds == NO)

    def passed(self, check: Check) -> Array:
        applies, holds = self.verdict(check)
        return both(applies != NO, holds == YES)

    def column(self, node: Node) -> Any:
        """Like `evaluate`, but every part is kept, since explaining looks at them row after row."""
        if (values := self._explained.get(node)) is None:
            values = self.evaluate(node, Scope(memo=self._explained))
        return values

    def evaluate_as(self, node: Node, type: Type, scope: Scope | None = None) -> Any:
        return convert(self.evaluate(node, scope), node.type, type)

    def evaluate(self, node: Node, scope: Scope | None = None) -> Any:
        scope = scope or Scope()
        if scope.memo is not None and node in scope.memo:
            return scope.memo[node]
        with np.errstate(all="ignore"):
            values = self._evaluate(node, scope)
        if scope.memo is not None:
            scope.memo[node] = values
        return values

    def across(self, node: nodes.Across, arguments: list[Array]) -> Array:
        """A call that looks at other rows, applied to these columns instead of its own."""
        return self.grouper.evaluate(node, arguments)

    def align(self, values: Any, node: nodes.Reference, scope: Scope | None = None) -> Any:
        """From the rows of a quantity's own table to the rows that refer to it."""
        rows = None if scope is None else scope.outer if node.outer else scope.rows
        if node.quantity.table not in (None, node.seen_from):
            rows = take(self.table(node.seen_from).parent_rows, rows)
        return take(values, rows)

    def _evaluate(self, node: Node, scope: Scope) -> Any:
        match node:
            case nodes.Constant():
                return np.array(node.value, DTYPES.get(node.type.kind, float))
            case nodes.Reference():
                return self.align(
                    self.given(node.quantity) if node.reported else self.value(node.quantity), node, scope
                )
            case nodes.Arithmetic():
                sides = {side: self.evaluate(side, scope) for side in (node.left, node.right)}
                spare = (each for side, each in sides.items() if isinstance(side, nodes.Arithmetic) and each.ndim)
                scratch = next(spare, None) if scope.memo is None else None
                return calculate(node, sides[node.left], sides[node.right], scratch)
            case nodes.Logic():
                return self._logic(node, scope)
            case nodes.Not():
                return np.asarray(-self.evaluate(node.operand, scope))
            case nodes.Within():
                return self._within(node, scope)
            case nodes.Among():
                return self._among(node, scope)
            case nodes.Fallback():
                first = self.evaluate(node.first, scope)
                if node.type.kind is not Kind.DISTRIBUTION and not is_empty(first, node.type).any():
                    return first
                return _otherwise(first, self.evaluate_as(node.second, node.type, scope), node.type)
            case nodes.Cases():
                return self.cases.evaluate(node, scope)
            case nodes.Probe():
                return self.align(self._once(node), node.subject, scope)
            case nodes.Claimed():
                return self.align(self._once(node), node.text, scope)
            case nodes.Mentions():
                texts, codes = self.evaluate(node.text, scope), self.evaluate(node.term, scope)
                return questions.mentions(self.data.strings.texts, texts, codes, node.term.type)
            case nodes.Across() | nodes.Could() | nodes.NameTest():
                return take(self._once(node), scope.rows)
            case nodes.Call():
                arguments = [self.evaluate_as(*each, scope) for each in zip(node.arguments, node.units, strict=True)]
                if not node.function.repeats and any(map(is_absent, arguments)):
                    return unknown(node.type.kind)
                return node.function.apply(*arguments)
        raise AssertionError(node)

    def _once(self, node: Node) -> Array:
        if node not in self._costly:
            match node:
                case nodes.Across():
                    self._costly[node] = self.grouper.evaluate(node)
                case nodes.Could():
                    self._costly[node] = rounding.could(self, node.condition)
                case nodes.NameTest():
                    self._costly[node] = self.names.test(node)
                case nodes.Claimed():
                    self._costly[node] = self.names.claimed(node)
                case nodes.Probe():
                    self._costly[node] = questions.answer(self, node.question, node.subject.quantity)
        return np.asarray(self._costly[node])

    def _logic(self, node: nodes.Logic, scope: Scope) -> Array:
        merge, settled = (np.minimum, NO) if node.operator == "and" else (np.maximum, YES)
        result: Array = self.evaluate(node.operands[0], scope)
        for operand in node.operands[1:]:
            if (result == settled).all():
                break
            other = self.evaluate(operand, scope)
            result = other if not result.ndim and result == -settled else np.asarray(merge(result, other))
        return result

    def _within(self, node: nodes.Within, scope: Scope) -> Array:
        ends = [
            (compare, self.evaluate_as(end, node.value.type, scope), closed)
            for compare, end, closed in ((at_least, node.low, node.low_closed), (at_most, node.high, node.high_closed))
            if end
        ]

        def test(values: Array) -> list[Array]:
            return [compare(values, limit, closed) for compare, limit, closed in ends]

        values = self.evaluate(node.value, scope)
        limits = [limit for _, limit, _ in ends]
        if values.ndim and not any(each.ndim or np.isnan(each) for each in limits) and self._is_complete(node.value):
            low, high = float(limits[0]) if node.low else -np.inf, float(limits[-1]) if node.high else np.inf
            return truth(~outside(values, Range(low, high, node.low_closed, node.high_closed)))
        results = test(values)
        if isinstance(node.value, nodes.Reference) and self.cells(node.value.quantity).side.any():
            # A cell such as "<0" decides a comparison when every value that it allows decides it the same way.
            least, most = (test(self.align(end, node.value, scope)) for end in self.bounded(node.value.quantity))
            results = [
                np.where(np.isnan(values) & (a == b), a, each) for each, a, b in zip(results, least, most, strict=True)
            ]
        return np.asarray(reduce(np.minimum, results))

    def _is_complete(self, node: Node) -> bool:
        """With no unknown among the values, a comparison has two outcomes and takes half the work."""
        if not isinstance(node, nodes.Reference) or node.reported:
            return False
        if node.quantity not in self._complete:
            self._complete[node.quantity] = not np.isnan(self.value(node.quantity).min(initial=0))
        return self._complete[node.quantity]

    def bounded(self, quantity: Quantity) -> tuple[Array, Array]:
        """The values that cells such as "<0" allow; NaN for other cells."""
        cells = self.cells(quantity)
        if not cells.side.any():
            return np.array(np.nan), np.array(np.nan)
        edge = np.where(self.voided(quantity), np.nan, cells.limit + 4 * cells.side * slack(cells.limit))
        return np.where(cells.side < 0, edge - np.inf, edge), np.where(cells.side > 0, edge + np.inf, edge)

    def _among(self, node: nodes.Among, scope: Scope) -> Array:
        values = self.evaluate(node.value, scope)
        if is_absent(values):
            return UNDECIDED
        options = [self.evaluate(each, scope) for each in node.options]
        found = anywhere(values == option for option in options)
        return decided(found, both(values != 0, anywhere([found, ~anywhere(option == 0 for option in options)])))

    def beyond(self, quantity: Quantity, which: str) -> Array:
        """Rows outside the field's "possible" or "usual" range."""
        allowed = getattr(quantity.entry, which, None)
        if (quantity, which) not in self._beyond:
            found = anywhere(outside(column.values, allowed) for column in self.columns(quantity) if allowed)
            self._beyond[quantity, which] = found if found.any() else np.array(False)
        return self._beyond[quantity, which]

    def _distribution(self, quantity: Quantity) -> Any:
        table = self.table(quantity.table)
        bands = table.bands.get(quantity.name)
        if not bands:
            return unknown(quantity.type.kind)
        faulty = self.faulty(quantity)
        sets, examples = combine(
            [np.asarray(column.origin != 0).view(np.int8) for column in bands.values()], table.size
        )
        sieve_sets: list[tuple[Array, Any]] = []
        for index, example in enumerate(examples):
            rows = np.flatnonzero((sets == index) & ~faulty)
            present = {band: column for band, column in bands.items() if take(column.origin, example)}
            if present:
                sieve_sets.append((rows, {band: full(each.values, table.size)[rows] for band, each in present.items()}))
        return grading.from_bands(table.size, sieve_sets, (quantity.entry and quantity.entry.printed) or 0)


def _otherwise(first: Any, second: Any, type: Type) -> Any:
    if is_absent(first):
        return second
    if type.kind is Kind.DISTRIBUTION or is_absent(second):
        return first
    empty = is_empty(first, type)
    return np.where(empty & ~is_unknown(second), second, first) if empty.any() else first
