"""A formula as a function of its tests. rule.py says what that is, and each folder is one way to hold one."""
