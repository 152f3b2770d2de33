"""The progress of a search for a worst case."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from sbfe.draw.charts.base import new_figure
from sbfe.draw.style import LOSS, colour, look, short_name
from sbfe.lab.search import Peak, WorstCase
from sbfe.lab.space import Space
from sbfe.model.text import number
from sbfe.strategy.catalogue import rival_name

_FARTHEST_GUARANTEE = 4  # times the best ratio; a line any higher would flatten the rest


def search_verdict(space: Space, case: WorstCase) -> str:
    name, ratio = short_name(space.strategy), number(float(case.ratio), max(4, space.digits))
    found = f"On the worst problem found, {name} costs {ratio} times as much as {rival_name(space.against)}."
    found += f" That is its {space.ratio_name}." if space.ratio_name else ""
    if case.guarantee is None:
        return f"{found} No guarantee is known here."
    return f"{found} {name}'s guarantee is {number(case.guarantee, 3)}."


def search_chart(space: Space, peaks: Sequence[Peak], climbs: int, guarantee: float | None) -> go.Figure:
    numbers = np.arange(1, len(peaks) + 1)
    best = np.maximum.accumulate([float(peak.case.ratio) if peak.case else 1 for peak in peaks])
    # Rounding a peak's numbers can lower it a little.
    reached = np.minimum([peak.ratio for peak in peaks], best)
    if guarantee and guarantee > _FARTHEST_GUARANTEE * best[-1]:
        guarantee = None
    bottom, top = reached.min(), guarantee or best[-1]
    margin = 0.15 * max(top - bottom, 0.2)
    chart = new_figure(
        340,
        xaxis={"title": "climb", "range": [0, climbs + 1]},
        yaxis={
            "title": f"ratio to {rival_name(space.against)}",
            "range": [bottom - margin, top + margin],
        },
        showlegend=True,
    )
    shade, hover = colour(space.strategy), "%{y:.5g}<extra></extra>"
    marker = {"color": shade, "symbol": look(space.strategy).marker, "size": 9, "opacity": 0.6}
    line = {"color": shade, "width": 3, "shape": "hv"}
    chart.add_scatter(x=numbers, y=best, mode="lines", line=line, name="best so far", hovertemplate=hover)
    chart.add_scatter(
        x=numbers, y=reached, mode="markers", marker=marker, name="one climb", hovertemplate=hover
    )
    if guarantee:
        ceiling = {"color": LOSS, "dash": "dash", "width": 2}
        label = f"guarantee, {number(guarantee, 3)}"
        chart.add_scatter(
            x=[0, climbs + 1], y=[guarantee] * 2, mode="lines", line=ceiling, name=label, hoverinfo="skip"
        )
    return chart
