"""What fixing one yes-or-no test does to some functions, found with OxiDD."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from oxidd.bdd import BDDFunction

from sbfe.formula.syntax import Gate, Node, Not, Var
from sbfe.function.atoms import Atoms
from sbfe.function.diagram.bdd import BddBuilder, builder_for
from sbfe.function.gates.graph import GateGraph
from sbfe.function.rule import Predicate
from sbfe.model import budget
from sbfe.model.assignment import UNTESTED, PartialAssignment
from sbfe.model.errors import OutOfReach

Literal = tuple[int, int]  # a test and one of its outcomes
Functions = tuple[BDDFunction, ...]
_MAX_WORK = 3_000_000  # This is nodes times variables, and takes about a second.


@contextmanager
def cofactors_of(predicates: Sequence[Predicate], seen: PartialAssignment) -> Iterator["Cofactors"]:
    """The predicates after `seen`, in one diagram. Nothing of it may outlive the block."""
    atoms, formulas = predicates[0].atoms, tuple(predicate.formula for predicate in predicates)
    everything = Predicate(Gate("and", formulas), atoms) if len(predicates) > 1 else predicates[0]
    with builder_for(everything, _MAX_WORK * 20 // max(30, len(atoms.tests))) as builder:
        yield Cofactors(builder, predicates, atoms, seen)


class Cofactors:
    def __init__(
        self, builder: BddBuilder, predicates: Sequence[Predicate], atoms: Atoms, seen: PartialAssignment
    ) -> None:
        assert atoms.are_tests
        self.builder, self._atoms = builder, atoms
        self._names = {test: name for name, test in atoms.index.items()}
        self._variables = {test: variable for variable, test in enumerate(builder.tests)}
        whole = tuple(builder.build(predicate.graph) for predicate in predicates)
        if sum(function.node_count() for function in whole) * len(builder.tests) > _MAX_WORK:
            raise OutOfReach("the formula's decision diagram (BDD) is too large to search")
        self.functions = self.fixed(whole, [(j, seen[j]) for j in builder.tests if seen[j] != UNTESTED])
        pairs = {j: [self.fixed(self.functions, [(j, s)]) for s in (0, 1)] for j in builder.tests}
        # For each test that matters, from the top of the diagram down: the functions after each outcome.
        self.after = {test: pair for test, pair in pairs.items() if pair[0] != pair[1]}

    def spell(self, literal: Literal) -> Node:
        variable = Var(self._names[literal[0]])
        return variable if literal[1] else Not(variable)

    def build(self, formula: Node) -> BDDFunction:
        return self.builder.build(GateGraph.of(formula, self._atoms))

    def fixed(self, functions: Functions, literals: Sequence[Literal]) -> Functions:
        for test, outcome in literals:
            budget.check()
            functions = tuple(self.builder.fixed(f, self._variables[test], outcome) for f in functions)
        return functions

    def sibling_groups(self) -> list[list[Literal]]:
        """Each test that matters, once, among the literals that leave the same functions as its own.

        The functions depend on a group only through the or of its literals.
        """
        alike: dict[Functions, list[Literal]] = {}
        for test, pair in self.after.items():
            for outcome, functions in enumerate(pair):
                alike.setdefault(functions, []).append((test, outcome))
        groups = ((test, max(alike[pair[1]], alike[pair[0]], key=len)) for test, pair in self.after.items())
        return [group for test, group in groups if group[0][0] == test]
