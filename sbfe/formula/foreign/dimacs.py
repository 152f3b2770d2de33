"""DIMACS CNF, the format of SAT solvers. Variable 7 is called x7."""

import re
from collections.abc import Iterator
from itertools import islice

from sbfe.formula.foreign.translation import Translation, fault_at, filled_lines
from sbfe.model.limits import MAX_VARIABLES

_HEADER = re.compile(r"p\s+([a-z]*[cd]nf\+?|sat[ex]*)(?:\s+\d.*)?", re.IGNORECASE)
_COUNTS = re.compile(r"p\s+cnf\s+([0-9]{1,18})\s+([0-9]{1,18})", re.IGNORECASE)
_COMMENT = re.compile(r"[cC#]|```")
_CLAUSE = re.compile(r"(?>-?[1-9][0-9]*+\s++)++0")
_LITERAL = re.compile(r"[-−+]?[0-9]{1,18}")
_WORD = re.compile(r"\S+")


def looks_like_dimacs(text: str) -> bool:
    """For a file reader: such a text is a formula as it stands.

    >>> looks_like_dimacs("c a comment\\np cnf 2 1\\n1 -2 0"), looks_like_dimacs("cost,p\\n1,0")
    (True, False)
    """
    return any(_HEADER.fullmatch(line[0]) for line in islice(_content(text), 1))


def _content(text: str) -> Iterator[re.Match[str]]:
    return (line for line in filled_lines(text) if not _COMMENT.match(line[0]))


def translate(text: str) -> Translation | None:
    """None if the text is not DIMACS. Raises `Fault`.

    >>> print(translate("p cnf 3 2\\n3 -2 0\\n1 2 0").formula)
    f(x1, x2, x3) := (x3 | !x2)
      & (x1 | x2)
    """
    lines = _content(text)
    first = next(lines, None)
    if first and _CLAUSE.fullmatch(first[0]):
        rest = [first, *lines]
        is_plain = all(_CLAUSE.fullmatch(line[0]) for line in rest) and re.search("[2-9]", text)
        return Translation(_formula(_clauses(rest))) if is_plain else None
    if not first or not (header := _HEADER.fullmatch(first[0])):
        return None
    if header[1].lower() != "cnf":
        raise fault_at(
            first, f'Of the DIMACS formats only "p cnf" is read, and this is "p {header[1][:20]}".'
        )
    if not (counts := _COUNTS.fullmatch(first[0])):
        raise fault_at(first, "A DIMACS header counts the variables and the clauses, as in p cnf 3 2.")
    clauses, variables, expected = _clauses(list(lines)), int(counts[1]), int(counts[2])
    warnings = []
    if len(clauses) != expected:
        warnings.append(
            f"The header counts {expected:,} clauses, but {len(clauses):,} were read. Each must end in 0."
        )
    if (largest := max((abs(literal) for clause in clauses for literal in clause), default=0)) > variables:
        warnings.append(f"The header counts {variables:,} variables, but a clause uses number {largest}.")
    return Translation(_formula(clauses), tuple(warnings))


def _clauses(lines: list[re.Match[str]]) -> list[list[int]]:
    clauses: list[list[int]] = [[]]
    used: set[int] = {0}
    for line in lines:
        if line[0].startswith(("%", "\x1a")):  # older benchmarks end in this, and then a stray 0
            break
        for word in _WORD.finditer(line.string, *line.span()):
            if word[0] == "c":
                break
            if not _LITERAL.fullmatch(word[0]):
                raise fault_at(word, "A DIMACS clause is whole numbers that end in 0, as in 1 -2 0.")
            literal = int(word[0].replace("−", "-"))
            used.add(abs(literal))
            if len(used) - 1 > MAX_VARIABLES:
                raise fault_at(word, f"There are more variables than the limit of {MAX_VARIABLES:,}.")
            if literal:
                clauses[-1].append(literal)
            else:
                clauses.append([])
    return clauses if clauses[-1] else clauses[:-1]  # the last 0 may be left out


def _formula(clauses: list[list[int]]) -> str:
    names = ", ".join(f"x{n}" for n in sorted({abs(literal) for clause in clauses for literal in clause}))
    texts = [" | ".join(f"{'!' * (n < 0)}x{abs(n)}" for n in clause) or "false" for clause in clauses]
    body = "\n  & ".join(f"({text})" for text in texts) or "true"
    return f"f({names}) := {body}" if names else body  # the heading puts the variables in order
