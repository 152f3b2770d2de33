"""Turns the BDDs of a formula's modules into the sums and products of one circuit."""

import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from oxidd.bdd import BDDFunction

from sbfe.function.circuit.circuit import Module
from sbfe.function.circuit.literals import LiteralRows, Literals
from sbfe.function.circuit.sum_product import FALSE_END, LITERALS, ONE, TRUE_END, ZERO, SumProduct
from sbfe.function.diagram.bdd import GateBuilder
from sbfe.function.gates.graph import GateGraph
from sbfe.model import budget
from sbfe.model.arrays import Ints


class Exported(NamedTuple):
    """Nodes 0 and 1 are the two terminals, and the arrays describe those from 2 on."""

    levels: Ints
    lows: Ints
    highs: Ints
    roots: list[int]


def exported(manager: Any, functions: Sequence[Any]) -> Exported:
    """A BDD's or a ZBDD's nodes as arrays. A file is by far the quickest way to get them out of OxiDD."""
    with tempfile.TemporaryDirectory() as folder:
        manager.export_dddmp(path := Path(folder, "nodes"), functions, ascii=True)
        head, _, body = path.read_text().partition(".nodes\n")
    fields = {line.split()[0]: line.split()[1:] for line in head.splitlines()}
    for terminal, code in (("F", "-2"), ("E", "-2"), ("T", "-1"), ("B", "-1")):
        body = body.replace(terminal, code)
    _, variables, highs, lows = np.fromstring(body.partition(".end")[0], np.int64, sep=" ").reshape(-1, 4).T
    inner = variables >= 0
    ids = np.append(0, np.where(inner, inner.cumsum() + 1, variables + 2))
    levels = np.array(fields.get(".ids", []), np.int64)[variables[inner]]
    roots = [int(ids[int(root)]) for root in fields.get(".rootids", [])]
    return Exported(levels, ids[lows[inner]], ids[highs[inner]], roots)


def paths_of(
    graph: GateGraph, modules: Sequence[Module], builder: GateBuilder, functions: Sequence[BDDFunction]
) -> tuple[Literals, SumProduct]:
    """A node becomes the sum, over its children, of the literal that leads there times the child.

    The nodes are copied three times: with the paths to false, with those to true, and with those to
    whichever end a pass asks for. A module's literals are the roots of its first two copies.
    """
    nodes, atoms = exported(builder.manager, functions), graph.atoms
    rows = LiteralRows(LITERALS, (len(atoms.arities), atoms.width))
    # By node: its level, then a factor and a child, and another factor and child.
    table = np.stack([nodes.levels, 0 * nodes.lows, nodes.lows, 0 * nodes.lows, nodes.highs])
    factors, added = np.zeros((2, builder.firsts[-1]), np.int64), list[tuple[int, ...]]()
    for variable, wire in enumerate(builder.wires):
        if wire not in graph.gates:
            test, level = atoms.tests[wire - 1], builder.firsts[variable]
            if builder.arities[variable] == 2:
                factors[:, level] = rows.row(test, 0b01), rows.row(test, 0b10)
            else:
                _branch(table, nodes, range(level, builder.firsts[variable + 1]), test, rows, added)
    table = np.concatenate([table, np.array(added, np.int64).reshape(-1, 5).T], axis=1)
    count = table.shape[1]
    ends = [(ONE, ZERO), (ZERO, ONE), (TRUE_END, FALSE_END) if graph.output & 1 else (FALSE_END, TRUE_END)]
    copies = np.array(
        [np.append(own, rows.end + at * count + np.arange(count)) for at, own in enumerate(ends)]
    )
    roots = {module.top: root for module, root in zip(modules, nodes.roots, strict=True)}
    for level, wire in zip(builder.firsts, builder.wires, strict=False):
        if wire in graph.gates:
            factors[:, level] = copies[:2, roots[wire]]
    first, second = np.tile(table[[1, 3]] + factors[:, table[0]], 3)
    operands = np.stack([first, copies[:, table[2]].ravel(), second, copies[:, table[4]].ravel()])
    return rows.literals(), SumProduct.layered(
        rows.end, operands, np.tile(-table[0], 3), copies[2, nodes.roots[-1]]
    )


def _branch(
    table: Ints, nodes: Exported, levels: range, test: int, rows: LiteralRows, added: list[tuple[int, ...]]
) -> None:
    """Rewrite the nodes of a test with many outcomes, so that each distinct child has one literal.

    A sum of more than two terms needs further nodes, which go to `added` and take the test's later levels.
    """
    heads = np.flatnonzero(nodes.levels == levels[0])
    rest, children = heads + 2, []
    for level in levels:
        splits = (rest > 1) & (nodes.levels[node := np.maximum(rest - 2, 0)] == level)
        children.append(np.where(splits, nodes.highs[node], rest))
        rest = np.where(splits, nodes.lows[node], rest)
    for head, by_outcome in zip(heads.tolist(), np.array([rest, *children[::-1]]).T.tolist(), strict=True):
        budget.check()
        masks: dict[int, int] = {}
        for outcome, child in enumerate(by_outcome):
            masks[child] = masks.get(child, 0) | 1 << outcome
        first, *middle, last = ((rows.row(test, mask), child) for child, mask in masks.items())
        for level, term in zip(levels[::-1], middle, strict=False):
            added.append((level, *first, *term))
            first = ONE, 1 + len(nodes.levels) + len(added)
        table[1:, head] = (*first, *last)
