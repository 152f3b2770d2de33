"""Thresholds with more variables, and harder weights, than the reference's problems have."""

import math
import random
from itertools import product

import numpy as np
import pytest

from sbfe.function.score.threshold import Threshold
from sbfe.model.errors import OutOfReach


def threshold(weights, theta):
    return Threshold.of_weights(enumerate(weights), theta)


def chances(p):
    return np.array([[1 - q, q] for q in p])


def total(weights, x):
    return sum(weight * s for weight, s in zip(weights, x, strict=True))


@pytest.mark.parametrize("seed", range(30))
def test_support_and_probability_by_brute_force(seed):
    rng = random.Random(seed)
    units = rng.choice([[1], [1, 50], [1, 10**9], [10**7, 10**30]])
    weights = [rng.choice([-1, 1, 1]) * rng.randint(1, 9) * rng.choice(units) for _ in range(8)]
    theta = sum(rng.sample(weights, 4)) + rng.choice([0, 1, -units[-1] // 2])
    p = [rng.choice([0, 1, rng.random(), rng.random()]) for _ in weights]
    true = {x for x in product((0, 1), repeat=8) if total(weights, x) >= theta}
    function = threshold(weights, theta)
    assert function.support == {
        j for x in true for j in range(8) if (*x[:j], 1 - x[j], *x[j + 1 :]) not in true
    }
    chance = sum(math.prod(q if s else 1 - q for q, s in zip(p, x, strict=True)) for x in true)
    assert function.probability(chances(p)) == pytest.approx(chance, abs=1e-12)


def test_probability_with_a_billion_different_sums():
    rng = random.Random(0)
    weights = [2 * rng.randrange(10**12) for _ in range(31)] + [1]
    # The total is odd, so just one of an input and its opposite passes half of it.
    assert threshold(weights, sum(weights) // 2 + 1).probability(chances([0.5] * 32)) == pytest.approx(0.5)


def test_probability_with_weights_far_apart():
    assert threshold([2**j for j in range(300)], 2**300 // 3).probability(
        chances([0.5] * 300)
    ) == pytest.approx(2 / 3)


def test_too_many_sums_are_refused():
    rng = random.Random(0)
    weights = [rng.randrange(10**30) for _ in range(60)]
    with pytest.raises(OutOfReach, match="different sums"):
        threshold(weights, sum(weights) // 2).probability(chances([0.5] * 60))
