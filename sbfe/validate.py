"""Checks that a well-formed problem also makes sense for its kind."""

from collections.abc import Mapping, Sequence

from sbfe import budget
from sbfe.boolean.bdd import diagram_of
from sbfe.boolean.linear import as_inequality, linear_form
from sbfe.errors import InputError, OutOfReach
from sbfe.files.numbers import write_number
from sbfe.formula.syntax import Compare, Gate, NormalForms, Parsed, variables_of
from sbfe.variable import Variable


def check_meaning(kind: str, parsed: Parsed, variables: Sequence[Variable]) -> None:
    index = {variable.name: test for test, variable in enumerate(variables)}
    if kind == "cover":
        _check_cover(variables)
    elif kind == "custom" and not variables:
        raise InputError("A custom problem needs tests. Name them in costs, probabilities or states.")
    elif kind != "custom" and (stray := next((v.name for v in variables if v.states), None)):
        raise InputError(
            f'"{stray}" has states, which only a cover uses. Give it a p, or set the kind to cover.'
        )
    if kind == "knapsack":
        _check_knapsack(parsed, index)
    for line in parsed.lines:
        if isinstance(line.body, NormalForms):
            _check_pair(line.body, index)


def _check_pair(pair: NormalForms, index: Mapping[str, int]) -> None:
    try:
        with budget.limited(10):
            differing = diagram_of(Gate("xor", (pair.cnf, pair.dnf)), index)
    except OutOfReach as error:
        raise InputError(
            f"The cnf: and dnf: lines cannot be compared: {error}. Type a smaller pair."
        ) from None
    if differing.value is not False:
        witness = differing.witness()
        example = ", ".join(f"{name} = {witness.get(index[name], 0)}" for name in variables_of(pair))
        raise InputError(
            f"The cnf: and dnf: lines must be one function, but they differ on {example or 'every input'}. "
            "Correct one of them."
        )


def _check_knapsack(parsed: Parsed, index: Mapping[str, int]) -> None:
    body = parsed.lines[0].body
    threshold = as_inequality(body, index)
    if threshold is None or len(parsed.lines) > 1:
        raise InputError(
            "A knapsack is one inequality, such as 6a + 2b + 8c >= 9. Rewrite the formula that way."
        )
    names = list(index)
    if negative := [names[test] for test, weight in threshold.terms if weight < 0]:
        raise InputError(
            f'"{negative[0]}" counts against the target. A knapsack needs values of 0 or more that add up to '
            "at least a target, as in 6a + 2b >= 7."
        )
    if threshold.value is False:
        left = linear_form(body.left, index) if isinstance(body, Compare) and body.op in (">=", ">") else None
        total = f" come to {write_number(left.constant + sum(left.weights.values()))} and" if left else ""
        raise InputError(
            f"The target is out of reach: all the items together{total} fall short. "
            "Lower the target or add an item."
        )


def _check_cover(items: Sequence[Variable]) -> None:
    if not items:
        raise InputError("A cover needs at least one item. Add one, with the elements that it covers.")
    certain: set[str] = set()
    for item in items:
        if not item.states:
            raise InputError(f'Item "{item.name}" has no states. Give each a probability and what it covers.')
        certain |= set.intersection(*(set(state.covers) for state in item.states if state.p))
    for element in (e for item in items for state in item.states for e in state.covers):
        if element not in certain:
            raise InputError(
                f'The element "{element}" may stay uncovered: no item covers it in all of its states. '
                "Add an item that always does."
            )
