"""The strategies of the Trees page, compared and headed."""

import contextlib
from collections.abc import Callable, Mapping
from typing import Any

from sbfe.draw.card import Card, cards_of
from sbfe.draw.lineup import Entrant, Lineup
from sbfe.draw.style import full_name
from sbfe.draw.words import pays_text
from sbfe.model.errors import OutOfReach
from sbfe.model.text import number
from sbfe.strategy.best import BEST
from sbfe.strategy.catalogue import STRATEGIES
from sbfe.ui.jobs import slots
from sbfe.ui.jobs.slots import Reply
from sbfe.ui.trees.view import View
from sbfe.ui.workspace import Workspace

_COMPARING_SECONDS = 12
_FOLLOWING_SECONDS = 3


def line_up(work: Workspace, waiting: list[Reply[Any]]) -> Lineup:
    """As far as it is known. Work that has gone to a worker is added to `waiting`."""

    def ask(slot: str, function: Callable[..., Any], *args: Any) -> Any:
        if work.awaits_first_figures:
            return None
        inline = slots.MOMENT / (4 if work.large else 1)
        reply = slots.compute(slot, function, *args, inline=inline, seconds=_COMPARING_SECONDS)
        waiting.extend([reply] * reply.pending)
        return reply.value

    solver = work.solver
    entrants = [
        Entrant([name], root, work.expected_cost(name), None if root.policy.optimal else work.cost(name))
        for name in work.strategies
        if (root := work.root(name))
    ]
    return Lineup(
        entrants, solver, work.bracket() if BEST.name in work.strategies and not solver else None, ask
    )


def bare_card(work: Workspace, name: str) -> Card:
    """A strategy's tree, or the reason why it has none."""
    reason = work.obstacle(name)
    message = f"Skipped: {reason.rstrip('.')}." if reason else "Working it out…"
    return Card(name, full_name(name), work.root(name), idea=STRATEGIES[name].idea, message=message)


def cost_cards(work: Workspace, view: View, lineup: Lineup, on_data: Mapping[str, float]) -> list[Card]:
    drawn = {name: card for card in cards_of(lineup) for name in (card.strategy, *card.twins)}
    cards = [drawn.get(name) or bare_card(work, name) for name in work.strategies]
    cards = [card for name, card in zip(work.strategies, cards, strict=True) if card.strategy == name]
    cards = [card for card in cards if view.alone in (card.strategy, *card.twins)] or cards
    for card in cards:
        if card.root is None and (mean := work.expected_cost(card.strategy)):
            card.set_cost(mean, lineup)
        if card.strategy in on_data:
            card.note += f"\n{number(on_data[card.strategy])} on the data"
        if card.root and view.input:
            card.pays = "This run is too long to follow here."
            with contextlib.suppress(OutOfReach), slots.moment(_FOLLOWING_SECONDS):
                card.lit = card.root.follow(view.input)
                card.pays = pays_text(card.lit[-1])
    return cards
