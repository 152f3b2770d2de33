"""The formula as a program would evaluate it: the baseline that a user has today."""

from collections.abc import Generator, Mapping

from sbfe.formula.simplify import substitute
from sbfe.formula.syntax import (
    Const,
    Gate,
    IfElse,
    Node,
    NormalForms,
    Shared,
    Table,
    Var,
    children,
    with_children,
)
from sbfe.kinds.base import Kind
from sbfe.kinds.classify import Classify
from sbfe.model import budget, effort
from sbfe.model.assignment import UNTESTED, PartialAssignment, with_outcome
from sbfe.problem.instance import Instance
from sbfe.strategy.machinery.definition import TEST, Look, Strategy
from sbfe.strategy.machinery.policy import Policy

_Evaluation = Generator[Node, Node, Node]  # asks for operands' values, and gives its own


class AsWritten(Policy[PartialAssignment]):
    def __init__(self, instance: Instance) -> None:
        super().__init__(instance)
        kind, self.start = instance.kind, instance.nothing_seen
        self._formulas = instance.formulas
        self._atoms: Mapping[str, tuple[int, int]] = {name: (test, 0b10) for name, test in kind.index.items()}
        if isinstance(kind, Classify):
            self._formulas = tuple(rule.formula for rule in kind.rules)
            pairs = zip(kind.atoms.tests, kind.atoms.masks, strict=True)
            self._atoms = dict(zip(kind.atoms.index, pairs, strict=True))

    def choose(self, state: PartialAssignment) -> int | None:
        """Run the program from its start, up to the first test that it has not made."""
        budget.check()
        known: dict[Node, Node] = {}
        stack: list[tuple[Node, _Evaluation]] = [(Const(True), _each(self._formulas))]
        value: Node | None = None
        steps = 0
        while stack:
            steps += 1
            try:
                node = stack[-1][1].send(value)  # type: ignore[arg-type]
            except StopIteration as finished:
                value = known[stack.pop()[0]] = finished.value
                continue
            if isinstance(node, Var):
                test, mask = self._atoms[node.name]
                if state[test] == UNTESTED:
                    break
                value = Const(bool(mask >> state[test] & 1))
            elif (value := known.get(node)) is None:
                stack.append((node, _evaluation(node)))
        effort.spend(steps * 2e-6)
        return test if stack else None

    def after(self, state: PartialAssignment, test: int, outcome: int) -> PartialAssignment:
        return with_outcome(state, test, outcome)


def _each(formulas: tuple[Node, ...]) -> _Evaluation:
    for formula in formulas:  # noqa: UP028 - it is sent values, which a tuple would refuse
        yield formula
    return Const(True)


def _evaluation(node: Node) -> _Evaluation:
    match node:
        case Gate(op="and" | "or"):
            for operand in node.operands:
                if _is_true(value := (yield operand)) == (node.op == "or"):
                    break
            return value
        case IfElse():
            return (yield node.then if _is_true((yield node.condition)) else node.otherwise)
        case Shared() | NormalForms():
            return (yield children(node)[0])
        case Table():
            outcomes = {}
            for name in node.names:
                outcomes[name] = _is_true((yield Var(name)))
            return substitute(node, outcomes)
    operands = []
    for operand in children(node):
        operands.append((yield operand))
    return substitute(with_children(node, operands), {})


def _is_true(value: Node) -> bool:
    return isinstance(value, Const) and value.value


def _objection(kind: Kind) -> str | None:
    is_program = isinstance(kind, Classify) or (kind.decides_formulas and kind.answer_is_of_input)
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
