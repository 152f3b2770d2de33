"""The rules of docs/architecture.md that import-linter cannot see."""

import ast
import re
from collections import Counter
from pathlib import Path

import pytest

from sbfe.kinds.catalogue import KINDS

ROOT = Path(__file__).parents[1]


@pytest.fixture(scope="module")
def sources():
    paths = (path for folder in ("sbfe", "pages") for path in (ROOT / folder).rglob("*.py"))
    return {path.relative_to(ROOT): ast.parse(path.read_bytes()) for path in paths}


def compared_values(tree):
    """What is compared with, matched against, or looked up by."""
    for node in ast.walk(tree):
        if isinstance(node, ast.Compare | ast.MatchValue):
            yield from (part.value for part in ast.walk(node) if isinstance(part, ast.Constant))
        elif isinstance(node, ast.Dict):
            yield from (
                k.value
                for k, v in zip(node.keys, node.values, strict=True)
                if isinstance(k, ast.Constant) and not _is_family(v)
            )


def _is_family(value):
    """Two of the Lab's families are called after their kinds."""
    return isinstance(value, ast.Call) and getattr(value.func, "id", "") == "Family"


def test_only_the_kinds_know_their_names(sources):
    outside = {path: tree for path, tree in sources.items() if path.parts[1] != "kinds"}
    assert [(path, v) for path, tree in outside.items() for v in compared_values(tree) if v in KINDS] == []


def test_a_class_name_has_one_meaning(sources):
    classes = (node for tree in sources.values() for node in tree.body if isinstance(node, ast.ClassDef))
    counts = Counter(node.name for node in classes if not node.name.startswith("_"))
    assert [name for name, count in counts.items() if count > 1] == []


def possessive_groups(pattern):
    """How each group opens that is repeated possessively."""
    opened = []
    for match in re.finditer(r"\\.|\[(?:\\.|[^]\\])*\]|(\((?:\?.)?)|(\))([*+?]\+)?", pattern):
        if match[1]:
            opened.append(match[1])
        elif match[2] and opened:
            opening = opened.pop()
            yield from [opening] if match[3] else []


def test_a_group_that_is_repeated_possessively_is_atomic(sources):
    """Early releases of Python 3.11, such as Debian 12's, get `(?:ab)*+` wrong and `(?>ab)*+` right."""
    for path, tree in sources.items():
        for node in ast.walk(tree):
            pieces = node.values if isinstance(node, ast.JoinedStr) else [node]
            # What an f-string fills in may be a plain group.
            text = "".join(
                str(piece.value) if isinstance(piece, ast.Constant) else "(?:)" for piece in pieces
            )
            assert set(possessive_groups(text)) <= {"(?>"}, path


def test_tests_mirror_the_packages():
    def folders(name):
        return {path.name for path in (ROOT / name).iterdir() if list(path.glob("*.py"))}

    assert folders("tests") - {"browser", "reference"} == folders("sbfe")
