import pytest

from gcpredict.structures import smiles
from gcpredict.structures.names import long_tail, opsin


@pytest.fixture(autouse=True)
def nothing_remembered():
    """What a name meant depends on the extras, which these tests take away."""
    smiles._named.cache_clear()
    opsin._reading.cache_clear()
    yield
    smiles._named.cache_clear()
    opsin._reading.cache_clear()


@pytest.fixture
def no_opsin(monkeypatch):
    monkeypatch.setattr(opsin, "_command", tuple)


@pytest.fixture
def no_extras(monkeypatch, no_opsin):
    monkeypatch.setattr(long_tail, "_paths", tuple)


@pytest.fixture
def with_opsin():
    if not opsin.is_installed():
        pytest.skip("needs Java and the opsin extra")
