"""Beat the algorithm: a tree that the user builds one test at a time."""

import math
from itertools import islice
from typing import NamedTuple

from sbfe.analysis.tree import MOST_TESTS_DRAWN, Path, TreeNode, likeliest_first
from sbfe.problem.instance import Instance
from sbfe.strategy.hand_built import HandBuilt
from sbfe.strategy.machinery.policy import Policy


class Move(NamedTuple):
    """Tests go by name, so that a move still stands after the problem has been edited."""

    choices: dict[tuple[tuple[str, int], ...], str]  # the test to make, after these tests and outcomes
    by_optimum: bool = False


class Game:
    """`moves` is kept up to date in place. One that does not fit the instance stays there, out of play."""

    def __init__(self, instance: Instance, moves: list[Move] | None = None) -> None:
        self.instance = instance
        self.hints: dict[Path, int] = {}  # how many were asked for at each node
        self.moves = [] if moves is None else moves
        self._rebuild()

    def _rebuild(self) -> None:
        named = {seen: (name, n) for n, move in enumerate(self.moves) for seen, name in move.choices.items()}
        self._choices: dict[Path, int] = {}
        self._in_play: set[int] = set()
        self.root = TreeNode.root(HandBuilt(self.instance, self._choices))
        self._tests: list[TreeNode] = []
        self.open: list[TreeNode] = []
        waiting = [self.root]
        while waiting:
            node = waiting.pop()
            name, number = named.get(self._seen_by_name(node.path), ("", 0))
            if node.question.settled:
                continue
            if name not in self.instance.index:
                self.open.append(node)
                continue
            self._choices[node.path] = self.instance.index[name]
            self._in_play.add(number)
            self._tests.append(node)
            waiting += reversed(node.children)

    def _seen_by_name(self, path: Path) -> tuple[tuple[str, int], ...]:
        return tuple((self.instance.names[self._choices[path[:n]]], s) for n, s in enumerate(path))

    def _play(self, choices: dict[Path, int], by_optimum: bool = False) -> None:
        self._choices |= choices
        named = {self._seen_by_name(path): self.instance.names[test] for path, test in choices.items()}
        self.moves.append(Move(named, by_optimum))
        self._rebuild()

    @property
    def started(self) -> bool:
        return bool(self._in_play)

    @property
    def helped(self) -> bool:
        """Whether the optimum made some of the choices."""
        return any(self.moves[number].by_optimum for number in self._in_play)

    @property
    def cost(self) -> float:
        """The expected cost of the tests chosen so far."""
        return math.fsum(node.reach * self.instance.costs[node.test] for node in self._tests)

    def choose(self, path: Path, test: int) -> None:
        if any(node.path == path for node in self.open):  # a double click must not choose twice
            self._play({path: test})

    def finish_with(self, optimal: Policy[tuple[int, ...]]) -> None:
        """Let the optimum fill the open nodes, as one move, while the tree stays small enough to draw."""
        move: dict[Path, int] = {}
        for node in self.open:
            start = TreeNode(optimal, node.seen, node.question, node.seen, node.path)
            room = max(0, MOST_TESTS_DRAWN - len(self._choices) - len(move))
            move |= {n.path: n.test for n in islice(likeliest_first(start), room) if n.test is not None}
        self._play(move, by_optimum=True)

    def undo(self) -> None:
        del self.moves[max(self._in_play, default=0) :]
        self._rebuild()

    def restart(self) -> None:
        self.moves[:], self.hints = [], {}
        self._rebuild()
