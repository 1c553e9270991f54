"""A whole `gcpredict predict` run against the imports that it cannot do without.

    python benchmarks/startup.py

The target is a ratio of at most 2. The two commands alternate, so that a busy moment hits both.
"""

import argparse
import os
import statistics
import subprocess
import sys
import tempfile
import time

BASELINE = ["-c", "import rdkit.Chem, numpy, sqlalchemy.orm"]
PREDICT = ["-m", "gcpredict", "predict", "CCCCCCN", "-T", "50C", "-P", "500bar"]
TARGET = 2.0


def seconds(arguments: list[str]) -> float:
    start = time.perf_counter()
    subprocess.run([sys.executable, *arguments], check=True, stdout=subprocess.DEVNULL)
    return time.perf_counter() - start


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=11)
    rounds = parser.parse_args().rounds
    with tempfile.TemporaryDirectory() as folder:
        os.environ["GCPREDICT_DATABASE_URL"] = f"sqlite:///{folder}/benchmark.sqlite3"
        print(f"first use, which creates the database  {seconds(PREDICT):.2f} s")
        pairs = [(seconds(BASELINE), seconds(PREDICT)) for _ in range(rounds)]
    baseline, predict = map(statistics.median, zip(*pairs, strict=True))
    ratio = statistics.median(second / first for first, second in pairs)
    print(f"the imports alone                      {baseline:.2f} s")
    print(f"gcpredict predict                      {predict:.2f} s")
    print(f"median ratio of {rounds} pairs: {ratio:.2f} (target: at most {TARGET:g})")
    sys.exit(ratio > TARGET)


if __name__ == "__main__":
    main()
