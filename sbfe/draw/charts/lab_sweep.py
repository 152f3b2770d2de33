"""A sweep's charts. A problem's point holds its row number as `customdata`, its strategy as `meta`."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go

from sbfe.draw.charts.base import new_figure
from sbfe.draw.style import NEUTRAL, colour, look, short_name
from sbfe.lab.sweep import SweepRow, column
from sbfe.model.arrays import Bools, Floats
from sbfe.strategy.machinery.policy import TIE

_HEIGHT = 370
_GOLDEN = 0.618034  # its multiples scatter evenly, and a point keeps its place as more arrive
_GUIDE = {"color": NEUTRAL, "width": 1.5, "dash": "dash"}


def sweep_verdict(rows: Sequence[SweepRow]) -> str:
    ag, adg = _values(rows, "ag_ratio"), _values(rows, "adg_ratio")
    means = f"On average AG costs {ag.mean():.3f} times the optimum, and ADG {adg.mean():.3f} times."
    promises = [_values(rows, column(strategy, "guarantee")).mean() for strategy in ("ag", "adg")]
    if promises[1] < promises[0] and round(ag.mean(), 3) < round(adg.mean(), 3):
        return f"{means} ADG has the better guarantee, but AG the better average."
    return f"{means} At worst, they cost {ag.max():.2f} and {adg.max():.2f} times the optimum."


def ratio_chart(rows: Sequence[SweepRow], strategies: Sequence[str]) -> go.Figure:
    """The guarantees are so far above the ratios that they get a panel of their own."""
    n = _values(rows, "n")
    chart = _clickable(
        xaxis={"title": "variables, n", "dtick": 1 + np.ptp(n) // 15, "tick0": 0, "anchor": "y"},
        yaxis={"title": "ratio to the optimum", "domain": [0, 0.68]},
        yaxis2={"title": "guarantee", "domain": [0.76, 1], "nticks": 4, "rangemode": "tozero"},
        showlegend=True,
    )
    chart.update_layout(yaxis2={"tickfont_size": 14, "title_font_size": 14}, legend_title="Mean of")
    width = 0.8 / len(strategies)
    lanes = {strategy: n + (place + 0.5) * width - 0.4 for place, strategy in enumerate(strategies)}
    scatter = (np.arange(len(rows)) * _GOLDEN % 1 - 0.5) * 0.7 * width
    for strategy, x in lanes.items():
        hover = f"{short_name(strategy)}: %{{y:.4g}} × the optimum"
        chart.add_trace(_problems(x + scatter, _values(rows, column(strategy, "ratio")), strategy, hover))
    for strategy, x in lanes.items():
        means = _means(x, _values(rows, column(strategy, "ratio")), strategy, "ratio")
        promises = _means(x, _values(rows, column(strategy, "guarantee")), strategy, "guarantee")
        chart.add_trace(means.update(name=short_name(strategy), showlegend=True))
        chart.add_trace(promises.update(yaxis="y2"))
    return chart


def duel_chart(rows: Sequence[SweepRow]) -> go.Figure:
    ag, adg = _values(rows, "ag_ratio"), _values(rows, "adg_ratio")
    span = _span(max(ag.max(), adg.max()))
    chart = _clickable(
        xaxis={"title": "AG's ratio", "range": span}, yaxis={"title": "ADG's ratio", "range": span}
    )
    chart.add_shape(type="line", x0=1, y0=1, x1=span[1], y1=span[1], line=_GUIDE, layer="below")
    ag_wins, adg_wins = ag * (1 + TIE) < adg, adg * (1 + TIE) < ag
    outcomes = {"ag": ("AG wins", ag_wins), "adg": ("ADG wins", adg_wins), "": ("tie", ~(ag_wins | adg_wins))}
    for winner, (label, chosen) in outcomes.items():
        points = _problems(ag, adg, winner, "AG %{x:.4g}, ADG %{y:.4g}", chosen)
        chart.add_trace(points.update(name=f"{label} {chosen.mean():.0%}", showlegend=True))
    return chart.update_layout(showlegend=True)


def alpha_chart(rows: Sequence[SweepRow]) -> go.Figure:
    alphas, ratios = _values(rows, "alpha"), _values(rows, "adg_ratio")
    across, up = _span(alphas.max()), _span(ratios.max())
    chart = _clickable(
        xaxis={"title": "alpha", "range": across},
        yaxis={"title": "ADG's true ratio", "range": up},
        height=300,
    )
    end = min(across[1], up[1])
    chart.add_shape(type="line", x0=1, y0=1, x1=end, y1=end, line=_GUIDE, layer="below")
    chart.add_annotation(x=end, y=end, text="ratio = alpha", showarrow=False, yshift=12, font_size=14)
    return chart.add_trace(_problems(alphas, ratios, "adg", "alpha %{x:.4g}, ratio %{y:.4g}"))


def _values(rows: Sequence[SweepRow], name: str) -> Floats:
    """With NaN for a guarantee that does not exist."""
    return np.array([row.get(name) for row in rows], float)


def _span(top: float) -> list[float]:
    margin = 0.05 * max(top - 1, 0.1)
    return [1 - margin, max(top, 1.1) + margin]


def _clickable(height: int = _HEIGHT, **layout: Any) -> go.Figure:
    return new_figure(height, **{"showlegend": False, "hovermode": "closest", "dragmode": False, **layout})


def _problems(x: Floats, y: Floats, strategy: str, hover: str, chosen: Bools | None = None) -> go.Scatter:
    numbers = np.arange(len(x)) if chosen is None else np.flatnonzero(chosen)
    return go.Scatter(
        x=x[numbers],
        y=y[numbers],
        customdata=numbers.tolist(),
        meta=strategy,
        mode="markers",
        marker={
            "color": colour(strategy),
            "symbol": look(strategy).marker,
            "size": 8,
            "opacity": 0.6,
        },
        unselected={"marker": {"opacity": 0.6}},
        hovertemplate=f"{hover}<br>Click to see its trees<extra></extra>",
        showlegend=False,
    )


def _means(x: Floats, y: Floats, strategy: str, what: str) -> go.Scatter:
    places = np.unique(x)
    return go.Scatter(
        x=places,
        y=[y[x == place].mean() for place in places],
        mode="lines+markers",
        line={"color": colour(strategy), "dash": look(strategy).dash, "width": 2.5},
        marker={"symbol": look(strategy).marker, "size": 13, "line": {"color": "#1c2330", "width": 1.5}},
        unselected={"marker": {"opacity": 1}},
        hovertemplate=f"{short_name(strategy)}, mean {what}: %{{y:.4g}}<extra></extra>",
        showlegend=False,
    )
