"""A strategy as a Python function that needs nothing else. Users' text only ever appears in literals."""

from collections.abc import Hashable, Iterator

from sbfe.analysis.tree import TreeNode
from sbfe.export.conditions import PYTHON
from sbfe.function.measurement.scale import Scale
from sbfe.model import budget
from sbfe.model.errors import OutOfReach

_MOST_STATES = 50_000
_MOST_NESTED_TESTS = 60  # also keeps within Python's limit of 100 indents

_HEAD = '''"""{title}, written out by sbfe."""

FORMULA = {formula!a}
COSTS = {costs!a}


def evaluate(test):
    """Call test(name) for just the outcomes that are needed, and return the result."""
'''
_WALK = """    step = STEPS[0]
    while isinstance(step, tuple):
        name, following = step
        step = STEPS[following[OUTCOME_OF.get(name, int)(test(name))]]
    return step


OUTCOME_OF = {{{readers}}}

# Each is a result, or a test and the step that follows each of its outcomes.
STEPS = [
"""


def python_code(root: TreeNode, title: str) -> str:
    """Nested ifs while they can be read, and a table of steps beyond that."""
    instance = root.policy.instance
    costs = dict(zip(instance.names, instance.costs.tolist(), strict=True))
    head = _HEAD.format(title=title, formula=instance.problem.formula, costs=costs)
    if _is_small(root):
        return head + "".join(f"{line}\n" for line in _nested(root, "    "))
    readers = "".join(_reader(instance.names[test], scale) for test, scale in instance.kind.scales.items())
    return (
        head
        + _WALK.format(readers=readers and f"\n{readers}")
        + "".join(f"    {step!a},\n" for step in _steps(root))
        + "]\n"
    )


def _reader(name: str, scale: Scale) -> str:
    """It raises ValueError for a value that the plan does not know."""
    conditions = (PYTHON.condition("value", scale, outcome) or "True" for outcome in range(scale.arity))
    return f"    {name!a}: lambda value: [{', '.join(conditions)}].index(True),\n"


def _branches(node: TreeNode) -> list[TreeNode]:
    """A formula is evaluated on every input, even one that was given probability 0."""
    admissible = node.policy.instance.kind.admissible
    return [] if node.test is None else [node.child(outcome) for outcome in admissible(node.test)]


def _is_small(root: TreeNode) -> bool:
    nodes = [root]
    for node in nodes:
        nodes += [child for child in _branches(node) if child.test is not None]
        if len(nodes) > _MOST_NESTED_TESTS:
            return False
    return True


def _nested(node: TreeNode, indent: str) -> Iterator[str]:
    if node.test is None:
        yield f"{indent}return {node.result!a}"
        return
    instance = node.policy.instance
    call, (first, *others) = f"test({instance.names[node.test]!a})", _branches(node)
    if scale := instance.kind.scales.get(node.test):
        yield f"{indent}value = {call}"
        if unlisted := PYTHON.unlisted("value", scale):
            yield f"{indent}if {unlisted}:"
            yield f'{indent}    raise ValueError("not listed", {instance.names[node.test]!a}, value)'
    elif not others:
        yield f"{indent}{call}"
    elif instance.arities[node.test] > 2:
        yield f"{indent}state = {call}"
    for child in others:
        plain = call if instance.arities[node.test] == 2 else f"state == {child.path[-1]}"
        yield f"{indent}if {PYTHON.condition('value', scale, child.path[-1]) if scale else plain}:"
        yield from _nested(child, indent + "    ")
    yield from _nested(first, indent)


def _steps(root: TreeNode) -> Iterator[object]:
    instance = root.policy.instance
    nodes = [root]
    numbers: dict[Hashable, int] = {}

    def number(node: TreeNode) -> int:
        # Where the result lists the tests made, no two paths end alike.
        mergeable = instance.kind.answer_is_of_input
        key = (node.policy.key(node.state), node.question) if mergeable else node.path
        if key not in numbers:
            numbers[key] = len(nodes)
            nodes.append(node)
        return numbers[key]

    for node in nodes:
        budget.check()
        if len(nodes) > _MOST_STATES // (1 + len(instance.names) // 100):
            raise OutOfReach("the tree is too large to write out whole; sbfe.run can follow it step by step")
        if node.test is None:
            yield node.result
        else:
            yield instance.names[node.test], {child.path[-1]: number(child) for child in _branches(node)}
