"""Picks the exact method for a problem."""

from sbfe.instance import Instance
from sbfe.strategy.optimal.dense.solver import Dense
from sbfe.strategy.optimal.solver import Solver


def solve_exactly(instance: Instance) -> Solver:
    """Solve within the current budget, or raise OutOfReach with the reason."""
    return Dense(instance)
