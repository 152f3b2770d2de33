"""A tree or a result in forms that can be taken away. Private."""
