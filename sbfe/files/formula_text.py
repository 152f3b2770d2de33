"""Files whose text the formula language reads itself: DIMACS, and scikit-learn's trees."""

from contextlib import suppress

from sbfe.files.source import Source
from sbfe.formula.advice.messages import Fault
from sbfe.formula.foreign.dimacs import looks_like_dimacs, translate
from sbfe.model.errors import InputError
from sbfe.problem.problem import Problem
from sbfe.tabular.encoding import decode


def read_dimacs(source: Source) -> Problem:
    try:
        text = decode(source.data)
        with suppress(Fault):  # which the problem reports with its place
            if not looks_like_dimacs(text) and translate(text) is None:
                raise InputError("This is not DIMACS, which has a header such as p cnf 3 2 over its clauses.")
        return Problem(text)
    except InputError as error:
        raise source.error(error) from None


def read_classifier(source: Source) -> Problem:
    try:
        return Problem(decode(source.data))
    except InputError as error:
        raise source.error(error) from None
