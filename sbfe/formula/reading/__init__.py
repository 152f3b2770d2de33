"""From typed text to a syntax tree. parse.py is the way in."""
