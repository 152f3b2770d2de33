"""Picks the exact method for a problem."""

from sbfe.instance import Instance
from sbfe.strategy.optimal.plain import Plain
from sbfe.strategy.optimal.solver import Solver


def solve_exactly(instance: Instance) -> Solver:
    """Solve within the current budget, or raise OutOfReach with the reason."""
    solver = Plain(instance)
    solver.value(instance.nothing_seen)
    return solver
