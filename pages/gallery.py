"""What should I look at first?"""

from html import escape

import streamlit as st

from sbfe.draw.style import short_name
from sbfe.draw.tree.thumbnail import thumbnail
from sbfe.files.examples import Example, gallery
from sbfe.ui import frame, state
from sbfe.ui.widgets.greedy import introduce_greedy
from sbfe.ui.widgets.leaving import switch_page
from sbfe.ui.widgets.text import markdown, paragraph


def show_card(example: Example) -> None:
    """assets/page.css stretches the button over the whole card."""
    if st.button(markdown(example.title), key=f"open {example.slug}", type="tertiary"):
        state.open_example(example.slug)
        switch_page(example.page)
    st.html(
        f'<div class="sbfe-example"><p>{escape(example.teaser)}</p>'
        f"<figure>{thumbnail(example.slug)}"
        f"<figcaption>Tree: {short_name(example.strategy)}</figcaption></figure></div>"
    )


frame.enter()
with st.container(gap="xxsmall"):
    paragraph("Each example has one thing to notice. Click it, and then change its numbers.", "lead")
    introduce_greedy()

for number, (lesson, members) in enumerate(gallery().items()):
    st.subheader(lesson, anchor=False)
    with st.container(horizontal=True, key=f"gallery {number}"):
        for member in members:
            with st.container(border=True):
                show_card(member)
