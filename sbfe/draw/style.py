"""One look for each strategy, and one way to write a number, everywhere."""

import html
import math
from decimal import Decimal
from typing import Any

import plotly.graph_objects as go

from sbfe.strategy.catalogue import STRATEGIES

# Okabe and Ito's palette stays distinct for colour-blind readers, on light and dark alike.
COLOURS = {"ag": "#2b8fd0", "adg": "#e69f00", "opt": "#009e73", "cheapest": "#cc79a7", "in-order": "#8c7ae6"}
NEUTRAL = "#808894"
LOSS = "#d5371f"
# Colour is never the only sign.
DASHES = {"ag": "dash", "adg": "dot", "opt": "solid", "cheapest": "dashdot", "in-order": "longdash"}
MARKERS = {"ag": "circle", "adg": "diamond", "opt": "square", "cheapest": "triangle-up", "in-order": "x"}
PATTERNS = {"ag": "/", "adg": ".", "opt": "", "cheapest": "\\", "in-order": "x"}


def colour(strategy: str) -> str:
    return COLOURS.get(strategy, NEUTRAL)


def short_name(strategy: str) -> str:
    return STRATEGIES[strategy].short if strategy in STRATEGIES else strategy


def plotly_text(text: str) -> str:
    """Plotly reads its text as HTML, and a pair of dollar signs as LaTeX."""
    return html.escape(text, quote=False).replace("$", "&#36;")


def new_figure(height: int = 340, **layout: Any) -> go.Figure:
    """A figure that reads from the back of a room. Its background and text colours come from the page."""
    figure = go.Figure()
    figure.update_layout(
        height=height,
        margin={"l": 10, "r": 10, "t": 30, "b": 10},
        font={"size": 15},
        legend={"orientation": "h", "y": 1.02, "yanchor": "bottom", "x": 0, "font": {"size": 14}},
        hoverlabel={"font": {"size": 14}},
    )
    axis = {"tickfont": {"size": 14}, "title": {"font": {"size": 14}}, "automargin": True}
    figure.update_layout(xaxis=axis, yaxis=axis)
    return figure.update_layout(**layout)


def number(value: float, digits: int = 4) -> str:
    """A short form that keeps every whole digit.

    >>> number(13.700000001), number(123456.7), number(0.000012345), number(2**1000), number(3.3125)
    ('13.7', '123,457', '1.235e-05', '1.072e+301', '3.313')
    """
    if isinstance(value, int) and abs(value) >= 10**15:
        return f"{Decimal(value):.{digits - 1}e}"
    if math.isfinite(value) and 10 ** (digits - 1) <= abs(value) < 1e15:
        return f"{value:,.0f}"
    # The nudge rounds a half up, as people do, whichever side of it float noise has left it.
    return f"{value * (1 + 1e-13):.{digits}g}"


def percent(share: float) -> str:
    """Never rounds a possible event to 0% or an uncertain one to 100%.

    >>> percent(0.164), percent(0.99999), percent(1.0)
    ('16.4%', '>99.9%', '100%')
    """
    return ">99.9%" if 0.9995 <= share < 1 - 1e-12 else f"{number(100 * share, 3)}%"
