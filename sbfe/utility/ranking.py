"""The utility of a ranking: every pair of scores must be known to fall one way or the other."""

from sbfe.boolean.threshold import Threshold
from sbfe.errors import OutOfReach
from sbfe.question.ranking import Ranking
from sbfe.utility.combine import All, Either
from sbfe.utility.threshold import Shortfall

_MAX_PAIR_TERMS = 1_000_000


def ranking_utility(ranking: Ranking, tests: int) -> All:
    count = len(ranking.scores)
    if count * (count - 1) // 2 * tests > _MAX_PAIR_TERMS:
        raise OutOfReach(f"its pairs of scores, times its variables, come to more than {_MAX_PAIR_TERMS:,}")
    return All("ranking", [_ordered(pair, tests) for pair in ranking.open_pairs])


def _ordered(difference: Threshold, tests: int) -> Either:
    at_least = Shortfall(difference, difference.theta - difference.low, tests, raising=True)
    at_most = Shortfall(difference, difference.high - difference.theta, tests, raising=False)
    return Either("pair", at_least, at_most)
