"""The formula as a program would evaluate it: the baseline that a user has today."""

from collections.abc import Generator, Hashable
from itertools import count
from typing import Any

from sbfe.formula.simplify import substitute
from sbfe.formula.syntax import (
    Answer,
    Compare,
    Const,
    Gate,
    IfElse,
    Node,
    NormalForms,
    Not,
    Shared,
    Sum,
    Table,
    Var,
    children,
    with_children,
)
from sbfe.function.score.linear import COMPARISONS
from sbfe.kinds.base import Kind
from sbfe.model import budget, effort
from sbfe.model.assignment import UNTESTED, PartialAssignment, with_outcome
from sbfe.problem.instance import Instance
from sbfe.strategy.machinery.definition import TEST, Look, Strategy
from sbfe.strategy.machinery.policy import Policy

_CONSTANTS = (Const(False), Const(True))
_Left = Node | Hashable  # a node's value; or, while that is unknown, a description of what is left of it
_Evaluation = Generator[Node, _Left, _Left]  # asks for its operands' values, and gives its own


class AsWritten(Policy[PartialAssignment]):
    key_tells_result = True

    def __init__(self, instance: Instance) -> None:
        super().__init__(instance)
        self.start = instance.nothing_seen
        self._programs, self._numbers = dict[Hashable, int](), count()

    def __reduce__(self) -> tuple[Any, ...]:
        return AsWritten, (
            self.instance,
        )  # The programs hold syntax trees, which can be too deep for pickle.

    def choose(self, state: PartialAssignment) -> int | None:
        """Run the program from its start, up to the first test that it has not made."""
        return self._run(state, stop_at_test=True)

    def key(self, state: PartialAssignment) -> Hashable:
        """The program that is left, with the branches that it can no longer take cut away."""
        return self._run(state, stop_at_test=False)

    def after(self, state: PartialAssignment, test: int, outcome: int) -> PartialAssignment:
        return with_outcome(state, test, outcome)

    def _run(self, seen: PartialAssignment, *, stop_at_test: bool) -> int | None:
        """The first untested test that is read; or, without stopping there, a number for all that is left."""
        budget.check()
        rules = self.instance.kind.rules
        atoms, known = rules[0].atoms, dict[Node, _Left]()
        stack: list[tuple[Node, _Evaluation]] = [(Const(True), _each([rule.formula for rule in rules]))]
        value: Any = None
        steps = 0
        while stack:
            steps += 1
            try:
                node = stack[-1][1].send(value)
            except StopIteration as finished:
                value = finished.value
                if isinstance(value, tuple):
                    value = self._programs.setdefault(value, next(self._numbers))
                known[stack.pop()[0]] = value
                continue
            if isinstance(node, Var):
                test, mask = atoms.tests[atom := atoms.index[node.name]], atoms.masks[atom]
                if seen[test] == UNTESTED and stop_at_test:
                    break
                value = node.name if seen[test] == UNTESTED else _CONSTANTS[mask >> seen[test] & 1]
            elif (value := known.get(node)) is None:
                stack.append((node, _evaluation(node)))
        effort.spend(nodes=2 * steps)
        return test if stack else None if stop_at_test else value


def _each(formulas: list[Node]) -> _Evaluation:
    values = []
    for formula in formulas:
        values.append((yield formula))
    return tuple(value.text if isinstance(value, Answer) else value for value in values)


def _evaluation(node: Node) -> _Evaluation:
    match node:
        case Gate(op="and" | "or"):
            decisive, unknown = _CONSTANTS[node.op == "or"], list[_Left]()
            for operand in node.operands:
                if (value := (yield operand)) is decisive:
                    return (node.op, *unknown, value) if unknown else value
                unknown += [] if isinstance(value, Const) else [value]
            return (node.op, *unknown) if unknown else value
        case IfElse():
            if isinstance(condition := (yield node.condition), Const):
                return (yield node.then if condition.value else node.otherwise)
            return "if", condition, (yield node.then), (yield node.otherwise)
        case Shared() | NormalForms():
            return (yield children(node)[0])
        case Answer():
            return node
    operands: list[Any] = []
    for operand in map(Var, node.names) if isinstance(node, Table) else children(node):
        operands.append((yield operand))
    if isinstance(node, Sum):
        earned = (
            weight for weight, own in zip(node.weights, operands, strict=True) if own is _CONSTANTS[True]
        )
        total, unknown = sum(earned, node.constant), [None if own in _CONSTANTS else own for own in operands]
        # Of a sum's known terms, only their total matters from here on.
        return Sum((), (), total) if unknown.count(None) == len(unknown) else (node, total, *unknown)
    if not all(isinstance(operand, Const | Sum) for operand in operands):
        return node, *((own.constant,) if isinstance(own, Sum) else own for own in operands)
    return _CONSTANTS[_value(node, operands)]


def _value(node: Node, operands: list[Any]) -> bool:
    match node:
        case Not():
            return not operands[0].value
        case Compare():
            return bool(COMPARISONS[node.op](operands[0].constant, operands[1].constant))
        case Table():
            found = substitute(
                node, {name: own.value for name, own in zip(node.names, operands, strict=True)}
            )
        case _:
            found = substitute(with_children(node, operands), {})
    assert isinstance(found, Const)
    return found.value


def _objection(kind: Kind) -> str | None:
    is_program = kind.decides_formulas and kind.answer_is_of_input
    return None if is_program else "it is how a program finds the value of a formula"


AS_WRITTEN = Strategy(
    "as-written",
    "As written",
    "As written",
    AsWritten,
    idea="Evaluates from left to right, as a program would.",
    reason="a program would read it next",
    rule=r"\text{the next } j \text{ that the formula reads}",
    pseudocode=(
        (None, "while the program has not returned:"),
        ("chosen", "    j ← the next variable that it reads"),
        TEST,
    ),
    look=Look("#d55e00", "longdash", "triangle-down", "/"),
    objection=_objection,
    in_sweeps=False,
)
