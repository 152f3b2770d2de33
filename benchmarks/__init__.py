"""Measurements of speed and memory. `python -m benchmarks` compares the optimum with its peers."""
