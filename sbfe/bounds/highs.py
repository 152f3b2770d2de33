"""Solves a linear or integer programme with HiGHS, within the current budget."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sbfe.model import budget
from sbfe.model.arrays import Floats
from sbfe.model.errors import OutOfReach

Entries = tuple[NDArray[Any], NDArray[Any], NDArray[Any]]  # a sparse matrix's values, rows and columns
_TIME_IS_UP = 1


def minimise(
    objective: Floats,
    entries: Entries,
    at_least: float,
    *,
    lower: Floats | float = 0.0,
    upper: Floats | float = math.inf,
    whole: bool = False,
) -> Floats:
    """The x within its bounds that has the least `objective @ x`, while every row comes to `at_least`."""
    # SciPy takes half a second to import, which most uses of sbfe never need.
    from scipy.optimize import Bounds, LinearConstraint, milp
    from scipy.sparse import csr_array

    values, rows, columns = entries
    matrix = csr_array((values, (rows, columns)), shape=(rows.max() + 1, len(objective)))
    budget.check()
    result = milp(
        objective,
        constraints=LinearConstraint(matrix, lb=at_least),
        integrality=np.full(len(objective), int(whole)),
        bounds=Bounds(lower, upper),
        options={"time_limit": min(max(budget.seconds_unchecked(), 0.001), 1e9), "mip_rel_gap": 0},
    )
    if result.status == _TIME_IS_UP:
        budget.check()
        raise budget.out_of_time("the solver did not finish within the time limit")
    if not result.success:
        raise OutOfReach(f"the solver gave up ({result.message})")
    return np.asarray(result.x, float)
