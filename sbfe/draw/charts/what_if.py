"""The what-if curves and the tornado chart."""

from collections.abc import Mapping, Sequence
from typing import Any

import plotly.graph_objects as go

from sbfe.analysis.cost import ExpectedCost
from sbfe.analysis.what_if import Curve, Quantity, Switch, Tornado
from sbfe.draw.charts.base import new_figure, plotly_text
from sbfe.draw.charts.costs import name_axis
from sbfe.draw.style import NEUTRAL, colour, look, short_name
from sbfe.model.text import clipped, number
from sbfe.problem.instance import Instance

_MOST_SWINGS = 10
_SMOOTH = 20  # With fewer points, a line alone would hide where it was worked out.


def number_name(instance: Instance, test: int, quantity: Quantity) -> str:
    return f"{quantity} of {instance.names[test]}"


def curves_chart(instance: Instance, curves: Mapping[str, Curve], test: int, quantity: Quantity) -> go.Figure:
    title = plotly_text(clipped(number_name(instance, test, quantity), 60))
    chart = new_figure(380, xaxis={"title": title}, yaxis={"title": "expected cost"}, hovermode="x unified")
    for name, curve in reversed(list(curves.items())):
        intervals = _intervals(curve.costs, colour(name))
        chart.add_scatter(
            x=curve.values,
            y=[cost.value for cost in curve.costs],
            error_y=intervals,
            name=short_name(name) + (" (estimate)" if intervals else ""),
            mode="lines+markers" if intervals or len(curve.values) < _SMOOTH else "lines",
            line={"color": colour(name), "dash": look(name).dash, "width": 5 if name == "opt" else 3},
            yhoverformat=".4~g",
        )
    now = float(getattr(instance.problem.variables[test], quantity))
    _mark(chart, now, "now", 0, "solid")
    for count, switch in enumerate(switch for curve in curves.values() for switch in curve.switches):
        before, after = (plotly_text(clipped(instance.names[j], 12)) for j in (switch.before, switch.after))
        _mark(chart, switch.at, f"{before} → {after}", 0.93 - 0.08 * (count % 4), "dash")
    return chart.update_layout(legend={"traceorder": "reversed"}, showlegend=True)


def _intervals(costs: Sequence[ExpectedCost], line: str) -> dict[str, Any] | None:
    """Plotly's error bars, if any of these is an estimate."""
    if not any(cost.interval for cost in costs):
        return None
    above, below = [c.span[1] - c.value for c in costs], [c.value - c.span[0] for c in costs]
    return {"array": above, "arrayminus": below, "color": line, "thickness": 1.5}


def _mark(chart: go.Figure, x: float, text: str, height: float, dash: str) -> None:
    chart.add_vline(x, line={"color": NEUTRAL, "dash": dash, "width": 1.5}, layer="below")
    chart.add_annotation(
        x=x, y=height, yref="paper", text=text, showarrow=False, xanchor="left", yanchor="bottom"
    )


def switches_text(instance: Instance, switches: Sequence[Switch]) -> str:
    if not switches:
        return "One first test is optimal at every value tried."
    changes = [f"{instance.names[s.after]} from about {number(s.at, 3)}" for s in switches]
    first = instance.names[switches[0].before]
    return f"The optimum's first test (dashed lines) is {', then '.join([first, *changes])}."


def tornado_chart(instance: Instance, tornado: Tornado, strategy: str) -> go.Figure:
    shown, base = tornado.swings[:_MOST_SWINGS][::-1], tornado.base.value
    estimated = tornado.base.interval or any(cost.interval for swing in shown for cost in swing.costs)
    names = [number_name(instance, swing.test, swing.quantity) for swing in shown]
    axis = {"title": f"expected cost of {short_name(strategy)}" + (" (estimate)" if estimated else "")}
    chart = new_figure(380, xaxis=axis, yaxis=name_axis(names), barmode="group", bargap=0.25)
    if tornado.tests_tried < len(instance.names):
        chart.update_yaxes(title_text=f"only {tornado.tests_tried} of {len(instance.names):,} tests tried")
    for end, (name, fill) in enumerate((("lowered", NEUTRAL), ("raised", colour(strategy)))):
        chart.add_bar(
            x=[swing.costs[end].value - base for swing in shown],
            error_x=_intervals([swing.costs[end] for swing in shown], NEUTRAL),
            base=base,
            orientation="h",
            name=name,
            marker={"color": fill, "pattern": {"shape": "" if end else "/", "fillmode": "overlay"}},
            customdata=[(swing.values[end], swing.costs[end].text()) for swing in shown],
            hovertemplate="at %{customdata[0]:.3~g} the expected cost is %{customdata[1]}",
        )
    return chart.add_vline(base, line={"color": NEUTRAL, "width": 1.5})
