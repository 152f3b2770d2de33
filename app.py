"""The page list."""

import streamlit as st

from sbfe.ui.frame import route

route(
    st.Page("pages/trees.py", title="Trees", default=True),
    st.Page("pages/costs.py", title="Costs"),
    st.Page("pages/step.py", title="Step through"),
    st.Page("pages/game.py", title="Beat the algorithm"),
    st.Page("pages/bounds.py", title="Bounds"),
    st.Page("pages/lab.py", title="Lab"),
    st.Page("pages/gallery.py", title="Gallery"),
)
