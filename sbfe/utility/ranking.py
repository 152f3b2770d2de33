"""The utility of a ranking: every pair of scores must be known to fall one way or the other."""

from collections.abc import Sequence

from sbfe.function.atoms import Atoms
from sbfe.function.score.threshold import Threshold
from sbfe.utility.combine import All, AllButOne
from sbfe.utility.threshold import Shortfall


def ranking_utility(differences: Sequence[Threshold], atoms: Atoms) -> All:
    return All("ranking", [_ordered(difference, atoms) for difference in differences])


def _ordered(difference: Threshold, atoms: Atoms) -> AllButOne:
    at_least = Shortfall(difference.terms, difference.theta - difference.low, atoms, raising=True)
    at_most = Shortfall(difference.terms, difference.high - difference.theta, atoms, raising=False)
    return AllButOne("pair", [at_least, at_most])
