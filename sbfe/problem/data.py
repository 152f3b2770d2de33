"""Each test's distribution, measured from past cases."""

import math
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache
from numbers import Real
from typing import NoReturn

import numpy as np

from sbfe.formula.advice.similar_names import near_misses
from sbfe.formula.names import clip, normal_text
from sbfe.formula.numbers import DecimalMark, decimal_mark_of, read_number, write_number
from sbfe.formula.syntax import Parsed
from sbfe.function.measurement.lowering import Misuse, lower
from sbfe.function.measurement.scale import NumberScale
from sbfe.function.measurement.uses import uses_in
from sbfe.model.arrays import Bools, Floats, Ints, Outcomes
from sbfe.model.errors import InputError
from sbfe.model.limits import MAX_VALUES
from sbfe.model.variable import DEFAULT_P, Variable
from sbfe.tabular.cases import Cases, DataColumn

_GAPS = {"", "?", "na", "n/a", "nan", "#n/a", "null", "<na>", "nat"}
_TRUTH = {"true": 1.0, "yes": 1.0, "y": 1.0, "t": 1.0, "false": 0.0, "no": 0.0, "n": 0.0, "f": 0.0}
_MARK_SAMPLE = 300


@dataclass(frozen=True, eq=False)
class Observed:
    """The rows with no gap in a column that is used."""

    source: str
    left_out: int
    outcomes: dict[str, Outcomes]  # by name, then by row
    p: dict[str, Fraction]  # of the yes-or-no tests
    values: dict[str, tuple[tuple[str, Fraction], ...]]  # of the others
    rows: int
    warnings: tuple[str, ...]

    def applied_to(self, variable: Variable) -> Variable:
        if variable.name in self.p:
            return replace(variable, p=self.p[variable.name], values=(), _has_p=True)
        return replace(variable, p=DEFAULT_P, values=self.values[variable.name], _has_p=False)


@lru_cache(maxsize=2)  # the same comes again whenever one cost changes
def observe(cases: Cases, parsed: Parsed) -> Observed:
    uses = uses_in(parsed)
    columns = {name: _column(cases, name) for name in parsed.variables}
    numbers = {name: _numbers(cases, column) for name, column in columns.items() if name not in uses.words}
    words = {name: _words(columns[name], uses.words[name]) for name in uses.words}
    kept = np.ones(len(cases.numbers), bool)
    for name, column in columns.items():
        gaps = (
            np.isnan(numbers[name]) if name in numbers else np.array([word is None for word in words[name]])
        )
        kept &= ~gaps[column.codes]
    if not (rows := int(kept.sum())):
        raise cases.error("Every row has a gap in a column that the formula uses.")
    codes = {name: column.codes[kept] for name, column in columns.items()}
    measured: dict[str, Sequence[str]] = dict.fromkeys(words, ())
    for name, own in numbers.items():
        is_odd = (own != 0) & (own != 1) & (np.bincount(codes[name], minlength=len(own)) > 0)
        if is_odd.any() and (name in uses.as_truth or name not in uses.summed | uses.cuts.keys()):
            _refuse(
                cases,
                columns[name],
                is_odd,
                "is not yes or no, as the formula needs. Write 1 or 0, or compare it",
            )
        if is_odd.any() or (name in parsed.measured and name not in uses.as_truth):
            measured[name] = _listed(cases, name, own[codes[name]]) if name in uses.summed else ()
    try:
        scales = lower(parsed, measured).scales if measured else {}
    except Misuse as misuse:
        raise InputError(f'"{clip(misuse.args[0])}" {misuse.args[1]}') from None
    outcomes: dict[str, Outcomes] = {
        n: numbers[n][codes[n]].astype(np.int8) for n in columns if n not in scales
    }
    p = {name: Fraction(int(own.sum()), rows) for name, own in outcomes.items()}
    values = {}
    for name, scale in scales.items():
        pieces: Ints = (
            scale.pieces_at(numbers[name][codes[name]])
            if isinstance(scale, NumberScale)
            else np.array([scale.piece_of(word or "") for word in words[name]])[codes[name]]
        )
        counts = np.bincount(pieces, minlength=len(scale.keys)).tolist()
        values[name] = tuple(
            (key, Fraction(count, rows)) for key, count in zip(scale.keys, counts, strict=True)
        )
        outcomes[name] = np.array(scale.outcomes, np.int16)[pieces]
    warnings = (text for n in words for text in _misspelt(cases, columns[n], words[n], uses.words[n]))
    return Observed(cases.source, len(kept) - rows, outcomes, p, values, rows, tuple(warnings))


