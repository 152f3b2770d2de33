"""Ways to make a small problem take the paths of a large one."""

import pytest

from sbfe.function.circuit import modular
from sbfe.kinds import evaluate


@pytest.fixture
def no_flat_diagrams(monkeypatch):
    def refuse(*_):
        raise evaluate.TooManyNodes

    monkeypatch.setattr(evaluate, "diagram_of", refuse)


@pytest.fixture
def no_diagrams(monkeypatch, no_flat_diagrams):
    monkeypatch.setattr(modular, "_MOST_NODES", 0)
    modular._modular_diagram.cache_clear()
    yield
    modular._modular_diagram.cache_clear()
