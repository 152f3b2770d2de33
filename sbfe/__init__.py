"""Stochastic Boolean Function Evaluation: which test next, to pay the least on average?

The names in `__all__` are the whole public API, and docs/python.md describes them.
Every submodule is private, and may change in any release.
"""

from sbfe.errors import InputError
from sbfe.files.problem_file import load
from sbfe.lab.search import worst
from sbfe.lab.sweeps import sweep
from sbfe.online import Run, run
from sbfe.problem import Problem
from sbfe.solution import Solution, compare, solve
from sbfe.utility.check import check_utility

__all__ = [
    "InputError",
    "Problem",
    "Run",
    "Solution",
    "check_utility",
    "compare",
    "load",
    "run",
    "solve",
    "sweep",
    "worst",
]
