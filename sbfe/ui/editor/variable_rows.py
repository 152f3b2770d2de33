"""The rows of the editor's table for a formula, and what the user types into them."""

from collections.abc import Container, Sequence
from contextlib import suppress
from typing import Any

from sbfe.formula.names import clip
from sbfe.formula.numbers import is_blank, read_probability
from sbfe.function.measurement.sorts import Sort, is_open, sort_of
from sbfe.function.measurement.uses import uses_in
from sbfe.model.errors import InputError
from sbfe.model.text import listed, number
from sbfe.ui.draft import DEFAULT_CELLS, Draft
from sbfe.ui.measures import carried_over, completed, listing

_MOST_NAMED = 3


def grid_data(own: Draft, names: Sequence[str], has_error: bool) -> dict[str, Any]:
    """For assets/editor/grid.js. A row is a label, a cost, a p and an id; a cell of None has no box."""
    draft, locked = own.with_data_filled_in(), own.cases is not None
    measured, scales = draft.measured() or {}, draft.scales()
    faulty = draft.faults(names) if has_error else {}
    rows: list[list[str | None]] = []
    faults, hints, sorts = [], {}, _sorts(draft, measured, locked)
    for place, (name, cost, p) in enumerate(draft.table(names)):
        faults += [(len(rows), column) for column in (1, 2) if (place, column) in faulty]
        if name not in measured:
            rows.append([name, cost, _rounded(p) if locked else p, name])
        elif name in uses_in(draft.parsed()).summed and not locked:
            rows.append([name, cost, p if listing(p) else "; ".join(measured[name]), name])
            hints[name] = "1 to 5"
        else:
            rows.append([name, cost, None, name])
        if scale := scales.get(name):
            shares = draft.shares.get(name, {})
            filled = carried_over(completed(shares, scale), scale)
            for piece, (key, cell) in enumerate(carried_over(shares, scale).items()):
                faults += [(len(rows), 2)] * (has_error and not is_blank(cell) and _rounded(cell) is None)
                rows.append(
                    [scale.piece_text(piece), None, _rounded(cell) if locked else cell, f"{name}\n{key}"]
                )
                hints[f"{name}\n{key}"] = _rounded(filled[key]) or ""
    return {"rows": rows, "faults": faults, "hints": hints, "locked": locked, "sorts": sorts}


def _sorts(draft: Draft, measured: Container[str], locked: bool) -> dict[str, list[Sort]]:
    """For each variable whose sort is worth saying: that sort, and then any that it could be changed to."""
    try:
        parsed = draft.parsed()
    except InputError:
        return {}
    sorts = {}
    for name in parsed.variables if draft.traits.takes_measurements else ():
        sort = sort_of(parsed, name, name in measured)
        if is_open(parsed, name):
            sorts[name] = list(dict.fromkeys([sort, *[Sort.YES_OR_NO, Sort.NUMBER] * (not locked)]))
        elif name in measured:
            sorts[name] = [sort]
    return sorts


def _rounded(cell: str) -> str | None:
    with suppress(InputError):
        return number(float(read_probability(cell, "")), 3)
    return None


def take_rows(draft: Draft, rows: Sequence[Sequence[Any]]) -> None:
    """The grid sends every row that was ever typed in, so some may have gone since."""
    for _, cost, p, name in (row for row in rows if "\n" not in row[3]):
        keeps_p = p is None or draft.cases
        draft.rows[str(name)] = (str(cost), draft.rows.get(name, DEFAULT_CELLS)[1] if keeps_p else str(p))
        if not keeps_p and is_blank(p):
            draft.yes_or_no -= {name}
    scales = {} if draft.cases else draft.scales()
    for _, _, p, row_id in (row for row in rows if "\n" in row[3]):
        name, key = row_id.split("\n", 1)
        cells = carried_over(draft.shares.get(name, {}), scales[name]) if name in scales else {}
        if cells.get(key, p) != p:
            draft.shares[name] = cells | {key: str(p)}


def missing_numbers(own: Draft) -> str:
    """One sentence for all the measurements with blank ranges. A single blank is simply the rest."""
    draft = own.with_data_filled_in()
    blanks: dict[str, list[str]] = {}
    for name, scale in draft.scales().items():
        cells = carried_over(draft.shares.get(name, {}), scale).values()
        if len(pieces := [scale.piece_text(piece) for piece, cell in enumerate(cells) if is_blank(cell)]) > 1:
            blanks[name] = pieces
    if len(blanks) == 1:
        [(name, pieces)] = blanks.items()
        named = listed(pieces, _MOST_NAMED)
        return f"{clip(name)} needs a number for {named}. Until then, these are equally likely."
    if not blanks:
        return ""
    return f"The blank ranges of {listed(list(map(clip, blanks)), _MOST_NAMED)} are equally likely."
