"""The library runs in its user's process, and leaves that as it found it."""

import re
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]

# In a fresh process, since the import is on trial too.
WATCHED = """
import gc, signal, sys, threading
import numpy as np
from rdkit import Chem, rdBase
from rdkit.Chem import Descriptors, rdMolDescriptors

def rdkit_state():
    modules = [rdBase, Chem, Chem.rdchem, Chem.rdmolops, Descriptors, rdMolDescriptors]
    classes = [each for m in modules for each in vars(m).values() if isinstance(each, type)]
    return {(each, name): id(v) for each in modules + classes for name, v in vars(each).items()}

def settings():
    return (
        gc.isenabled(), gc.get_threshold(), gc.get_freeze_count(), rdBase.LogStatus(),
        Chem.GetUseLegacyStereoPerception(), signal.getsignal(signal.SIGINT), np.geterr(),
    )

switched = []
def noting(name):
    return lambda *_: switched.append((name, sys._getframe(1).f_globals["__name__"]))
for name in ("enable", "disable", "freeze", "unfreeze", "set_threshold"):
    setattr(gc, name, noting(name))
before, attributes = settings(), rdkit_state()

import gcpredict
gcpredict.predict("CCO")
gcpredict.density("c1ccccc1", [290, 300])
gcpredict.screen(["C1CCCCC1", "CCn1cc[n+](C)c1.[Cl-]", "C[C@H](O)CC", "C1CC", "[Cs]"])
assert threading.active_count() == 1

from fastapi.testclient import TestClient
from gcpredict.api.app import create_app
with TestClient(create_app()) as client:
    assert client.post("/v1/predict", json={"smiles": "CCO"}).status_code == 200

assert not [each for each in switched if each[1].startswith("gcpredict")], switched
assert settings() == before
now = rdkit_state()
assert not [key for key in attributes if now[key] != attributes[key]]
assert not [key for key in now if key not in attributes and isinstance(key[0], type)]
"""


def test_using_the_library_changes_neither_rdkit_nor_the_collector():
    run = subprocess.run([sys.executable, "-c", WATCHED], capture_output=True, text=True)
    assert run.returncode == 0, run.stderr


def sources_with(pattern):
    files = [path for name in ("gcpredict", "db", "api") for path in (ROOT / name).rglob("*.py")]
    assert len(files) > 100
    found = (path for path in files if re.search(pattern, path.read_text("utf-8")))
    return {path.relative_to(ROOT).as_posix() for path in found}


@pytest.mark.parametrize(
    "pattern",
    [
        r"\b(Chem|rd[A-Za-z]+|Descriptors)\._",  # RDKit's private functions and classes
        r"Set\w*Prop\(\s*\"_",  # and its private marks on a molecule
        r"\bctypes\b|mallopt|malloc_trim",
    ],
)
def test_nothing_reaches_into_rdkit_or_the_allocator(pattern):
    assert sources_with(pattern) == set()


def test_only_our_own_processes_tune_the_collector():
    own = {"gcpredict/cli/main.py", "gcpredict/screening/processes.py", "api/server.py"}
    assert sources_with(r"import gc\b|from gc\b") <= own
