"""A function as a sum of points and the cuts that it is compared with."""
