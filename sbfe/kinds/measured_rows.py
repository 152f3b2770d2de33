"""The rows of the table that measure: what is assumed of them, and what the user is warned of."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from sbfe.formula.advice.similar_names import near_misses
from sbfe.formula.names import clip, quoted_names
from sbfe.function.measurement.scale import GAP, Scale, WordScale
from sbfe.function.measurement.sorts import Sort, sort_of
from sbfe.function.measurement.uses import uses_in
from sbfe.kinds.base import Kind
from sbfe.model.variable import Variable

_MOST_NAMED = 6  # A warning that names more is not read.


def equally_likely(variable: Variable, scale: Scale) -> Variable:
    """A gap has no chance until a table or data gives it one."""
    each = Fraction(1, len(scale.keys) - (GAP in scale.keys))
    return replace(variable, values=tuple((key, each * (key != GAP)) for key in scale.keys))


def row_warnings(kind: Kind, assumed: list[str]) -> Iterator[str]:
    """`assumed` are the measurements that were given no probabilities."""
    if assumed:
        names = quoted_names(assumed, _MOST_NAMED)
        yield f"No probabilities are given for {names}, so the outcomes start equally likely."
    for test, scale in kind.scales.items():
        keys = dict(kind.variables[test].values)
        unmet = [word for word in scale.words if word not in keys] if isinstance(scale, WordScale) else []
        for key, word in near_misses([key for key in keys if key not in scale.keys], unmet)[:_MOST_NAMED]:
            place = kind.place(kind.names[test])
            yield f"{place} has '{clip(key)}', but the formula says '{clip(word)}'. Spell them alike."
    constant = uses_in(kind.parsed).constant if kind.parsed.compares and kind.takes_measurements else ()
    overruled = [
        name
        for name in kind.names
        if name in constant and kind.sorts[name] != sort_of(kind.parsed, name, None)
    ]
    for name in [name for name in overruled if kind.sorts[name] == Sort.YES_OR_NO][: _MOST_NAMED - 1]:
        yield (
            f'"{clip(name)}" has a p, so it is yes or no, and counts as 1 or 0 where it is compared. '
            "If it is a measurement, leave its p out."
        )
