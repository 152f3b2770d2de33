"""Ways to make a small problem take the paths of a large one, and to share or shorten the Lab's work."""

import pytest

from sbfe.api.sweep import sweep
from sbfe.function import choose
from sbfe.function.circuit import build, modular
from sbfe.function.diagram import bdd
from sbfe.function.terms import primes, tree
from sbfe.lab import anneal


def forget_circuits():
    build._built.cache_clear()


@pytest.fixture
def no_flat_diagrams(monkeypatch):
    def refuse(*_):
        raise choose.TooManyNodes

    monkeypatch.setattr(choose, "diagram_of", refuse)


@pytest.fixture
def no_diagrams(monkeypatch, no_flat_diagrams):
    monkeypatch.setattr(modular, "_MOST_NODES", 0)
    forget_circuits()
    yield
    forget_circuits()


@pytest.fixture
def no_large_sums(monkeypatch):
    """A sum with too large a diagram is given up after a tenth of the usual work."""
    monkeypatch.setattr(bdd, "_MOST_SUM_NODES", bdd._MOST_SUM_NODES // 10)


@pytest.fixture
def no_tree_paths(monkeypatch):
    for module in (tree, build):
        monkeypatch.setattr(module, "MOST_FOLLOWED", 0)


@pytest.fixture
def no_listed_primes(monkeypatch):
    monkeypatch.setattr(primes, "MAX_PRIMES", -1)


@pytest.fixture
def short_climbs(monkeypatch):
    """For tests that need a search's result, but not its best one."""
    full = anneal._effort
    monkeypatch.setattr(anneal, "_effort", lambda space: tuple(max(4, part // 3) for part in full(space)))


@pytest.fixture(scope="session")
def default_sweep(tmp_path_factory):
    return sweep(tmp_path_factory.mktemp("default") / "sweep.csv", jobs=1)
