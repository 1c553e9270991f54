import re
from pathlib import Path

ROOT = Path(__file__).parents[1]


def test_no_pattern_repeats_a_group_possessively():
    """Python before 3.11.5, such as Debian 12's, matches those wrongly. Atomic groups are sound."""
    files = [path for name in ("gcpredict", "db", "api") for path in (ROOT / name).rglob("*.py")]
    assert len(files) > 100
    possessive = re.compile(r"(?<!\\)\)(?:[*+?]|\{[\d,]+\})\+")
    assert [path.name for path in files if possessive.search(path.read_text("utf-8"))] == []
