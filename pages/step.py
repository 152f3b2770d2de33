"""Why this test next?"""

import streamlit as st

from sbfe.ui import frame
from sbfe.ui.playback import Playback
from sbfe.ui.step_controls import choose_run, show_playback
from sbfe.ui.step_runs import show_runs, show_simulation
from sbfe.ui.text import paragraph

work = frame.workspace()
playback: Playback = work.memo.setdefault("playback", Playback())

strategies, outcomes, predicting = choose_run(work, playback)
with st.container():
    work.show_progress(tuple(strategies), costs=False, explain=True)
    if not strategies:
        paragraph("Choose a strategy above to step through.", "lead")
moments = {name: playback.moment(root, outcomes) for name in strategies if (root := work.root(name))}
if not moments:
    st.stop()

choosing = any(not moment.made and not moment.finished for moment in moments.values())
guessing = predicting and choosing and playback.step not in playback.guesses
show_playback(work, playback, moments, outcomes, guessing)
show_runs(work, moments, predicting=predicting, guessing=guessing)
show_simulation(work, strategies)
