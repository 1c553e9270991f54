"""Splits by name, so that a fold is the same whatever else the tables hold."""

import hashlib

FOLDS = 5


def fold_of(text: str) -> int:
    return hashlib.sha256(text.encode()).digest()[0] * FOLDS // 256
