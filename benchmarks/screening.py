"""A screen of distinct molecules against a bare RDKit parse, and two cores against one.

    python benchmarks/screening.py [--rows N] [--runs N] [--list FILE]

Times the whole `gcpredict screen` command, start-up and CSV output included, and the first long
call of `gcpredict.screen` in a new process. The targets are at most 3 times the bare loop on one
core, and at least 1.7 times as fast on two.
"""

import argparse
import gzip
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

from rdkit import Chem, rdBase

import gcpredict

PUBCHEM = Path(__file__).resolve().parents[2] / "shared/data/screening/pubchem.smi.gz"
BARE_PASSES = 3  # to last as long as a screen: a shorter run would dodge more busy moments


def bare_seconds(smiles: list[str]) -> float:
    start = time.perf_counter()
    with rdBase.BlockLogs():
        for text in smiles * BARE_PASSES:
            Chem.MolFromSmiles(text)
    return (time.perf_counter() - start) / BARE_PASSES


def call_seconds(smiles: list[str]) -> float:
    gcpredict.screen(["O"])  # the imports, which the bare loop is not charged for either
    start = time.perf_counter()
    gcpredict.screen(smiles)
    return time.perf_counter() - start


def library_seconds(smiles: list[str]) -> float:
    """Apart, so that it finds nothing remembered and leaves the bare loop a clean heap."""
    with ProcessPoolExecutor(1, get_context("spawn")) as process:
        return process.submit(call_seconds, smiles).result()


def screen_seconds(source: Path, jobs: int) -> float:
    output = source.with_name(f"{jobs}.csv")
    command = ["gcpredict", "screen", str(source), "-o", str(output), "-q", f"--jobs={jobs}"]
    start = time.perf_counter()
    subprocess.run([sys.executable, "-m", *command], check=True)
    return time.perf_counter() - start


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--list", type=Path, default=PUBCHEM, help="a gzipped SMILES file")
    parser.add_argument("--rows", type=int, help="about this many, spread over the list")
    parser.add_argument("--runs", type=int, default=3, help="the best of them counts")
    arguments = parser.parse_args()
    lines = gzip.decompress(arguments.list.read_bytes()).decode().splitlines()
    lines = lines[:: max(1, len(lines) // (arguments.rows or len(lines)))]
    smiles = [line.split()[0] for line in lines]

    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder) / "list.smi"
        source.write_text("O\n")
        screen_seconds(source, 1)  # sets up the database, if this is its first use
        source.write_text("\n".join(lines))
        runs = [
            (
                bare_seconds(smiles),
                library_seconds(smiles),
                screen_seconds(source, 1),
                screen_seconds(source, 2),
            )
            for _ in range(arguments.runs)
        ]
        if len({(Path(folder) / f"{jobs}.csv").read_bytes() for jobs in (1, 2)}) > 1:
            sys.exit("One and two workers gave different output.")
    bare, call, one, two = (1e6 * min(each) / len(smiles) for each in zip(*runs, strict=True))
    print(f"{len(smiles):,} molecules, µs each")
    print(f"Chem.MolFromSmiles {bare:6.0f}")
    print(f"gcpredict.screen   {call:6.0f}  {call / bare:.2f} times the bare loop (target: 3)")
    print(f"command, one core  {one:6.0f}  {one / bare:.2f} times the bare loop (target: 3)")
    print(f"command, two cores {two:6.0f}  {one / two:.2f} times as fast (target: 1.7)")


if __name__ == "__main__":
    main()
