"""A fault tree as either format gives it, and the problem with named gates that it becomes."""

import math
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from graphlib import CycleError, TopologicalSorter
from numbers import Real
from typing import NamedTuple

from sbfe.files.source import Place
from sbfe.formula.names import clip, normal_name, quoted_names
from sbfe.formula.writing.printer import quote_name
from sbfe.model.errors import FormulaError, InputError
from sbfe.model.limits import MAX_LINES, MAX_VARIABLES
from sbfe.model.variable import Variable
from sbfe.problem.problem import Problem
from sbfe.problem.statement import ProblemStatement

HOURS_A_YEAR = 8760.0
DEFAULT_MISSION_TIME = HOURS_A_YEAR
COST_NOTE = "This is a fault tree. Every cost is 1 until a table says otherwise."
_MOST_NAMED = 20


class GateDefinition(NamedTuple):
    text: str  # in the formula language
    inputs: tuple[str, ...]
    place: Place
    title: str = ""  # of the problem that has this gate at its top


class Chance(NamedTuple):
    """A basic event's probability, with what the user should know of how it was found."""

    p: float
    place: Place
    timed: bool = False
    remarks: frozenset[str] = frozenset()


class Reading(NamedTuple):
    problem: Problem
    timed: tuple[str, ...]  # the events whose probability depends on the mission time
    doubts: tuple[str, ...]


@dataclass(frozen=True)
class FaultTree:
    """An input that is not among `gates` is a basic event."""

    gates: Mapping[str, GateDefinition]
    tops: tuple[str, ...]
    # From the events wanted and the mission time. An event that the files give no probability is left out.
    chances: Callable[[Collection[str], float], Mapping[str, Chance]]
    aliases: Mapping[str, str]  # other ways to spell a gate's name

    def read(self, top: str | None = None, mission_time: float | None = None) -> Reading:
        hours = _checked_hours(mission_time)
        top = self._chosen(top)
        gates, events = self._under(top)
        chances = self.chances(events, hours)
        rows = [Variable(e, p=_probability(e, chances[e])) if e in chances else Variable(e) for e in events]
        timed = tuple(event for event, chance in chances.items() if chance.timed)
        doubts = sorted({remark for chance in chances.values() for remark in chance.remarks})
        if missing := [event for event in events if event not in chances]:
            doubts.append(
                f"The model has no probability for {quoted_names(missing, 5)}. Each gets 1/2, unless a table "
                "gives another. If the model has more files, open them all together."
            )
        remarks = [*_time_remarks(hours, bool(timed), mission_time is not None), *doubts]
        lines = [f"{quote_name(gate)} := {self.gates[gate].text}" for gate in gates] or [quote_name(top)]
        title = self.gates[top].title if gates else ""
        try:
            problem = Problem._from_rows(
                ProblemStatement("\n".join(lines), title=title, notes="\n".join([*remarks, COST_NOTE])), rows
            )
        except FormulaError as error:  # past a limit of the language
            raise self.gates[gates[error.line - 1]].place.error(error.reason) from None
        problem.warnings = remarks  # The user did not type this formula, so its spelling is not in doubt.
        return Reading(problem, timed, tuple(doubts))

    def _chosen(self, top: str | None) -> str:
        if top is None:
            if len(self.tops) > 1:
                raise InputError(
                    f"The model has {len(self.tops):,} top gates: {quoted_names(self.tops, _MOST_NAMED)}. "
                    "Choose one with --top, or in Python with top=."
                )
            return self.tops[0]
        if not isinstance(top, str):
            raise InputError(f"The top gate's name must be text, not {type(top).__name__}.")
        name = normal_name(top)
        if name in self.gates or name in self.tops:
            return name
        if name in self.aliases:
            return self.aliases[name]
        tops = quoted_names(self.tops, _MOST_NAMED)
        raise InputError(f'The model has no gate "{clip(top)}". At its top: {tops}.')

    def _under(self, top: str) -> tuple[list[str], list[str]]:
        """The gates and the events that `top` uses, depth first."""
        seen: dict[str, None] = {}
        waiting = [top]
        while waiting:
            if (name := waiting.pop()) not in seen:
                seen[name] = None
                waiting += reversed(self.gates[name].inputs) if name in self.gates else ()
        gates, events = [n for n in seen if n in self.gates], [n for n in seen if n not in self.gates]
        for what, found, limit in (("basic events", events, MAX_VARIABLES), ("gates", gates, MAX_LINES)):
            if len(found) > limit:
                raise self.gates[top].place.error(
                    f'"{clip(top)}" has {len(found):,} {what} under it; the limit is {limit:,}. '
                    "Choose a lower gate as the top."
                )
        return gates, events


def is_fault_tree(problem: Problem) -> bool:
    """Whether its title or its notes say so. A true variable is then a part that has failed."""
    return "fault tree" in f"{problem.title}\n{problem.notes}".lower() and problem._kind.is_true_or_false


def unused_gates(gates: Mapping[str, GateDefinition]) -> tuple[str, ...]:
    """Those that no gate uses. Raises InputError for a cycle, wherever it is."""
    in_order({name: gate.inputs for name, gate in gates.items()}, lambda name: gates[name].place, "gate")
    used = {name for gate in gates.values() for name in gate.inputs}
    return tuple(name for name in gates if name not in used)


def in_order(uses: Mapping[str, Iterable[str]], place: Callable[[str], Place], what: str) -> list[str]:
    """Each name after those that it uses."""
    try:
        return list(TopologicalSorter(uses).static_order())
    except CycleError as error:
        cycle = error.args[1][::-1]
        shown = [f'"{clip(name)}"' for name in cycle]
        shown[_MOST_NAMED:-1] = ["…"] * (len(shown) > _MOST_NAMED + 1)
        raise place(cycle[0]).error(
            f"This {what} uses itself, in a cycle: {' → '.join(shown)}. Remove one use."
        ) from None


def defined_twice(name: str, first: Place, second: Place) -> InputError:
    return second.error(f'"{clip(name)}" is defined twice, first in {first}. Remove or rename one.')


def _checked_hours(hours: object) -> float:
    if hours is None:
        return DEFAULT_MISSION_TIME
    if isinstance(hours, bool) or not isinstance(hours, Real) or not 0 <= hours < 1e300:  # type: ignore[operator]
        raise InputError("The mission time must be a finite number of hours, 0 or more.")
    return float(hours)


def _probability(event: str, chance: Chance) -> Fraction:
    digits = f"{chance.p:.15g}"  # without the noise of arithmetic in binary
    if math.isnan(chance.p) or not 0 <= float(digits) <= 1:
        raise chance.place.error(f'The probability of "{clip(event)}" is {digits}. Make it from 0 to 1.')
    return Fraction(digits)


def _time_remarks(hours: float, used: bool, given: bool) -> list[str]:
    if used:
        default = "" if given else ", the default"
        return [f"Probabilities are for a mission time of {hours:,.15g} hour{'s' * (hours != 1)}{default}."]
    return ["No probability depends on the mission time, so it was not used."] * given
