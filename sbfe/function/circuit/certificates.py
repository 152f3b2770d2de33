"""The lightest certificate of each answer, and each test's influence, at many partial assignments at once."""

from typing import NamedTuple

import numpy as np

from sbfe.function.circuit.modular import ModularDiagram
from sbfe.function.circuit.sum_product import leaves_of
from sbfe.function.gates.graph import FALLS, RISES
from sbfe.model.arrays import Bools, Floats, Outcomes
from sbfe.model.assignment import UNTESTED

_TIE_BREAK = 1e-7


class Certificates(NamedTuple):
    holds: Bools  # [answer, case, test, outcome]
    possible: Bools  # [answer, case]
    influence: Floats  # [case, test]


def outcome_weights(costs: Floats, chances: Floats) -> Floats:
    """Cost over probability, for `[test, outcome]`. It is never 0 or infinite."""
    paid = costs[costs > 0]
    floor = paid.min() * 1e-6 if len(paid) else 1.0
    weights = np.maximum(costs, floor)[:, None] / np.maximum(chances, 1e-100)
    likely = weights[chances > 1e-100]
    return np.where(chances > 1e-100, weights, 1e4 * likely.max(initial=1.0))


def known_chances(chances: Floats, seen: Outcomes) -> Floats:
    """`[test, outcome, case]`."""
    outcomes = seen.T[:, None]
    return np.where(outcomes == UNTESTED, chances[..., None], outcomes == np.arange(2)[:, None])


def lightest_certificates(
    diagram: ModularDiagram, weights: Floats, chances: Floats, seen: Outcomes
) -> Certificates:
    """Lightest indeed if the diagram is exact and unate. Of equally light ones, the more influential."""
    parts = [_certificates(diagram, weights, chances, seen[at]) for at in diagram.paths.batches(len(seen))]
    holds, possible, influence = zip(*parts, strict=True)
    return Certificates(np.concatenate(holds, 1), np.concatenate(possible, 1), np.concatenate(influence))


def _certificates(diagram: ModularDiagram, weights: Floats, chances: Floats, seen: Outcomes) -> Certificates:
    paths, untested = diagram.paths, (seen.T == UNTESTED)[:, None]
    slopes = paths.derivatives(paths.sums(leaves_of(known_chances(chances, seen), 0, 1)))
    influence = np.abs(slopes[:, 1] - slopes[:, 0]) * untested[:, 0]
    nudge = 1 - _TIE_BREAK * influence / np.maximum(influence.max(axis=0, initial=0), 1e-300)
    known = np.where(seen.T[:, None] == np.arange(2)[:, None], 0, np.inf)
    holds, possible = [], []
    for answer in (0, 1):
        # A certificate need not hold an outcome that can only push the other way.
        pushes = diagram.polarities[:, None] & ((FALLS, RISES) if answer else (RISES, FALLS)) != 0
        literals = np.where(untested, (weights * pushes)[..., None] * nudge[:, None], known)
        values = paths.lightest(leaves_of(literals, np.inf, 0, bool(answer)))
        holds.append(paths.on_lightest_path(values).transpose(2, 0, 1))
        possible.append(values[paths.root] < np.inf)
    return Certificates(np.array(holds), np.array(possible), influence.T)
