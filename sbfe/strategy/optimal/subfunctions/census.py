"""Lists the distinct subfunctions of some BDDs, from the bottom variable up, in whole arrays.

Cut the BDDs above a variable. A restriction of the variables below turns each node on the cut into some
function, and two restrictions are alike when they do the same to every node there. Each class of them,
with each choice for the next variable up, gives a class on the next cut. On the top cut, which is the
roots, the classes are the subfunctions.

A variable here stands for a group of m siblings, tested in a fixed order. Its choices are that all have
missed, that one has hit, and that it is open after 0 to m - 1 misses.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from sbfe.model import budget
from sbfe.model.arrays import Ints
from sbfe.model.errors import OutOfReach

Numbers = NDArray[np.int32]
MISSED, HIT, OPEN = 0, 1, 2
_LEAST_GROWTH = 1.4  # for each further group; a list that will pass its limit even so is given up at once
_CELLS_A_STATE = 4  # This keeps the working arrays smaller than the final table.
_BATCH = 16_384  # The children of so many states fit in the processor's cache.


@dataclass(frozen=True)
class Layer:
    """For each node on the cut above a group, the places on the cut below that it leads to."""

    siblings: int
    if_missed: list[int]
    if_hit: list[int]


@dataclass(frozen=True)
class Census:
    """Groups are in order from the bottom."""

    classes: list[Numbers]  # for each group, by its choice and the class below: the class above
    after: Numbers  # by state, group, and miss or hit: the next state, itself if the group cannot matter
    misses: NDArray[np.int16]  # by state and group, where the group matters


def take_census(layers: list[Layer], max_states: float) -> Census:
    """The cut below the first layer is the two constants."""
    functions = np.array([[0], [1]], np.int32)  # by node on the cut and class: a number for the function
    classes, examples = [], []
    for done, layer in enumerate(layers):
        count = functions.shape[1]
        expected = count * _LEAST_GROWTH ** min(len(layers) - done, 200)
        if (
            expected > max_states
            or count * len(layer.if_hit) * (layer.siblings + 1) > _CELLS_A_STATE * max_states
        ):
            raise OutOfReach(f"testing can leave more than {max_states:,.0f} different formulas")
        budget.check(0.3 * count / expected)
        functions, by_choice, example = _step_up(functions, layer)
        classes.append(by_choice)
        examples.append(example)
    states = functions.shape[1]
    budget.require(
        f"trying {states:,} formulas that testing can leave",
        seconds=states * len(layers) * 2e-8,
        memory=states * (20 * len(layers) + 40),
    )
    return Census(classes, *_transitions(classes, examples))


def _step_up(functions: Numbers, layer: Layer) -> tuple[Numbers, Numbers, Ints]:
    """The functions on the cut above, the class of each (choice, class below), and a pair for each class."""
    missed, hit, count = functions[layer.if_missed], functions[layer.if_hit], functions.shape[1]
    closed = np.concatenate([missed, hit], axis=1)
    closed_class, closed_example = _distinct_columns(closed)
    depends = missed != hit
    matters = np.flatnonzero(depends.any(axis=0))
    # Where the group matters, each open choice is a class of its own. Elsewhere all choices are alike.
    by_choice = np.empty((OPEN + layer.siblings, count), np.int32)
    by_choice[:OPEN], by_choice[OPEN:] = closed_class.reshape(OPEN, count), closed_class[:count]
    misses = np.arange(layer.siblings, dtype=np.int32)[:, None]
    by_choice[OPEN:, matters] = len(closed_example) + misses * len(matters) + np.arange(len(matters))
    # A function that depends on the group is named by its two sides and the misses so far.
    pairs = np.zeros_like(missed)
    pairs[depends] = _distinct_columns(np.stack([missed[depends], hit[depends]]))[0]
    fresh = (functions.max() + 1 + pairs * layer.siblings)[:, matters]
    opened = np.where(depends[:, None, matters], fresh[:, None] + misses, missed[:, None, matters])
    above = np.concatenate([closed[:, closed_example], opened.reshape(len(missed), -1)], axis=1)
    return above, by_choice, np.concatenate([closed_example, ((OPEN + misses) * count + matters).ravel()])


def _distinct_columns(columns: Numbers) -> tuple[Ints, Ints]:
    """A number for each column, the same for equal ones, and for each number one column that has it."""
    base = int(columns.max(initial=0)) + 1
    codes, bound = np.zeros(columns.shape[1], np.int64), 1
    for row in columns:
        budget.check()
        if bound * base >= 1 << 62:
            codes, bound = np.unique(codes, return_inverse=True)[1], len(codes)
        codes, bound = codes * base + row, bound * base
    distinct, numbers = np.unique(codes, return_inverse=True)
    examples = np.empty(len(distinct), np.int64)
    examples[numbers] = np.arange(len(numbers))
    return numbers, examples


def _transitions(classes: list[Numbers], examples: list[Ints]) -> tuple[Numbers, NDArray[np.int16]]:
    """A test in a lower group changes the class below, and a test in the top group changes the choice."""
    after, misses = np.zeros((1, 0, 2), np.int32), np.zeros((1, 0), np.int16)
    work, done = sum(len(example) * (at + 1) for at, example in enumerate(examples)), 0
    for group, (by_choice, example) in enumerate(zip(classes, examples, strict=True)):
        after_below, misses_below = after, misses
        after, misses = (
            np.empty((len(example), group + 1, 2), np.int32),
            np.empty((len(example), group + 1), np.int16),
        )
        choices = np.arange(len(by_choice))
        if_miss = np.where(choices < OPEN, choices, (choices + 1) % len(choices))
        if_hit = np.where(choices < OPEN, choices, HIT)
        for at in range(0, len(example), _BATCH):
            budget.check(0.3 + 0.3 * (done + at * (group + 1)) / work)
            batch = slice(at, at + _BATCH)
            choice, below = np.divmod(example[batch], by_choice.shape[1])
            lower = after_below.take(below, axis=0) + (choice * by_choice.shape[1])[:, None, None]
            after[batch, :group], misses[batch, :group] = (
                by_choice.take(lower),
                misses_below.take(below, axis=0),
            )
            after[batch, group, MISSED] = by_choice[if_miss[choice], below]
            after[batch, group, HIT] = by_choice[if_hit[choice], below]
            misses[batch, group] = np.maximum(choice - OPEN, 0)
        done += len(example) * (group + 1)
    return after, misses
