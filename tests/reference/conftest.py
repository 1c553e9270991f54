from pathlib import Path

import pandas as pd
import pytest


@pytest.fixture(scope="session")
def published():
    """A table from the data folder. Each names its source in its first line."""
    return lambda name: pd.read_csv(Path(__file__).parent / "data" / f"{name}.csv", comment="#")
