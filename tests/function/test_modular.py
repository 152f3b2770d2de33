"""The modular diagram, and all that is read from it, against the plain diagram and the listed primes."""

import random

import numpy as np
import pytest

import sbfe
from sbfe.bounds.probability import probability
from sbfe.function.circuit.build import circuit_of
from sbfe.function.circuit.restriction import Restriction
from sbfe.function.diagram.bdd import diagram_of
from sbfe.problem.instance import Instance
from sbfe.utility.cdnf import CountedCdnf, ListedCdnf
from tests.samples import random_gates

with_and_without_negations = pytest.mark.parametrize("negations", [0, 0.3])


def random_run(tests, seed):
    rng = random.Random(seed)
    return [(test, rng.randint(0, 1)) for test in rng.sample(range(tests), tests)]


@with_and_without_negations
@pytest.mark.parametrize("together", [False, True])
def test_value_support_and_probability(negations, together):
    for seed in range(30):
        instance = Instance(random_gates(12, seed, negations))
        (part,), p = instance.kind.one_rule.parts, instance.chances
        plain = [diagram_of(part)]
        large = [Restriction.whole(circuit_of(part))]
        for step in random_run(12, seed):
            plain.append(plain[-1].after(*step))
            large.append(large[-1].after(*step))
        if together:
            large[0].prepare(large)
        assert [(f.value, f.support) for f in large] == [(f.value, f.support) for f in plain]
        assert [f.probability(p) for f in large] == pytest.approx([f.probability(p) for f in plain])


@with_and_without_negations
def test_counted_primes_give_the_utility_of_listed_ones(negations):
    for seed in range(30):
        instance = Instance(random_gates(10, seed, negations))
        rule, untested = instance.kind.one_rule, np.ones(10, bool)
        listed = ListedCdnf(rule)
        counted = CountedCdnf(rule)
        a, b = listed.start, counted.start
        for test, outcome in random_run(10, seed):
            assert listed.gap(a) == counted.gap(b), instance.problem.formula
            if listed.gap(a):
                assert counted.gains(b, untested)[untested] == pytest.approx(
                    listed.gains(a, untested)[untested]
                )
            a, b, untested[test] = listed.after(a, test, outcome), counted.after(b, test, outcome), False


def test_a_chain_of_two_thousand_gates():
    lines = [f"g{i} := x{i} {'and' if i % 2 else 'or'} g{i + 1}" for i in range(1998)]
    instance = Instance(sbfe.Problem("\n".join([*lines, "g1998 := y or z"])))
    diagram = Restriction.whole(circuit_of(instance.kind.one_rule.parts[0]))
    assert diagram.probability(instance.chances) == probability(instance) == pytest.approx(2 / 3)
