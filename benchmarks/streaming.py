"""Memory and time per row of `gcpredict screen`, for a list and for one ten times as long.

    python benchmarks/streaming.py [--rows N] [--jobs N] [--format csv] [--list FILE]

The list is repeated to fill the rows; it is far longer than any cache. The targets are under
500 MB a process, and for the longer run at most 1.2 times the memory and no more time per row.
"""

import argparse
import gzip
import tempfile
from itertools import cycle, islice
from pathlib import Path

from turns import Entrant, take_turns

PUBCHEM = Path(__file__).resolve().parents[2] / "shared/data/screening/pubchem.smi.gz"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--list", type=Path, default=PUBCHEM, help="a gzipped SMILES file")
    parser.add_argument("--rows", type=int, default=2_000_000, help="of the longer run")
    parser.add_argument("--jobs", type=int, default=2)
    parser.add_argument("--format", default="csv")
    arguments = parser.parse_args()
    with gzip.open(arguments.list, "rt") as file:
        smiles = [line.split()[0] for line in file]

    lengths = arguments.rows // 10, arguments.rows
    with tempfile.TemporaryDirectory() as folder:

        def command(rows: int, turn_seconds: float) -> Entrant:
            source = Path(folder) / f"{rows}.smi"
            with source.open("w") as file:
                numbered = enumerate(islice(cycle(smiles), rows))
                file.writelines(f"{text} {n}\n" for n, text in numbered)
            output = source.with_suffix(f".{arguments.format}")
            screen = ["screen", str(source), "-o", str(output), "-q", f"--jobs={arguments.jobs}"]
            return Entrant(["-m", "gcpredict", *screen], turn_seconds)

        take_turns(command(1, 1))  # sets up the database, if this is its first use
        outcomes = take_turns(command(lengths[0], 0.3), command(lengths[1], 3))
    results = []
    for rows, (seconds, _, peak_bytes) in zip(lengths, outcomes, strict=True):
        results.append((peak_bytes / 1e6, 1e6 * seconds / rows))
        print(f"{rows:>10,} rows {results[-1][0]:5.0f} MB {results[-1][1]:5.0f} µs a row")
    memory, pace = (long / short for short, long in zip(*results, strict=True))
    print(
        f"{memory:.2f} times the memory (target: 1.2), {pace:.2f} times the time a row (target: 1)"
    )


if __name__ == "__main__":
    main()
