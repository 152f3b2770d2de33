"""The tests that a strategy weighs, one a row, each with the arithmetic from its outcomes to its score."""

from collections.abc import Sequence
from dataclasses import dataclass
from html import escape

from sbfe.analysis.tree import TreeNode
from sbfe.draw.choice.gap import GapPicture
from sbfe.draw.scores import ScoreTable
from sbfe.draw.words import branch_text, name_text
from sbfe.model.text import clipped, number, percent
from sbfe.strategy.greedy import DualState, per_gain, progress_of
from sbfe.strategy.machinery.policy import TIE, first_least
from sbfe.strategy.machinery.progress import Progress

_MOST_OUTCOMES = 8  # The less likely ones are summed in one line.
_LONGEST_OUTCOME = 22
_MOST_COUNTED = 99_999  # Longer numbers do not fit a row, so gains are then shares of the gap.


@dataclass(frozen=True)
class Shown:
    """One choice, and how much of it may be seen."""

    node: TreeNode
    table: ScoreTable
    reveals: bool  # If not, the user is predicting, and nothing may give the choice away.
    outcome: int | None  # what the chosen test showed, once it has been made

    def row(self, test: int, cells: Sequence[str]) -> str:
        name, is_chosen = self.node.policy.instance.names[test], self.reveals and test == self.node.test
        heading = f'<span role="rowheader" title="{escape(name)}">{escape(name)}</span>'
        attributes = f'role="row" class="{"chosen" * is_chosen}" data-candidate="{escape(name)}"'
        return f"<div {attributes}>{heading}{_cells(cells, 'cell')}</div>"

    def rows(self, look: str, headings: Sequence[str], cells: Sequence[Sequence[str]]) -> str:
        titles = [f"<span>{title}</span>" for title in ("test", *headings)]
        head = f'<div role="row" class="head">{_cells(titles, "columnheader")}</div>'
        body = "".join(map(self.row, self.table.tests, cells))
        more = f'<p class="sbfe-text note">and {self.table.hidden:,} more candidates</p>' * bool(
            self.table.hidden
        )
        attributes = f'role="table" aria-label="Candidates" class="candidates {look}"'
        attributes += f' style="--columns:{len(headings)}"'
        return f"<div {attributes}>{head}{body}</div>{more}" if body else ""


def _cells(contents: Sequence[str], role: str) -> str:
    return "".join(f'<span role="{role}">{content}</span>' for content in contents)


def plain_rows(shown: Shown) -> str:
    """For any strategy, from its table of scores."""
    cells = [list(map(escape, row[1:])) for row in shown.table.rows]
    return shown.rows("plain", list(map(escape, shown.table.head[1:])), cells)


def optimal_rows(shown: Shown) -> str:
    """Each candidate's cost, and then the expected cost still to come if play is optimal after it."""
    costs, totals = shown.node.policy.instance.costs, shown.table.criterion
    if not totals:
        return plain_rows(shown)
    longest, cells = max(totals) or 1, []
    for test, total in zip(shown.table.tests, totals, strict=True):
        cost = float(costs[test])
        to_come = total - cost if total > cost * (1 + 1e-12) else 0.0
        bar = _bar([("earlier", cost / longest), ("now", to_come / longest)], "", "open")
        cells.append([bar, f"{number(cost)} + {number(to_come)} = <b>{number(total)}</b>"])
    key = f"{_swatch('earlier')} its cost {_swatch('now')} expected cost to come, after it"
    return shown.rows("optimal", [key, "cost + to come"], cells)


def greedy_rows(shown: Shown, progress: Progress, picture: GapPicture) -> str:
    state, costs = shown.node.state, shown.node.policy.instance.costs
    unit = picture.gap if picture.gap <= _MOST_COUNTED else 1
    is_dual, in_cells = isinstance(state, DualState), unit == picture.gap
    write = number if in_cells else percent
    cells = []
    for test in shown.table.tests:
        gain = float(progress.expected_gain[test]) * unit
        price = float((state.residual_cost if is_dual else costs)[test])
        if not shown.reveals:
            score = f"{'rest' if is_dual else 'cost'} {number(price, 3)}"
        elif not gain:
            score = "no gain"
        else:
            score = f"{number(price, 3)} ÷ {write(gain)} = <b>{number(price / gain, 3)}</b>"
        score += _payment(shown, state, test) if is_dual else ""
        cells.append([_outcomes(shown, progress, picture, test, unit), f"= <b>{write(gain)}</b>", score])
    removed = f"{_swatch('gone')} chance × {'cells' if in_cells else 'share'} it would remove"
    rows = shown.rows("greedy", [removed, "gain", f"{'rest of cost' if is_dual else 'cost'} ÷ gain"], cells)
    return (_price_line(shown, state, unit, in_cells) if is_dual else "") + rows


