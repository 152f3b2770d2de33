"""What is in the editor, exactly as typed, whether or not it is a valid problem yet."""

import re
import secrets
from collections.abc import Container, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Any, Self

from sbfe.files.document import document_of
from sbfe.files.problem_file import problem_from_dict
from sbfe.files.table import TableRow
from sbfe.formula.advice.similar_names import near_misses
from sbfe.formula.numbers import is_blank, read_cost, read_probability, write_number
from sbfe.formula.reading.parse import parse
from sbfe.formula.syntax import Parsed
from sbfe.function.measurement.cells import Misuse
from sbfe.function.measurement.lowering import lower
from sbfe.function.measurement.scale import GAP, Scale
from sbfe.function.measurement.sorts import Sort, sort_of
from sbfe.function.measurement.uses import uses_in
from sbfe.kinds.base import Kind
from sbfe.kinds.catalogue import DEFAULT_KIND, EDITABLE_KINDS, kind_named
from sbfe.model.errors import InputError
from sbfe.model.variable import DEFAULT_P
from sbfe.problem.data import Observed, observe
from sbfe.problem.problem import Problem
from sbfe.problem.rows import read_name
from sbfe.problem.statement import ProblemStatement
from sbfe.tabular.cases import Cases
from sbfe.ui.cells import cell_text, item_records, item_rows
from sbfe.ui.measures import completed, listing

DEFAULT_CELLS = ("1", "0.5")
_READERS = (read_cost, read_probability)


