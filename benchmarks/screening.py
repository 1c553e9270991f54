"""A screen of distinct molecules against a bare RDKit parse, and two cores against one.

    python benchmarks/screening.py [--rows N] [--runs N] [--list FILE]

Times a first call of `gcpredict.screen`, which like the bare loop is not charged for imports or
files, and the whole `gcpredict screen` command, which is. On one core the targets are 3.5 times the
bare loop, and 2.8 times for a brief screen, which asks only for density, interval and status. Two
cores should be 1.7 times as fast. On a busy machine, --processor-time gives steadier figures, but
none for two cores.
"""

import argparse
import gzip
import statistics
import sys
import tempfile
from pathlib import Path

import pandas as pd
from turns import Entrant, take_turns

PUBCHEM = Path(__file__).resolve().parents[2] / "shared/data/screening/pubchem.smi.gz"
BARE_PASSES = 3  # to last as long as a screen
BRIEF = ["density_kg_m3", "uncertainty_kg_m3", "status"]
TARGETS = {"call": 3.5, "brief call": 2.8, "command": 3.5, "brief command": 2.8}

# Each writes the processor time of its work alone into a file.
SCRIPT = """
import pathlib, sys, time
smiles = [line.split()[0] for line in open(sys.argv[1])]
{preparation}
start = time.process_time()
{work}
pathlib.Path(sys.argv[2]).write_text(str(time.process_time() - start))
"""
BARE = SCRIPT.format(
    preparation="from rdkit import Chem, rdBase; quiet = rdBase.BlockLogs()",
    work=f"for text in smiles * {BARE_PASSES}: Chem.MolFromSmiles(text)",
)


def call(source: Path, report: Path, columns: list[str] | None) -> Entrant:
    script = SCRIPT.format(
        preparation="import gcpredict; gcpredict.screen(['O'])",
        work=f"gcpredict.screen(smiles, columns={columns})",
    )
    return Entrant(["-c", script, str(source), str(report)], 0.4)


def command(source: Path, output: Path, jobs: int, *options: str) -> Entrant:
    arguments = ["screen", str(source), "-o", str(output), "-q", f"--jobs={jobs}", *options]
    return Entrant(["-m", "gcpredict", *arguments], 0.4 / jobs)


def one_run(source: Path, by_processor: bool) -> dict[str, float]:
    """The seconds of each entrant."""
    file = source.with_name
    scripts = {
        "bare": Entrant(["-c", BARE, str(source), str(file("bare"))], 0.4),
        "call": call(source, file("call"), None),
        "brief call": call(source, file("brief call"), BRIEF),
    }
    entrants = scripts | {
        "command": command(source, file("1.csv"), 1),
        "brief command": command(source, file("brief.csv"), 1, f"--columns={','.join(BRIEF)}"),
    }
    if not by_processor:
        entrants["two cores"] = command(source, file("2.csv"), 2)
    seconds = {}
    for name, outcome in zip(entrants, take_turns(*entrants.values()), strict=True):
        # The clock, unlike processor time, counts a host's pauses.
        seconds[name] = outcome.processor_seconds if by_processor else outcome.seconds
        if name in scripts:  # of which only the work's share counts
            seconds[name] *= float(file(name).read_text()) / outcome.processor_seconds
    seconds["bare"] /= BARE_PASSES

    if not by_processor and file("1.csv").read_bytes() != file("2.csv").read_bytes():
        sys.exit("One and two workers gave different output.")
    full, brief = (pd.read_csv(file(name), usecols=BRIEF) for name in ("1.csv", "brief.csv"))
    if not full.equals(brief):
        sys.exit("The brief screen gave other values.")
    if (full["status"] == "error").mean() > 0.5:
        sys.exit("Most rows were refused, which is quicker than answering them.")
    return seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--list", type=Path, default=PUBCHEM, help="a gzipped SMILES file")
    parser.add_argument("--rows", type=int, help="about this many, spread over the list")
    parser.add_argument("--runs", type=int, default=3, help="their median counts")
    parser.add_argument("--processor-time", action="store_true", help="and not the clock's")
    arguments = parser.parse_args()
    lines = gzip.decompress(arguments.list.read_bytes()).decode().splitlines()
    lines = lines[:: max(1, len(lines) // (arguments.rows or len(lines)))]

    runs = []
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder) / "list.smi"
        source.write_text("O\n")
        take_turns(command(source, source.with_name("1.csv"), 1))  # sets up a new database
        source.write_text("\n".join(lines))
        print(f"{len(lines):,} molecules, µs each")
        for _ in range(arguments.runs):
            runs.append(run := one_run(source, arguments.processor_time))
            print(
                ", ".join(f"{name} {1e6 * run[name] / len(lines):.0f}" for name in run), flush=True
            )

    def ratio(first: str, second: str) -> float:
        return statistics.median(run[first] / run[second] for run in runs)

    for name, target in TARGETS.items():
        print(f"{name:<15}{ratio(name, 'bare'):.2f} times the bare loop (target: {target})")
    if not arguments.processor_time:
        print(f"two cores      {ratio('command', 'two cores'):.2f} times as fast (target: 1.7)")


if __name__ == "__main__":
    main()
