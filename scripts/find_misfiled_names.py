"""Lists the names that the `names` extra files under another structure than they spell.

    python scripts/find_misfiled_names.py

OPSIN reads every name that the long tail would answer, which takes up to an hour. Run it for
a new release of `chemicals`. Prints each disagreement, and writes tables/misfiled.tsv.
"""

import sys
import textwrap
from contextlib import suppress
from pathlib import Path

from rdkit import RDLogger

from gcpredict.errors import GCPredictError
from gcpredict.structures.names import long_tail, opsin, systematic, tables
from gcpredict.structures.names.long_tail_checks import fingerprint, has_metal

HEADER = (
    "# Written by scripts/find_misfiled_names.py. Each word is the CRC-32 of a CAS number and a\n"
    "# name that the tables of `chemicals` file together, though OPSIN reads the name otherwise.\n"
)
LONGEST_SMILES = 60  # larger compounds are seldom liquids, and their names are slow to read


def main() -> None:
    if not (opsin.is_installed() and long_tail.is_installed()):
        sys.exit("This needs Java, and the extras 'names' and 'opsin'.")
    RDLogger.DisableLog("rdApp.*")
    misfiled, compared = set(), 0
    for entry in long_tail.entries():
        if len(entry.smiles) > LONGEST_SMILES or has_metal(entry.smiles):
            continue
        for name in {*entry.names[:2], *filter(long_tail.is_systematic, entry.names)}:
            smiles = None
            with suppress(GCPredictError):  # too large, or too slow to read
                smiles = systematic.compound(name)
            if smiles:
                compared += 1
                if systematic.skeleton(smiles) != systematic.skeleton(entry.smiles):
                    misfiled.add(fingerprint(entry, name))
                    print(entry.cas, name, entry.smiles, smiles, sep="\t")
    lines = textwrap.fill(" ".join(sorted(misfiled)), 100)
    Path(tables.__file__).with_name("misfiled.tsv").write_text(f"{HEADER}{lines}\n", "utf-8")
    print(f"{len(misfiled):,} of {compared:,} names are misfiled.")


if __name__ == "__main__":
    main()
