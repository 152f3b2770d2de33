"""The utility of a ranking: every pair of scores must be known to fall one way or the other."""

from collections.abc import Sequence

from sbfe.function.score.threshold import Threshold
from sbfe.utility.combine import All, Either
from sbfe.utility.threshold import Shortfall, amounts_of


def ranking_utility(differences: Sequence[Threshold], tests: int) -> All:
    return All("ranking", [_ordered(difference, tests) for difference in differences])


def _ordered(difference: Threshold, tests: int) -> Either:
    amounts = amounts_of(difference)
    at_least = Shortfall(amounts, difference.theta - difference.low, (tests, 2), raising=True)
    at_most = Shortfall(amounts, difference.high - difference.theta, (tests, 2), raising=False)
    return Either("pair", at_least, at_most)
