"""The small picture of an example in the gallery."""

import base64
from functools import cache

from sbfe.analysis.tree import TreeNode
from sbfe.draw.tree.fit import Fitter, lies_down
from sbfe.draw.tree.graph import inline_svg, to_dot
from sbfe.draw.tree.judge import Judge
from sbfe.draw.tree.scene import scene
from sbfe.files.examples import example
from sbfe.files.problem_file import problem_from_dict
from sbfe.problem.instance import Instance
from sbfe.strategy.catalogue import make_policy
from sbfe.strategy.optimal.choose import solve_exactly

_ROOM = (235, 180)
_MOST_TESTS_JUDGED = 16


@cache
def thumbnail(slug: str) -> str:
    """The top of the tree that the example is about, as an HTML image."""
    chosen = example(slug)
    instance = Instance(problem_from_dict(chosen.document))
    root, horizontal = TreeNode.root(make_policy(instance, chosen.strategy)), lies_down(instance)
    judge = Judge(solve_exactly(instance) if len(instance.names) <= _MOST_TESTS_JUDGED else None)
    shown = scene(root, Fitter(root, _ROOM, horizontal, judge).fill())
    judge.mark(root, shown)
    svg = inline_svg(to_dot(shown, chosen.strategy, horizontal=horizontal, room=_ROOM))
    encoded = base64.b64encode(svg.encode()).decode()
    return f'<img src="data:image/svg+xml;base64,{encoded}" alt="The top of its decision tree">'
