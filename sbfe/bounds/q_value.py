"""The Q-value of a formula: the least goal that any valid utility for it can have."""

import math
from itertools import combinations, product

import numpy as np

from sbfe.bounds.highs import Entries, minimise
from sbfe.model.assignment import UNTESTED
from sbfe.model.errors import OutOfReach
from sbfe.problem.instance import Instance

MAX_TESTS = 6  # of two outcomes each; with 7 the solver can take many minutes


def q_value(instance: Instance) -> int:
    """An integer programme with a gap for each partial assignment: 0 at a certificate, else at least 1."""
    if not instance.kind.one_rule:
        raise OutOfReach("it is defined for one formula only")
    question = instance.question
    # A variable that the function ignores can be ignored by the utility too.
    tests = sorted(question.relevant())
    shape = tuple(instance.arities[test] + 1 for test in tests)
    if math.prod(shape) > 3**MAX_TESTS or question.misses_certificates:
        raise OutOfReach(
            f"its integer programme is solved for up to {MAX_TESTS} yes-or-no variables, and this formula "
            f"depends on {len(tests):,}"
        )
    if len(tests) < 2:
        return len(tests)
    questions = [question]
    for test in tests:
        outcomes = range(instance.arities[test])
        questions = [own for left in questions for own in (*(left.after(test, s) for s in outcomes), left)]
    unsettled = np.array([not left.settled for left in questions])
    at_start = np.append(np.zeros(len(unsettled) - 1), 1.0)
    gaps = minimise(
        at_start,
        _submodularity(shape),
        at_least=0.0,
        lower=unsettled.astype(float),
        upper=np.where(unsettled, np.inf, 0.0),
        whole=True,
    )
    return round(float(gaps[-1]))


def _submodularity(shape: tuple[int, ...]) -> Entries:
    """No outcome gains more once another is known. Monotonicity follows, as a last test closes its gap."""
    cells = np.arange(math.prod(shape)).reshape(shape)
    squares = []
    for one, other in combinations(range(len(shape)), 2):
        plane = np.moveaxis(cells, (one, other), (0, 1)).reshape(shape[one], shape[other], -1)
        for s, t in product(range(shape[one] - 1), range(shape[other] - 1)):
            corners = [plane[UNTESTED, UNTESTED], plane[s, UNTESTED], plane[UNTESTED, t], plane[s, t]]
            squares.append(np.stack(corners, axis=1))
    columns = np.concatenate(squares)
    return np.tile([1.0, -1.0, -1.0, 1.0], len(columns)), np.arange(len(columns)).repeat(4), columns.ravel()
