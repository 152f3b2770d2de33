"""The runs on the Step page: each strategy's tree and panel, and the simulation below them."""

import math
from collections.abc import Mapping, Sequence
from itertools import pairwise

import streamlit as st

from sbfe.analysis.simulate import RUNS, simulate
from sbfe.analysis.tree import Node
from sbfe.draw.cost_charts import convergence_chart
from sbfe.draw.style import number, short_name
from sbfe.strategy.plan import Plan
from sbfe.ui import jobs
from sbfe.ui.cards import bare_card
from sbfe.ui.chart import show_chart
from sbfe.ui.playback import Moment
from sbfe.ui.step_panel import panel_html
from sbfe.ui.text import paragraph
from sbfe.ui.view import View
from sbfe.ui.viewer import Card, show_trees
from sbfe.ui.workspace import Workspace

_LONGEST_PATH = 12  # a longer run shows only its last few tests
_SIMULATION_SECONDS = 20


def show_runs(work: Workspace, moments: Mapping[str, Moment], *, predicting: bool, guessing: bool) -> None:
    cards = [_card(work, name, moment, predicting, guessing) for name, moment in moments.items()]
    utility = work.prepared("utility").value
    if len(cards) == 1:
        tree, panel = st.columns(2)
        panels, pixels, height = [panel], (480, 380), "max(300px, 100vh - 375px)"
    else:
        tree, pixels, height = st.container(), (320, 240), "max(240px, 100vh - 530px)"
        panels = st.columns(len(cards))
    with tree:
        show_trees(work, View.of(f"step {len(cards)}", work, pixels), cards, height, judged=False)
    for panel, (name, moment) in zip(panels, moments.items(), strict=True):
        panel.html(panel_html(name, moment, utility, hidden=guessing))


def _card(work: Workspace, name: str, moment: Moment, predicting: bool, guessing: bool) -> Card:
    card, nodes = bare_card(work, name), moment.nodes
    if predicting:
        nodes = _walked_only(moment, reveal=not guessing and not moment.made)
    nodes = nodes if len(nodes) <= _LONGEST_PATH else nodes[-4:]
    card.root, card.lit, card.current = nodes[0], nodes, nodes[-1]
    tests = len(moment.nodes) - 1
    card.figure = number(moment.here.paid)
    card.note = f"paid {'in all' if moment.finished else 'so far'},\nfor {tests} test{'s' * (tests != 1)}"
    return card


def _walked_only(moment: Moment, *, reveal: bool) -> list[Node]:
    """The same path in a tree that holds nothing else, since the real one gives the answers away."""
    decided = moment.nodes if reveal else moment.nodes[:-1]
    choices = {node.path: node.test for node in decided if node.test is not None}
    nodes = [Node.root(Plan(moment.here.policy.instance, choices))]
    for _, below in pairwise(moment.nodes):
        nodes.append(nodes[-1].child(below.path[-1]))
    return nodes


def show_simulation(work: Workspace, strategies: Sequence[str]) -> None:
    if st.button(f"Simulate {RUNS:,} runs"):
        work.memo["simulation"] = work.memo.get("simulation", -1) + 1  # each press draws afresh
    if "simulation" not in work.memo:
        return
    samples = {}
    for name in strategies:
        if policy := work.policy(name):
            arguments = (policy, work.memo["simulation"], RUNS, math.inf)
            sample = jobs.compute(f"runs {name}", simulate, *arguments, inline=0, seconds=_SIMULATION_SECONDS)
            jobs.show_status(sample, f"the runs of {short_name(name)}")
            if sample.value:
                samples[name] = sample.value.costs
    if samples:
        figures = {name: figure for name in samples if (figure := work.figure(name))}
        show_chart(
            convergence_chart(samples, figures), "The average cost of the runs nearing the expected cost"
        )
        cut_short = any(len(totals) < RUNS for totals in samples.values())
        paragraph(
            "Level lines are the expected costs." + " The time limit allowed fewer runs." * cut_short, "note"
        )
