"""A screen of distinct molecules against a bare RDKit parse, and two cores against one.

    python benchmarks/screening.py [--rows N] [--runs N] [--list FILE]

Times a first call of `gcpredict.screen`, which like the bare loop is not charged for imports or
files, and the whole `gcpredict screen` command, which is. The targets are at most 3 times the
bare loop on one core, and at least 1.7 times as fast on two.
"""

import argparse
import gzip
import statistics
import sys
import tempfile
from pathlib import Path

from turns import Entrant, Outcome, take_turns

PUBCHEM = Path(__file__).resolve().parents[2] / "shared/data/screening/pubchem.smi.gz"
BARE_PASSES = 3  # to last as long as a screen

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
CALL = SCRIPT.format(
    preparation="import gcpredict; gcpredict.screen(['O'])", work="gcpredict.screen(smiles)"
)


def command(source: Path, jobs: int) -> Entrant:
    output = source.with_name(f"{jobs}.csv")
    arguments = ["screen", str(source), "-o", str(output), "-q", f"--jobs={jobs}"]
    return Entrant(["-m", "gcpredict", *arguments], 0.4 / jobs)


def on_the_clock(report: Path, script: Outcome) -> float:
    """The work's share of a script's turns. Unlike processor time, they count a host's pauses."""
    return script.seconds * float(report.read_text()) / script.processor_seconds


def one_run(source: Path) -> tuple[float, float, float, float]:
    """The seconds of the bare loop, the call, and the command on one core and on two."""
    bare, call = source.with_name("bare"), source.with_name("call")
    looped, called, one, two = take_turns(
        Entrant(["-c", BARE, str(source), str(bare)], 0.4),
        Entrant(["-c", CALL, str(source), str(call)], 0.4),
        command(source, 1),
        command(source, 2),
    )
    output = source.with_name("1.csv").read_bytes()
    if output != source.with_name("2.csv").read_bytes():
        sys.exit("One and two workers gave different output.")
    if 2 * output.count(b",error,") > output.count(b"\n"):
        sys.exit("Most rows were refused, which is quicker than answering them.")
    loop_seconds = on_the_clock(bare, looped) / BARE_PASSES
    return loop_seconds, on_the_clock(call, called), one.seconds, two.seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--list", type=Path, default=PUBCHEM, help="a gzipped SMILES file")
    parser.add_argument("--rows", type=int, help="about this many, spread over the list")
    parser.add_argument("--runs", type=int, default=3, help="their median counts")
    arguments = parser.parse_args()
    lines = gzip.decompress(arguments.list.read_bytes()).decode().splitlines()
    lines = lines[:: max(1, len(lines) // (arguments.rows or len(lines)))]

    ratios = []
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder) / "list.smi"
        source.write_text("O\n")
        take_turns(command(source, 1))  # sets up the database, if this is its first use
        source.write_text("\n".join(lines))
        print(f"{len(lines):,} molecules, µs each: bare loop, call, command, command on two cores")
        for _ in range(arguments.runs):
            bare, call, one, two = seconds = one_run(source)
            print(*(f"{1e6 * each / len(lines):6.0f}" for each in seconds), flush=True)
            ratios.append((call / bare, one / bare, one / two))
    call, one, two = map(statistics.median, zip(*ratios, strict=True))
    print(f"gcpredict.screen    {call:.2f} times the bare loop (target: 3)")
    print(f"command, one core   {one:.2f} times the bare loop (target: 3)")
    print(f"command, two cores  {two:.2f} times as fast (target: 1.7)")


if __name__ == "__main__":
    main()
