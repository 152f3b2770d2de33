"""What differs between terminals, above all on Windows: how arguments arrive, and how output is encoded."""

import glob
import io
import os
import sys
from collections.abc import Iterator, Sequence
from itertools import pairwise

import click

from sbfe.kinds.base import Kind


def set_up_output() -> None:
    """Files and pipes get UTF-8, where Windows would use a code page that lacks most symbols and names."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            is_chosen = stream.isatty() or os.environ.get("PYTHONIOENCODING")
            # A name in any script must not stop a terminal that cannot show it.
            stream.reconfigure(encoding=None if is_chosen else "utf-8", errors="backslashreplace")


def with_paths_expanded(arguments: Sequence[str], commands: click.Group) -> Iterator[str]:
    """Do a Unix shell's work on `~` and `*`, but only in file names. click would do it in formulas too."""
    command = commands.commands.get(arguments[0]) if arguments else None
    takes_text = {
        flag
        for option in (command.params if command else ())
        if isinstance(option, click.Option) and not option.is_flag
        if not isinstance(option.type, click.Path) and option.metavar != "FILE"
        for flag in option.opts
    }
    yield from arguments[:1]
    for before, argument in pairwise(arguments):
        if before in takes_text or argument.startswith("-"):
            yield argument
        else:
            path = os.path.expandvars(os.path.expanduser(argument))  # noqa: PTH111 - Path would respell it
            yield from sorted(glob.glob(path, recursive=True)) or [path]  # noqa: PTH207


def event_text(kind: Kind, test: int, outcome: int) -> str:
    """As the pages say it, but with 1 and 0 for yes and no, which is how the commands take them."""
    text, name = kind.event_text(test, outcome), kind.names[test]
    is_plain = test not in kind.scales and text == f"{name} = {kind.branch_text(test, outcome)}"
    return f"{name} = {kind.outcome_text(test, outcome)}" if is_plain else text
