"""What every chart starts from."""

import html
from typing import Any

import plotly.graph_objects as go


def plotly_text(text: str) -> str:
    """Plotly reads its text as HTML, and a pair of dollar signs as LaTeX."""
    return html.escape(text, quote=False).replace("$", "&#36;")


def new_figure(height: int = 340, **layout: Any) -> go.Figure:
    """A figure that reads from the back of a room. Its background and text colours come from the page."""
    axis = {"tickfont": {"size": 14}, "title": {"font": {"size": 14}}, "automargin": True}
    common = go.Layout(
        height=height,
        margin={"l": 10, "r": 10, "t": 30, "b": 10},
        font={"size": 15},
        legend={"orientation": "h", "y": 1.02, "yanchor": "bottom", "x": 0, "font": {"size": 14}},
        hoverlabel={"font": {"size": 14}},
        xaxis=axis,
        yaxis=axis,
    )
    return go.Figure(layout=common).update_layout(**layout)
