"""Spells out AG and ADG, for a page that goes on to use their initials."""

from collections.abc import Collection

from sbfe.draw.style import full_name
from sbfe.strategy.adg import ADG
from sbfe.strategy.ag import AG
from sbfe.ui.widgets.text import paragraph


def introduce_greedy(shown: Collection[str] = (AG.name, ADG.name)) -> None:
    """Both or neither, since ADG is explained by way of AG."""
    if AG.name in shown or ADG.name in shown:
        lines = (f"{full_name(one.name)} {one.idea[0].lower()}{one.idea[1:]}" for one in (AG, ADG))
        paragraph(" ".join(lines), "note")
