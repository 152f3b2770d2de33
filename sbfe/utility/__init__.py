"""The utility functions that guide the greedy strategies. Private."""
