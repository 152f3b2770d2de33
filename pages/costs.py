"""What does each strategy cost, how is that spread, and what if the numbers are off?"""

import streamlit as st

from sbfe.draw.cost_charts import distribution_chart, expected_chart, share_chart
from sbfe.draw.verdict import verdict
from sbfe.ui import frame
from sbfe.ui.chart import show_chart
from sbfe.ui.text import paragraph

work = frame.workspace()
figures = work.figures()
costs = {name: cost for name in work.strategies if (cost := work.cost(name))}

paragraph(verdict(figures), "lead")
with st.container():
    work.show_progress(work.strategies, explain=True)
    work.show_spread_progress()
if not costs:
    st.stop()

left, right = st.columns([2, 3], gap="medium")
with left:
    st.subheader("On average", anchor=False)
    show_chart(expected_chart(figures), "Bar chart of each strategy's expected cost")
with right:
    st.subheader("From run to run", anchor=False)
    show_chart(distribution_chart(costs), "The probability of each total cost, for each strategy")
st.subheader("Where the money goes", anchor=False)
show_chart(share_chart(work.instance, costs), "Each variable's part of each strategy's expected cost")
