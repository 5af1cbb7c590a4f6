"""Headers that are ranges of sizes, as over the fractions of a distribution."""

import re

from grunt_rules.language.model import Quantity
from grunt_rules.language.units import Unit
from grunt_rules.recognition import points
from grunt_rules.recognition.blocks import Binding
from grunt_rules.recognition.headers.lexicon import Header, Lexicon
from grunt_rules.recognition.headers.symbols import Spelling
from grunt_rules.recognition.headers.tokens import Caption
from grunt_rules.text import grammar
from grunt_rules.text.bilingual import NOTHING, Text, quoted

_LARGEST_SIZE_UNIT = 10  # in the field's own unit of size; a range in anything larger is one of depths
_OF_A_RANGE = re.compile(rf"\d+|{grammar.MORE}|{grammar.LESS}|{grammar.FROM}|{grammar.TO}")


def wrong_unit(field: Quantity, unit: Unit) -> Text:
    return Text("величина {field} не измеряется в {unit}", "{field} is not measured in {unit}").format(
        field=quoted(field.title), unit=unit.label or unit.name
    )


def as_band(spelling: Spelling, header: Header, lexicon: Lexicon) -> Binding | None:
    """With a distribution's caption and no sizes, it is only a likeness."""
    field, said = spelling.field, lexicon.parts(header).words
    own, groups = ([*map(lexicon.caption, each)] for each in (header.own, header.groups))
    is_captioned = any(bag <= said for bag in spelling.captions)
    caption = next((each for each in own if each.band), None)
    if caption is None or caption.band is None:
        return Binding(field, score=points.PART_OF_A_CAPTION, is_partial=True) if is_captioned else None
    units = [each.unit for part in own + groups[::-1] for each in part.units]
    size_unit = next((each for each in units if each.dimension == field.type.across.dimension), None)
    share_unit = next((each for each in units if each.dimension != field.type.across.dimension), None)
    factor = size_unit.factor(field.type.across) if size_unit else 1
    if not (size_unit or is_captioned or _is_bare_range(caption)) or factor > _LARGEST_SIZE_UNIT:
        return None
    objection = wrong_unit(field, share_unit) if share_unit and share_unit.dimension else NOTHING
    if any(bag <= said for bag in spelling.unless):
        objection = Text("по заголовку это другой состав", "by its header it is another distribution")
    band = round(caption.band[0] * factor, 9), round(caption.band[1] * factor, 9)
    score = points.RANGE_OF_SIZES if size_unit or is_captioned else points.BARE_RANGE
    score = points.SOMETHING_ELSE if objection else score
    return Binding(field, band, share_unit, score, objection=objection)


def _is_bare_range(caption: Caption) -> bool:
    """Like "2-1" or "2-1, %". In "75-90%" the range is itself one of per cents."""
    return all(_OF_A_RANGE.fullmatch(each.word) or (each.word == "%" and each.follows_comma) for each in caption.tokens)
