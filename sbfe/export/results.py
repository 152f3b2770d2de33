"""The strategies' costs as CSV."""

from collections.abc import Mapping

from sbfe.draw.verdict import Figure
from sbfe.files.table import csv_text
from sbfe.problem import Problem

_HEAD = (
    "strategy",
    "expected_cost",
    "exact",
    "interval_low",
    "interval_high",
    "ratio_to_optimum",
    "title",
    "formula",
)


def results_csv(problem: Problem, figures: Mapping[str, Figure]) -> bytes:
    """With a byte-order mark, without which Excel misreads every accent."""
    optimum = figures.get("opt")

    def row(name: str, figure: Figure) -> tuple[object, ...]:
        ratio: float | str = ""
        if optimum and (optimum.value or not figure.value):
            ratio = _tidy(figure.value / optimum.value) if optimum.value else 1
        interval = map(_tidy, figure.interval) if figure.interval else ("", "")
        exact = "false" if figure.interval else "true"
        return (name, _tidy(figure.value), exact, *interval, ratio, problem.title, problem.formula)

    return csv_text([_HEAD, *(row(name, figure) for name, figure in figures.items())]).encode("utf-8-sig")


def _tidy(value: float) -> float:
    return float(f"{value:.13g}")
