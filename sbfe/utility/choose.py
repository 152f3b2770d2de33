"""Picks the utility for one formula.

Invariant: each of them reaches its goal exactly when the answer is certain, never earlier and never later.
Every guarantee and every dual bound rests on that.
"""

from contextlib import suppress
from typing import Any

from sbfe.function.diagram.bdd import TooManyNodes
from sbfe.function.rule import Rule
from sbfe.function.score.linear import as_inequality
from sbfe.function.terms.primes import TooManyPrimes
from sbfe.model.errors import InputError, OutOfEffort, OutOfReach, OutOfTime
from sbfe.utility.base import Utility
from sbfe.utility.cdnf import CountedCdnf, ListedCdnf
from sbfe.utility.counting import counting_utility
from sbfe.utility.threshold import score_utility

UTILITIES = ("threshold", "cdnf", "counting")


def check_choice(name: str, rule: Rule, place: str) -> None:
    if name not in UTILITIES:
        raise InputError(f'There is no utility "{name}". Choose from {", ".join(UTILITIES)}.')
    if name == "threshold" and rule.score is None:
        raise InputError(
            "The threshold utility needs one linear inequality or a score with bands, and "
            f"{place} is not one. Choose cdnf or counting."
        )


def utility_for(rule: Rule, name: str | None) -> Utility[Any]:
    """The utility called `name`, or else the first that suits the formula and fits."""
    if name == "counting":
        return counting_utility(rule)
    score = None if name == "cdnf" else rule.score
    if score and (name or as_inequality(rule.formula, rule.atoms)):
        return score_utility(score, rule.atoms)
    with suppress(TooManyPrimes, TooManyNodes):
        return ListedCdnf(rule)
    # A long and or or has few primes. Bands and graded points make so many that their count guides badly.
    if score and (len(score.cuts) > 1 or score.cuts[0].weights is None):
        return score_utility(score, rule.atoms)
    try:
        with suppress(*() if name else (TooManyPrimes,)):
            return CountedCdnf(rule)
        return counting_utility(rule)
    except OutOfReach as error:
        # Only a size may change the choice; a caller's haste must not change the trees.
        if not score or isinstance(error, OutOfTime | OutOfEffort):
            raise
        return score_utility(score, rule.atoms)
