"""The controls and the score of the game."""

import contextlib
from functools import partial

import streamlit as st

from sbfe.analysis.cost import ExpectedCost
from sbfe.analysis.game import Game, Move
from sbfe.analysis.tree import Path, TreeNode
from sbfe.draw.style import short_name
from sbfe.draw.verdict import digits_to_tell_apart, ratio_text
from sbfe.draw.words import left_text
from sbfe.model.assignment import UNTESTED
from sbfe.model.errors import OutOfReach
from sbfe.model.text import clipped, listed, number
from sbfe.problem.instance import Instance
from sbfe.ui.jobs import slots
from sbfe.ui.place import dotted, undotted
from sbfe.ui.widgets.pick import pick_test
from sbfe.ui.widgets.text import paragraph, table_html
from sbfe.ui.workspace import Workspace

_PATIENCE = 3.0  # seconds, for a question to the optimum about a node that it never visits


def moves_text(game: Game) -> str:
    """For the address. A choice is its path and then its test; a move of the optimum's starts with "opt"."""
    names, moves = game.instance.names, []
    for move in game.moves:
        choices = []
        for seen, name in move.choices.items():
            node = game.root.along(path := tuple(outcome for _, outcome in seen))[-1]
            if node.path == path and node.test is not None and names[node.test] == name:
                choices.append(dotted((*path, node.test)))
        moves += ["_".join(["opt"] * move.by_optimum + choices)] * bool(choices)
    return "-".join(moves)


def addressed_moves(text: str, instance: Instance) -> list[Move]:
    moves, tests = [], dict[Path, str]()
    for words in (move.split("_") for move in text.split("-")):
        choices = {}
        for *outcomes, test in filter(None, map(undotted, words)):
            above = [tests.get(tuple(outcomes[:depth]), "") for depth in range(len(outcomes))]
            if all(above) and test < len(instance.names) and instance.names[test] not in above:
                tests[tuple(outcomes)] = choices[tuple(zip(above, outcomes, strict=True))] = instance.names[
                    test
                ]
        moves += [Move(choices, words[0] == "opt")] * bool(choices)
    return moves


def show_choice(work: Workspace, game: Game, node: TreeNode) -> None:
    instance = work.instance
    events = [instance.kind.event_text(test, s) for test, s in enumerate(node.seen) if s != UNTESTED]
    paragraph(
        f"After {clipped(', '.join(events), 120)}, which test?" if events else "Which test first?", "lead"
    )
    paragraph(f"Left to decide: {left_text(node)}")
    labels = {
        test: f"{instance.names[test]} (cost {number(float(instance.costs[test]))})"
        for test, outcome in enumerate(node.seen)
        if outcome == UNTESTED
    }
    with st.container(horizontal=True, gap="xsmall"):
        pick_test(labels, "move", partial(game.choose, node.path))
    if asked := game.hints.get(node.path):
        paragraph(_nudge(work, node) if asked == 1 else _answer(work, node), "warning")


def _nudge(work: Workspace, node: TreeNode) -> str:
    instance, relevant = work.instance, sorted(node.question.relevant())
    deciders = [
        instance.kind.event_text(test, outcome)
        for test in relevant[:40]
        for outcome, _ in instance.outcomes[test]
        if node.question.after(test, outcome).settled
    ]
    ending = f"You would be done with {' or '.join(deciders[:4])}" if deciders else "No one test can end it"
    names = clipped(listed([instance.names[test] for test in relevant]), 120)
    return f"Hint: {names} can still matter. {ending}. Ask again for more."


def _answer(work: Workspace, node: TreeNode) -> str:
    solver = work.solver
    with contextlib.suppress(OutOfReach), slots.moment(_PATIENCE):
        if solver and (best := solver.best(node.seen)) is not None:
            cost = number(solver.value(node.seen))
            return f"Hint: the optimum would test {work.instance.names[best]}, and pay {cost} from here."
    return "The optimum is not known here, so there is no further hint."


def show_actions(work: Workspace, game: Game, node: TreeNode | None) -> None:
    optimal = work.policy("opt")

    def hint() -> None:
        if node:
            game.hints[node.path] = game.hints.get(node.path, 0) + 1

    def finish() -> None:
        try:
            with slots.moment(_PATIENCE):
                if optimal:
                    game.finish_with(optimal)
        except OutOfReach:
            st.toast("The optimum cannot finish this tree quickly.")

    with st.container(horizontal=True, gap="xsmall"):
        st.button("Undo", on_click=game.undo, disabled=not game.started)
        st.button("Hint", on_click=hint, disabled=node is None)
        st.button("Finish for me", on_click=finish, disabled=not (node and optimal and game.started))
        st.button("Start over", on_click=game.restart, disabled=not game.started)


def show_score(work: Workspace, game: Game) -> None:
    yours, means = ExpectedCost(game.cost), work.expected_costs()
    if not game.open:
        paragraph(_helped_outcome(yours, means) if game.helped else _outcome(yours, means), "lead")
    you = "You, so far" if game.open else "You, with help" if game.helped else "You"
    everyone = means | {you: yours}
    digits, optimum = digits_to_tell_apart(everyone), means.get("opt")
    order = list(everyone) if game.open else sorted(everyone, key=lambda name: everyone[name].value)
    rows = [
        [
            short_name(name) + (" (estimate)" if everyone[name].interval else ""),
            everyone[name].text(digits),
            f"{ratio_text(everyone[name], optimum)} ×" if optimum and name != "You, so far" else "",
        ]
        for name in order
    ]
    yours_at = [place for place, name in enumerate(order) if name not in means]
    st.html(table_html(["Score", "expected cost", "over the optimum"], rows, yours_at))


def _helped_outcome(yours: ExpectedCost, means: dict[str, ExpectedCost]) -> str:
    """No win is claimed for choices that the optimum made."""
    opening = "The optimum finished this tree for you."
    if not (optimum := means.get("opt")):
        return opening
    if yours.ties(optimum):
        return f"{opening} Your own choices lost nothing."
    return f"{opening} Your own choices lose {number(yours.value - optimum.value)}, where the red marks show."


def _outcome(yours: ExpectedCost, means: dict[str, ExpectedCost]) -> str:
    rivals = {short_name(name): mean for name, mean in means.items() if name != "opt"}
    results = {
        "beat": [name for name, f in rivals.items() if not yours.ties(f) and yours.value < f.value],
        "tied with": [name for name, f in rivals.items() if yours.ties(f)],
        "lost to": [name for name, f in rivals.items() if not yours.ties(f) and yours.value > f.value],
    }
    sentences = [f"You {verb} {listed(names)}." for verb, names in results.items() if names]
    if optimum := means.get("opt"):
        gap = f"The red marks show where you lose {number(yours.value - optimum.value)} to the optimum."
        sentences.append("Your tree is optimal!" if yours.ties(optimum) else gap)
    return " ".join(sentences)
