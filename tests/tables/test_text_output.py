"""Columns are encoded whole, by short cuts that must not change any cell."""

import csv
import io
import json

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from gcpredict.tables.formats.text_output import Encoder

TEXTS = st.text("aC1_['é =+-@＝;,\"\t\r\n\x01\u00a0", max_size=4)


@pytest.mark.parametrize("format", ["csv", "tsv"])
@given(st.lists(TEXTS, min_size=1, max_size=4))
def test_a_column_of_text_is_written_as_its_cells_are_among_numbers(format, texts):
    rows = Encoder(format, ("name",)).rows
    assert rows([texts]) + b"7\n" == rows([[*texts, 7]])


@pytest.mark.parametrize(("format", "delimiter"), [("csv", ","), ("tsv", "\t")])
def test_arrays_keep_every_digit_and_leave_blanks(format, delimiter):
    columns = [np.array([0.1 + 0.2, np.nan]), np.array([np.nan, -2.5e-11]), ["NaN", "a,b"]]
    columns.append(np.array([np.nan, 1e22]))
    text = Encoder(format, tuple("abcd")).rows(columns).decode()
    first, second = csv.reader(io.StringIO(text), delimiter=delimiter)
    assert first == ["0.30000000000000004", "", "NaN", ""]
    assert (second[0], float(second[1]), second[2], float(second[3])) == ("", -2.5e-11, "a,b", 1e22)


def test_a_blank_in_an_array_is_null_in_json():
    lines = Encoder("jsonl", ("a",)).rows([np.array([np.nan, 1.5])]).splitlines()
    assert [*map(json.loads, lines)] == [{"a": None}, {"a": 1.5}]
