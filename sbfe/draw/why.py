"""Why the best tree wins, in a few sentences that say no more than the numbers show."""

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from sbfe.analysis.cost import Cost
from sbfe.analysis.tree import Amount, Path, TreeNode
from sbfe.draw.lineup import Entrant, Lineup
from sbfe.draw.words import loss_text, name_text, place_text
from sbfe.model.text import listed, percent
from sbfe.strategy.machinery.policy import TIE

_TELLING = 0.2  # a first test that settles the answer less often than this explains little


class Phrase(NamedTuple):
    text: str
    strategy: str = ""  # with `path`, the node that it speaks of
    path: Path = ()


def why(lineup: Lineup) -> list[list[Phrase]]:
    """A line each on the best tree, on the others, and on the worst choice."""
    best = lineup.best
    if best is None:
        return []
    if best.root.test is None:
        return [[Phrase("The answer is known before any test, so nothing is spent.")]]
    lines = [[Phrase(_winner(lineup, best))], _rivals(lineup, best), _worst_choice(lineup)]
    return [[Phrase(_opening(line[0].text)), *line[1:]] for line in lines if line]


def _opening(text: str) -> str:
    """A strategy that the user has named keeps its own spelling."""
    return "T" + text[1:] if text.startswith("the ") else text


def _names(entrants: Sequence[Entrant]) -> list[str]:
    return [name for entrant in entrants for name in entrant.names]


def _start(entrants: Sequence[Entrant]) -> str:
    names, root = _names(entrants), entrants[0].root
    verb = (
        "starts" if len(names) == 1 else "start" if len(entrants) > 1 else "make the same tree, which starts"
    )
    return f"{listed(names)} {verb} with {name_text(root.policy.instance, root.test)}"


def _winner(lineup: Lineup, best: Entrant) -> str:
    merit = _merit(lineup, best)
    if not lineup.rivals or any(entrant.mean is None for entrant in lineup.entrants):
        return f"{_start([best])}{merit}."
    if tied := [entrant for entrant in lineup.rivals if entrant.may_tie(best)]:
        rough = any(entrant.mean and entrant.mean.interval for entrant in (best, *tied))
        verb = "are too close to call" if rough else "cost the same, with different trees"
        return f"{listed(_names([*tied, best]))} {verb}. {_opening(_start([best]))}{merit}."
    cheapest = "make the same tree, the cheapest" if len(best.names) > 1 else "is cheapest"
    first = name_text(best.root.policy.instance, best.root.test)
    return f"{listed(best.names)} {cheapest}. It starts with {first}{merit or _saving(lineup, best)}."


def _settles(node: TreeNode) -> float:
    """The chance that its test is the last."""
    return sum(child.reach / node.reach for child in node.children if child.question.settled)


def _merit(lineup: Lineup, best: Entrant) -> str:
    """What the best tree's first test has over the others', where it has something."""
    instance, chance = best.root.policy.instance, _settles(best.root)
    others = [entrant.root for entrant in lineup.rivals if entrant.root.test != best.root.test]
    if (
        chance < _TELLING
        or (lineup.rivals and not others)
        or any(_settles(o) >= chance * (1 - TIE) for o in others)
    ):
        return ""
    own, costs = instance.costs[best.root.test], [instance.costs[other.test] for other in others]
    price = ""
    if costs and not min(costs) <= own <= max(costs):
        price = "costs more but " if own > max(costs) else "costs less and "
    deed = "settles the answer" if instance.kind.answer_is_of_input else "finishes the job"
    return f", which {price}{deed} {percent(chance)} of the time"


def _saving(lineup: Lineup, best: Entrant) -> str:
    """The test on which the dearest tree spends most over the best, if that is more than sampling error."""
    loser = max(lineup.rivals, key=lambda entrant: entrant.mean.value if entrant.mean else 0)
    ours, theirs = lineup.bill(best), lineup.bill(loser)
    if ours is None or theirs is None:
        return ""
    instance = best.root.policy.instance
    test = int((instance.costs * (np.array(theirs.usage) - ours.usage)).argmax())
    noise = math.sqrt(sum(0.25 / bill.runs for bill in (ours, theirs) if bill.runs))
    if theirs.usage[test] - ours.usage[test] <= 3 * noise:
        return ""

    def share(bill: Cost) -> str:
        return "≈" * bool(bill.runs) + percent(bill.usage[test])

    much = "much" if ours.runs or theirs.runs else "most"  # Estimates cannot rank the tests for sure.
    against = f"against {share(theirs)}" + f" for {loser.names[0]}" * (len(lineup.rivals) > 1)
    return f", and saves {much} on {name_text(instance, test)}, tested in {share(ours)} of runs {against}"


def _rivals(lineup: Lineup, best: Entrant) -> list[Phrase]:
    """How each starts; and where the first two part, or else where the only one parts from the best."""
    if not lineup.rivals:
        return []
    by_test = defaultdict[int | None, list[Entrant]](list)
    for entrant in lineup.rivals:
        by_test[entrant.root.test].append(entrant)
    starts = "; ".join(
        _start(entrants) + " too" * (test == best.root.test) for test, entrants in by_test.items()
    )
    one, other = [*lineup.rivals, best][:2]
    parting = lineup.parting(one, other)
    if parting is None or not parting.path:
        return [Phrase(f"{starts}.")]
    nodes, first, second = one.root.along(parting.path), one.names[0], other.names[0]
    tests = [name_text(best.root.policy.instance, n.test) for n in (nodes[-1], other.root.at(parting.path))]
    they = ", and" if _names(lineup.rivals) == [first, second] else f". {_opening(first)} and {second}"
    return [
        Phrase(f"{starts}{they} differ "),
        Phrase(place_text(nodes), one.key, parting.path),
        Phrase(f": {first} then tests {tests[0]}, and {second} tests {tests[1]}."),
    ]


def _worst_choice(lineup: Lineup) -> list[Phrase]:
    if lineup.solver is None:
        doubt = any(not entrant.root.policy.optimal for entrant in lineup.entrants)
        return [Phrase("Which single choice loses most cannot be told without the optimum.")] * doubt
    found = [
        (entrant.review.losses[path], entrant, entrant.root.along(path))
        for entrant in lineup.entrants
        if (path := entrant.review.worst) is not None
    ]
    if not found:
        return []
    loss, entrant, nodes = max(found, key=lambda choice: choice[0])
    node, review, instance = nodes[-1], entrant.review, entrant.root.policy.instance
    owners = [e for _, e, own in found if (own[-1].seen, own[-1].test) == (node.seen, node.test)]
    worst = "worst choice" if all(e.review.complete for e in lineup.entrants) else "worst choice found"
    subject = f"The {worst}, by {listed(_names(owners))},"
    if owners == lineup.rivals and len(_names(owners)) > 1:
        subject = f"Their {worst}"
    name = name_text(instance, node.test)
    if node.wasted:
        reason = ", and by then cannot change the answer"
    else:
        reason = f", as the optimum would test {name_text(instance, review.better)} there"
        if review.needed is not None:
            often = f"need {name} only {percent(review.needed)} of the time"
            reason += f" and {often if review.needed else f'never need {name}'}"
    return [
        Phrase(f"{subject} is "),
        Phrase(f"{name} {place_text(nodes)}", entrant.key, node.path),
        Phrase(f": it adds {loss_text(Amount(loss)).removeprefix('+')}{reason}."),
    ]
