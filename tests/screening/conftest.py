import pytest

from gcpredict.screening import chunks


@pytest.fixture
def small_chunks(monkeypatch):
    monkeypatch.setattr(chunks, "_RECORDS_AT_ONCE", 20)


@pytest.fixture
def compounds(tmp_path, small_chunks):
    """A file of 12 chunks, with values, warnings and errors."""
    ends = ("", "O", "N", "Cl", "C#N", "C(=O)O", "c1ccccc1", "1", "[Sn]", "OC")
    lines = [f"{n:03},{'C' * (1 + n // 10)}{ends[n % 10]}\n" for n in range(240)]
    path = tmp_path / "compounds.csv"
    path.write_text("id,smiles\n" + "".join(lines))
    return path
