"""Which unit a column is really in: per cent or fractions, g/cm³ or kg/m³, centimetres or metres."""

from dataclasses import dataclass

import numpy as np

from grunt_rules.core.function import Array
from grunt_rules.language.model import Range
from grunt_rules.language.units import Unit
from grunt_rules.recognition.blocks import Binding

_FEW = 3  # fewer values than this say little on their own
_VALUES_JUDGED = 2000  # enough to show a column's habits
_MOST = 0.5  # the rest may be slips


@dataclass
class Scale:
    """The readings of one column. With no unit decided, more than one is left."""

    binding: Binding
    count: int
    stated: Unit | None
    possible: list[Unit]
    typical: list[Unit]
    unit: Unit | None = None

    @property
    def is_forced(self) -> bool:
        return len(self.possible) == 1


def _share(values: Array, allowed: Range | None) -> float:
    if allowed is None or not len(values):
        return 1.0
    return float(np.mean((values >= allowed.low) & (values <= allowed.high)))


def sample_of(values: Array) -> Array:
    return values[:: max(len(values) // _VALUES_JUDGED, 1)]


def weigh(binding: Binding, values: Array) -> Scale:
    field = binding.field
    assert field.entry
    own = field.type.unit
    stated = binding.unit or (own if binding.is_plain or not field.entry.other_units else None)
    values = sample_of(values)
    values = values[~np.isnan(values) & (values != 0)]
    others = [] if binding.is_certain or not field.entry.other_units else [own, *field.entry.other_units]
    units = list({unit.scale: unit for unit in [*others, *filter(None, [stated])]}.values()) or [own]
    possible = [unit for unit in units if _share(values * unit.factor(own), field.entry.possible) > _MOST]
    middle = np.median(values, keepdims=True) if len(values) else values
    typical = [unit for unit in possible if _share(middle * unit.factor(own), field.entry.typical)]
    return Scale(binding, len(values), stated, possible, typical)


def decide(scales: list[Scale]) -> None:
    """Columns that were headed alike are taken to be written alike, so one that is beyond doubt settles the others."""
    for scale in scales:
        kin = [each for each in scales if each is not scale and each.is_forced and each.count and _alike(each, scale)]
        scale.unit = _choice(scale, {each.possible[0].scale for each in kin})


def _alike(first: Scale, second: Scale) -> bool:
    def traits(scale: Scale) -> tuple[object, ...]:
        field = scale.binding.field
        return field.type.unit, field.entry and field.entry.other_units, scale.binding.unit

    return traits(first) == traits(second)


def _choice(scale: Scale, of_kin: set[float]) -> Unit | None:
    own = scale.binding.field.type.unit
    if not scale.possible or not scale.count:
        return scale.stated or own
    if scale.is_forced:
        return scale.possible[0]
    like_kin = next((unit for unit in scale.possible if {unit.scale} == of_kin), None)
    if scale.binding.unit in scale.possible:
        # A unit in the header yields only to a neighbour that plainly contradicts the same header.
        return like_kin if like_kin in scale.typical and scale.stated not in scale.typical else scale.stated
    if like_kin and (like_kin in scale.typical or scale.count < _FEW or not scale.typical):
        return like_kin
    if len(scale.typical) == 1:
        return scale.typical[0]
    return scale.stated if scale.stated in scale.possible else None
