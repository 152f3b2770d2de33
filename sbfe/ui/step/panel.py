"""The HTML beside the tree on the Step page: progress, what is left, and why this test is next."""

import contextlib
from html import escape
from itertools import pairwise
from typing import Any

from sbfe.analysis.tree import Amount, TreeNode
from sbfe.draw.pseudocode import pseudocode_html
from sbfe.draw.scores import score_table
from sbfe.draw.style import colour, short_name
from sbfe.draw.words import amount_text, left_text
from sbfe.kinds.cover import Cover
from sbfe.kinds.rank import Ranking
from sbfe.model.errors import OutOfReach
from sbfe.model.text import clipped, number, percent
from sbfe.strategy.adg import ExplainedDualGreedy
from sbfe.strategy.catalogue import STRATEGIES
from sbfe.strategy.machinery.definition import Stage
from sbfe.ui.jobs import slots
from sbfe.ui.step.playback import Snapshot
from sbfe.ui.widgets.text import table_html
from sbfe.utility.base import Utility

_MOST_ANSWERS = 3
_MOST_ROWS = 10
_SCORES_SECONDS = 0.3
_MOST_ELEMENTS = 120
_LONGEST_FACT, _LONGEST_REMAINDER = 90, 600


def panel_html(
    strategy: str, snapshot: Snapshot, utility: Utility[Any] | None, *, hidden: bool, outlook: str
) -> str:
    """`hidden` keeps back whatever would give the next test away.

    With an `outlook` the run is for real, and the strategy's workings wait behind a click.
    """
    stage: Stage = (
        "finished" if snapshot.finished else "made" if snapshot.made else "choosing" if hidden else "chosen"
    )
    residuals, scores = ("", "") if snapshot.finished else _scores(snapshot, stage)
    workings = [
        _progress(snapshot, utility) if utility and utility.goal else "",
        residuals,
        _remainder(snapshot),
        scores,
        pseudocode_html(STRATEGIES[strategy], stage),
    ]
    if outlook:
        hidden_workings = (
            f"<details><summary>Why this test?</summary><div>{''.join(workings)}</div></details>"
        )
        workings = [outlook, _found(snapshot), hidden_workings]
    parts = [
        f'<p class="sbfe-text now" aria-live="polite">{escape(_narration(strategy, snapshot, stage))}</p>',
        *workings,
    ]
    attributes = f'class="sbfe-step" data-step="{strategy}" style="--strategy:{colour(strategy)}"'
    return f"<div {attributes}>{''.join(parts)}</div>"


def _narration(strategy: str, snapshot: Snapshot, stage: Stage) -> str:
    node, instance = snapshot.chooser, snapshot.here.policy.instance
    if node.test is None:
        return f"Result: {instance.kind.result_text(node.result)}, for a cost of {number(node.paid)}."
    if stage == "choosing":
        return f"Which test will {short_name(strategy)} make next?"
    wasted = " It is wasted: it cannot change the answer." if node.wasted else ""
    if stage == "chosen":
        return f"Next is {instance.names[node.test]}: {STRATEGIES[strategy].reason}.{wasted}"
    event = instance.kind.event_text(node.test, snapshot.here.path[-1])
    return f"Paid {number(float(instance.costs[node.test]))} and found that {event}.{wasted}"


def outlook_html(snapshot: Snapshot, to_come: Amount | None) -> str:
    """What someone who is really making the tests wants to know."""
    node, figures = snapshot.here, {}
    if node.test is None:
        return ""
    figures["This test costs"] = number(float(node.policy.instance.costs[node.test]))
    with contextlib.suppress(OutOfReach), slots.moment():
        instance = node.policy.instance
        chances = instance.kind.answer_chances(node.question, node.seen, instance.chances) or {}
        likeliest = sorted(filter(chances.get, chances), key=lambda answer: -chances[answer])[:_MOST_ANSWERS]
        for answer in [True] if True in chances else likeliest:
            label = "that the answer is true" if answer is True else f"of {escape(clipped(str(answer), 20))}"
            figures[f"Chance {label}"] = percent(chances[answer])
    figures["Expected cost to come" + " (estimate)" * bool(to_come and not to_come.exact)] = amount_text(
        to_come
    )
    tiles = (f"<div><dt>{label}</dt><dd>{escape(text)}</dd></div>" for label, text in figures.items())
    return f'<dl class="outlook">{"".join(tiles)}</dl>'


def _found(snapshot: Snapshot) -> str:
    """The outcomes so far, the latest first."""
    kind = snapshot.here.policy.instance.kind
    steps = [(a.test, b.path[-1]) for a, b in pairwise(snapshot.nodes) if a.test is not None]
    chips = [f'<span class="chip done">{escape(kind.event_text(*step))}</span>' for step in reversed(steps)]
    return f'<div class="chips"><span>Found so far:</span>{"".join(chips)}</div>' if chips else ""


