"""Picks the way to make a formula's circuit, and keeps the latest."""

from functools import lru_cache

import numpy as np

from sbfe.formula.syntax import Node
from sbfe.function.atoms import Atoms
from sbfe.function.circuit.circuit import Circuit
from sbfe.function.circuit.literals import LiteralRows
from sbfe.function.circuit.modular import modular_circuit
from sbfe.function.circuit.sum_product import FALSE_END, LITERALS, ONE, TRUE_END, ZERO, SumProduct
from sbfe.function.diagram.bdd import TooManyNodes
from sbfe.function.rule import Predicate
from sbfe.function.terms.term import Term, literals_of
from sbfe.function.terms.tree import MOST_FOLLOWED, tree_paths
from sbfe.model.question import Value


def circuit_of(predicate: Predicate) -> Circuit:
    """The question, the utility, the strategies and the bounds all ask for the same one."""
    built = _built(predicate.atoms)
    if predicate.formula not in built:
        built[predicate.formula] = _build(predicate)
    return built[predicate.formula]


@lru_cache(maxsize=2)  # A problem's circuits can take hundreds of megabytes.
def _built(atoms: Atoms) -> dict[Node, Circuit]:
    return {}


def _build(predicate: Predicate) -> Circuit:
    """An ordered diagram shows shorter certificates than a tree's own paths, but it can be vastly larger."""
    paths = tree_paths(predicate.formula, predicate.atoms, MOST_FOLLOWED)
    try:
        return modular_circuit(predicate.graph, only_if_small=paths is not None)
    except TooManyNodes:
        assert paths is not None
        return _of_paths(predicate, paths)


def _of_paths(predicate: Predicate, paths: list[tuple[Value, Term]]) -> Circuit:
    """Each path is a chain of products, and the chains are added in pairs."""
    atoms = predicate.atoms
    rows = LiteralRows(LITERALS, (len(atoms.arities), atoms.width))
    factors = [[rows.row(*literal) for literal in literals_of(term, atoms)] for _, term in paths]
    nodes: list[tuple[int, int, int, int]] = []
    heights: list[int] = []

    def node(height: int, *operands: int) -> int:
        a, x, b, y = operands
        nodes.append((a, x, b, y))
        heights.append(height)
        return rows.end + len(nodes) - 1

    terms, height = [], max(map(len, factors))
    for (value, _), own in zip(paths, factors, strict=True):
        product = TRUE_END if value else FALSE_END
        for at, factor in enumerate(own):
            product = node(at, factor, product, ZERO, ZERO)
        terms.append(product)
    while len(terms) > 1 or not nodes:
        pairs = zip(terms[::2], [*terms[1::2], ZERO], strict=False)
        terms, height = [node(height, ONE, one, ONE, other) for one, other in pairs], height + 1
    circuit = SumProduct.layered(rows.end, np.array(nodes).T, np.array(heights), terms[0])
    return Circuit(predicate.graph, rows.literals(), circuit, predicate.graph.dominance, True, None)
