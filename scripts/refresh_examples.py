"""Rewrites the outputs of the examples with what gcpredict prints now. Read the diff afterwards.

python scripts/refresh_examples.py [FILE...]     by default every page and docstring
"""

import os
import sys
import tempfile
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests" / "fixtures"))

from examples import files_with_examples, rewrite, run_examples


def refresh(path: Path, folder: Path) -> bool:
    outcomes = run_examples(path, folder)
    if broken := [outcome for outcome in outcomes if not outcome.ends_as_shown]:
        example, printed, failed = broken[0]
        change = "fails" if failed else "no longer fails"
        print(f"{path.name} is left as it is, since this {change}:\n{example.code}{printed}")
    elif count := rewrite(path, outcomes):
        print(f"{path.name}: rewrote {count} of {len(outcomes)}")
    return not broken


def main(names: list[str]) -> None:
    paths = [Path(name).resolve() for name in names] or files_with_examples()
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["GCPREDICT_DATABASE_URL"] = f"sqlite:///{Path(scratch, 'new.sqlite3')}"
        done = [refresh(path, Path(tempfile.mkdtemp(dir=scratch))) for path in paths]
    sys.exit(not all(done))


if __name__ == "__main__":
    main(sys.argv[1:])
