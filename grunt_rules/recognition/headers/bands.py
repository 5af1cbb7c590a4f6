"""Headers that are ranges of sizes, as over the fractions of a distribution."""

import re

from grunt_rules.language.model import Quantity
from grunt_rules.language.units import Unit
from grunt_rules.recognition.blocks import Binding
from grunt_rules.recognition.headers.symbols import (
    BAND_SCORE,
)
from grunt_rules.recognition.headers.tokens import (
    Caption,
)
from grunt_rules.text.bilingual import Text, quoted

_LARGEST_SIZE_UNIT = 10  # in the field's own unit of size; a range in anything larger is one of depths


def wrong_unit(field: Quantity, unit: Unit) -> Text:
    return Text("величина {field} не измеряется в {unit}", "{field} is not measured in {unit}").format(
        field=quoted(field.title), unit=unit.label or unit.name
    )


def as_band(field: Quantity, own: list[Caption], groups: list[Caption], is_captioned: bool) -> Binding | Text | None:
    caption = next((each for each in own if each.band), None)
    if caption is None or caption.band is None:
        return None
    units = [each.unit for part in own + groups[::-1] for each in part.units]
    size_unit = next((each for each in units if each.dimension == field.type.across.dimension), None)
    share_unit = next((each for each in units if each.dimension != field.type.across.dimension), None)
    if not (size_unit or is_captioned or _is_bare_range(caption)):
        return None
    if share_unit and share_unit.dimension:
        return wrong_unit(field, share_unit)
    factor = size_unit.factor(field.type.across) if size_unit else 1
    if factor > _LARGEST_SIZE_UNIT:
        return None
    return Binding(
        field, (round(caption.band[0] * factor, 9), round(caption.band[1] * factor, 9)), share_unit, BAND_SCORE
    )


def _is_bare_range(caption: Caption) -> bool:
    """Like "2-1" or "2-1, %". In "75-90%" the range is itself one of per cents."""
    return all(
        re.fullmatch(r"\d+|более|менее|св|от|до", each.word) or (each.word == "%" and each.follows_comma)
        for each in caption.tokens
    )