def _bar(start: float, end: float, *, was: float | None = None, ghost: str = "") -> str:
    """Shares of the full width. It slides from `was` to `end`."""
    style = f"left:{start:.2%};--to:{end - start:.2%};--from:{(end if was is None else was) - start:.2%}"
    return f'<span class="bar" aria-hidden="true">{ghost}<i style="{style}"></i></span>'


def _progress(snapshot: Snapshot, utility: Utility[Any]) -> str:
    state = before = utility.start
    for above, below in pairwise(snapshot.nodes):
        assert above.test is not None
        before, state = state, utility.after(state, above.test, below.path[-1])
    goal = utility.goal
    reached, earlier = goal - utility.gap(state), goal - utility.gap(before if snapshot.made else state)
    bar = _bar(0, reached / goal, was=earlier / goal)
    count = f"{number(reached)} of {number(goal)}"
    return f'<div class="gauge"><span>Progress to the goal</span>{bar}<span>{count}</span></div>'


def _remainder(snapshot: Snapshot) -> str:
    question = snapshot.here.question
    if isinstance(question, Ranking):
        return _intervals(question, snapshot.here.policy.instance.question)
    if isinstance(question, Cover):
        missing = set(question.missing())
        chips = [
            f'<span class="chip">{escape(e)}</span>'
            if e in missing
            else f'<span class="chip done">✓ {escape(e)}</span>'
            for e in question.elements[:_MOST_ELEMENTS]
        ]
        covered = f"{len(question.elements) - len(missing)} of {len(question.elements)} covered"
        return f'<div class="chips">{"".join(chips)}<span>{covered}</span></div>'
    return _fact("Left to decide", left_text(snapshot.here, _LONGEST_REMAINDER))


def _intervals(now: Ranking, start: Any) -> str:
    """Each score's possible values, inside the faint span that it began with."""
    spans = start.intervals()
    least, most = min(low for low, _ in spans), max(high for _, high in spans)

    def share(value: float) -> float:
        return float((value - least) / ((most - least) or 1))

    rows = []
    for label, (low, high), (first, last) in list(zip(now.labels, now.intervals(), spans, strict=True))[
        :_MOST_ROWS
    ]:
        ghost = f'<b style="left:{share(first):.2%};width:{share(last) - share(first):.2%}"></b>'
        text = number(low) if low == high else f"{number(low)} to {number(high)}"
        rows.append(
            f"<span>{escape(label)}</span>{_bar(share(low), share(high), ghost=ghost)}<span>{text}</span>"
        )
    return f'<div class="gauge scores">{"".join(rows)}</div>'


def _scores(snapshot: Snapshot, stage: Stage) -> tuple[str, str]:
    """The residual bars, if the strategy has any, and the table behind the choice."""
    node = snapshot.chooser
    decisive = stage != "choosing"
    table = score_table(node, _MOST_ROWS, _SCORES_SECONDS, decisive=decisive)
    chosen = [row for row, test in enumerate(table.tests) if decisive and test == node.test]
    markup = table_html(table.head, table.rows, chosen) if table.rows else ""
    if table.hidden:
        markup += f'<p class="sbfe-text note">and {table.hidden:,} more candidates</p>'
    if isinstance(node.policy, ExplainedDualGreedy) and table.tests:
        y = f"<br>y = {number(node.policy.y(node.state))}" if decisive else ""
        return _residual_bars(node, snapshot.here, table.tests, f"Residual costs{y}"), markup
    return "", "".join(map(_fact, table.facts, table.facts.values())) + markup


def _fact(label: str, text: str) -> str:
    """A long one takes a single line until it is opened."""
    if len(text) <= _LONGEST_FACT:
        return f'<p class="sbfe-text">{escape(label)}: <code>{escape(text)}</code></p>'
    return f'<details class="fact"><summary>{escape(label)}: <code>{escape(text)}</code></summary></details>'


def _residual_bars(before: TreeNode, after: TreeNode, tests: list[int], caption: str) -> str:
    """One upright bar for each test, which drains from its cost."""
    instance = before.policy.instance
    top = max(instance.costs[test] for test in tests) or 1
    bars = []
    for test in tests:
        was, now = (float(node.state.residual_cost[test]) for node in (before, after))
        tank = f'<span class="tank" style="height:{instance.costs[test] / top:.2%}">'
        cost = instance.costs[test] or 1
        fill = f'<i style="--from:{was / cost:.2%};--to:{now / cost:.2%}"></i></span>'
        name = escape(instance.names[test])
        bars.append(
            f'<div><span class="well">{tank}{fill}</span><b>{number(now, 3)}</b><span>{name}</span></div>'
        )
    return f'<div class="tanks"><p class="sbfe-text">{caption}</p>{"".join(bars)}</div>'
