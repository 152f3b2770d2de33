"""The Bounds page's chart, what its bars mean, and the run behind alpha."""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

import scipy.optimize  # noqa: F401  (loaded now, or it would use up the first LP's moment on the page)
import streamlit as st

from sbfe.analysis.cost import Cost
from sbfe.bounds.alpha import Alpha, alpha
from sbfe.bounds.certificate import certificate_cost
from sbfe.bounds.guarantee import guarantees
from sbfe.bounds.ladder import WORKING, Findings, Missing, Rung, ladder
from sbfe.bounds.lp1 import lp1
from sbfe.draw.bounds import ladder_figure, rung_text, summary
from sbfe.draw.bounds_details import alpha_figure
from sbfe.draw.style import number
from sbfe.draw.words import clipped, event_text
from sbfe.instance import Instance
from sbfe.ui import jobs
from sbfe.ui.chart import show_chart
from sbfe.ui.jobs import Outcome
from sbfe.ui.text import markdown, paragraph, sentence
from sbfe.ui.workspace import Workspace

T = TypeVar("T")
_SECONDS = 20.0
_GROUPS = {
    "Floors: no strategy can spend less": ("floor",),
    "Expected costs": ("optimum", "cost"),
    "Ceilings: what the theory promises": ("ceiling",),
}


def bound(slot: str, function: Callable[..., T], *args: Any, inline: float = 0.1) -> Outcome[T]:
    """A bound gets only a short moment on the page, and in the pool it gives way to trees and costs."""
    return jobs.compute(slot, function, *args, inline=inline, seconds=_SECONDS, low_priority=True)


def show_ladder(work: Workspace) -> list[Rung]:
    instance = work.instance
    shown = [name for name in work.strategies if name != "opt"]
    outcomes: dict[str, Outcome[Any]] = {
        "the certificate cost": bound("certificate", certificate_cost, instance),
        "LP1": bound("lp1", lp1, instance),
        "alpha": bound("alpha", alpha, instance),
    }
    promises = {name: bound(f"guarantees {name}", guarantees, instance, name) for name in shown}
    findings = Findings(
        figure.value if (figure := work.figure("opt")) else work.optimum().reason or WORKING,
        _cost(work, "adg"),
        {name: _cost(work, name) for name in shown},
        {name: outcome.value or [] for name, outcome in promises.items()},
        *(_known(outcome) for outcome in outcomes.values()),
    )
    rungs = ladder(findings)
    _show_chart(work, rungs)
    with st.container():
        work.show_progress(tuple(dict.fromkeys([*shown, "adg", "opt"])))
        outcomes |= {f"the ceilings of {name.upper()}": outcome for name, outcome in promises.items()}
        for label, outcome in outcomes.items():
            jobs.show_status(outcome, label, explain=False)
    return rungs


def _cost(work: Workspace, strategy: str) -> Cost | Missing:
    return work.cost(strategy) or work.measured(strategy).reason or WORKING


def _known(outcome: Outcome[Any]) -> Any:
    return outcome.reason or WORKING if outcome.value is None else outcome.value


def _show_chart(work: Workspace, rungs: Sequence[Rung]) -> None:
    question = work.prepared("question").value
    if question and question.settled:
        paragraph("The answer is known before any test, so every cost and every bound is 0.", "lead")
        paragraph("Edit the problem so that its outcome is in doubt, or pick an example.", "note")
        return
    if all(rung.missing not in ("", WORKING) and not rung.span for rung in rungs):
        reason = rungs[-1].missing
        paragraph(f"No bound is within reach, because {reason.rstrip('.')}. Try a smaller problem.", "lead")
        return
    paragraph(summary(rungs), "lead")
    show_chart(ladder_figure(rungs), "Lower bounds, each strategy's expected cost and its ceilings, as bars")
    everything = float(work.instance.costs.sum())
    if any(rung.role == "ceiling" and rung.span and rung.span[0] > everything for rung in rungs):
        paragraph(
            f"Making every test costs only {number(everything)}. A ceiling can lie above that, because it "
            "must hold for far harder problems than this one.",
            "note",
        )


def show_meanings(rungs: Sequence[Rung]) -> None:
    st.markdown(
        "In the formulas, $b$ is what has been seen so far and $c_j$ the cost of test $j$. The utility "
        "$g(b)$ scores progress towards the goal $Q$, and $g_b(j)$ is what test $j$ would add to it."
    )
    for heading, roles in _GROUPS.items():
        members = [rung for rung in rungs if rung.role in roles]
        if members:
            st.subheader(heading, anchor=False)
        for rung in members:
            words, formula = st.columns([3, 2], vertical_alignment="center")
            with words.container(gap=None):
                st.markdown(f"**{markdown(rung.name)}** &emsp;{markdown(rung_text(rung))}")
                paragraph(rung.meaning)
                if rung.missing:
                    paragraph(f"Not computed: {rung.missing.rstrip('.')}.", "note")
            formula.latex(rung.formula)


def show_alpha(work: Workspace) -> None:
    paragraph(
        "Pause a run of ADG at any point, and value each outcome still to come as if it were the very next. "
        "Together they overshoot the gap, which is the progress still needed there. Alpha is the worst "
        "overshoot over all runs and all pauses, and ADG pays at most alpha times the optimum."
    )
    outcome = bound("alpha", alpha, work.instance)
    if outcome.value is None:
        paragraph(f"Alpha is not known. {sentence(outcome.reason or WORKING)}", "note")
    elif not outcome.value.run:
        paragraph("ADG makes no test here, so alpha is 1.", "lead")
    else:
        _show_worst_run(work.instance, outcome.value)


def _show_worst_run(instance: Instance, found: Alpha) -> None:
    events = [event_text(instance, *step).replace(" = ", "\u00a0=\u00a0") for step in found.run]
    before, after = (
        clipped(", ".join(part), 300) for part in (events[: found.prefix], events[found.prefix :])
    )
    pause = f"after the prefix {before}" if before else "before its first test (the empty prefix)"
    paragraph(
        f"Here alpha is {number(found.value)}. The worst run is paused {pause}, where the gap is "
        f"{number(found.gap)}. It goes on with {after}.",
        "lead",
    )
    show_chart(alpha_figure(instance, found), "The later outcomes' shares of the gap, which add up to alpha")
