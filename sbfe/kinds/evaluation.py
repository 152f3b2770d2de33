"""What is left to find out about some formulas."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import Self

from sbfe.function.base import Function
from sbfe.function.choose import function_of
from sbfe.function.rule import Rule
from sbfe.model.assignment import UNTESTED, PartialAssignment
from sbfe.model.question import Question, Result, Value


@dataclass(frozen=True)
class Evaluation(Question):
    functions: tuple[Function, ...]  # every part of every formula
    answers: Sequence[Mapping[tuple[bool, ...], Value]] = field(compare=False)  # by formula and parts' values

    @classmethod
    def of(cls, rules: Sequence[Rule]) -> Self:
        functions = tuple(function_of(part) for rule in rules for part in rule.parts)
        return cls(functions, [{code: answer for answer, code in rule.codes.items()} for rule in rules])

    @property
    def settled(self) -> bool:
        return all(function.value is not None for function in self.functions)

    def after(self, test: int, outcome: int) -> Self:
        """A settled function is left alone, so that questions which differ only inside it are equal."""
        later = (
            f if not f.needs_preparing and f.value is not None else f.after(test, outcome)
            for f in self.functions
        )
        return type(self)(tuple(later), self.answers)

    def relevant(self) -> frozenset[int]:
        return frozenset().union(*(function.support for function in self.functions))

    @property
    def merges(self) -> bool:
        return all(function.merges for function in self.functions)

    @property
    def misses_certificates(self) -> bool:
        return any(function.misses_certificates for function in self.functions)

    @property
    def needs_preparing(self) -> bool:
        return any(function.needs_preparing for function in self.functions)

    def prepare(self, questions: Sequence[Self]) -> None:
        for functions in zip(*(question.functions for question in questions), strict=True):
            functions[0].prepare(functions)

    def result(self, names: Sequence[str], seen: PartialAssignment) -> Result:
        values = (_forced_value(function, seen) for function in self.functions)
        found = [own[tuple(islice(values, len(next(iter(own)))))] for own in self.answers]
        return found[0] if len(found) == 1 else found


def _forced_value(function: Function, seen: PartialAssignment) -> bool:
    """A utility can prove a value that the gates miss. Every completion of the input then shows it."""
    if function.value is None and function.misses_certificates:
        for test in (test for test, outcome in enumerate(seen) if outcome == UNTESTED):
            function = function.after(test, 0)
    assert function.value is not None, "testing stopped before the answer was certain"
    return function.value
