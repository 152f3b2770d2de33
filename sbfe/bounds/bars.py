"""Every floor, cost and ceiling of one problem on one scale, with what each means."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from sbfe.analysis.cost import Cost, ExpectedCost
from sbfe.bounds.alpha import Alpha
from sbfe.strategy.catalogue import STRATEGIES
from sbfe.strategy.machinery.definition import Guarantee
from sbfe.strategy.opt import OPT

Span = tuple[float, float]
Missing = str  # why a figure is not known
WORKING = "it is still being worked out"


@dataclass(frozen=True)
class Bar:
    """`span` is one value twice, or the ends between which the value lies."""

    name: str
    short: str
    role: Literal["floor", "optimum", "cost", "ceiling"]
    strategy: str  # whose it is, if anyone's
    formula: str  # LaTeX
    meaning: str
    span: Span | None = None
    estimate: bool = False
    missing: Missing = ""
    factor: float | None = None  # a ceiling is this many times its `base`
    base: str = "optimum"


@dataclass(frozen=True)
class Findings:
    optimum: float | Missing
    adg: Cost | Missing  # for its dual bound, even when ADG is not shown
    costs: Mapping[str, Cost | Missing]  # of the strategies to show, apart from the optimum
    guarantees: Mapping[str, Sequence[Guarantee]]
    certificate: float | Missing
    lp1: float | Missing
    alpha: Alpha | Missing
    fair_price: ExpectedCost | Missing | None = None  # None where it is not defined


_CERTIFICATE = Bar(
    "Certificate cost",
    "Certificate",
    "floor",
    "",
    r"\mathrm{E}_x\big[\min\{c(S) : x_S \text{ proves the answer}\}\big]",
    "What you would pay if you already knew every outcome and only had to prove the answer. "
    "Every strategy ends up holding such a proof, so none pays less.",
)
_DUAL = Bar(
    "ADG's dual bound",
    "Dual bound",
    "floor",
    "",
    r"\sum_{b\,\in\,\text{ADG's tree}} \Pr[b]\; y_b\,\big(Q - g(b)\big)",
    "At each step ADG puts a price y on the progress that is still needed. Those prices add up to a bill "
    "that no strategy can beat, and finding it takes no extra work.",
)
_LP1 = Bar(
    "LP1",
    "LP1",
    "floor",
    "",
    r"\begin{gathered} \min \textstyle\sum_w c_{j(w)}\,p(w)\,x_w \;\text{ such that} \\"
    r"\textstyle\sum_j g_{S,a}(j)\,x_{a^j} \ge Q - g(S,a) \end{gathered}",
    "The least cost when tests may be bought in fractions, and each may be chosen knowing every outcome "
    "but its own. The dual bound never passes it.",
)
_FAIR_PRICE = Bar(
    "Fair price",
    "Fair price",
    "floor",
    "",
    r"\mathrm{E}_x\Big[\min_{S \text{ proves}} \sum_{j \in S} \text{price}_j(x)\Big]",
    "A helpful outcome is charged its cost divided by its probability and an unhelpful one nothing, which on "
    "average is just its cost; a test that alone would flip the answer keeps its plain cost. Every strategy "
    "ends up holding a proof, so none pays less than the cheapest proof costs at these prices.",
)
_OPTIMUM = Bar(OPT.title, OPT.short, "optimum", OPT.name, OPT.rule, OPT.idea)
_ALPHA = Bar(
    "ADG's ceiling: alpha",
    "ADG: alpha",
    "ceiling",
    "adg",
    r"\alpha = \max_{\text{run},\,b}\; \frac{\sum_{j \text{ after } b} g_b(j, x_j)}{Q - g(b)}",
    "ADG never pays more than alpha times its own dual bound, and so never more than alpha times the "
    "optimum. Alpha measures how far its runs overshoot the goal, and is known only once they are made.",
    base="dual bound",
)


def bars_of(found: Findings) -> list[Bar]:
    """The floors, the optimum, then each strategy followed by its ceilings."""
    dual = _dual_bound(found.adg)
    floors = [_at(_CERTIFICATE, found.certificate), dual, _at(_LP1, found.lp1)]
    costs = [_cost(strategy, cost) for strategy, cost in found.costs.items()]
    if isinstance(fair := found.fair_price, ExpectedCost):
        # An estimate can pass a cost by chance.
        known = [_value(bar) for bar in (*costs, _at(_OPTIMUM, found.optimum)) if bar.span and fair.interval]
        floors.append(replace(_at(_FAIR_PRICE, min([fair.value, *known])), estimate=bool(fair.interval)))
    elif fair:
        floors.append(_at(_FAIR_PRICE, fair))
    optimum = _optimum(found.optimum, floors, costs)
    bars = [*floors, optimum]
    for cost in costs:
        bars += [cost, *_ceilings(cost.strategy, found, dual, optimum)]
    return bars


def _at(bar: Bar, value: float | Missing) -> Bar:
    return replace(bar, missing=value) if isinstance(value, str) else replace(bar, span=(value, value))


def _dual_bound(adg: Cost | Missing) -> Bar:
    if isinstance(adg, str):
        return _at(_DUAL, adg)
    return replace(_at(_DUAL, adg.dual_bound), estimate=not adg.exact)


def _cost(strategy: str, cost: Cost | Missing) -> Bar:
    about = STRATEGIES[strategy]
    bar = Bar(about.title, about.short, "cost", strategy, about.rule, about.idea)
    return (
        _at(bar, cost) if isinstance(cost, str) else replace(_at(bar, cost.expected), estimate=not cost.exact)
    )


def _optimum(cost: float | Missing, floors: Sequence[Bar], costs: Sequence[Bar]) -> Bar:
    """An unknown optimum still lies between the highest floor and the cheapest strategy."""
    if not isinstance(cost, str):
        return _at(_OPTIMUM, cost)
    floor = max((bar for bar in floors if bar.span), key=_value, default=None)
    best = min((bar for bar in costs if bar.span), key=_value, default=None)
    if floor is None or best is None:
        return _at(_OPTIMUM, cost)
    span = (min(_value(floor), _value(best)), _value(best))
    return replace(_OPTIMUM, span=span, estimate=floor.estimate or best.estimate, missing=cost)


def _value(bar: Bar) -> float:
    assert bar.span
    return bar.span[0]


def _ceilings(strategy: str, found: Findings, dual: Bar, optimum: Bar) -> Iterator[Bar]:
    if STRATEGIES[strategy].has_dual:
        alpha = found.alpha
        yield _at(_ALPHA, alpha) if isinstance(alpha, str) else _times(_ALPHA, alpha.value, dual)
    for known in found.guarantees.get(strategy, ()):
        whose = STRATEGIES[strategy].short
        names = f"{whose}'s ceiling: {known.name}", f"{whose}: {known.name}"
        yield _times(Bar(*names, "ceiling", strategy, known.formula, known.reason), known.factor, optimum)


def _times(bar: Bar, factor: float, base: Bar) -> Bar:
    if base.span is None:
        return replace(bar, factor=factor)
    span = (factor * base.span[0], factor * base.span[1])
    return replace(bar, factor=factor, span=span, estimate=base.estimate)
