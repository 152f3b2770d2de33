"""Picks the way to hold a function: the first that is exact and small."""

from contextlib import suppress

from sbfe.function.base import Function
from sbfe.function.circuit.build import circuit_of
from sbfe.function.circuit.restriction import Restriction
from sbfe.function.diagram.bdd import TooManyNodes, diagram_of
from sbfe.function.diagram.flat import MAX_NODES
from sbfe.function.rule import Predicate
from sbfe.function.terms.tree import live_paths

# Each test copies a flat diagram. A large one is worth that only if there are few enough inputs for the
# exact methods, which gain from its merging of equal remainders.
_FEW_INPUTS = 1 << 24
_SMALL_DIAGRAM = 3_000  # A copy of this many nodes takes a few milliseconds.


def function_of(predicate: Predicate) -> Function:
    if predicate.threshold:
        return predicate.threshold
    with suppress(TooManyNodes):
        return diagram_of(predicate, MAX_NODES if predicate.atoms.inputs <= _FEW_INPUTS else _SMALL_DIAGRAM)
    return live_paths(predicate) or Restriction.whole(circuit_of(predicate))
