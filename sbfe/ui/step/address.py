"""A step-through in the address of its page."""

from collections.abc import Mapping, Sequence
from typing import NoReturn

import streamlit as st

from sbfe.analysis.inputs import likeliest_input
from sbfe.analysis.tree import TreeNode
from sbfe.model.assignment import UNTESTED, PartialAssignment
from sbfe.strategy.catalogue import DEFAULT_STRATEGIES, STRATEGIES
from sbfe.ui.place import dotted, input_in, is_possible, undotted, whole_number
from sbfe.ui.step.controls import AS_IT_GOES, BY_HAND, LARGEST_SEED, RANDOM
from sbfe.ui.step.playback import Playback
from sbfe.ui.widgets.leaving import switch_page
from sbfe.ui.workspace import Workspace


def _usual(work: Workspace) -> list[str]:
    return ["best" if work.large else "ag"]


def resume(work: Workspace, playback: Playback, parameters: Mapping[str, str]) -> None:
    """Set the controls, before they are drawn, as the address says or else as usual."""
    instance, controls = work.instance, st.session_state
    asked = parameters.get("run", parameters.get("strategy", "")).split(",")
    controls.setdefault("stepped", [name for name in STRATEGIES if name in asked] or _usual(work))
    controls.setdefault(
        "source", AS_IT_GOES if "ask" in parameters else BY_HAND if "input" in parameters else RANDOM
    )
    if not parameters:
        return
    controls.seed = whole_number(parameters.get("seed", ""), LARGEST_SEED)
    controls.setdefault("predict", parameters.get("predict") == "1")
    controls.setdefault("formula view", parameters.get("view") == "formula")
    playback.step = whole_number(parameters.get("step", ""), 2 * len(instance.names))
    playback.by_hand = input_in(parameters.get("input", ""), instance)
    for answer in map(undotted, parameters.get("ask", "").split(",")):
        if len(answer) == 3 and is_possible(instance, *answer[:2]):
            playback.answers[answer[0]] = answer[1:]


def open_step_at(work: Workspace, strategy: str, node: TreeNode) -> NoReturn:
    """Go to the Step page, at the moment when this strategy chooses the node's test."""
    likeliest = likeliest_input(work.instance)
    outcomes = tuple(
        usual if seen == UNTESTED else seen for seen, usual in zip(node.seen, likeliest, strict=True)
    )
    work.memo["playback"] = Playback(step=2 * len(node.path), by_hand=outcomes)
    st.session_state.update(stepped=[strategy], source=BY_HAND, predict=False)
    switch_page("step")


def run_parameters(
    work: Workspace,
    playback: Playback,
    chosen: list[str],
    compared: Sequence[str],
    outcomes: PartialAssignment,
) -> dict[str, str]:
    """`compared` are the other pages' strategies, which the address names unless they are the default."""
    controls = st.session_state
    implied = _usual(work) if compared == DEFAULT_STRATEGIES else list(compared)
    answers = ",".join(dotted((test, *answer)) for test, answer in playback.answers.items())
    source = {
        RANDOM: {"seed": str(controls.get("seed") or "")},
        BY_HAND: {"input": dotted(outcomes)},
        AS_IT_GOES: {"ask": answers or "me"},
    }[controls.source]
    run = {"run": ",".join(chosen) * (chosen != implied), "predict": "1" * bool(controls.get("predict"))}
    run["view"] = "formula" * bool(controls.get("formula view"))
    return run | source | {"step": str(playback.step or "")}
