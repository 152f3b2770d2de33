"""A large function as sums and products, which many runs can pass over at once."""
