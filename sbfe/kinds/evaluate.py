"""Find the value of one formula, or of several at once."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Self

from sbfe.formula.names import clip
from sbfe.formula.syntax import Gate, Node, NormalForms, Parsed, variables_of
from sbfe.function.circuit.modular import modular_diagram
from sbfe.function.circuit.restriction import Restriction, work_out
from sbfe.function.diagram.bdd import TooManyNodes, diagram_of
from sbfe.function.diagram.flat import MAX_NODES, Diagram
from sbfe.function.score.linear import as_threshold
from sbfe.function.score.threshold import Threshold
from sbfe.kinds.base import Kind, measurements_among
from sbfe.kinds.classify import Classify
from sbfe.model import budget
from sbfe.model.arrays import Floats
from sbfe.model.assignment import PartialAssignment, nothing_packed
from sbfe.model.errors import InputError, OutOfReach
from sbfe.model.question import Question, Result
from sbfe.model.text import clipped
from sbfe.model.variable import Variable
from sbfe.utility.base import Utility
from sbfe.utility.choose import UTILITIES, check_choice, utility_for
from sbfe.utility.combine import All

Function = Threshold | Diagram | Restriction
_MOST_WARNINGS = 5
_FEW_TESTS = 24
_SMALL_DIAGRAM = 3_000  # nodes; each test copies a plain diagram


@dataclass(frozen=True)
class Evaluation(Question):
    functions: tuple[Function, ...]

    @property
    def settled(self) -> bool:
        return all(function.value is not None for function in self.functions)

    def after(self, test: int, outcome: int) -> "Evaluation":
        return type(self)(tuple(f.after(test, outcome) if f.value is None else f for f in self.functions))

    def relevant(self) -> frozenset[int]:
        return frozenset().union(*(function.support for function in self.functions))

    @property
    def proves_late(self) -> bool:
        diagrams = (function.diagram for function in self.functions if isinstance(function, Restriction))
        return any(not (diagram.exact or diagram.graph.unate) for diagram in diagrams)

    @property
    def waits(self) -> bool:
        return any(isinstance(f, Restriction) and f.waits for f in self.functions)

    def look_ahead(self, questions: Sequence[Self]) -> None:
        for functions in zip(*(question.functions for question in questions), strict=True):
            work_out([function for function in functions if isinstance(function, Restriction)])

    def result(self, names: Sequence[str], seen: PartialAssignment) -> Result:
        values = [bool(function.value) for function in self.functions]
        return values[0] if len(values) == 1 else values


class Evaluate(Kind):
    name = "evaluate"
    title = "Evaluate"
    hint = "(a or b) and not c"
    decides_formulas = True
    answer_is_of_input = True

    @classmethod
    def of(cls, parsed: Parsed, variables: Sequence[Variable]) -> Kind:
        is_plain = cls.deterministic or not (parsed.has_answers or measurements_among(parsed, variables))
        kind = (cls if is_plain else Classify)(parsed, variables)
        for formula in kind.formulas:
            if isinstance(formula, NormalForms):
                _check_pair(formula, kind.index)
        kind.warnings += tuple(
            f'"{clip(name)}" has a p, so it is yes or no, and counts as 1 or 0 where it is compared. '
            "If it is a measurement, leave its p out."
            for name in parsed.measured[:_MOST_WARNINGS]
            if kind.index[name] not in kind.scales
        )
        return kind

    def question(self) -> Evaluation:
        return Evaluation(tuple(_function(formula, self.index) for formula in self.formulas))

    def utility(self, name: str | None) -> Utility[Any]:
        parts = [utility_for(formula, self.index, name) for formula in self.formulas]
        return parts[0] if len(parts) == 1 else All("sum", parts)

    def utility_choices(self) -> list[str]:
        thresholds = all(as_threshold(formula, self.index) for formula in self.formulas)
        return [name for name in UTILITIES if thresholds or name != "threshold"]

    def check_utility(self, name: str | None) -> None:
        if name is not None:
            for number, formula in enumerate(self.formulas, 1):
                place = f"formula {number}" if len(self.formulas) > 1 else "this formula"
                check_choice(name, formula, self.index, place)

    @property
    def one_formula(self) -> Node | None:
        return self.formulas[0] if len(self.formulas) == 1 and self.answer_is_of_input else None

    def answer_chances(self, question: Question, chances: Floats) -> dict[bool | str, float] | None:
        if not self.one_formula:
            return None
        assert isinstance(question, Evaluation)
        true = min(1.0, question.functions[0].probability(chances[:, 1].tolist()))
        return {False: 1 - true, True: true}

    @property
    def task(self) -> str:
        return "learn the formula's value" if self.one_formula else "learn every formula's value"

    def result_text(self, result: Result) -> str:
        if isinstance(result, bool):
            return "true (1)" if result else "false (0)"
        return ", ".join(
            f"{label} = {int(value is True)}" for label, value in zip(self.labels, result, strict=True)
        )

    def leaf_lines(self, result: Result) -> tuple[str, ...]:
        if isinstance(result, bool):
            return ("true" if result else "false",)
        return (clipped("".join(str(int(value is True)) for value in result), 12),)


def _function(formula: Node, index: Mapping[str, int]) -> Function:
    if threshold := as_threshold(formula, index):
        return threshold
    try:
        return diagram_of(formula, index, MAX_NODES if len(index) <= _FEW_TESTS else _SMALL_DIAGRAM)
    except TooManyNodes:
        return Restriction(modular_diagram(formula, index), nothing_packed(len(index)))


def _check_pair(pair: NormalForms, index: Mapping[str, int]) -> None:
    try:
        with budget.limited(10):
            differing = diagram_of(Gate("xor", (pair.cnf, pair.dnf)), index)
    except OutOfReach as error:
        raise InputError(
            f"The cnf: and dnf: lines cannot be compared: {error}. Type a smaller pair."
        ) from None
    if differing.value is not False:
        witness = differing.witness()
        example = ", ".join(f"{name} = {witness.get(index[name], 0)}" for name in variables_of(pair))
        raise InputError(
            f"The cnf: and dnf: lines must be one function, but they differ on {example or 'every input'}. "
            "Correct one of them."
        )
