"""What does each strategy do, and where do they part?"""

import streamlit as st

from sbfe.ui import frame, state
from sbfe.ui.editor.formula import is_enlarged, show_formula
from sbfe.ui.trees.address import addressed_view, view_parameters
from sbfe.ui.trees.page import show_comparison, show_formula_picture
from sbfe.ui.trees.view import View
from sbfe.ui.trees.why import answer_why

work = frame.workspace()
answer_why(work)
writing = is_enlarged(state.session())
parameters = state.opening()
opening = addressed_view(parameters, work.instance)
if writing:  # The pictures beside the box have a view of their own, which starts on the formula.
    view = View.of("beside the box", work, (540, 500), opening if parameters else {"formula": True})
    box, pictures = st.columns([4, 5])
    with box, st.container(key="writing", gap="xsmall"):
        show_formula(state.session(), large=True)
else:
    view, pictures = View.of("trees", work, (996, 400), opening), st.container()
state.locate(view_parameters(view) | {"write": "1" * writing})
with pictures, st.container(key="pictures"):
    (show_formula_picture if view.as_formula else show_comparison)(work, view)
