"""A function as the sets of outcomes that prove each of its values."""
