"""What must be found out, and what is left of it after some tests. Private."""