@dataclass
class Draft:
    kind: str = DEFAULT_KIND
    formula: str = ""
    title: str = ""
    notes: str = ""
    dialect: str = ""
    given: bool | None = None  # It is kept, but plays no part, while the formula has another sort of answer.
    # Cost and p by name. A row outlives its variable, so that typing the name again brings it back.
    rows: dict[str, tuple[str, str]] = field(default_factory=dict)
    items: list[list[str]] = field(default_factory=list)  # a cover's grid: item, cost, p, covers
    shares: dict[str, dict[str, str]] = field(default_factory=dict)  # of the measurements, by name
    yes_or_no: frozenset[str] = frozenset()  # those said to be, by a file or the user, even with a p of 0.5
    cases: Cases | None = None  # which give every probability while they are here
    lent: Mapping[str, object] = field(default_factory=dict)  # the `numbers` that came with an example
    # Changes when the text comes from outside the editor's own boxes, which must then show it.
    generation: str = field(default_factory=lambda: secrets.token_hex(6))

    @classmethod
    def from_document(cls, document: Mapping[str, Any]) -> Self:
        draft = cls(**ProblemStatement.from_document(document)._asdict())
        records = document.get("variables", [])
        if draft.traits.has_states:
            draft.items = [row for record in records for row in item_rows(record)]
            return draft
        names: dict[str, int] = {}
        for number, record in enumerate(records, 1):
            if record.get("states"):
                raise InputError(f"Row {number} has states, which only a cover uses. Set the kind to cover.")
            cells = (cell_text(record.get("cost"), "1"), cell_text(record.get("p"), "0.5"))
            draft.rows[name := read_name(record.get("name"), number, names)] = cells
            if record.get("values"):
                draft.shares[name] = {str(key): cell_text(p, "") for key, p in record["values"].items()}
        draft.yes_or_no = frozenset(
            name for name, number in names.items() if not is_blank(records[number - 1].get("p"))
        )
        with suppress(InputError):  # A p of 0.5 says nothing of the sort, unless it changes the reading.
            parsed = draft.parsed()
            doubtful = uses_in(parsed).suggested if parsed.compares else set()
            draft.yes_or_no &= doubtful | set(parsed.variables) - set(
                replace(draft, yes_or_no=frozenset()).parsed().variables
            )
        return draft

    @property
    def traits(self) -> type[Kind]:
        return kind_named(self.kind, EDITABLE_KINDS)

    @property
    def may_be_given(self) -> bool:
        """Whether it asks for one true-or-false answer. A half-typed formula is taken to."""
        try:
            return (
                self.traits.answer_is_of_input
                and self.traits.decides_formulas
                and len((parsed := self.parsed()).lines) == 1
                and not parsed.has_answers
            )
        except InputError:
            return True

    @property
    def outline(self) -> object:
        """What is asked, apart from the numbers of the table."""
        states = [(name.strip(), covers.strip()) for name, _, _, covers in self.items if name or covers]
        return self.kind, "".join(self.formula.split()), states

    def copy(self) -> Self:
        return replace(
            self, rows=dict(self.rows), shares=dict(self.shares), items=[list(row) for row in self.items]
        )

    def document(self, names: Iterable[str] | None = None) -> dict[str, Any]:
        """In the shape of a problem file, with the rows of `names`, or else all that are not left behind."""
        statement = ProblemStatement.of(self)
        statement = statement._replace(given=self.given if self.may_be_given else None)
        if self.traits.has_states:
            return document_of(statement._replace(formula=""), item_records(self.items))
        draft = self.with_data_filled_in()
        measured, wanted = draft.measured(), set(draft.rows if names is None else names)
        used = set(() if measured is None else draft.parsed().variables)
        if measured is not None:
            wanted -= self.left_behind(used)
        rows = [draft._record(name, measured, used) for name in draft.rows if name in wanted]
        return document_of(statement, rows) | {"formula": self.formula}

    def _record(
        self, name: str, measured: Mapping[str, list[str]] | None, used: Container[str]
    ) -> dict[str, Any]:
        (cost, p), shares = self.rows[name], self.shares.get(name, {})
        is_unused = measured is None or name not in used
        if not (shares if is_unused else name in (measured or ())):
            has_p = measured is None or name in used or self._measures(name) is False
            return {"name": name, "cost": cost} | ({"p": p} if has_p else {})
        values = {key: shares.get(key, "") for key in listing(p)} or shares
        return {"name": name, "cost": cost} | ({"values": values} if values else {})

    def measured(self) -> dict[str, list[str]] | None:
        """The measurements, with the keys of each. None while the formula cannot be read."""
        try:
            parsed = self.parsed()
        except InputError:
            return None
        if self.kind != DEFAULT_KIND or not parsed.compares:
            return {}
        uses, found = uses_in(parsed), {}
        for name in parsed.variables:
            shares, measures = self.shares.get(name, {}), self._measures(name)
            if listed := name in uses.summed and listing(self.rows.get(name, DEFAULT_CELLS)[1]):
                found[name] = listed
            elif (name in uses.gaps and GAP in shares and measures) or sort_of(
                parsed, name, None if measures and name in uses.as_truth else measures
            ) != Sort.YES_OR_NO:
                found[name] = list(shares)
        return found

    def _measures(self, name: str) -> bool | None:
        """What its cells say of a variable's sort."""
        p = self.rows.get(name, DEFAULT_CELLS)[1]
        if name in self.yes_or_no or not (p == DEFAULT_CELLS[1] or is_blank(p) or listing(p)):
            return False
        return True if self.shares.get(name) else None

    def choose_sort(self, name: str, sort: Sort) -> None:
        """Between yes or no and a number. A p carries over as far as the formula tells 0 from 1."""
        self.pin(self.parsed().variables)
        cost, p = self.rows[name]
        self.rows[name] = (cost, DEFAULT_CELLS[1])
        self.shares.pop(name, None)
        self.yes_or_no = self.yes_or_no | {name} if sort == Sort.YES_OR_NO else self.yes_or_no - {name}
        if sort == Sort.NUMBER:
            self.shares[name] = {"0": ""}
            with suppress(InputError):
                if p != DEFAULT_CELLS[1] and name not in uses_in(self.parsed()).constant:
                    self.shares[name] = {"0": write_number(1 - read_probability(p, "")), "1": p}

    def scales(self) -> dict[str, Scale]:
        """Empty while they cannot be told."""
        with suppress(Misuse):
            if measured := self.measured():
                return scales_of(self.parsed(), tuple((name, tuple(keys)) for name, keys in measured.items()))
        return {}

    def observed(self) -> Observed | None:
        """Raises InputError."""
        return observe(self.cases, self.parsed()) if self.cases and self.traits.answer_is_of_input else None

    def with_data_filled_in(self) -> Self:
        """The same draft without its cases, but with their numbers as far as they give any."""
        if self.cases is None:
            return self
        draft = replace(self.copy(), cases=None)
        with suppress(InputError):
            if observed := self.observed():
                draft.pin(self.parsed().variables)
                draft.yes_or_no = frozenset(observed.p)
                for name in self.parsed().variables:
                    p = write_number(observed.p.get(name, DEFAULT_P))
                    draft.rows[name] = (draft.rows[name][0], p)
                    draft.shares[name] = {key: write_number(p) for key, p in observed.values.get(name, ())}
        return draft

    def parsed(self) -> Parsed:
        def is_told(name: str) -> bool:
            return self._measures(name) is not None or bool(self.cases and name in self.cases.headings)

        return parse(self.formula, ranking=self.traits.lines_are_sums, dialect=self.dialect, is_told=is_told)

    def problem(self) -> Problem:
        """Raises InputError. A faulty row that no formula uses is left out rather than complained of."""
        if self.traits.has_states:
            try:
                return problem_from_dict(self.document())
            except InputError as error:  # an item is one row of a file, but several of this grid
                raise InputError(re.sub(r"^Row\b", "Item", str(error))) from None
        names = self.parsed().variables
        if faults := self.faults(names):
            raise InputError(next(iter(faults.values())))
        self.observed()  # for its error
        draft = self.with_data_filled_in()
        if scales := draft.scales():
            shares = {name: completed(draft.shares.get(name, {}), scale) for name, scale in scales.items()}
            draft = replace(draft.copy(), shares=draft.shares | shares)
            draft.pin(names)
        with suppress(InputError):
            return problem_from_dict(draft.document())
        return problem_from_dict(draft.document(names))

    def table(self, names: Iterable[str]) -> list[list[str]]:
        """The rows that the editor shows for these variables, in the order that breaks ties."""
        wanted = dict.fromkeys(names)
        order = [name for name in self.rows if name in wanted] + [n for n in wanted if n not in self.rows]
        return [[name, *self.rows.get(name, DEFAULT_CELLS)] for name in order]

    def faults(self, names: Iterable[str]) -> dict[tuple[int, int], str]:
        """A message for each cell of `table` that cannot be read, by row and column."""
        faults, measured = {}, self.measured() or {}
        for row, (name, *cells) in enumerate(self.table(names)):
            for column, (cell, read) in enumerate(zip(cells, _READERS, strict=True), 1):
                try:
                    if not is_blank(cell) and not (read is read_probability and name in measured):
                        read(cell, f'Row {row + 1} ("{name}")')
                except InputError as error:
                    faults[row, column] = str(error)
        return faults

    def unused(self, names: Iterable[str]) -> list[str]:
        used = set(names)
        return [
            name
            for name, cells in self.rows.items()
            if name not in used and (cells != DEFAULT_CELLS or self.shares.get(name))
        ]

    def numbers(self, name: str) -> object:
        return self.rows.get(name), self.shares.get(name) or {}

    def left_behind(self, names: Iterable[str]) -> set[str]:
        """An example's rows that the user neither uses nor has changed, and so need not hear of or save."""
        return {name for name in self.lent.keys() - set(names) if self.numbers(name) == self.lent[name]}

    def near_misses(self, names: tuple[str, ...]) -> list[tuple[str, str]]:
        at_default = [name for name in names if self.rows.get(name, DEFAULT_CELLS) == DEFAULT_CELLS]
        return near_misses(self.unused(names), at_default)

    def pin(self, names: Iterable[str]) -> None:
        """Give each a row now, so that editing one later does not move it up the table."""
        for name in names:
            self.rows.setdefault(name, DEFAULT_CELLS)

    def apply(self, table: Iterable[TableRow]) -> None:
        """Override costs and probabilities by name."""
        for row in table:
            cost, p = self.rows.get(row.name, DEFAULT_CELLS)
            cost = cost if row.cost is None else write_number(row.cost)
            self.rows[row.name] = (cost, p if row.p is None else write_number(row.p))
            first = next((item for item in self.items if item[0].strip() == row.name), None)
            if first and row.cost is not None:
                first[1] = cost
        self.refresh()

    def refresh(self) -> None:
        self.generation = secrets.token_hex(6)


@lru_cache(maxsize=4)  # several parts of the editor ask
def scales_of(parsed: Parsed, measured: tuple[tuple[str, tuple[str, ...]], ...]) -> dict[str, Scale]:
    scales = lower(parsed, dict(measured)).scales
    return {name: scales[name] for name, _ in measured}
