"""The charts of the Costs page."""

import textwrap
from collections.abc import Mapping, Sequence

import numpy as np
import plotly.graph_objects as go
from plotly.subplots import make_subplots

from sbfe.analysis.cost import Cost, ExpectedCost
from sbfe.draw.charts.base import new_figure, plotly_text
from sbfe.draw.style import LOSS, NEUTRAL, colour, look, short_name
from sbfe.draw.verdict import digits_to_tell_apart
from sbfe.model.arrays import Floats
from sbfe.model.text import clipped, number
from sbfe.problem.instance import Instance

_MOST_BARS = 60
_MOST_VARIABLES = 16
_MOST_UPRIGHT = 4
_LETTERS_ACROSS = 120


def bar_style(strategy: str) -> dict[str, object]:
    pattern = {
        "shape": look(strategy).pattern,
        "fillmode": "overlay",
        "fgcolor": "white",
        "fgopacity": 0.4,
    }
    return {"color": colour(strategy), "pattern": pattern}


def name_axis(names: Sequence[str]) -> dict[str, object]:
    """Ticks at 0, 1, 2, ..., so that a name that looks like a number or a date stays a name."""
    return {
        "tickvals": list(range(len(names))),
        "ticktext": [plotly_text(clipped(name, 24)) for name in names],
    }


def _flat_name_axis(names: Sequence[str]) -> dict[str, object]:
    """Under upright bars. Plotly would slant long names off the right edge, and then drop the last."""
    letters = _LETTERS_ACROSS // max(1, len(names))
    wrapped = [textwrap.wrap(clipped(name, 32), letters, break_long_words=False) for name in names]
    axis = name_axis(names) | {"ticklabeloverflow": "allow", "tickangle": -40}
    if all(len(lines) <= 3 and max(map(len, lines), default=0) <= letters + 2 for lines in wrapped):
        axis |= {"ticktext": [" <br>".join(map(plotly_text, lines)) for lines in wrapped], "tickangle": 0}
    return axis


def expected_chart(means: Mapping[str, ExpectedCost]) -> go.Figure:
    """The bars lie down when there are too many for their labels to stand side by side."""
    digits, lying = digits_to_tell_apart(means), len(means) > _MOST_UPRIGHT
    names, values = ("y", "x") if lying else ("x", "y")
    top = max((mean.span[1] for mean in means.values()), default=0) or 1
    axes = {
        f"{values}axis": {"title": "expected cost", "range": [0, (1.35 if lying else 1.15) * top]},
        f"{names}axis": {"autorange": "reversed" if lying else True},
    }
    chart = new_figure(max(280, 80 + 40 * len(means)), showlegend=False, **axes)
    for name, mean in means.items():
        low, high = mean.span
        label = short_name(name) + ((" " if lying else "<br>") + "(estimate)" if mean.interval else "")
        errors = {"array": [high - mean.value], "arrayminus": [mean.value - low], "color": NEUTRAL}
        chart.add_bar(
            orientation="h" if lying else "v",
            marker=bar_style(name),
            hovertemplate=f"%{{{names}}}: %{{{values}:.6g}}<extra></extra>",
            **{names: [label], values: [mean.value], f"error_{values}": errors if mean.interval else None},
        )
        place = {names: label, values: high, f"{values}anchor": "left" if lying else "bottom"}
        chart.add_annotation(text=mean.text(digits), showarrow=False, font_size=18, **place)
    return chart


def _closest_totals(costs: Mapping[str, Cost]) -> float:
    rows = ([total for total, _ in cost.distribution] for cost in costs.values())
    return float(min(np.diff(totals).min(initial=np.inf) for totals in rows))


def _is_grouped(costs: Mapping[str, Cost]) -> bool:
    """Whether some totals are too close to have a bar each."""
    return _closest_totals(costs) < max(cost.worst for cost in costs.values()) / (2 * _MOST_BARS)


