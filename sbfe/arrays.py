"""Names for the arrays and partial assignments that the engine passes around."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Bools = NDArray[np.bool_]

Seen = tuple[int, ...]  # each test's outcome, or UNTESTED
UNTESTED = -1


def with_outcome(seen: Seen, test: int, outcome: int) -> Seen:
    return (*seen[:test], outcome, *seen[test + 1 :])
