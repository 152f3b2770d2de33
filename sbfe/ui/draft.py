"""What is in the editor, exactly as typed, whether or not it is a valid problem yet."""

import re
import secrets
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Any, Self

from sbfe.files.document import version_for
from sbfe.files.problem_file import problem_from_dict
from sbfe.files.table import TableRow
from sbfe.formula.advice.similar_names import near_misses
from sbfe.formula.numbers import is_blank, read_cost, read_probability, write_number
from sbfe.formula.reading.parse import parse
from sbfe.formula.syntax import Parsed
from sbfe.function.measurement.lowering import Misuse, lower
from sbfe.function.measurement.scale import Scale
from sbfe.function.measurement.uses import needs_values, uses_in
from sbfe.kinds.base import Kind
from sbfe.kinds.catalogue import DEFAULT_KIND, EDITABLE_KINDS, kind_named
from sbfe.model.errors import InputError
from sbfe.model.variable import DEFAULT_P
from sbfe.problem.data import Observed, observe
from sbfe.problem.problem import Problem
from sbfe.problem.rows import read_name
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
    # Cost and p by name. A row outlives its variable, so that typing the name again brings it back.
    rows: dict[str, tuple[str, str]] = field(default_factory=dict)
    items: list[list[str]] = field(default_factory=list)  # a cover's grid: item, cost, p, covers
    shares: dict[str, dict[str, str]] = field(default_factory=dict)  # of the measurements, by name
    yes_or_no: frozenset[str] = frozenset()  # opened with a p, though the formula would measure them
    cases: Cases | None = None  # which give every probability while they are here
    lent: Mapping[str, object] = field(default_factory=dict)  # the `numbers` that came with an example
    # Changes when the text comes from outside the editor's own boxes, which must then show it.
    generation: str = field(default_factory=lambda: secrets.token_hex(6))

    @classmethod
    def from_document(cls, document: Mapping[str, Any]) -> Self:
        draft = cls(
            **{key: document[key] for key in ("kind", "formula", "title", "notes") if key in document}
        )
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
        with suppress(InputError):
            with_p = {name for name, number in names.items() if not is_blank(records[number - 1].get("p"))}
            draft.yes_or_no = frozenset(with_p.intersection(draft.parsed().measured))
        return draft

    @property
    def traits(self) -> type[Kind]:
        return kind_named(self.kind, EDITABLE_KINDS)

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
        texts = {"title": self.title, "notes": self.notes, "kind": self.kind}
        document: dict[str, Any] = {"version": 1, **{key: text for key, text in texts.items() if text}}
        if self.traits.has_states:
            return document | {"variables": item_records(self.items)}
        draft = self.with_data_filled_in()
        measured, wanted = draft.measured(), set(draft.rows if names is None else names)
        if measured is not None:
            wanted -= self.left_behind(self.parsed().variables)
        rows = [draft._record(name, measured) for name in draft.rows if name in wanted]
        return document | {"version": version_for(rows), "formula": self.formula, "variables": rows}

    def _record(self, name: str, measured: Mapping[str, list[str]] | None) -> dict[str, Any]:
        (cost, p), shares = self.rows[name], self.shares.get(name, {})
        is_unused = measured is None or (shares and name not in self.parsed().variables)
        if not (shares if is_unused else name in (measured or ())):
            return {"name": name, "cost": cost, "p": p}
        values = {key: shares.get(key, "") for key in listing(p)} or shares
        return {"name": name, "cost": cost} | ({"values": values} if values else {})

    def measured(self) -> dict[str, list[str]] | None:
        """The measurements, with the keys of each. None while the formula cannot be read."""
        try:
            parsed = self.parsed()
        except InputError:
            return None
        may_measure = parsed.measured or self.shares or any(listing(p) for _, p in self.rows.values())
        if self.kind != DEFAULT_KIND or not may_measure:
            return {}
        uses, found = uses_in(parsed), {}
        for name in parsed.variables:
            p, shares = self.rows.get(name, DEFAULT_CELLS)[1], self.shares.get(name, {})
            listed = listing(p) if name in uses.summed else []
            has_p = name in self.yes_or_no or not (is_blank(p) or p == DEFAULT_CELLS[1] or listing(p))
            by_formula = name in parsed.measured and (needs_values(parsed, name) or not has_p)
            if listed or by_formula or (shares and not has_p and name not in uses.as_truth):
                found[name] = listed or list(shares)
        return found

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
        return parse(self.formula, ranking=self.traits.lines_are_sums)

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
    return lower(parsed, dict(measured)).scales
