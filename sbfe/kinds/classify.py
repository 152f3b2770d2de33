"""Evaluate formulas whose tests measure, or whose answers have names."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, Self

from sbfe.formula.advice.similar_names import near_misses
from sbfe.formula.names import clip
from sbfe.formula.syntax import Parsed, variables_of
from sbfe.function.diagram.bdd import TooManyNodes
from sbfe.function.measurement.by_gates import ByGates, work_out
from sbfe.function.measurement.diagram import MAX_NODES, ManyDiagram, many_diagram
from sbfe.function.measurement.lowering import Misuse, lower
from sbfe.function.measurement.scale import Misfit, WordScale, chances_on
from sbfe.function.measurement.terms import prime_terms, tree_paths
from sbfe.function.rule import Atoms, Rule, Value
from sbfe.function.score.linear import as_inequality, as_threshold
from sbfe.function.terms.normal_forms import TooManyPrimes
from sbfe.kinds.base import Kind, measurements_among
from sbfe.model.arrays import Floats
from sbfe.model.assignment import PartialAssignment, nothing_packed
from sbfe.model.errors import InputError, OutOfReach
from sbfe.model.lazy import cached_property
from sbfe.model.question import Question, Result
from sbfe.model.text import clipped, listed
from sbfe.model.variable import Variable
from sbfe.utility.answer_pairs import LiveInputs, LiveTerms
from sbfe.utility.base import Utility
from sbfe.utility.choose import UTILITIES, check_choice
from sbfe.utility.combine import All
from sbfe.utility.threshold import sum_utility

_FEW_INPUTS, _SMALL_DIAGRAM = 1 << 24, 2_000  # as for yes-or-no formulas, each test copies the diagram
_MOST_NAMED = 6


@dataclass(frozen=True)
class Classification(Question):
    functions: tuple[ManyDiagram | ByGates, ...]

    @property
    def settled(self) -> bool:
        return all(function.value is not None for function in self.functions)

    def after(self, test: int, outcome: int) -> "Classification":
        return Classification(tuple(function.after(test, outcome) for function in self.functions))

    def relevant(self) -> frozenset[int]:
        return frozenset().union(*(function.support for function in self.functions))

    @property
    def proves_late(self) -> bool:
        return any(isinstance(function, ByGates) for function in self.functions)

    @property
    def waits(self) -> bool:
        return any(isinstance(function, ByGates) and function.waits for function in self.functions)

    def look_ahead(self, questions: Sequence[Self]) -> None:
        for functions in zip(*(question.functions for question in questions), strict=True):
            work_out([function for function in functions if isinstance(function, ByGates)])

    def result(self, names: Sequence[str], seen: PartialAssignment) -> Result:
        values = [function.value for function in self.functions if function.value is not None]
        assert len(values) == len(self.functions)
        return values[0] if len(values) == 1 else values


class Classify(Kind):
    """What `Evaluate` makes of such a problem. To users it is the same kind."""

    name = "evaluate"
    answer_is_of_input = True

    def __init__(self, parsed: Parsed, variables: Sequence[Variable]) -> None:
        super().__init__(parsed, variables)
        measured = measurements_among(parsed, variables)
        self._check_rows()
        try:
            lowered = lower(parsed, {v.name: [key for key, _ in v.values] for v in measured})
        except Misuse as misuse:
            raise InputError(f"{self.place(misuse.args[0])} {misuse.args[1]}") from None
        self.scales = {self.index[name]: scale for name, scale in lowered.scales.items()}
        assumed = [variable.name for variable in measured if not variable.values]
        self.variables = [self._evenly(v) if v.name in assumed else v for v in variables]
        self.warnings += tuple(self._doubts(assumed))
        self.atoms = Atoms(
            {name: number for number, name in enumerate(lowered.atoms)},
            [self.index[atom.name] for atom in lowered.atoms.values()],
            [atom.mask for atom in lowered.atoms.values()],
            [len(self.chances(variable)) for variable in self.variables],
        )
        self.rules = [Rule(formula, self.atoms) for formula in lowered.formulas]

    def _evenly(self, variable: Variable) -> Variable:
        keys = self.scales[self.index[variable.name]].keys
        return replace(variable, values=tuple((key, Fraction(1, len(keys))) for key in keys))

    def _doubts(self, assumed: list[str]) -> Iterator[str]:
        if assumed:
            names = [f'"{clip(name)}"' for name in assumed[:_MOST_NAMED]]
            names += [f"{len(assumed) - _MOST_NAMED:,} more"] * (len(assumed) > _MOST_NAMED)
            yield f"No probabilities are given for {listed(names)}, so the ranges start equally likely."
        for test, scale in self.scales.items():
            keys = dict(self.variables[test].values)
            unmet = [word for word in scale.words if word not in keys] if isinstance(scale, WordScale) else []
            for key, word in near_misses([key for key in keys if key not in scale.keys], unmet)[:_MOST_NAMED]:
                place = self.place(self.names[test])
                yield f"{place} has '{clip(key)}', but the formula says '{clip(word)}'. Spell them alike."

    def check(self) -> None:
        """It was checked as it was made."""

    def chances(self, variable: Variable) -> list[Fraction]:
        if not variable.values:
            return super().chances(variable)
        try:
            return chances_on(self.scales[self.index[variable.name]], variable.values)
        except Misfit as misfit:
            raise InputError(f"{self.place(variable.name)}: the value {misfit}") from None

    def admissible(self, test: int) -> list[int]:
        return list(range(self.atoms.arities[test]))

    @cached_property
    def _functions(self) -> tuple[ManyDiagram | ByGates, ...]:
        return tuple(map(self._function, self.rules))

    def _function(self, rule: Rule) -> ManyDiagram | ByGates:
        with suppress(TooManyNodes):
            return many_diagram(
                rule, MAX_NODES if math.prod(self.atoms.arities) <= _FEW_INPUTS else _SMALL_DIAGRAM
            )
        return ByGates(rule, nothing_packed(len(self.atoms.tests)))

    def question(self) -> Classification:
        return Classification(self._functions)

    def utility(self, name: str | None) -> Utility[Any]:
        parts = [self._utility(*pair, name) for pair in zip(self.rules, self._functions, strict=True)]
        return parts[0] if len(parts) == 1 else All("sum", parts)

    def _utility(self, rule: Rule, function: ManyDiagram | ByGates, name: str | None) -> Utility[Any]:
        """It must reach its goal only where the question is settled. Without a diagram, few do."""
        atoms = self.atoms
        threshold = (as_threshold if name == "threshold" else as_inequality)(rule.formula, atoms.index)
        if threshold and name in ("threshold", None):
            amounts: dict[int, list[int]] = {}
            for atom, weight in threshold.terms:
                own = amounts.setdefault(atoms.tests[atom], [0] * atoms.arities[atoms.tests[atom]])
                own[:] = [added + weight * (atoms.masks[atom] >> s & 1) for s, added in enumerate(own)]
            return sum_utility(amounts, threshold.theta, (len(self.names), max([2, *atoms.arities])))
        has_diagram = isinstance(function, ManyDiagram)
        if name != "counting" and (paths := tree_paths(rule, possible_only=has_diagram)):
            return LiveTerms(paths, atoms.arities)
        if isinstance(function, ByGates):
            raise OutOfReach("the formula's decision diagram is too large")
        with suppress(*() if name else (TooManyPrimes, TooManyNodes)):
            if name != "counting":
                return LiveTerms(prime_terms(rule), atoms.arities)
        tests = [atoms.tests[atoms.index[atom]] for atom in variables_of(rule.formula)]
        return LiveInputs(function, tests, atoms.arities)

    def utility_choices(self) -> list[str]:
        thresholds = all(as_threshold(rule.formula, self.atoms.index) for rule in self.rules)
        return [name for name in UTILITIES if thresholds or name != "threshold"]

    def check_utility(self, name: str | None) -> None:
        for rule in self.rules if name is not None else ():
            check_choice(str(name), rule.formula, self.atoms.index, "this formula")

    def answer_chances(self, question: Question, chances: Floats) -> dict[Value, float] | None:
        assert isinstance(question, Classification)
        function, *others = question.functions
        if isinstance(function, ByGates) and not others:
            raise OutOfReach("the formula's decision diagram is too large")
        return None if others or isinstance(function, ByGates) else function.chances(chances.tolist())

    @property
    def is_true_or_false(self) -> bool:
        return len(self.formulas) == 1 and not self.parsed.has_answers

    def outcome_of(self, test: int, value: object) -> int:
        if test not in self.scales:
            return super().outcome_of(test, value)
        try:
            return self.scales[test].outcomes[self.scales[test].piece_of(value)]
        except Misfit as misfit:
            raise InputError(
                f"{self.place(self.names[test])}: the value {clip(repr(value))} {misfit}"
            ) from None

    def value_of(self, test: int, outcome: int) -> object:
        if test not in self.scales:
            return outcome
        scale = self.scales[test]
        keys = [(p, key) for key, p in self.variables[test].values if scale.outcome_under(key) == outcome]
        return scale.example(max(keys)[1] if keys else scale.keys[scale.pieces_of(outcome)[0]])

    @property
    def task(self) -> str:
        return "learn the answer" if len(self.formulas) == 1 else "learn every answer"

    def outcome_text(self, test: int, outcome: int) -> str:
        return self.scales[test].text(outcome) if test in self.scales else str(outcome)

    def event_text(self, test: int, outcome: int) -> str:
        if test not in self.scales:
            return super().event_text(test, outcome)
        return self.scales[test].text(outcome, self.names[test])

    def result_text(self, result: Result) -> str:
        if isinstance(result, list):
            return ", ".join(
                f"{label} = {_text(value)}" for label, value in zip(self.labels, result, strict=True)
            )
        return _text(result)

    def leaf_lines(self, result: Result) -> tuple[str, ...]:
        return tuple(
            clipped(_text(value), 18) for value in (result[:3] if isinstance(result, list) else [result])
        )

    def left_text(self, question: Question, seen: PartialAssignment) -> str:
        names = [self.names[test] for test in sorted(question.relevant())]
        if not names:
            return self.result_text(question.result(self.names, seen))
        return f"{listed(names) if len(names) <= _MOST_NAMED else f'{len(names):,} tests'} can still matter"


def _text(value: Value) -> str:
    return value if isinstance(value, str) else str(value).lower()
