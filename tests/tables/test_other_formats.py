import gzip
import io
import zipfile
from datetime import date

import openpyxl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from rdkit import Chem

from gcpredict.errors import TableError
from gcpredict.tables.reading import open_table
from gcpredict.tables.table import AmbiguityError, ReadOptions


def read(content, name="", **options):
    with open_table(io.BytesIO(content), ReadOptions(**options), name=name) as table:
        return table.header, list(table.records)


def sd_record(smiles, title, **fields):
    mol = Chem.MolFromSmiles(smiles)
    mol.SetProp("_Name", title)
    data = "".join(f">  <{name}>\n{value}\n\n" for name, value in fields.items())
    return f"{Chem.MolToMolBlock(mol)}{data}$$$$\n"


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    return book


def saved(book):
    book.save(file := io.BytesIO())
    return file.getvalue()


def test_sdf_gives_structures_and_every_field():
    text = sd_record("C/C=C\\CO", "", id="007") + sd_record("CC[NH3+].[Cl-]", "salt", late="a\nb")
    header, records = read(text.replace("\n", "\r\n").encode())
    assert header == ["smiles", "title", "id", "late"]
    assert [record.cells for record in records] == [
        ["C/C=C\\CO", "", "007", None],
        ["CC[NH3+].[Cl-]", "salt", None, "a\nb"],
    ]


def test_an_sd_field_needs_no_name_in_angle_brackets():
    fields = "> DT12\n78\n\n> 25 DT13 (MD-1)\nx\n\n> DT14 <mp>\n-114\n\n> 25\ny\n\n$$$$"
    header, (record,) = read(sd_record("CCO", "").replace("$$$$", fields).encode())
    assert (header[2:], record.cells[2:]) == (
        ["DT12", "DT13", "mp", "unnamed"],
        ["78", "x", "-114", "y"],
    )


MIDDLE = sd_record("CCCC", "middle", id="2")
DAMAGED = {
    "cut in the atoms, without its end mark": "\n".join(MIDDLE.splitlines()[:6]) + "\n",
    "too many atoms claimed": MIDDLE.replace("  4  3  0", " 40  3  0"),
    "no M END": MIDDLE.replace("M  END\n", ""),
    "no structure at all": "rubbish\n$$$$\n",
    "a polymer": MIDDLE.replace("M  END", "M  STY  1   1 SRU\nM  SAL   1  2   2   3\nM  END"),
    "a label for atoms": MIDDLE.replace("M  END", "A    1\nOMe\nM  END"),
    "billions of atoms claimed": "x\n\n\n  0  0  0  0  0  0  0  0  0  0999 V3000\n"
    "M  V30 BEGIN CTAB\nM  V30 COUNTS 2000000000 0 0 0 0\nM  END\n$$$$\n",
}


@pytest.mark.parametrize("damage", DAMAGED)
def test_a_broken_sd_record_does_not_swallow_its_neighbours(damage):
    text = sd_record("CCO", "first") + DAMAGED[damage] + sd_record("CCN", "last")
    first, middle, last = read(text.encode(), "a.sdf")[1]
    assert (first.cells[:2], last.cells[:2]) == (["CCO", "first"], ["CCN", "last"])
    assert f"line {middle.line} " in middle.problem
    assert first.problem is last.problem is None


def test_a_missing_end_mark_costs_nothing():
    text = (sd_record("CCO", "a", id="1") + sd_record("CCN", "b", id="2")).replace("$$$$\n", "")
    assert [r.cells for r in read(text.encode())[1]] == [["CCO", "a", "1"], ["CCN", "b", "2"]]


def test_json_lines_keep_types_late_keys_and_bad_lines():
    lines = ['{"smiles": "O", "n": 1.5}'] * 300 + ["{oops", '{"smiles": "C", "late": [1]}']
    header, records = read("\n".join(lines).encode())
    assert header == ["smiles", "n", "late"]
    assert "Line 301" in records[300].problem
    assert (records[0].cells, records[301].cells) == (["O", 1.5, None], ["C", None, "[1]"])


def test_xlsx_gives_cells_as_they_are_shown():
    rows = [["Stock"], [], ["id", "smiles", "T_K", "made"], [7, "CCO", 300.5, date(2020, 1, 2)]]
    book = workbook(Notes=[["Read me"]], Stock=rows)
    book["Stock"]["A4"].number_format = "000"
    header, (record,) = read(gzip.compress(saved(book)))
    assert header == ["id", "smiles", "T_K", "made"]
    assert record[:2] == (4, ["007", "CCO", 300.5, "2020-01-02"])


def test_a_formula_gives_its_saved_result_and_is_never_blank():
    content = saved(workbook(Stock=[["smiles", "T_K"], ["O", "=1+299"], ["O", "=2+299"]]))
    with (
        zipfile.ZipFile(io.BytesIO(content)) as old,
        zipfile.ZipFile(file := io.BytesIO(), "w") as new,
    ):
        for name in old.namelist():
            new.writestr(name, old.read(name).replace(b"2+299</f>", b"2+299</f><v>301</v>"))
    assert [record.cells[1] for record in read(file.getvalue())[1]] == ["=1+299", 301]


def test_several_sheets_of_compounds_need_a_choice():
    content = saved(workbook(Old=[["smiles"], ["O"]], New=[["smiles"], ["CCO"]]))
    with pytest.raises(AmbiguityError, match="Set sheet") as raised:
        read(content)
    assert raised.value.choices == ("Old", "New")
    assert read(content, sheet="New")[1][0].cells == ["CCO"]


def parquet(**columns):
    pq.write_table(pa.table(columns), file := io.BytesIO())
    return file.getvalue()


def test_parquet_keeps_types_and_nulls():
    header, records = read(parquet(id=["007", None], smiles=["O", "N"], n=[1, None]))
    assert header == ["id", "smiles", "n"]
    assert [record.cells for record in records] == [["007", "O", 1], [None, "N", None]]


@pytest.mark.parametrize("format", ["xlsx", "parquet"])
def test_a_small_file_that_unpacks_to_a_large_one_is_refused(format):
    names = ["C" * 30_000] * 100
    if format == "xlsx":
        content = saved(workbook(Stock=[[f"{name}{n}"] for n, name in enumerate(names)]))
    else:
        content = parquet(smiles=names)
    assert len(content) < 100_000
    with pytest.raises(TableError) as raised:
        read(content, max_unpacked_bytes=1_000_000)
    assert raised.value.code == "too_large"


@pytest.mark.parametrize(
    "content",
    [saved(workbook(A=[["smiles"], ["O"]])), parquet(smiles=["O"])],
    ids=["xlsx", "parquet"],
)
def test_a_file_cut_short_is_refused(content):
    with pytest.raises(TableError, match="cannot be read"):
        read(content[: len(content) // 2])
