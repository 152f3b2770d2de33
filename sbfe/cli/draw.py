"""`sbfe draw`."""

from pathlib import Path
from typing import Any

import click

from sbfe.api.arguments import strategies_of
from sbfe.api.comparison import Comparison
from sbfe.api.solution import exported, write_file
from sbfe.api.solutions import Solutions
from sbfe.api.solve import solve_all
from sbfe.cli.options import STRATEGY_NAMES, problem_options, read_instance, warn
from sbfe.cli.progress import watched
from sbfe.cli.stand_in import OPT_OR_BEST, prepared
from sbfe.export.formula_picture import export_formula
from sbfe.export.picture import FORMATS, check_format
from sbfe.model.errors import InputError
from sbfe.problem.instance import Instance
from sbfe.strategy.opt import OPT


@click.command()
@problem_options
@click.option(
    "--strategy",
    help=f"One of {STRATEGY_NAMES}. {OPT_OR_BEST} A map or an .html file takes several, with commas; "
    "the default for .html is ag,adg,opt.",
)
@click.option(
    "--view",
    type=click.Choice(["tree", "map", "formula"]),
    default="tree",
    help="The tree, its cost map, or the formula itself.",
)
@click.option("-o", "--output", required=True, metavar="OUT", help=f"Ends in one of {', '.join(FORMATS)}.")
def draw(strategy: str | None, view: str, output: str, time_limit: float, **source: Any) -> None:
    """Save a strategy's tree as a picture, LaTeX, Python, SQL or a page to explore; or draw the formula."""
    as_map, file_format = view == "map", Path(output).suffix.lower().removeprefix(".")
    if view != "formula":
        check_format(file_format, as_map=as_map)
    elif strategy:
        raise InputError("The formula is the same for every strategy. Leave out --strategy.")
    instance = read_instance(**source)
    if view == "formula":
        file = export_formula(instance, file_format)
    elif as_map or file_format == "html":
        solutions = _solved(instance, strategy, None if file_format == "html" else OPT.name, time_limit)
        file = solutions._export(file_format, as_map=as_map)
    elif strategy and "," in strategy:
        raise InputError("A tree is of one strategy. For several, save as .html or add --view map.")
    else:
        used, root = prepared(instance, strategy, time_limit)
        file = exported(root.policy, used, file_format, Comparison(instance, 0, time_limit))
    write_file(output, file)
    warn(instance)


def _solved(instance: Instance, asked: str | None, default: str | None, seconds: float) -> Solutions:
    chosen = strategies_of(asked or default)
    solutions = solve_all(instance, chosen, seconds, 0, watched, stand_in=not asked)
    for name, solution in solutions.items():
        if solution.skipped:
            stand_in = " The best plan found stands in." * (name == OPT.name and not asked)
            click.echo(f"Skipped {name}: {solution.skipped}.{stand_in}", err=True)
    return Solutions(solutions)
