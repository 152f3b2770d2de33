"""Experiments over many problems: random families, sweeps and the search for worst cases. Private."""
