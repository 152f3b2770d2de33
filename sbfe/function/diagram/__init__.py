"""A function as one ordered decision diagram."""
