import gc
import io

import pytest

from gcpredict.screening.chunks import ending_small
from gcpredict.screening.files import screen_file
from gcpredict.screening.options import ScreenOptions
from gcpredict.tables.table import Record


@pytest.mark.parametrize(
    ("temperatures", "done"), [((300,), [80, 100]), ((300, 310), [40, 80, 100])]
)
def test_long_cells_make_short_chunks(temperatures, done):
    """A chunk's rows hold about four million characters of the input."""
    source = io.BytesIO(b"smiles,notes\n" + (b"CCO," + b"x" * 50_000 + b"\n") * 100)
    reports = []
    screen_file(
        source, io.BytesIO(), ScreenOptions(temperature_K=temperatures), progress=reports.append
    )
    assert [report.records for report in reports] == [0, *done]


def test_a_refused_metal_does_not_keep_its_chunk_alive():
    gc.collect()
    gc.disable()
    try:
        screen_file(io.BytesIO(b"smiles,id\n[Na].[K],kept?\n[Og],kept?\n"), io.BytesIO())
        records = [each for each in gc.get_objects() if type(each) is Record]
    finally:
        gc.enable()
    assert not [record for record in records if "kept?" in record.cells]


def test_only_the_last_chunks_are_cut_up_and_the_order_stays():
    records = [Record(line, ["C"]) for line in range(33)]
    chunks = list(ending_small(records[start : start + 10] for start in range(0, 33, 10)))
    assert [len(chunk) for chunk in chunks] == [10, 10, 3, 3, 3, 1, 1, 1, 1]
    assert [record for chunk in chunks for record in chunk] == records
