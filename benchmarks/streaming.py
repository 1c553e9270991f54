"""Memory and time per row of `gcpredict screen`, for a list and for one ten times as long.

    python benchmarks/streaming.py [--rows N] [--jobs N] [--format csv] [--list FILE]

The list is repeated to fill the rows; it is far longer than any cache. The targets are under
500 MB a process, and for the longer run at most 1.2 times the memory and no more time per row.
Unix only.
"""

import argparse
import gzip
import os
import sys
import tempfile
import time
from itertools import cycle, islice
from pathlib import Path

PUBCHEM = Path(__file__).resolve().parents[2] / "shared/data/screening/pubchem.smi.gz"


def measure(smiles: list[str], rows: int, jobs: int, format: str) -> tuple[float, float]:
    """The peak memory of the largest process in MB, and µs a row."""
    with tempfile.TemporaryDirectory() as folder:
        source, output = Path(folder) / "list.smi", Path(folder) / f"out.{format}"
        with source.open("w") as file:
            file.writelines(f"{text} {n}\n" for n, text in enumerate(islice(cycle(smiles), rows)))
        command = [sys.executable, "-m", "gcpredict", "screen", str(source), "-o", str(output)]
        start = time.perf_counter()
        process = os.posix_spawn(sys.executable, [*command, "-q", f"--jobs={jobs}"], os.environ)
        _, status, usage = os.wait4(process, 0)
        seconds = time.perf_counter() - start
    if status:
        sys.exit("The screen failed.")
    peak_bytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return peak_bytes / 1e6, 1e6 * seconds / rows


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--list", type=Path, default=PUBCHEM, help="a gzipped SMILES file")
    parser.add_argument("--rows", type=int, default=2_000_000, help="of the longer run")
    parser.add_argument("--jobs", type=int, default=2)
    parser.add_argument("--format", default="csv")
    arguments = parser.parse_args()
    with gzip.open(arguments.list, "rt") as file:
        smiles = [line.split()[0] for line in file]
    measure(smiles, 1, 1, arguments.format)  # sets up the database, if this is its first use
    results = []
    for rows in (arguments.rows // 10, arguments.rows):
        results.append(measure(smiles, rows, arguments.jobs, arguments.format))
        print(
            f"{rows:>10,} rows {results[-1][0]:5.0f} MB {results[-1][1]:5.0f} µs a row", flush=True
        )
    memory, pace = (long / short for short, long in zip(*results, strict=True))
    print(
        f"{memory:.2f} times the memory (target: 1.2), {pace:.2f} times the time a row (target: 1)"
    )


if __name__ == "__main__":
    main()
