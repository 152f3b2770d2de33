"""A function as the gates that it was written with, and what can be read off them."""
