"""The CSV file of a sweep: one line a problem, written so that it can be taken up again after any stop."""

import csv
import io
from collections.abc import Iterable
from pathlib import Path
from typing import BinaryIO

from sbfe.errors import InputError
from sbfe.lab.plan import COLUMNS, Plan, Row

_LONGEST_LINE = 100_000


def _line(cells: Iterable[object]) -> bytes:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerow(f"{c:.10g}" if isinstance(c, float) else c for c in cells)
    return text.getvalue().encode()


HEADER = _line(COLUMNS)


def csv_lines(rows: Iterable[Row]) -> bytes:
    return b"".join(_line(row[name] for name in COLUMNS) for row in rows)


def finished_rows(path: Path, plan: Plan) -> tuple[int, int]:
    """How many of the plan's rows the file holds, and where the last whole line ends.

    Anything but the beginning of this very sweep is refused, so that nothing is lost by going on.
    """
    if not path.is_file():
        return 0, 0
    with path.open("rb") as file:
        header = file.readline(_LONGEST_LINE)
        if not HEADER.startswith(header):
            raise _refusal(path, "is not the file of a sweep, or another program has saved it")
        return _check_rows(file, path, plan) if header == HEADER else (0, 0)


def _check_rows(file: BinaryIO, path: Path, plan: Plan) -> tuple[int, int]:
    rows, end = 0, file.tell()
    while line := file.readline(_LONGEST_LINE):
        opening = _line(plan.recipe(rows).values()).replace(b"\n", b",")
        if not (line.startswith(opening) or opening.startswith(line)):
            found = ",".join(line.decode(errors="replace").split(",")[: opening.count(b",")])[:80].strip()
            wanted = opening.decode().rstrip(",")
            raise _refusal(path, f'is from other arguments: row {rows + 1} begins "{found}", not "{wanted}"')
        if rows == plan.count:
            raise _refusal(path, f"already holds more than {plan.count:,} problems")
        if not line.endswith(b"\n") and len(line) < _LONGEST_LINE:
            break  # half written, so it is measured again
        if not _is_whole(line):
            raise _refusal(path, f"is damaged in row {rows + 1}")
        rows, end = rows + 1, end + len(line)
    return rows, end


def _is_whole(line: bytes) -> bool:
    figures, _, problem = line.partition(b',"{')
    return figures.count(b",") == len(COLUMNS) - 2 and problem.endswith(b'}"\n')


def _refusal(path: Path, reason: str) -> InputError:
    return InputError(f'"{path}" {reason}. It was left as it is: choose another file, or delete it.')


def open_at(path: Path, end: int) -> BinaryIO:
    """The file, ready for the row that follows its first `end` bytes."""
    file = path.open("r+b" if end else "wb")
    if end:
        file.truncate(end)
        file.seek(end)
    else:
        file.write(HEADER)
    return file
