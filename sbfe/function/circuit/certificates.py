"""The lightest certificate of each value, and each test's influence, at many partial assignments at once.

A *certificate* is a set of outcomes that forces the function's value. Its weight adds up, for each test in
it, the cost over the chance that the test comes out at least as well as the certificate needs.
"""

from typing import NamedTuple

import numpy as np

from sbfe.function.circuit.circuit import Circuit
from sbfe.function.circuit.literals import Literals
from sbfe.function.circuit.sum_product import leaves_of
from sbfe.model.arrays import Bools, Floats, Outcomes
from sbfe.model.assignment import UNTESTED

_TIE_BREAK = 1e-7  # This is far above rounding noise, and far below any difference that users type.
_NEVER = 1e-100  # An outcome less likely than this gets one very large weight, and is a last resort.


class Certificates(NamedTuple):
    holds: Bools  # [value, case, test, outcome]: the outcomes with which each test would do its part
    possible: Bools  # [value, case]
    influence: Floats  # [case, test]


class CertificateFinder:
    """A certificate is found as a lightest path of the circuit, which forces the value if that is exact.

    It is the lightest of all certificates if the circuit is exact and unate. Of equally light ones, the
    one with the more influential tests is taken.
    """

    def __init__(self, circuit: Circuit, costs: Floats, chances: Floats) -> None:
        self.circuit, self._chances = circuit, chances
        literals, atoms = circuit.literals, circuit.graph.atoms
        pairs = list(zip(literals.tests.tolist(), literals.masks, strict=True))
        self._needs, self._weights = list[Literals](), list[Floats]()
        for value in (0, 1):
            masks = [circuit.dominance.as_good_as(test, mask, value) for test, mask in pairs]
            self._needs.append(needs := Literals(literals.tests, masks, literals.shape))
            # A literal that every outcome would do for asks nothing of its test, so it is free.
            asks = [mask != atoms.every_outcome(test) for (test, _), mask in zip(pairs, masks, strict=True)]
            self._weights.append(_weights(needs, costs, chances) * asks)

    def at(self, seen: Outcomes) -> Certificates:
        batches = [self._batch(seen[rows]) for rows in self.circuit.paths.batches(len(seen))]
        holds, possible, influence = zip(*batches, strict=True)
        return Certificates(np.concatenate(holds, 1), np.concatenate(possible, 1), np.concatenate(influence))

    def _batch(self, seen: Outcomes) -> Certificates:
        paths, literals, influence = self.circuit.paths, self.circuit.literals, self._influence(seen)
        nudge = (1 - _TIE_BREAK * influence / np.maximum(influence.max(axis=0, initial=0), 1e-300))[
            literals.tests
        ]
        holds, possible = [], []
        for value in (0, 1):
            weights = literals.values(seen, untested=self._weights[value], true=0, false=np.inf)
            lightest = paths.lightest(leaves_of(weights * nudge, np.inf, 0, bool(value)))
            holds.append(self._needs[value].by_outcome(paths.on_lightest_path(lightest)).transpose(2, 0, 1))
            possible.append(lightest[paths.root] < np.inf)
        return Certificates(np.array(holds), np.array(possible), influence.T)

    def _influence(self, seen: Outcomes) -> Floats:
        """`[test, case]`: how far the chance of true moves between the test's worst outcome and its best.

        For a yes-or-no test, reliability engineers know this as its Birnbaum importance.
        """
        circuit = self.circuit
        slopes = circuit.literals.by_outcome(
            circuit.paths.derivatives(circuit.probabilities(self._chances, seen))
        )
        real = (np.arange(slopes.shape[1]) < np.array(circuit.graph.atoms.arities)[:, None])[..., None]
        slopes = np.where(real, slopes, slopes[:, :1])
        influence: Floats = (slopes.max(axis=1) - slopes.min(axis=1)) * (seen.T == UNTESTED)
        return influence


def _weights(literals: Literals, costs: Floats, chances: Floats) -> Floats:
    """Never 0, so that a path shows which tests it needs; and never infinite, which means ruled out."""
    costs = np.maximum(costs, 1e-6 * costs[costs > 0].min() if costs.any() else 1)
    heaviest = (costs[:, None] / np.where(chances > _NEVER, chances, np.inf)).max(initial=1)
    own = literals.chances(chances)
    return np.where(own > _NEVER, costs[literals.tests] / np.maximum(own, _NEVER), 1e4 * heaviest)
