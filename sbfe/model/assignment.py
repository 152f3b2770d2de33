"""What is known so far: the paper's partial assignment b."""

import sys
from collections.abc import Sequence

import numpy as np

from sbfe.model.arrays import Outcomes

PartialAssignment = tuple[int, ...]  # each test's outcome, or UNTESTED
PackedAssignment = bytes  # the same in two bytes a test, which is quicker for hundreds of tests
Observation = tuple[int, int]  # a test and its outcome
UNTESTED = -1


def with_outcome(seen: PartialAssignment, test: int, outcome: int) -> PartialAssignment:
    return (*seen[:test], outcome, *seen[test + 1 :])


def nothing_packed(tests: int) -> PackedAssignment:
    return np.full(tests, UNTESTED, np.int16).tobytes()


def packed_with(seen: PackedAssignment, test: int, outcome: int) -> PackedAssignment:
    return seen[: 2 * test] + outcome.to_bytes(2, sys.byteorder) + seen[2 * test + 2 :]


def as_rows(assignments: Sequence[PackedAssignment]) -> Outcomes:
    return np.frombuffer(b"".join(assignments), np.int16).reshape(len(assignments), len(assignments[0]) // 2)


def named(names: Sequence[str], seen: PartialAssignment) -> dict[str, int]:
    """As users' functions receive it: the outcomes seen so far, by name."""
    return {name: outcome for name, outcome in zip(names, seen, strict=True) if outcome != UNTESTED}
