"""`plot` statements: a row is | role | values | what one centimetre stands for | condition."""

from typing import Any

from grunt_rules.language.compiler.declarations import word_of
from grunt_rules.language.compiler.expressions import Compiler
from grunt_rules.language.compiler.formulas import single
from grunt_rules.language.compiler.parser import Block, Statement, text_of
from grunt_rules.language.model import TRUTH, Kind, Layer, Plot, Source
from grunt_rules.language.nodes import Constant, curve_of
from grunt_rules.text.bilingual import NOTHING, Text, quoted
from grunt_rules.text.errors import suggestion

_FRAMES = {
    "down": ("line", "steps", "beside"),
    "across": ("line", "dots", "curve", "bands"),
    "pairs": ("level",),
    "grading": (),
}
_KINDS = {"beside": Kind.TEXT, "bands": Kind.CHOICE, "grading": Kind.DISTRIBUTION}


def compile_plot(id: str, statement: Statement, source: Source, compiler: Compiler) -> Plot:
    assert compiler.table
    layers: list[Layer] = []
    for row in statement.rows:
        layers.append(_layer(row, _FRAMES[layers[0].role] if layers else tuple(_FRAMES), compiler))
        if layers[0].role == "down" and layers[-1].role != "beside" and not layers[-1].scale:
            raise row.error(None, Text("у профиля нужен масштаб", "a profile needs a scale"))
    if not layers:
        raise statement.error(None, Text("у графика нет строк", "a plot needs rows"))
    by, when = statement.get("by"), statement.get("when")
    return Plot(
        id,
        compiler.table,
        statement.text(),
        source,
        layers,
        compiler.of_kind(by, Kind.TEXT) if by else None,
        compiler.expect(when, TRUTH) if when else None,
    )


def _layer(row: Block, roles: tuple[str, ...], compiler: Compiler) -> Layer:
    cells: list[Any] = row.head.children
    role = word_of(row, cells[0])
    if role not in roles or len(cells) < 2 or cells[1].data != "values":
        problem = Text("здесь возможны строки: {roles}.{hint}", "the rows possible here are: {roles}.{hint}")
        raise row.error(role, problem, roles=", ".join(roles), hint=suggestion(role, roles))
    values = [compiler.of_kind(tree, _KINDS.get(role, Kind.NUMBER)) for tree in cells[1].children[:-1]]
    curve = curve_of(values[0])
    if (role == "curve" and not curve) or (role == "pairs" and len(values) % 2):
        raise row.error(cells[1], Text("это не годится для {role}", "this does not suit {role}"), role=quoted(role))
    scale = None
    if len(cells) > 2:
        # A curve's scale is the step between the members of its family.
        type = curve.units[-1] if curve and role == "curve" else values[0].type
        written = compiler.expect(single(row, cells[2]), type)
        if not isinstance(written, Constant) or written.value <= 0:
            raise row.error(cells[2], Text("масштаб — положительное число", "a scale is a positive number"))
        scale = written.value * written.type.unit.factor(type.unit)
    where = compiler.expect(single(row, cells[3]), TRUTH) if len(cells) > 3 else None
    return Layer(str(role), values, text_of(cells[0].children[-1]) if cells[0].children[-1] else NOTHING, scale, where)
