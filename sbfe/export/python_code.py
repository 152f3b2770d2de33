"""A strategy as a Python function that needs nothing else. Users' text only ever appears in literals."""

from collections.abc import Iterator

from sbfe.analysis.tree import TreeNode
from sbfe.export.conditions import PYTHON
from sbfe.export.plan_diagram import PlanNode, plan_diagram
from sbfe.function.measurement.scale import Scale
from sbfe.problem.instance import Instance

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
    if (plan := plan_diagram(root)).size <= _MOST_NESTED_TESTS:
        return head + "".join(f"{line}\n" for line in _nested(plan, instance, "    "))
    readers = "".join(_reader(instance.names[test], scale) for test, scale in instance.kind.scales.items())
    return (
        head
        + _WALK.format(readers=readers and f"\n{readers}")
        + "".join(f"    {step!a},\n" for step in _steps(plan, instance))
        + "]\n"
    )


def _reader(name: str, scale: Scale) -> str:
    """It raises ValueError for a value that the plan does not know."""
    conditions = (PYTHON.condition("value", scale, [outcome]) or "True" for outcome in range(scale.arity))
    return f"    {name!a}: lambda value: [{', '.join(conditions)}].index(True),\n"


def _nested(node: PlanNode, instance: Instance, indent: str) -> Iterator[str]:
    if node.test is None:
        yield f"{indent}return {node.result!a}"
        return
    call, ((_, first), *others) = f"test({instance.names[node.test]!a})", node.branches
    if scale := instance.kind.scales.get(node.test):
        yield f"{indent}value = {call}"
        if unlisted := PYTHON.unlisted("value", scale):
            yield f"{indent}if {unlisted}:"
            yield f'{indent}    raise ValueError("not listed", {instance.names[node.test]!a}, value)'
    elif not others:
        yield f"{indent}{call}"
    elif instance.arities[node.test] > 2:
        yield f"{indent}state = {call}"
    for outcomes, child in others:
        plain = call if instance.arities[node.test] == 2 else " or ".join(f"state == {s}" for s in outcomes)
        yield f"{indent}if {PYTHON.condition('value', scale, outcomes) if scale else plain}:"
        yield from _nested(child, instance, indent + "    ")
    yield from _nested(first, instance, indent)


def _steps(plan: PlanNode, instance: Instance) -> Iterator[object]:
    nodes, numbers = [plan], {plan: 0}
    for node in nodes:
        for _, child in node.branches:
            if numbers.setdefault(child, len(nodes)) == len(nodes):
                nodes.append(child)
        following = {outcome: numbers[child] for outcomes, child in node.branches for outcome in outcomes}
        yield node.result if node.test is None else (instance.names[node.test], following)
