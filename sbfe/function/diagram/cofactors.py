"""What fixing one variable does to some functions, found with OxiDD."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager

from oxidd.bdd import BDDFunction

from sbfe.formula.syntax import Gate, Node, Not, Var, variables_of
from sbfe.function.diagram.bdd import BddBuilder, builder_for
from sbfe.model import budget
from sbfe.model.assignment import UNTESTED, PartialAssignment
from sbfe.model.errors import OutOfReach

Literal = tuple[int, int]  # a test and one of its outcomes
Functions = tuple[BDDFunction, ...]
_MAX_WORK = 3_000_000  # nodes times variables


@contextmanager
def cofactors_of(
    formulas: Sequence[Node], index: Mapping[str, int], seen: PartialAssignment
) -> Iterator["Cofactors"]:
    """The formulas after `seen`, in one diagram. Nothing of it may outlive the block."""
    everything = Gate("and", tuple(formulas))
    with builder_for(everything, index, _MAX_WORK * 20 // max(30, len(index))) as builder:
        yield Cofactors(builder, formulas, {index[name]: name for name in variables_of(everything)}, seen)


class Cofactors:
    def __init__(
        self, builder: BddBuilder, formulas: Sequence[Node], names: dict[int, str], seen: PartialAssignment
    ) -> None:
        self.builder, self._names = builder, names
        whole = tuple(builder.build(formula) for formula in formulas)
        if sum(function.node_count() for function in whole) * len(names) > _MAX_WORK:
            raise OutOfReach("the formula's decision diagram (BDD) is too large to search")
        self.functions = self.fixed(whole, [(j, seen[j]) for j in names if seen[j] != UNTESTED])
        pairs = {j: [self.fixed(self.functions, [(j, s)]) for s in (0, 1)] for j in builder.tests}
        # For each test that matters, from the top of the diagram down: the functions after each outcome.
        self.after = {test: pair for test, pair in pairs.items() if pair[0] != pair[1]}

    def spell(self, literal: Literal) -> Node:
        variable = Var(self._names[literal[0]])
        return variable if literal[1] else Not(variable)

    def fixed(self, functions: Functions, literals: Sequence[Literal]) -> Functions:
        for test, outcome in literals:
            budget.check()
            variable = self.builder.variable(test)
            holds = variable if outcome else ~variable
            functions = tuple((function & holds).exists(variable) for function in functions)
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
