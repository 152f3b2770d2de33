"""The heading of each strategy's tree on the Trees page, and the sentence above them."""

from sbfe.analysis.sharing import shares_tests
from sbfe.draw.style import number
from sbfe.draw.verdict import Figure, digits_to_tell_apart, ratio_text
from sbfe.draw.words import clipped, result_text
from sbfe.strategy.catalogue import STRATEGIES
from sbfe.ui.view import View
from sbfe.ui.viewer import Card
from sbfe.ui.workspace import Workspace

_TASKS = {
    "evaluate": "learn the formula's value",
    "rank": "learn the order of the scores",
    "cover": "cover every element",
    "knapsack": "reach the target",
}


def introduction(work: Workspace) -> str:
    task = "learn every formula's value" if shares_tests(work.instance) else _TASKS[work.problem.kind]
    return f"Each tree is a plan to {task}, paying for one test at a time from the top."


def bare_card(work: Workspace, name: str) -> Card:
    """A strategy's tree, or the reason why it has none."""
    strategy = STRATEGIES[name]
    title = strategy.title + (f" ({strategy.short})" if strategy.short.isupper() else "")
    reason = work.obstacle(name)
    message = f"Skipped: {reason.rstrip('.')}." if reason else "Working it out…"
    return Card(name, title, work.root(name), idea=strategy.idea, message=message)


def cost_cards(work: Workspace, view: View) -> list[Card]:
    figures = work.figures()
    digits = digits_to_tell_apart(figures)
    cards = [
        bare_card(work, name) for name in ([view.alone] if view.alone in work.strategies else work.strategies)
    ]
    for card in cards:
        if figure := figures.get(card.strategy):
            card.figure, card.note = (
                figure.text(digits),
                _note(work, card.strategy, figure, figures.get("opt")),
            )
        elif card.strategy == "opt":
            card.figure, card.note = _bracket(work, figures)
        if card.root and view.input:
            card.lit = card.root.follow(view.input)
            leaf = card.lit[-1]
            card.pays = f"Pays {number(leaf.paid)}: {clipped(result_text(work.instance, leaf.result), 60)}"
    return cards


def _note(work: Workspace, name: str, figure: Figure, optimum: Figure | None) -> str:
    ratio = f"{ratio_text(figure, optimum)} × the optimum" if optimum else ""
    if figure.interval:
        low, high = map(number, figure.interval)
        return f"estimate, 95%: {low} to {high}\n{ratio or 'expected cost'}"
    return f"expected cost\n{'the least possible' if name == 'opt' else ratio}"


def _bracket(work: Workspace, figures: dict[str, Figure]) -> tuple[str, str]:
    """Without the optimum, ADG's dual bound is below it and the best strategy above."""
    dual = work.cost("adg")
    if dual is None:
        return "", ""
    above = min([Figure(dual.expected, dual.interval), *figures.values()], key=lambda figure: figure.value)
    below = ("≈" if dual.runs else "") + number(dual.dual_bound)
    estimates = " (estimates)" if dual.runs or above.interval else ""
    return "", f"Between {below} and {above.text()}{estimates},\nby ADG's dual bound and the best plan here"