def _column(cases: Cases, name: str) -> DataColumn:
    found = [column for column in cases.columns if column.heading == name]
    found = found or [column for column in cases.columns if column.heading.casefold() == name.casefold()]
    if len(found) > 1:
        raise cases.error(f'Two columns are headed "{clip(name)}". Rename one.')
    if not found:
        close = near_misses([column.heading for column in cases.columns], [name])
        hint = (
            f'Is it "{clip(close[0][0])}"? Then spell them alike.' if close else "Add it, with that heading."
        )
        raise cases.error(f'There is no column "{clip(name)}", which the formula uses. {hint}')
    return found[0]


def _is_gap(cell: object) -> bool:
    return cell is None or str(cell).strip().casefold() in _GAPS


def _words(column: DataColumn, named: dict[str, None]) -> list[str | None]:
    """By distinct cell; None is a gap."""
    texts = (
        str(int(cell)) if isinstance(cell, float) and cell.is_integer() else cell for cell in column.cells
    )
    words = ("" if text is None else normal_text(str(text)) for text in texts)
    return [None if _is_gap(word) and word not in named else word for word in words]


def _misspelt(cases: Cases, column: DataColumn, words: list[str | None], named: dict[str, None]) -> list[str]:
    """Warns of the first word that is the formula's but for letter case, accents or a full stop."""

    def plain(word: str) -> str:  # signs stay, since A+ is not A-
        letters = unicodedata.normalize("NFKD", word).casefold()
        return "".join(letter for letter in letters if not unicodedata.combining(letter)).rstrip(".")

    meant = {plain(word): word for word in named}
    is_close = np.array([bool(word and word not in named and plain(word) in meant) for word in words])
    if not is_close.any():
        return []
    place, cell = _first_cell(cases, column, is_close)
    word = words[cell] or ""
    reason = f'does not count as "{clip(meant[plain(word)])}". If it should, spell them alike'
    return [f'{clip(cases.source, 200)}: {place}: "{clip(word)}" {reason}.']


def _numbers(cases: Cases, column: DataColumn) -> Floats:
    """By distinct cell; NaN is a gap, and infinity stands for what is no number."""
    mark = decimal_mark_of(column.cells[:_MARK_SAMPLE], ()) or ("unsure" if cases.delimiter == ";" else None)
    numbers = np.array([_number(cell, mark) for cell in column.cells])
    if np.isinf(numbers).any():
        _refuse(
            cases,
            column,
            np.isinf(numbers),
            "is not a plain number, nor yes or no. Correct it, or leave it blank",
        )
    return numbers


def _number(cell: object, mark: DecimalMark) -> float:
    if isinstance(cell, Real) or (isinstance(cell, str) and (mark in (".", None) or "." not in cell)):
        try:
            return float(cell)
        except (ValueError, OverflowError):
            pass
    if _is_gap(cell):
        return math.nan
    exact = read_number(cell, mark)
    return _TRUTH.get(str(cell).strip().casefold(), math.inf) if exact is None else float(exact)


def _refuse(cases: Cases, column: DataColumn, is_wrong: Bools, reason: str) -> NoReturn:
    place, cell = _first_cell(cases, column, is_wrong)
    raise cases.error(f'{place}: "{clip(str(column.cells[cell]))}" {reason}.')


def _first_cell(cases: Cases, column: DataColumn, is_sought: Bools) -> tuple[str, int]:
    """Where the first such cell is, and its number among the column's distinct ones."""
    row = int(is_sought[column.codes].argmax())
    return f'Row {cases.numbers[row]}, column "{clip(column.heading)}"', int(column.codes[row])


def _listed(cases: Cases, name: str, numbers: Floats) -> list[str]:
    if len(distinct := np.unique(numbers)) > MAX_VALUES:
        raise cases.error(
            f'The formula adds "{clip(name)}" up, and its column has {len(distinct):,} different values. '
            f"The limit is {MAX_VALUES:,}: round them."
        )
    return [write_number(Fraction(repr(number))) for number in distinct.tolist()]
