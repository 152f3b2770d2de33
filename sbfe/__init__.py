"""Stochastic Boolean Function Evaluation."""
