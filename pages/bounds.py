"""What does the theory promise here, and how much room is left?"""

import streamlit as st

from sbfe.ui import bounds, bounds_limits, bounds_utility, frame

work = frame.workspace()
with st.container():
    rungs = bounds.show_ladder(work)

sections = {
    "The bars": lambda: bounds.show_meanings(rungs),
    "Alpha": lambda: bounds.show_alpha(work),
    "The utility": lambda: bounds_utility.show_utility(work),
    "Q-value": lambda: bounds_limits.show_q_value(work),
    "Harmonic OR": bounds_limits.show_harmonic_or,
}
tabs = st.tabs(list(sections), key="bounds section", on_change="rerun")
for tab, show in zip(tabs, sections.values(), strict=True):
    if tab.open:
        with tab:
            show()
