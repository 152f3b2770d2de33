"""Names that were probably meant to be the same."""

import unicodedata
from collections.abc import Iterator

_MAX_COMPARED_LENGTH = 60


def near_misses(unused: list[str], unlisted: list[str]) -> list[tuple[str, str]]:
    """Pairs (row, variable) that differ by letter case, accents, punctuation or one slip of the hand.

    >>> near_misses(["Fever", "cuogh", "x1"], ["fever", "cough", "x2"])
    [('Fever', 'fever'), ('cuogh', 'cough')]
    """
    pairs: dict[str, str] = {}
    taken: set[str] = set()
    # Indexing by key takes linear time, where comparing every pair would take seconds.
    for keys in (_exact_keys, _typo_keys) if unused and unlisted else ():
        index: dict[str, list[str]] = {}
        for name in reversed(unlisted):
            for key in keys(name):
                index.setdefault(key, []).append(name)
        for row in (row for row in unused if row not in pairs):
            for names in (index.get(key, []) for key in keys(row)):
                while names and names[-1] in taken:
                    names.pop()
                if names:
                    pairs[row] = names[-1]
                    taken.add(names[-1])
                    break
    return [(row, pairs[row]) for row in unused if row in pairs]


def _skeleton(name: str) -> str:
    letters = unicodedata.normalize("NFKD", name[: 10 * _MAX_COMPARED_LENGTH]).casefold()
    return "".join(character for character in letters if character.isalnum()) or name


def _exact_keys(name: str) -> Iterator[str]:
    yield _skeleton(name)


def _typo_keys(name: str) -> Iterator[str]:
    """Two names one slip apart share one of these. A slip in a digit makes another name, as x2 is to x1."""
    skeleton = _skeleton(name)[:_MAX_COMPARED_LENGTH]
    yield skeleton
    if sum(map(str.isalpha, skeleton)) > 3:
        yield from (skeleton[:i] + skeleton[i + 1 :] for i, c in enumerate(skeleton) if not c.isdigit())
