"""A truth table pasted from a spreadsheet, a web page, Markdown or LaTeX. Its rows may come in any order."""

import csv
import re
import unicodedata
from collections import Counter
from itertools import islice, product

from sbfe.formula.foreign.translation import Translation, fault_at, filled_lines
from sbfe.formula.names import clip, is_word, name_fault, normal_name
from sbfe.formula.writing.printer import quote_name
from sbfe.model.limits import MAX_FORMULA_LENGTH
from sbfe.model.text import listed

_SPELLINGS = "0/1 0.0/1.0 f/t false/true n/y no/yes l/h ⊥/⊤ f/v f/w falsch/wahr faux/vrai falso/verdadero"
_PAIRS = [tuple(pair.split("/")) for pair in _SPELLINGS.split()]
_EITHER = {"-", "–", "x", "*", "?", "d"}  # "don't care"
_RULE = re.compile(r"[-–—=+|:_,;\s─-╿]*+|sep=.|```\w*|\\(?:begin|end|hline|\w+rule|centering)\b[^&]*")
_NUMBERED_NEXT = re.compile(r"[-+|:=\s]++(?:0[^\n]*+\n\W*+1[^\n]*+\n\W*+2|1[^\n]*+\n\W*+2[^\n]*+\n\W*+3)\b")
_MARKUP = re.compile(r"\\\\|\\hline|[$\ufeff\u200b]")
_VALUE = re.compile(r"""[^\s|│║,;&"']+""")
_SEPARATORS = ("\t", "[|│║]+", ";", ",", "&", r"\s{2,}", r"\s+", r"[\s|│║]+")
_OUTPUTS = ("f", "out", "output", "result")  # which may also head the first column
_MOST_ABOVE = 4  # lines before the first row: a title, and the header
_MAX_INPUTS = MAX_FORMULA_LENGTH.bit_length() - 1

Line = re.Match[str]


def translate(text: str) -> Translation | None:
    """None if the text is not a truth table. Raises `Fault`.

    >>> translate("p q out\\nT T F\\nT F T\\nF - T").formula
    'out := table(p, q) = 1110'
    """
    filled = (line for line in filled_lines(text) if not _RULE.fullmatch(line[0]) and not _is_comment(line))
    lines = list(islice(filled, _MOST_ABOVE + 8))
    head = [_values(line) for line in lines]
    seen = Counter(cell for cells in head for cell in cells)
    pair = max(_PAIRS, key=lambda pair: seen[pair[0]] + seen[pair[1]])
    start = _first_row(head, pair)
    if start is None:
        _refuse_other_columns(lines, head, pair)
        return None
    lines += filled
    rows = [(line, _values(line)) for line in lines[start:]]
    if not _is_table([cells for _, cells in rows], pair, has_header=start > 0):
        return None
    width = Counter(len(cells) for _, cells in rows).most_common(1)[0][0]
    numbered = _are_numbered([cells for _, cells in rows])
    patterns = {line: _pattern(line, cells, width, numbered, pair) for line, cells in rows}
    width -= numbered
    if width < 2:
        return None
    names = _header(lines[start - 1], width) if start else [*(f"x{i}" for i in range(1, width)), "f"]
    if names[0].lower() in _OUTPUTS and names[-1].lower() not in _OUTPUTS and names[1].lower() != "g":
        names = [*names[1:], names[0]]
        patterns = {line: pattern[1:] + pattern[0] for line, pattern in patterns.items()}
    above = ["The text above the truth table's header was passed over."] * (start > 1)
    return _translation(names, patterns, above)


def _is_comment(line: Line) -> bool:
    """A # may also head a column of row numbers."""
    return line[0].startswith("#") and not _NUMBERED_NEXT.match(line.string, line.end())


def _values(line: Line) -> list[str]:
    return _VALUE.findall(_MARKUP.sub(" ", unicodedata.normalize("NFKC", line[0])).lower())


def _is_row(cells: list[str], pair: tuple[str, ...]) -> bool:
    values = cells[1:] if len(cells) > 2 and cells[0].isdecimal() else cells
    return len(cells) > 1 and cells[-1] in (*pair, *_EITHER) and set(values) <= {*pair, *_EITHER}


def _first_row(head: list[list[str]], pair: tuple[str, ...]) -> int | None:
    if head and _is_row(head[0], pair) and _EITHER.isdisjoint(head[0]):  # X and F may be a header
        return 0
    return next((i for i, cells in enumerate(head[: _MOST_ABOVE + 1]) if i and _is_row(cells, pair)), None)


def _is_table(rows: list[list[str]], pair: tuple[str, ...], has_header: bool) -> bool:
    """Lines such as `x | y` and `T & F` are also formulas, so this takes more than a likeness."""
    sound = [cells for cells in rows if _is_row(cells, pair) and cells[-1] in pair]
    fewest = 2 if has_header or pair[0] == "0" else 4
    inputs = {cell for cells in sound for cell in cells[:-1]}
    return len(sound) >= fewest and 2 * len(sound) > len(rows) and set(pair) <= inputs


