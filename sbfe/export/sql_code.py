"""A strategy as one SQL CASE expression, which reads a column only when it is needed."""

from collections.abc import Iterator

from sbfe.analysis.tree import TreeNode
from sbfe.export.conditions import SQL
from sbfe.export.plan_diagram import TOO_LARGE, PlanNode, plan_diagram
from sbfe.kinds.base import Kind
from sbfe.model.errors import OutOfReach

_MOST_TESTS = 20_000  # A CASE cannot name a subtree to use it again, and this is a few megabytes of SQL.


def sql_code(root: TreeNode) -> str:
    """It gives 1, 0 or a named answer; and NULL when a column that it reads is NULL."""
    if not (kind := root.policy.instance.kind).one_rule:
        raise OutOfReach("a CASE expression gives the value of one formula")
    if (plan := plan_diagram(root)).test is None:
        return f"CASE WHEN 1 = 1 THEN {_answer(plan)} END\n"
    if plan.size > _MOST_TESTS:
        raise OutOfReach(TOO_LARGE)
    return "\n".join(["CASE", *_cases(plan, kind, "  "), "END\n"])


def _cases(node: PlanNode, kind: Kind, indent: str) -> Iterator[str]:
    """The largest branch goes on in the same CASE, so the nesting stays within what databases parse."""
    while (test := node.test) is not None:
        column, scale = '"' + kind.names[test].replace('"', '""') + '"', kind.scales.get(test)
        unknown = filter(None, [f"{column} IS NULL", SQL.unlisted(column, scale)])
        yield f"{indent}WHEN {' OR '.join(unknown)} THEN NULL"
        *others, (_, node) = sorted(node.branches, key=lambda branch: branch[1].size)
        for outcomes, child in others:
            condition = SQL.condition(column, scale, outcomes) if scale else "NOT " * (0 in outcomes) + column
            if child.test is None:
                yield f"{indent}WHEN {condition} THEN {_answer(child)}"
            else:
                yield from [
                    f"{indent}WHEN {condition} THEN CASE",
                    *_cases(child, kind, indent + "  "),
                    f"{indent}END",
                ]
    yield f"{indent}ELSE {_answer(node)}"


def _answer(leaf: PlanNode) -> str:
    return SQL.literal(leaf.result) if isinstance(leaf.result, str) else str(int(leaf.result is True))
