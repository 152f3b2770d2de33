"""Graphviz graphs and Plotly figures, free of Streamlit. Private."""
