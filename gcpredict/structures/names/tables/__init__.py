"""The built-in names. Each file says what it holds in its opening comment."""

from pathlib import Path


def lines_of(table: str) -> list[str]:
    text = Path(__file__).with_name(f"{table}.tsv").read_text("utf-8")
    return [line for line in text.splitlines() if not line.startswith("#")]
