"""The dynamic programme over all partial assignments, which solves any kind of problem."""
