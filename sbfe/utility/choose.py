"""Picks the utility for one formula."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from sbfe.formula.syntax import Node, variables_of
from sbfe.function.circuit.modular import modular_diagram
from sbfe.function.diagram.bdd import TooManyNodes, diagram_of
from sbfe.function.score.linear import as_inequality, as_threshold
from sbfe.function.terms.normal_forms import TooManyPrimes, normal_forms
from sbfe.model.errors import InputError, OutOfReach, OutOfTime
from sbfe.utility.base import Utility
from sbfe.utility.cdnf import Cdnf
from sbfe.utility.counted_cdnf import CountedCdnf
from sbfe.utility.counting import Counting
from sbfe.utility.threshold import threshold_utility

UTILITIES = ("threshold", "cdnf", "counting")


def check_choice(name: str, formula: Node, index: Mapping[str, int], place: str) -> None:
    if name not in UTILITIES:
        raise InputError(f'There is no utility "{name}". Choose from {", ".join(UTILITIES)}.')
    if name == "threshold" and as_threshold(formula, index) is None:
        raise InputError(
            f"The threshold utility needs one linear inequality, and {place} is not one. "
            "Choose cdnf or counting."
        )


def utility_for(formula: Node, index: Mapping[str, int], name: str | None) -> Utility[Any]:
    """The utility called `name`, or else the first of the three that suits the formula and fits."""
    threshold = as_threshold(formula, index) if name == "threshold" else as_inequality(formula, index)
    if threshold and name in ("threshold", None):
        return threshold_utility(threshold, len(index))
    try:
        return _from_diagram(formula, index, name)
    except OutOfReach as error:
        # Only a size may change the choice; a slow moment must not change the trees.
        if name or isinstance(error, OutOfTime) or not (threshold := as_threshold(formula, index)):
            raise
        return threshold_utility(threshold, len(index))


def _cdnf(formula: Node, index: Mapping[str, int]) -> Utility[Any]:
    """Listed or counted, the utility is the same. A short list is quicker."""
    with suppress(TooManyPrimes, TooManyNodes):
        return Cdnf(normal_forms(formula, index), len(index))
    return CountedCdnf(modular_diagram(formula, index))


def _from_diagram(formula: Node, index: Mapping[str, int], name: str | None) -> Utility[Any]:
    if name != "counting":
        try:
            return _cdnf(formula, index)
        except TooManyPrimes:
            if name:
                raise
    return Counting(diagram_of(formula, index), [index[used] for used in variables_of(formula)])
