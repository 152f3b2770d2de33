"""A large formula's prime implicants, and those of its negation, counted in a ZBDD and never listed.

A prime of the whole is a prime of the top module, with a prime of each smaller module put in its place.
"""

from collections.abc import Sequence

import numpy as np
from oxidd.bdd import BDDFunction
from oxidd.util import DDMemoryError
from oxidd.zbdd import ZBDDFunction, ZBDDManager

from sbfe.function.circuit.modular import NO_DIAGRAM, ModularDiagram, build_modules, exported, literal_rows
from sbfe.function.circuit.sum_product import LITERALS, ONE, ZERO, SumProduct
from sbfe.function.diagram.bdd import GateBuilder
from sbfe.function.terms.normal_forms import TooManyPrimes
from sbfe.model import budget, effort
from sbfe.model.errors import OutOfReach

_MOST_SUBFUNCTIONS = 600_000
_MOST_NODES_MADE = 1 << 23
_MOST_NODES = 1_000_000
_TOO_MANY = "its prime clauses and terms are too many even to count"


def counted_primes(diagram: ModularDiagram) -> tuple[SumProduct, SumProduct]:
    """For false and for true: the sum, over that answer's primes, of the product of their literals."""
    if not diagram.exact:
        raise OutOfReach(NO_DIAGRAM)
    effort.spend(diagram.paths.size * 5e-6)
    builder, functions = build_modules(diagram.modules)
    wires = [wire for module in reversed(diagram.modules) for wire in module.variables]
    manager = ZBDDManager(min(_MOST_NODES_MADE, 1 << min(30, len(wires) + 12)), 1 << 18, 1)
    manager.add_vars(2 * len(wires))
    try:
        families = _families([side for f in functions for side in (~f, f)], builder, manager)
    except DDMemoryError:
        raise TooManyPrimes(_TOO_MANY) from None
    if sum(family.node_count() for family in families) > _MOST_NODES:
        raise TooManyPrimes(_TOO_MANY)
    nodes, leaves = exported(manager, families), LITERALS + 2 * diagram.graph.tests
    ids = np.append([ZERO, ONE], leaves + np.arange(len(nodes.levels)))
    rows, roots = literal_rows(diagram.graph.tests), ids[nodes.roots].reshape(-1, 2).tolist()
    rows |= {module.top: tuple(pair) for module, pair in zip(diagram.modules, roots, strict=True)}
    literals = np.array([rows[wire] for wire in wires]).ravel()[nodes.levels]
    operands = np.stack([np.full(len(literals), ONE), ids[nodes.lows], literals, ids[nodes.highs]])
    output = diagram.graph.output
    false, true = (
        SumProduct.layered(leaves, operands, -nodes.levels, rows[output >> 1][answer ^ (output & 1)])
        for answer in (0, 1)
    )
    return false, true


def _families(
    functions: Sequence[BDDFunction], builder: GateBuilder, manager: ZBDDManager
) -> list[ZBDDFunction]:
    """A prime omits the top variable, and is a prime of the cofactors' AND, or extends a cofactor's."""
    primes = {builder.false: manager.empty(), builder.true: manager.base()}
    literals = [manager.singleton(literal) for literal in range(manager.num_vars())]
    stack: list[tuple[BDDFunction, tuple[BDDFunction, ...]]] = [(function, ()) for function in functions]
    while stack:
        top, parts = stack.pop()
        if parts:
            low, high, shared = (primes[part] for part in parts)
            literal = 2 * (top.node_var() or 0)
            rest = literals[literal + 1].make_node(shared.imp_strict(high), shared)
            primes[top] = literals[literal].make_node(shared.imp_strict(low), rest)
            budget.check()
            effort.spend(1e-5)
            if len(primes) > _MOST_SUBFUNCTIONS:
                raise TooManyPrimes(_TOO_MANY)
        elif top not in primes and (cofactors := top.cofactors()):
            parts = (cofactors[1], cofactors[0], cofactors[0] & cofactors[1])
            stack += [(top, parts), *((part, ()) for part in parts if part not in primes)]
    return [primes[function] for function in functions]