def distribution_chart(costs: Mapping[str, Cost]) -> go.Figure:
    """One row a strategy, on shared axes, with the mean and the worst case marked."""
    chart = make_subplots(
        rows=len(costs),
        shared_xaxes=True,
        shared_yaxes="all",
        vertical_spacing=0.27 / max(3, len(costs)),
        figure=new_figure(50 + 70 * max(3, len(costs))),
    )
    top = max(cost.worst for cost in costs.values()) or 1
    grouped = _is_grouped(costs)
    width = 0.85 * (top / _MOST_BARS if grouped else min(_closest_totals(costs), top / 20))
    notes, tallest = [], 0.0
    for row, (name, cost) in enumerate(costs.items(), 1):
        totals, chances = np.array(cost.distribution).T
        if grouped:
            chances, edges = np.histogram(totals, _MOST_BARS, (0, top), weights=chances)
            totals = (edges[:-1] + edges[1:]) / 2
        tallest = max(tallest, chances.max())
        hover = f"pays {'about ' * grouped}%{{x:.4g}} with probability %{{y:.3~%}}<extra></extra>"
        bars = go.Bar(x=totals, y=chances, width=width, marker_color=colour(name), hovertemplate=hover)
        chart.add_trace(bars, row, 1)
        chart.update_yaxes(title=short_name(name), tickformat=".0%", nticks=3, row=row, col=1)
        place = {"xref": f"x{row}", "yref": f"y{row if row > 1 else ''} domain", "y": 1, "showarrow": False}
        worst = f"{'worst seen' if cost.runs else 'worst'} {number(cost.worst)}"
        notes.append(
            place | {"x": cost.worst + width, "text": worst, "xanchor": "left", "xshift": 4, "yanchor": "top"}
        )
        for x, style in (
            (cost.expected, {"color": NEUTRAL, "dash": "5px,3px"}),
            (cost.worst, {"color": LOSS, "width": 1}),
        ):
            chart.add_shape(
                type="line",
                x0=x,
                x1=x,
                y0=0,
                y1=1,
                xref=place["xref"],
                yref=place["yref"],
                line=style,
            )
    chart.update_xaxes(range=[-top / 35, 1.35 * top], tickfont_size=14)
    chart.update_yaxes(range=[0, 1.12 * tallest], tickfont_size=13)
    chart.update_xaxes(title="total cost of one run", row=len(costs), col=1)
    return chart.update_layout(annotations=notes, showlegend=False, margin={"t": 5})


def spread_note(costs: Mapping[str, Cost]) -> str:
    note = f"Bars: the probability of each {'range of totals' if _is_grouped(costs) else 'total'}. "
    note += "Dashed: the average."
    sampled = [
        f"{short_name(name)} from {cost.runs:,} simulated runs" for name, cost in costs.items() if cost.runs
    ]
    return f"{note} Estimated: {', '.join(sampled)}." if sampled else f"{note} All exact."


def convergence_chart(samples: Mapping[str, Floats], means: Mapping[str, ExpectedCost]) -> go.Figure:
    """The average of the first so many runs, against a level line at each expected cost."""
    axis = {"title": "runs so far", "type": "log", "dtick": 1, "tickformat": ",d"}
    chart = new_figure(330, xaxis=axis, yaxis={"title": "average cost"}, showlegend=True)
    for name, totals in samples.items():
        runs = np.unique(np.geomspace(1, len(totals), 400).round().astype(int))
        running = np.cumsum(totals)[runs - 1] / runs
        label = f"{short_name(name)}: {number(float(running[-1]))} after {len(totals):,} runs"
        line = {"color": colour(name), "width": 2.5}
        if mean := means.get(name):
            label += f", {'estimated' if mean.interval else 'exact'} {mean.text()}"
            chart.add_hline(mean.value, line=line | {"dash": look(name).dash, "width": 1.5})
        chart.add_scatter(x=runs, y=running, name=label, mode="lines", line=line)
    return chart


def share_chart(instance: Instance, costs: Mapping[str, Cost]) -> go.Figure:
    """What each variable adds to the expected cost: its cost, times the chance that it is tested."""
    bills = {name: instance.costs * np.array(cost.usage) for name, cost in costs.items()}
    largest = np.argsort(-np.sum(list(bills.values()), axis=0), kind="stable")
    tests, others = sorted(largest[:_MOST_VARIABLES].tolist()), largest[_MOST_VARIABLES:]
    names = [instance.names[test] for test in tests] + [f"{len(others)} others"] * bool(len(others))
    axis = _flat_name_axis(names)
    height = 350 if axis["tickangle"] else 250  # Slanted names would take the room of the bars.
    chart = new_figure(height, xaxis=axis, yaxis={"title": "part of the expected cost"}, showlegend=True)
    for name, bill in bills.items():
        parts = np.array([*bill[tests], bill[others].sum()][: len(names)])
        chart.add_bar(
            y=parts,
            name=short_name(name) + (" (estimate)" if costs[name].runs else ""),
            marker=bar_style(name),
            customdata=parts / (bill.sum() or 1),
            hovertemplate="%{y:.4g}, or %{customdata:.1%} of the bill",
        )
    return chart
