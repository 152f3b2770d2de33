"""Strategies, each a policy that names the next test. Private."""
