"""Loads Graphviz's fonts without the warning that they bring on Linux."""

import contextlib
import os
import tempfile
from functools import cache

import pygraphviz

_STDERR = 2


@cache
def load_fonts() -> None:
    """The Fontconfig inside pygraphviz is older than most systems' settings, and says so when it starts.

    That is harmless, but a notebook shows it in red. It is written by C, past `sys.stderr`, so the
    descriptor itself is turned aside for one small drawing. Any other message is passed on.
    """
    with contextlib.suppress(OSError), tempfile.TemporaryFile() as said:
        stderr = os.dup(_STDERR)
        try:
            os.dup2(said.fileno(), _STDERR)
            pygraphviz.AGraph(string="graph { a [fontname=Arial] }").draw(format="svg", prog="dot")
        finally:
            os.dup2(stderr, _STDERR)
            os.close(stderr)
        said.seek(0)
        os.write(_STDERR, b"".join(line for line in said if not line.startswith(b"Fontconfig warning")))
