"""The utility of a CNF and a DNF: clauses not yet true, times terms not yet false."""

from collections.abc import Sequence

import numpy as np

from sbfe.function.terms.normal_forms import Cube, Forms
from sbfe.utility.combine import Either
from sbfe.utility.coverage import Coverage


class Cdnf(Either):
    def __init__(self, forms: Forms, tests: int) -> None:
        self.forms = forms
        made_true = _holders(forms.clauses, tests)
        made_false = [(if_1, if_0) for if_0, if_1 in _holders(forms.terms, tests)]
        super().__init__(
            "cdnf", Coverage(made_true, len(forms.clauses)), Coverage(made_false, len(forms.terms))
        )


def _holders(cubes: Sequence[Cube], tests: int) -> list[tuple[int, int]]:
    """For each test, the cubes that hold its negation and those that hold it, as bit masks."""
    width = tests // 4 + 1
    rows = np.frombuffer(b"".join(cube.to_bytes(width, "little") for cube in cubes), np.uint8)
    bits = np.unpackbits(rows.reshape(len(cubes), width), axis=1, bitorder="little")
    masks = [
        int.from_bytes(row.tobytes(), "little") for row in np.packbits(bits.T, axis=1, bitorder="little")
    ]
    return [(masks[2 * test], masks[2 * test + 1]) for test in range(tests)]
