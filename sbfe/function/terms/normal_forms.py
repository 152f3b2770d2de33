"""The CNF and DNF that the `cdnf` utility is built on."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from oxidd.bdd import BDDFunction
from oxidd.util import DDMemoryError

from sbfe.formula.syntax import Const, Gate, IfElse, Node, NormalForms, as_literal, fold
from sbfe.function.diagram.bdd import BddBuilder, builder_for
from sbfe.model import budget, effort
from sbfe.model.errors import OutOfReach

MAX_PRIMES = 20_000
_MAX_SUBFUNCTIONS = 20_000
_MAX_PATHS = 100_000
_MAX_STORED = 2_500_000
_TOO_MANY = f"its normal forms are too large (the limit is {MAX_PRIMES:,} clauses or terms)"

Cube = int  # a set of literals: bit 2j + s says that test j has outcome s


class TooManyPrimes(OutOfReach):
    """The function itself fits, so another way to its utility may."""


@dataclass(frozen=True)
class Forms:
    """A clause is true once any of its literals holds; a term is true once all of them do."""

    clauses: tuple[Cube, ...]
    terms: tuple[Cube, ...]
    source: str  # "typed", "tree" or "primes"


def literals_of(cube: Cube) -> Iterator[tuple[int, int]]:
    """Each (test, outcome) of a clause or a term."""
    while cube:
        lowest = cube & -cube
        yield divmod(lowest.bit_length() - 1, 2)
        cube ^= lowest


def normal_forms(formula: Node, index: Mapping[str, int]) -> Forms:
    """A typed pair as typed, a typed decision tree by its paths, and anything else by its primes."""
    evens = ((1 << 2 * len(index)) - 1) // 3

    def flipped(cube: Cube) -> Cube:
        return (cube & evens) << 1 | (cube >> 1) & evens

    if isinstance(formula, NormalForms):
        source, clauses, terms = "typed", _typed(formula.cnf, "and", index), _typed(formula.dnf, "or", index)
    elif isinstance(formula, IfElse) and (paths := _tree_paths(formula, index)):
        source, clauses, terms = "tree", [flipped(path) for path in paths[0]], paths[1]
    else:
        with builder_for(formula, index, 5 * _MAX_SUBFUNCTIONS) as builder:
            to_0, terms = _primes(builder.build(formula), builder)
        source, clauses = "primes", [flipped(cube) for cube in to_0]
    return Forms(
        tuple(cube for cube in clauses if not cube & flipped(cube)),
        tuple(cube for cube in terms if not cube & flipped(cube)),
        source,
    )


def _cube(node: Node, index: Mapping[str, int]) -> Cube | None:
    literal = as_literal(node)
    return None if literal is None else 1 << (2 * index[literal[0]] + literal[1])


def _operands(node: Node, op: str) -> tuple[Node, ...]:
    return node.operands if isinstance(node, Gate) and node.op == op else (node,)


def _typed(form: Node, outer: str, index: Mapping[str, int]) -> list[Cube]:
    inner, absorbing = ("or", True) if outer == "and" else ("and", False)
    groups = [_operands(group, inner) for group in _operands(form, outer)]
    return [
        sum({_cube(literal, index) or 0 for literal in group})
        for group in groups
        if not any(isinstance(part, Const) and part.value == absorbing for part in group)
    ]


def _tree_paths(tree: IfElse, index: Mapping[str, int]) -> tuple[list[Cube], list[Cube]] | None:
    """The paths to 0 and to 1, if every condition is a literal and every leaf a literal or a constant."""
    Paths = tuple[list[Cube], list[Cube]] | None

    def combine(node: Node, below: list[Paths]) -> Paths:
        if isinstance(node, Const):
            return ([], [0]) if node.value else ([0], [])
        if literal := as_literal(node):
            bit = 2 * index[literal[0]]
            return [1 << (bit + (not literal[1]))], [1 << (bit + literal[1])]
        if not isinstance(node, IfElse) or not as_literal(node.condition):
            return None
        condition, then, otherwise = below
        if not (condition and then and otherwise):
            return None
        if sum(map(len, (*then, *otherwise))) > _MAX_PATHS:  # named gates can double them at each line
            return None
        (no,), (yes,) = condition
        to_0, to_1 = ([yes | p for p in then[end]] + [no | p for p in otherwise[end]] for end in (0, 1))
        return to_0, to_1

    return fold(tree, combine)


def _primes(function: BDDFunction, builder: BddBuilder) -> tuple[list[Cube], list[Cube]]:
    """The prime implicants of the function's negation, and its own."""
    builder.check_size(function, _MAX_SUBFUNCTIONS // 2)
    try:
        return _prime_implicants(~function, builder), _prime_implicants(function, builder)
    except DDMemoryError:
        raise TooManyPrimes(_TOO_MANY) from None


def _prime_implicants(function: BDDFunction, builder: BddBuilder) -> list[Cube]:
    """A prime either omits the top test, and is a prime of the cofactors' AND, or extends a cofactor's."""
    primes: dict[BDDFunction, frozenset[Cube]] = {builder.false: frozenset(), builder.true: frozenset([0])}
    stack, stored = [function], 0
    while stack:
        budget.check()
        top = stack.pop()
        if top in primes:
            continue
        test, low, high = builder.split(top)
        both = low & high
        if missing := [part for part in (low, high, both) if part not in primes]:
            stack += [top, *missing]
            continue
        shared, if_0, if_1 = primes[both], 1 << 2 * test, 2 << 2 * test
        found = primes[top] = shared.union(
            [cube | if_0 for cube in primes[low] - shared], [cube | if_1 for cube in primes[high] - shared]
        )
        stored += len(found)
        effort.spend(1e-5 + len(found) * 2e-7)
        if len(found) > MAX_PRIMES or stored > _MAX_STORED or len(primes) > _MAX_SUBFUNCTIONS:
            raise TooManyPrimes(_TOO_MANY)
    return sorted(primes[function])
