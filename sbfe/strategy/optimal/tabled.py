"""A solver that fills a table, keeps what is small enough, and solves what it lacks again on demand."""

from abc import abstractmethod
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from sbfe.model import budget
from sbfe.model.assignment import PartialAssignment, with_outcome
from sbfe.model.errors import OutOfReach
from sbfe.problem.instance import Instance
from sbfe.strategy.machinery.policy import TIE
from sbfe.strategy.optimal.digest import Digest
from sbfe.strategy.optimal.solver import Solver
from sbfe.strategy.optimal.table import ValueTable

MAX_KEPT_BYTES = 16_000_000  # A solver is sent from a worker to a page, and kept in a shared cache.
_MAX_RECENT_BYTES = 48_000_000  # This holds the whole table for 14 yes-or-no tests.
_MAX_RECENT = 32  # Each look-up tries them all in turn.


@contextmanager
def within_memory() -> Iterator[None]:
    try:
        yield
    except MemoryError:
        raise OutOfReach(f"the exact optimum needs more memory {budget.SHORT_OF_MEMORY}") from None


class Tabled(Solver):
    def __init__(self, instance: Instance) -> None:
        super().__init__(instance)
        self.kept = self._solve(instance.nothing_seen, MAX_KEPT_BYTES)
        self._recent: tuple[ValueTable | Digest, ...] = ()  # replaced whole, so threads need no lock

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "_recent": ()}

    @property
    def nbytes(self) -> int:
        return super().nbytes + sum(source.nbytes for source in (self.kept, *self._recent))

    @abstractmethod
    def fill(self, root: PartialAssignment) -> ValueTable:
        """Solve the problem that is left after `root`."""

    def value(self, seen: PartialAssignment) -> float:
        value = self._known(seen)
        if value is None:
            value = self._solve_rest(seen).value(seen)
        assert value is not None
        return value

    def cost_to_go(self, seen: PartialAssignment, test: int) -> float:
        children = (with_outcome(seen, test, outcome) for outcome, _ in self.instance.outcomes[test])
        if any(self._known(child) is None for child in children) and seen != self.kept.root:
            self._table_with(seen)  # one table serves all the tests from here
        return super().cost_to_go(seen, test)

    def best(self, seen: PartialAssignment) -> int | None:
        for source in (self.kept, *self._recent):
            if isinstance(source, Digest) and (step := source.planned(seen)):
                test, value = step
                # A plan can hold a test that does not matter only if its cost is lost in a tie.
                if self.instance.costs[test] > 2 * TIE * value or test in self.relevant(seen):
                    return test
        tests = self.relevant(seen)
        if len(tests) < 2:
            return tests[0] if tests else None
        table = self._table_with(seen)
        if table is None:
            return super().best(seen)
        options = table.options(seen)
        least = min(options[test] for test in tests if test in options)
        return next(test for test in tests if test in options and options[test] <= least * (1 + TIE))

    def _known(self, seen: PartialAssignment) -> float | None:
        for source in (self.kept, *self._recent):
            if (value := source.value(seen)) is not None:
                return value
        return None if any(self.instance.costs[test] for test in self.relevant(seen)) else 0.0

    def _table_with(self, seen: PartialAssignment) -> ValueTable | None:
        """A whole table that has `seen`, unless it would be too large to keep."""
        sources = (self.kept, *self._recent)
        for source in sources:
            if isinstance(source, ValueTable) and source.value(seen) is not None:
                return source
        if any(source.root == seen for source in sources):
            return None
        source = self._solve_rest(seen)
        return source if isinstance(source, ValueTable) else None

    def _solve_rest(self, seen: PartialAssignment) -> ValueTable | Digest:
        recent = [self._solve(seen, _MAX_RECENT_BYTES), *self._recent[: _MAX_RECENT - 1]]
        while len(recent) > 1 and sum(source.nbytes for source in recent) > _MAX_RECENT_BYTES:
            recent.pop()
        self._recent = tuple(recent)
        return recent[0]

    def _solve(self, root: PartialAssignment, max_bytes: int) -> ValueTable | Digest:
        budget.check()
        with within_memory():
            table = self.fill(root)
            if table.nbytes > max_bytes:
                return Digest(table)
        table.shrink()
        return table
