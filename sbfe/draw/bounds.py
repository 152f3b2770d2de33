"""The Bounds page's main chart: floors, costs and ceilings on one scale."""

import textwrap
from collections.abc import Sequence

import plotly.graph_objects as go

from sbfe.bounds.ladder import WORKING, Rung
from sbfe.draw.style import NEUTRAL, colour, new_figure, number, plotly_text

_ROW_HEIGHT = 33
_WIDEST = 6  # times the dearest strategy; a longer ceiling would flatten the rest, so it runs off the scale
_OPACITY = {"floor": 0.45, "optimum": 1.0, "cost": 1.0, "ceiling": 0.13}
_LEGEND = {
    "floor": "Floor: no strategy can spend less",
    "cost": "Expected cost",
    "ceiling": "Ceiling: what the theory promises",
}


def value_text(rung: Rung) -> str:
    """An estimate is marked, and a value known only to lie in a range shows both ends."""
    if rung.span is None:
        return ""
    ends = dict.fromkeys(number(end) for end in rung.span)
    return ("≈" if rung.estimate else "") + " to ".join(ends)


def rung_text(rung: Rung) -> str:
    if rung.factor is None:
        return value_text(rung) + (" (estimate)" if rung.estimate else "")
    product = f"{number(rung.factor, 3)} × {rung.base}"
    return f"{product} = {value_text(rung)}".replace("= ≈", "≈ ") if rung.span else product


def summary(rungs: Sequence[Rung]) -> str:
    """What to see in the chart: the optimum, and how much of its lowest ceiling each strategy uses."""
    optimum = next(rung for rung in rungs if rung.role == "optimum")
    if optimum.span is None:
        return "The optimum is not known, so the ceilings are given as factors."
    if optimum.missing:
        low, high = map(number, optimum.span)
        known = "is not known yet" if optimum.missing == WORKING else "is out of reach"
        lies = "by estimate it lies" if optimum.estimate else "it lies"
        return f"The optimum {known}, but {lies} between {low} and {high}. The ceilings are ranges too."
    spending = (_spending(rung, rungs) for rung in rungs if rung.role == "cost" and rung.span)
    return " ".join([f"No strategy can spend less than {value_text(optimum)} on average.", *spending])


def _spending(cost: Rung, rungs: Sequence[Rung]) -> str:
    ceilings = [r for r in rungs if r.role == "ceiling" and r.strategy == cost.strategy and r.span]
    lowest = min(ceilings, key=lambda rung: rung.span or (), default=None)
    promise = f", where the theory allows {value_text(lowest)}" if lowest else ", with no promise"
    return f"{cost.short} spends {rung_text(cost)}{promise}."


def ladder_figure(rungs: Sequence[Rung]) -> go.Figure:
    edge = _right_edge(rungs)
    optimum = next(rung for rung in rungs if rung.role == "optimum")
    # Labels start past the optimum's line, which would otherwise cross them.
    clear = optimum.span[1] if optimum.span else 0.0
    figure = new_figure(
        _ROW_HEIGHT * len(rungs) + 90,
        barmode="overlay",
        bargap=0.22,
        xaxis={"range": [0, edge], "title": {"text": "Expected cost"}, "showgrid": True, "fixedrange": True},
        yaxis={
            "tickvals": list(range(len(rungs))),
            "ticktext": [f"<b>{r.short}</b>" if r.role in ("cost", "optimum") else r.short for r in rungs],
            "range": [len(rungs) - 0.5, -0.5],
            "showgrid": False,
            "zeroline": False,
            "fixedrange": True,
        },
        legend={"itemclick": False, "itemdoubleclick": False, "traceorder": "normal"},
    )
    for row, rung in enumerate(rungs):
        if rung.span:
            figure.add_traces([*_bars(row, rung, edge), _label(row, rung, clear, edge)])
        else:
            note = rung_text(rung) or ("working…" if rung.missing == WORKING else "too dear at this size")
            figure.add_annotation(x=clear, y=row, text=f" <i>{note}</i>", xanchor="left", showarrow=False)
        if row and rung.role in ("optimum", "cost"):
            figure.add_hline(row - 0.5, line={"color": _faded(NEUTRAL, 0.35), "width": 1})
    if optimum.span:
        _mark_optimum(figure, *optimum.span)
    for role, name in _LEGEND.items():
        outline = {"color": NEUTRAL, "width": 2 * (role == "ceiling")}
        marker = {"color": _faded(NEUTRAL, _OPACITY[role]), "line": outline}
        figure.add_bar(x=[None], y=[None], name=name, marker=marker, orientation="h")
    return figure


def _right_edge(rungs: Sequence[Rung]) -> float:
    spent = max((rung.span[1] for rung in rungs if rung.span and rung.role != "ceiling"), default=0) or 1
    longest = max((rung.span[1] for rung in rungs if rung.span), default=0)
    return max(1.5 * spent, 1.02 * min(longest, _WIDEST * spent))


def _bars(row: int, rung: Rung, edge: float) -> list[go.Bar]:
    """A bar is filled as far as it surely goes, and outlined as far as it may."""
    assert rung.span
    low, high = (min(end, edge) for end in rung.span)
    hue = colour(rung.strategy)
    outlined = rung.role == "ceiling" or low < high
    hover = [f"<b>{rung.name}</b>: {rung_text(rung)}", *textwrap.wrap(plotly_text(rung.meaning), 48)]
    common = {"y": [row], "orientation": "h", "showlegend": False}
    return [
        go.Bar(x=[low], marker={"color": _faded(hue, _OPACITY[rung.role])}, hoverinfo="skip", **common),
        go.Bar(
            x=[high],
            marker={"color": _faded(hue, 0), "line": {"color": hue, "width": 2 * outlined}},
            hovertext="<br>".join(hover),
            hoverinfo="text",
            hoverlabel={"align": "left"},
            **common,
        ),
    ]


def _label(row: int, rung: Rung, clear: float, edge: float) -> go.Scatter:
    assert rung.span
    end, text = rung.span[1], rung_text(rung)
    # On a phone there is no room for a label to the right of a long bar.
    inside = rung.role == "ceiling" and end > 0.4 * edge
    return go.Scatter(
        x=[clear if inside else max(end, clear)],
        y=[row],
        mode="text",
        text=f" {text}{' →' if end > edge else ''} ",
        textposition="middle right",
        textfont={"size": 15, "weight": 700 if rung.role in ("cost", "optimum") else 400},
        hoverinfo="skip",
        showlegend=False,
        cliponaxis=False,
    )


def _mark_optimum(figure: go.Figure, low: float, high: float) -> None:
    if low < high:
        figure.add_vrect(low, high, fillcolor=_faded(colour("opt"), 0.12), line_width=0, layer="below")
    else:
        figure.add_vline(low, line={"color": colour("opt"), "width": 2, "dash": "dot"}, layer="below")


def _faded(hue: str, opacity: float) -> str:
    red, green, blue = bytes.fromhex(hue[1:])
    return f"rgba({red},{green},{blue},{opacity})"
