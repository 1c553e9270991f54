"""Systematic names that no table has."""

import multiprocessing
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import pytest
from rdkit import Chem

import gcpredict
from gcpredict.structures.molecule import read_molecule
from gcpredict.structures.names import long_tail, opsin

pytestmark = pytest.mark.usefixtures("with_opsin")
ALKANES = {"methane": "C", "xyz": "", "propane": "CCC", "ethane": "CC"}


@pytest.fixture(autouse=True)
def without_the_long_tail(monkeypatch):
    monkeypatch.setattr(long_tail, "_paths", tuple)


@pytest.mark.parametrize(
    ("name", "smiles"),
    [
        ("5-ethyl-2-fluorononan-3-ol, 99%", "CCCCC(CC)CC(O)C(C)F"),
        ("(Z)-7-fluorohept-3-ene", "CC/C=C\\CCCF"),
        ("γ-fluorobutyric acid", "FCCCC(=O)O"),
        ("1-(5-fluoropentyl)pyridinium tetrazolide", "FCCCCC[n+]1ccccc1.c1nn[n-]n1"),
    ],
)
def test_a_systematic_name_is_read(name, smiles):
    assert read_molecule(name).canonical_smiles == read_molecule(smiles).canonical_smiles


@pytest.mark.parametrize(
    "name",
    [
        "difluorotridecane",  # it would guess the places
        "polyethylene",
        "diisotridecyl adipate",
        "pentylene glycol",
        "chlorovinyldipropylsilane",  # it would put the chlorine on the vinyl
        "crotonyl alcohol",
        "1-pentyl-3-methylimidazolium DL-glutamate",  # it would take two cations
        "ethanolamine acetate",  # a salt, which it reads as the ester
        "tridecyl sulfate",  # an anion
        "1-butyl-3-methylimidazolium 5-propyltriazolide",
    ],
)
def test_a_doubtful_reading_is_not_believed(name):
    with pytest.raises(gcpredict.StructureError):
        read_molecule(name)


def alkane(name):
    return Chem.CanonSmiles(opsin._pool.read(name).smiles)  # not from memory


def test_each_thread_gets_its_own_answer():
    with ThreadPoolExecutor(4) as threads:
        assert list(threads.map(alkane, [*ALKANES] * 20)) == [*ALKANES.values()] * 20


def test_a_line_break_in_a_name_does_not_shift_the_answers():
    opsin.read("methane\npropane")
    assert alkane("ethane") == "CC"


@pytest.mark.skipif(sys.platform != "linux", reason="forks")
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_forked_worker_has_a_parser_of_its_own():
    alkane("methane")
    child = multiprocessing.get_context("fork").Process(
        target=lambda: sys.exit(alkane("propane") != "CCC")
    )
    child.start()
    assert {alkane("ethane") for _ in range(200)} == {"CC"}
    child.join()
    assert child.exitcode == 0


def test_a_parser_that_dies_is_reported_and_started_again(monkeypatch):
    opsin._pool.stop()
    with monkeypatch.context() as patch:
        patch.setattr(opsin, "_command", lambda: (sys.executable, "-c", "pass"))
        with pytest.raises(gcpredict.UnsupportedError, match="java -version"):
            opsin.read("ethane")
    assert alkane("ethane") == "CC"


@pytest.mark.parametrize("text", ["at room temperature", "at org.example.Main.run(Main.java:1)"])
def test_text_like_a_line_of_a_stack_trace_is_just_unknown(text):
    with pytest.raises(gcpredict.StructureError, match="neither a known name"):
        read_molecule(text)


@pytest.mark.parametrize("name", ["trictane", "nonaliane"])  # 300 and 9,000 carbon atoms
def test_a_name_that_is_read_as_too_large_a_structure_says_so(name):
    with pytest.raises(gcpredict.StructureError) as raised:
        read_molecule(name)
    assert raised.value.code == "too_large"


STALLING_PARSER = """
import sys
for line in sys.stdin:
    if line == "stall\\n":
        open(sys.argv[1], "a").write("x")
        sys.stdin.readline()
    print("\\tat a.Frame(Frame.java:1)\\nC\\t" + line, end="", flush=True)
"""


@pytest.fixture
def stalls(monkeypatch, tmp_path):
    """A parser that never answers 'stall', and the file in which it counts those."""
    counted = tmp_path / "stalls"
    command = (sys.executable, "-c", STALLING_PARSER, str(counted))
    monkeypatch.setattr(opsin, "_command", lambda: command)
    monkeypatch.setattr(opsin, "_pool", opsin._Pool())
    yield counted
    opsin._pool.stop()


def test_a_name_that_stalls_is_given_up_once_with_that_reason(stalls, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(opsin, "_SECONDS_FOR_A_NAME", 0.5)
        for _ in range(2):
            with pytest.raises(gcpredict.UnsupportedError, match="did not finish"):
                opsin.read("stall")
    assert stalls.read_text() == "x"
    assert opsin.read("methane").smiles == "C"


def test_a_name_that_stalls_holds_up_no_other(stalls, monkeypatch):
    monkeypatch.setattr(opsin, "_SECONDS_FOR_A_NAME", 30)
    with ThreadPoolExecutor(1) as threads:
        stalled = threads.submit(opsin.read, "stall")
        while not (stalls.exists() or stalled.done()):
            time.sleep(0.01)
        assert opsin.read("methane").smiles == "C"
        assert not stalled.done()
        opsin._pool.stop()
