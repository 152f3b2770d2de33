"""The baseline of benchmarks/browser.py: a Streamlit page that only swaps ready-made trees."""

import json
import os
from pathlib import Path

import streamlit as st

SCRIPT = """
export default function ({ parentElement, data }) {
  const row = parentElement.querySelector("div");
  row.innerHTML = data.map((svg) => `<div data-strategy style="flex:1">${svg}</div>`).join("");
}
"""


@st.cache_resource
def ready_made():
    trees = json.loads(Path(os.environ["SBFE_READY_TREES"]).read_text(encoding="utf-8"))
    html = '<div style="display:flex"></div>'
    return trees, st.components.v2.component("trees", html=html, js=SCRIPT, isolate_styles=False)


st.set_page_config(layout="wide")
trees, show = ready_made()
formula = st.sidebar.text_input("Formula", live=st.query_params.get("pause", True))
show(data=trees.get(formula, []), key="trees")