def _outcomes(shown: Shown, progress: Progress, picture: GapPicture, test: int, unit: int) -> str:
    instance = shown.node.policy.instance
    write = number if unit == picture.gap else percent
    # A yes-or-no test reads best with yes first.
    outcomes = instance.outcomes[test][
        :: -1 if instance.arities[test] == 2 and test not in instance.kind.scales else 1
    ]
    drawn = set(sorted(outcomes, key=lambda own: -own[1])[:_MOST_OUTCOMES])
    terms = []
    for outcome, p in filter(drawn.__contains__, outcomes):
        share = float(progress.gains[test, outcome])
        happened = test == shown.node.test and outcome == shown.outcome
        look = "" if shown.outcome is None else "happened" if happened else "unmade"
        words = escape(clipped(branch_text(instance, test, outcome) or "taken", _LONGEST_OUTCOME))
        amount = write(round(share * unit) if unit == picture.gap else share)
        terms.append(
            f'<span class="outcome {look}">{picture.small(test, outcome, share)}'
            f"<span><span>{'✓ ' * happened}{words}</span> {percent(p)} × {amount}</span></span>"
        )
    if others := [own for own in outcomes if own not in drawn]:
        rest = sum(p * float(progress.gains[test, outcome]) for outcome, p in others) * unit
        terms.append(f'<span class="outcome">{len(others):,} rarer outcomes: {write(rest)}</span>')
    return "".join(terms)


def _payment(shown: Shown, state: DualState, test: int) -> str:
    """The test's whole cost as a bar, which earlier prices and this one have partly paid."""
    cost, unpaid = float(shown.node.policy.instance.costs[test]), float(state.residual_cost[test])
    now = state.dual * float(state.b.expected_gain[test]) if shown.reveals else 0.0
    amounts = [number(cost - unpaid, 3)] * (cost > unpaid or not shown.reveals) + [
        number(now, 3)
    ] * shown.reveals
    parts = [("earlier", 1 - unpaid / cost), ("now", now / cost)] if cost else [("earlier", 1.0)]
    return _bar(parts, f"{' + '.join(amounts)} of {number(cost, 3)}", "rising" * (shown.outcome is None))


def _price_line(shown: Shown, state: DualState, unit: int, in_cells: bool) -> str:
    key = f"Bars are costs, filled with credit, not money: {_swatch('earlier')} from earlier steps"
    if not shown.reveals:
        return f'<p class="sbfe-text">{key}.</p>'
    price = f"<b>y = {number(state.dual / unit, 3)}</b> {'a cell' if in_cells else 'for the whole gap'}"
    rise = (
        f"rises until a bar is full, at {price}" if state.dual else "stays at <b>y = 0</b>, as a bar is full"
    )
    return f'<p class="sbfe-text">{key}, {_swatch("now")} gain × a price that {rise}.</p>'


def remark_on(node: TreeNode) -> str:
    """Plain text on a greedy choice: why it is not the one that AG would make, or that it won a tie."""
    state, instance = node.state, node.policy.instance
    if node.test is None or (progress := progress_of(state)) is None:
        return ""
    ratios = per_gain(instance.costs, progress.expected_gain)
    if isinstance(state, DualState):
        if (greedy := first_least(ratios)) != node.test:
            cost = float(instance.costs[node.test])
            paid = (
                f"{number(cost - float(state.residual_cost[node.test]), 3)} of its cost of {number(cost, 3)}"
            )
            return f"AG would take {name_text(instance, greedy)}, but this has credit for {paid}."
        ratios = state.ratio
    return "A tie goes to the first in the table." * int((ratios <= ratios.min() * (1 + TIE)).sum() > 1)


def _bar(parts: Sequence[tuple[str, float]], text: str, look: str) -> str:
    fills = "".join(f'<i class="{name}" style="width:{share:.2%}"></i>' for name, share in parts)
    return f'<span class="paid {look}">{fills}<span>{text}</span></span>'


def _swatch(look: str) -> str:
    return f'<i class="swatch {look}"></i>'
