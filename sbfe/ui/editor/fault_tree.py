"""A fault tree's top gate and mission time, which can be chosen again while its files are at hand."""

import streamlit as st

from sbfe.files.fault_tree import DEFAULT_MISSION_TIME, FaultTree
from sbfe.files.problem_file import problem_to_dict
from sbfe.formula.names import quoted_names
from sbfe.formula.numbers import is_blank, read_cost
from sbfe.model.errors import InputError
from sbfe.ui import state
from sbfe.ui.draft import DEFAULT_CELLS, Draft
from sbfe.ui.editor.menus import close_menu
from sbfe.ui.history import Entry, TreeChoice
from sbfe.ui.state import Session
from sbfe.ui.widgets.mirror import mirror


def open_tree(tree: FaultTree) -> None:
    """Raises InputError."""
    if len(tree.tops) == 1:
        _read(TreeChoice(tree, tree.tops[0]))
        return
    current = state.session()
    current.unopened = TreeChoice(tree)
    current.warnings = (
        f"The model has several top gates: {quoted_names(tree.tops, 5)}. Choose one under Open.",
    )


def show_tree_choices(current: Session) -> None:
    choice = current.unopened or current.entry.source
    if choice is None:
        return

    def choose(top: str | None, hours: float | str | None) -> None:
        try:
            _read(choice._replace(top=top, hours=_hours(hours) if isinstance(hours, str) else hours))
        except InputError as error:
            current.notice = str(error)
        else:
            close_menu("Open")

    gates = list(dict.fromkeys((*choice.tree.tops, *choice.tree.gates)))
    hours = f"{DEFAULT_MISSION_TIME if choice.hours is None else choice.hours:.15g}"
    with st.container(horizontal=True):
        top = mirror("top gate", choice.top, lambda gate: choose(gate or choice.top, choice.hours))
        st.selectbox("Top gate", gates, None, placeholder="Choose one", **top)
        if choice.timed:
            time = mirror("mission time", hours, lambda text: choose(choice.top, text))
            st.text_input("Mission time, in hours", **time)


def _hours(text: str) -> float | None:
    try:
        return None if is_blank(text) else float(read_cost(text, ""))
    except InputError:
        raise InputError("Write the mission time as a plain number of hours, such as 8760 or 0.5.") from None


def _read(choice: TreeChoice) -> None:
    current = state.session()
    reading = choice.tree.read(choice.top, choice.hours if choice.timed else None)
    draft = Draft.from_document(problem_to_dict(reading.problem))
    source = choice._replace(timed=choice.timed or bool(reading.timed), rows=dict(draft.rows))
    if choice.rows is not None:
        _keep_edits(current.entry, draft, choice)
    state.open_entry(Entry(draft, source=source, findings={**current.entry.findings} if choice.rows else {}))
    current.warnings = tuple(reading.problem.notes.splitlines())


def _keep_edits(old: Entry, new: Draft, choice: TreeChoice) -> None:
    """What the user has changed since the last reading stays as they changed it."""
    assert choice.rows is not None
    new.given = old.draft.given
    for name, cells in old.draft.rows.items():
        read, fresh = choice.rows.get(name, DEFAULT_CELLS), new.rows.get(name, DEFAULT_CELLS)
        if cells != read:
            cost, p = (now if now != was else then for now, was, then in zip(cells, read, fresh, strict=True))
            new.rows[name] = (cost, p)
    if old.source and old.source.top == choice.top:
        new.formula, new.title = old.draft.formula, old.draft.title
