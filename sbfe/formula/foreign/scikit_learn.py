"""A decision tree as scikit-learn's `export_text` prints it."""

import re
from collections.abc import Iterator
from fractions import Fraction

from sbfe.formula.foreign.float32 import moved_cut
from sbfe.formula.foreign.translation import Translation, fault_at, filled_lines
from sbfe.formula.names import clip, normal_name
from sbfe.formula.writing.printer import quote_name, quote_text

_BRANCH = re.compile(r"(?P<bars>(?>\| ++)*+)\|-++ (?P<rest>.*)")
OR_MISSING = " or missing"  # This is our own addition. It marks the branch that a gap takes.
_SPLIT = re.compile(
    rf"(?P<name>.+) (?P<op><=|> ) ?"
    rf"(?P<cut>inf|-?\d{{1,50}}(?:\.(?P<decimals>\d{{1,50}}))?)(?P<gaps>{OR_MISSING})?"
)
_LEAF = re.compile(r"(?:weights: \[[^\]]*+\] )?class: (?P<label>.+)")
_TRUTH = {"False": "false", "True": "true", "0": "false", "1": "true", "0.0": "false", "1.0": "true"}
_ENOUGH_DECIMALS = 6
_WHOLE = "Paste the whole of export_text's output."


def looks_like_tree(text: str) -> bool:
    first = next(_content(text), None)
    return bool(first and re.match(r"\|-++ .*(?:<= (?:-?\d|inf)|class: |value: )", first[0]))


def _content(text: str) -> Iterator[re.Match[str]]:
    return (line for line in filled_lines(text) if not line[0].startswith(("```", "#")))


def translate(text: str) -> Translation | None:
    """None if the text is no such tree. Raises `Fault`.

    >>> print(translate("|--- x <= 1.5\\n|   |--- class: a\\n|--- x >  1.5\\n|   |--- class: b").formula)
    if x <= 1.5 then 'a' else 'b'
    """
    if not looks_like_tree(text):
        return None
    lines = list(_content(text))
    steps: list[tuple[str, str]] = []  # words of the language, or a class
    splits: list[tuple[str, str] | None] = []  # above this line: each open one, or None past its first branch
    decimals, after_leaf, cuts = 0, False, set[str]()
    has_sides = any(line[0].endswith(OR_MISSING) for line in lines)
    for line in lines:
        depth, rest = _indented(line)
        leaf, split = _LEAF.fullmatch(rest), _SPLIT.fullmatch(rest)
        if after_leaf:
            while splits and splits[-1] is None:
                splits.pop()
            expected = splits.pop() if splits else None
            if not split or split["op"] == "<=" or (split["name"], split["cut"]) != expected:
                raise fault_at(line, f"This is not the other branch of the split above it. {_WHOLE}")
        if depth != len(splits) or not (leaf or (split and after_leaf == (split["op"] != "<="))):
            raise fault_at(line, f"This line does not follow from those above it. {_WHOLE}")
        if leaf:
            steps.append(("", leaf["label"]))
        elif split:
            decimals = max(decimals, len(split["decimals"] or ""))
            steps.append(("else" if after_leaf else f"if {_condition(split, line, has_sides)} then", ""))
            cuts.add(split["cut"])
            splits.append(None if after_leaf else (split["name"], split["cut"]))
        after_leaf = bool(leaf)
    if not after_leaf or any(splits):
        raise fault_at(lines[-1], f"The tree stops short here. {_WHOLE}")
    is_truth = all(label in _TRUTH for _, label in steps if label)
    words = [word or (_TRUTH[label] if is_truth else quote_text(label)) for word, label in steps]
    rounded = (
        f"export_text rounded these cuts to {decimals} decimal{'s' * (decimals != 1)}, so a case that close "
        "to a cut may get another answer than the classifier gives. Print more with decimals=10."
    )
    moved = {Fraction(cut): new for cut in sorted(cuts - {"inf"}) if (new := moved_cut(cut)) is not None}
    doubts = (rounded,) * (bool(cuts - {"inf"}) and decimals < _ENOUGH_DECIMALS)
    return Translation(" ".join(words), doubts, moved, has_sides)


def _condition(split: re.Match[str], line: re.Match[str], has_sides: bool) -> str:
    """For the first branch. A comparison is false for a gap, which so takes the second unless marked."""
    name = quote_name(normal_name(split["name"]))
    if split["cut"] == "inf" and not has_sides:
        raise fault_at(
            line,
            "This split parts missing values from the rest, and export_text does not say where the other "
            "splits send them. Open the fitted tree itself in Python: sbfe.Problem(tree).",
        )
    if split["cut"] == "inf":
        return "true" if split["gaps"] else f"{name} is not null"
    return f"{name} <= {split['cut']}" + f" or {name} is null" * bool(split["gaps"])


def _indented(line: re.Match[str]) -> tuple[int, str]:
    branch = _BRANCH.fullmatch(line[0])
    if not branch:
        raise fault_at(line, f'"{clip(line[0], 30)}" is no line of a tree. Paste only export_text\'s output.')
    if branch["rest"].startswith("truncated branch"):
        raise fault_at(
            line, "This tree is truncated. Print it with export_text(tree, max_depth=tree.get_depth())."
        )
    if branch["rest"].startswith("value: ["):
        raise fault_at(
            line, "This is a regression tree, or one with several outputs. Only a classifier is read."
        )
    return branch["bars"].count("|"), branch["rest"]
