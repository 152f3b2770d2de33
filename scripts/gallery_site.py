"""Writes the gallery as a static site: `python -m scripts.gallery_site FOLDER`.

Each example becomes its HTML export, so the site needs no server and fetches nothing.
"""

from html import escape
from pathlib import Path

import click

from sbfe.api.solutions import Solutions
from sbfe.api.solve import solve_all
from sbfe.draw.card import glossary
from sbfe.draw.style import short_name
from sbfe.draw.tree.thumbnail import thumbnail
from sbfe.files.examples import Example, gallery
from sbfe.files.problem_file import problem_from_dict
from sbfe.model import budget
from sbfe.problem.instance import Instance
from sbfe.strategy.catalogue import DEFAULT_STRATEGIES, opening_strategies

_INDEX = """<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>Which test next? The sbfe gallery</title>
<style>
body {{ max-width: 1240px; margin: 20px auto; padding: 0 20px; color: #1c2330; font: 16px/1.4 system-ui; }}
section {{ display: grid; grid-template-columns: repeat(auto-fill, minmax(260px, 1fr)); gap: 14px; }}
section a {{ padding: 12px 16px; border: 1px solid #c9ced8; border-radius: 8px; color: inherit; }}
section a {{ display: grid; grid-template-rows: auto 1fr auto auto; text-decoration: none; }}
section a:hover {{ border-color: #3451b2; }}
h3 {{ margin: 0; color: #3451b2; }}
section p {{ margin: 4px 0 8px; }}
img {{ width: 100%; height: 180px; object-fit: scale-down; }}
small {{ text-align: right; }}
</style>
<main>
<h1>Which test next?</h1>
<p>You must learn the value of a formula. Each variable costs something to test, and is true with a known
probability. Which do you test next, to pay the least on average? Each example has one thing to notice.</p>
<p>{glossary}</p>
{groups}
<p>Made with sbfe. The algorithms are from Deshpande, Hellerstein and Kletenik, <cite>Approximation Algorithms
for Stochastic Boolean Function Evaluation and Stochastic Submodular Set Cover</cite>.</p>
</main>
</html>
"""


def example_page(example: Example) -> str:
    instance = Instance(problem_from_dict(example.document))
    names = opening_strategies(instance, about_saving=example.saving)
    solved = solve_all(instance, {name: name for name in names}, budget.DEFAULT_SECONDS, 0, stand_in=True)
    heading = (
        f'<header class="sbfe-text"><a href="index.html">Gallery</a> › <b>{escape(example.title)}</b>. '
        f"{escape(example.teaser)}</header>"
    )
    return Solutions(solved)._export("html").decode().replace("<main>", f"{heading}<main>", 1)


def card(example: Example) -> str:
    return (
        f'<a href="{example.slug}.html"><h3>{escape(example.title)}</h3><p>{escape(example.teaser)}</p>'
        f"{thumbnail(example.slug)}"
        f"<small>Tree: {short_name(example.strategy)}</small></a>"
    )


def write_site(folder: Path, groups: dict[str, list[Example]]) -> Path:
    """Returns the path of the index."""
    folder.mkdir(parents=True, exist_ok=True)
    for members in groups.values():
        for example in members:
            (folder / f"{example.slug}.html").write_text(example_page(example), encoding="utf-8")
    sections = (
        f"<h2>{escape(lesson)}</h2><section>{''.join(map(card, members))}</section>"
        for lesson, members in groups.items()
    )
    terms = (f"<b>{escape(name)}</b> {escape(idea)}" for name, idea in glossary(DEFAULT_STRATEGIES))
    index = folder / "index.html"
    index.write_text(_INDEX.format(glossary=" ".join(terms), groups="\n".join(sections)), encoding="utf-8")
    return index


@click.command()
@click.argument("folder", type=click.Path(file_okay=False, writable=True, path_type=Path))
def main(folder: Path) -> None:
    """Write the gallery as a static site in FOLDER."""
    click.echo(f"Open {write_site(folder, gallery()).resolve().as_uri()}")


if __name__ == "__main__":
    main()
