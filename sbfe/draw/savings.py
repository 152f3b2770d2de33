"""Sentences on what a plan saves, and on how it does on the user's own cases."""

from collections.abc import Mapping

from sbfe.analysis.cost import ExpectedCost
from sbfe.draw.verdict import is_too_close
from sbfe.model.text import number, percent
from sbfe.strategy.as_written import AS_WRITTEN
from sbfe.strategy.catalogue import rival_name

_NOTICEABLE = 0.02


def saving(means: Mapping[str, ExpectedCost], on_data: Mapping[str, float]) -> str:
    """Against the formula as written; on the data, if there is some.

    >>> saving({"as-written": ExpectedCost(200), "opt": ExpectedCost(150)}, {})
    'Against the formula as written, the optimum saves 50 a case on average (25%), for the same answers.'
    """
    others = [name for name in means if name != AS_WRITTEN.name]
    if AS_WRITTEN.name not in means or not others:
        return ""
    name = min(others, key=lambda name: (means[name].value, name != "opt"))
    has_data = {name, AS_WRITTEN.name} <= on_data.keys()
    baseline, plan = (ExpectedCost(on_data[n]) if has_data else means[n] for n in (AS_WRITTEN.name, name))
    where = "on these rows" if has_data else "on average"
    if is_too_close(plan, baseline):
        return f"The formula as written and {rival_name(name)} are too close to call {where}."
    if plan.ties(baseline) or plan.value > baseline.value:
        return f"The formula as written costs no more than {rival_name(name)} {where}."
    saved, about = baseline.value - plan.value, "≈" if plan.interval or baseline.interval else ""
    amount = number(saved, 3 if about else 4)
    return (
        f"Against the formula as written, {rival_name(name)} saves {about}{amount} a case {where} "
        f"({about}{percent(saved / baseline.value)}), for the same answers."
    )


def correlation(means: Mapping[str, ExpectedCost], on_data: Mapping[str, float]) -> str:
    """The probabilities came from the same rows, so only dependence can part the two costs."""

    def distance(name: str) -> float:
        low, high = means[name].span
        return max(low - on_data[name], on_data[name] - high) / (means[name].value or 1)

    parted = (name for name in means if name in on_data and distance(name) >= _NOTICEABLE)
    if (name := min(parted, key=lambda name: (means[name].value, name != "opt"), default=None)) is None:
        return ""
    return (
        f"The tests are correlated in these rows: {rival_name(name)} costs {number(on_data[name])} on them, "
        f"and would cost {means[name].text()} if they were independent."
    )