def _refuse_other_columns(lines: list[Line], head: list[list[str]], pair: tuple[str, ...]) -> None:
    """With a column of remarks or labels, `0 | 1 | 1 | checked` would be read as a formula."""
    runs = [
        re.findall("[01]{3,}", "".join(str(pair.index(c)) if c in pair else " " for c in row)) for row in head
    ]
    rows = [index for index, found in enumerate(runs) if found]
    if len({runs[index][0] for index in rows}) >= 4 and "(" not in lines[rows[0]][0]:
        other = next((cell for cell in head[rows[0]] if cell not in pair), None)
        if other:
            reason = (
                f'A truth table has only inputs and outputs. Remove the column that holds "{clip(other)}".'
            )
            raise fault_at(lines[rows[0]], reason)


def _are_numbered(rows: list[list[str]]) -> bool:
    firsts = [cells[0] for cells in rows if cells]
    return len(firsts) > 2 and any(firsts == [str(n) for n in range(k, len(rows) + k)] for k in (0, 1))


def _pattern(line: Line, cells: list[str], width: int, numbered: bool, pair: tuple[str, ...]) -> str:
    """The row in 0, 1 and -."""
    if len(cells) != width:
        raise fault_at(
            line, f"This row of the truth table has {len(cells)} values, and the others have {width}."
        )
    for cell in cells[numbered:]:
        if cell not in pair and cell not in _EITHER:
            raise fault_at(
                line, f'"{clip(cell)}" is no value of this truth table. Write {pair[0]} or {pair[1]}.'
            )
    return "".join(str(pair.index(cell)) if cell in pair else "-" for cell in cells[numbered:])


def _header(line: Line, width: int) -> list[str]:
    text = _MARKUP.sub("", line[0])
    splits = [re.split(separator, text) for separator in _SEPARATORS]
    if '"' in text and len(text) < csv.field_size_limit() and "\0" not in text:
        splits[:0] = [next(csv.reader([text], delimiter=mark, skipinitialspace=True)) for mark in ",;\t "]
    splits.append(text.split(maxsplit=width - 1))  # the last heading may be a formula
    for cells in splits:
        names = [name for cell in cells if (name := normal_name(cell.strip().strip('*`"')))]
        if len(names) == width + 1 and names[0].lower() in ("#", "row", "no", "no.", "m", "dec", "index"):
            del names[0]
        if len(names) == width:
            if reason := next(filter(None, map(name_fault, names)), None):
                raise fault_at(line, reason)
            if len(set(names)) < width:
                raise fault_at(line, "Two columns of the truth table have the same name. Rename one.")
            return names
    raise fault_at(line, f"The truth table has {width} columns, so its header needs {width} names.")


def _translation(names: list[str], patterns: dict[Line, str], warnings: list[str]) -> Translation:
    inputs = _input_count(list(patterns.values()))
    first, *_, last = patterns
    if inputs > _MAX_INPUTS:
        raise fault_at(first, f"The truth table has {inputs:,} inputs; the limit is {_MAX_INPUTS}.")
    answers = _answers(patterns, inputs)
    keys = ["".join(bits) for bits in product("01", repeat=inputs)]
    if missing := next((key for key in keys if key not in answers), None):
        shown = ", ".join(f"{clip(name)} = {bit}" for name, bit in zip(names, missing, strict=False))
        more = f" and {count - 1:,} more" if (count := len(keys) - len(answers)) > 1 else ""
        raise fault_at(last, f"The truth table lacks the row for {shown}{more}. Give every input a row.")
    # A textbook's working columns, such as p ∧ q, lead up to the last one.
    outputs = [i for i in range(inputs, len(names)) if is_word(names[i]) or i == len(names) - 1]
    if inputs < len(names) - 1:
        shown = clip(listed([f'"{names[i]}"' for i in outputs]), 200)
        warnings.append(f"The first {inputs} columns were read as inputs, and {shown} as the output.")
    heading = f"table({', '.join(map(quote_name, names[:inputs]))})"
    columns = {names[i]: "".join(answers[key][i - inputs] for key in keys) for i in outputs}
    lines = [f"{quote_name(name)} := {heading} = {bits}" for name, bits in columns.items()]
    return Translation("\n".join(lines), tuple(warnings))


def _input_count(patterns: list[str]) -> int:
    """All columns but the last, unless fewer hold every input just once."""
    count = len(patterns).bit_length() - 1
    keys = {pattern[:count] for pattern in patterns}
    is_full = len(keys) == len(patterns) == 2**count and not any("-" in pattern for pattern in patterns)
    return min(count, len(patterns[0]) - 1) if is_full else len(patterns[0]) - 1


def _answers(patterns: dict[Line, str], inputs: int) -> dict[str, str]:
    answers: dict[str, str] = {}
    room = 2 * MAX_FORMULA_LENGTH
    for line, pattern in patterns.items():
        key, answer = pattern[:inputs], pattern[inputs:]
        if "-" in answer:
            raise fault_at(line, 'An output cannot be "don\'t care". Make it true or false.')
        if (room := room - 2 ** key.count("-")) < 0:
            raise fault_at(line, "The rows of this truth table overlap too often. Write it as a formula.")
        for bits in product(*(bit.replace("-", "01") for bit in key)):
            if answers.setdefault("".join(bits), answer) != answer:
                raise fault_at(
                    line, "An earlier row gives the same input another output. Correct one of them."
                )
    return answers
