"""What the user has asked the tree viewer to show."""

from dataclasses import dataclass, field
from typing import Any, Self

import streamlit as st

from sbfe.analysis.tree import Path
from sbfe.draw.cost_map.blocks import Window
from sbfe.draw.formula.wiring import has_picture
from sbfe.draw.tree.fit import lies_down
from sbfe.model.assignment import PartialAssignment
from sbfe.ui.place import undotted
from sbfe.ui.workspace import Workspace

_LASTING = ("map", "formula", "depth", "horizontal", "merged", "room", "alone")  # these outlive an edit
_PIXELS_PER_POINT = 14 / 16  # at which node text is 14 px high
_NARROWEST_PANEL, _PANEL_GAP, _BORDERS = 250, 10, 2  # in pixels, as in viewer.css


@dataclass(frozen=True)
class View:
    key: str
    sent: dict[str, Any]  # as the browser holds it
    pixels: tuple[int, int]  # the width of all the panels, and the height of a picture
    as_map: bool = False
    depth: str = "fit"  # "fit", "all" or a number
    horizontal: bool = False
    merged: bool = False
    alone: str | None = None
    toggled: dict[str, dict[Path, bool]] = field(default_factory=dict)
    sought: dict[str, Path] = field(default_factory=dict)  # by strategy, a node that must be in sight
    windows: dict[str, Window] = field(default_factory=dict)  # by strategy, where the map is zoomed to
    input: PartialAssignment | None = None
    picked: Path | None = None
    as_formula: bool = False

    def room(self, panels: int) -> tuple[float, float]:
        """For each of so many pictures, in points."""
        across = self.pixels[0] + _PANEL_GAP
        abreast = max(1, min(panels, across // (_NARROWEST_PANEL + _PANEL_GAP)))
        width = across / abreast - _PANEL_GAP - _BORDERS
        return width / _PIXELS_PER_POINT, self.pixels[1] / _PIXELS_PER_POINT

    @classmethod
    def of(
        cls, key: str, work: Workspace, pixels: tuple[int, int], opening: dict[str, Any] | None = None
    ) -> Self:
        """`pixels` is a guess at the room, until the browser has measured it; `opening` is the first view."""
        views = st.session_state.setdefault("views", {})  # widget state would be dropped between pages
        views.setdefault(key, (opening or {}) | {"token": work.token})
        sent = views[key] = st.session_state.get(key, {}).get("view") or views[key]
        if sent.get("token") != work.token:
            sent = {name: sent[name] for name in _LASTING if name in sent} | {"token": work.token}
        width, height = sent.get("room") or pixels
        toggled = {
            strategy: {undotted(path): bool(is_open) for path, is_open in paths.items()}
            for strategy, paths in sent.get("toggled", {}).items()
        }
        return cls(
            key,
            sent,
            (int(width), int(height)),
            bool(sent.get("map")),
            str(sent.get("depth", "fit")),
            bool(sent.get("horizontal", lies_down(work.instance))),
            bool(sent.get("merged")),
            sent.get("alone"),
            toggled,
            {strategy: undotted(path) for strategy, path in sent.get("sought", {}).items()},
            {strategy: Window(*window) for strategy, window in sent.get("windows", {}).items()},
            tuple(sent["input"]) if sent.get("input") else None,
            None if sent.get("picked") is None else undotted(sent["picked"]),
            bool(sent.get("formula")) and has_picture(work.instance.kind),
        )
