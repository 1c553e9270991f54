"""A sheet with merged ranges reads as it is shown, in each format."""

import io
import re
import zipfile

import openpyxl
import pytest
import xlwt
from openpyxl.utils import range_boundaries

from gcpredict.errors import TableError
from gcpredict.measurements.reading import read_densities
from gcpredict.tables.formats import workbook
from gcpredict.tables.reading import open_table
from gcpredict.tables.table import ReadOptions


def packed(parts):
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return file.getvalue()


def xlsx(rows, ranges, encoding="utf-8"):
    """The ranges are added afterwards, since openpyxl would empty the cells that they cover."""
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.save(file := io.BytesIO())
    with zipfile.ZipFile(file) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    listed = "".join(f'<mergeCell ref="{each}"/>' for each in ranges)
    sheet = re.sub(r"<\?.*?>", "", parts["xl/worksheets/sheet1.xml"].decode())
    sheet = sheet.replace("</sheetData>", f"</sheetData><mergeCells>{listed}</mergeCells>")
    return packed(parts | {"xl/worksheets/sheet1.xml": sheet.encode(encoding)})


def xls(rows, ranges):
    book = xlwt.Workbook()
    sheet = book.add_sheet("a", cell_overwrite_ok=True)
    for left, top, right, bottom in map(range_boundaries, ranges):
        sheet.merge(top - 1, bottom - 1, left - 1, right - 1)
    for line, row in enumerate(rows):
        for column, value in enumerate(row):
            sheet.write(line, column, value)
    book.save(file := io.BytesIO())
    return file.getvalue()


def ods(rows, ranges):
    def cell(line, column, value):
        tag, spans = "table-cell", ""
        for left, top, right, bottom in map(range_boundaries, ranges):
            if (line, column) == (top, left):
                spans = f'number-rows-spanned="{bottom - top + 1}" '
                spans += f'number-columns-spanned="{right - left + 1}"'
            elif top <= line <= bottom and left <= column <= right:
                tag = "covered-table-cell"
        if value is None:
            return f"<{tag} {spans}/>"
        kind = "string" if isinstance(value, str) else "float"
        return f'<{tag} {spans} value-type="{kind}" value="{value}"><p>{value}</p></{tag}>'

    body = "".join(
        f"<table-row>{''.join(cell(line, *each) for each in enumerate(row, 1))}</table-row>"
        for line, row in enumerate(rows, 1)
    )
    return packed({"content.xml": f"<spreadsheet><table>{body}</table></spreadsheet>"})


def read(content, **options):
    with open_table(io.BytesIO(content), ReadOptions(**options)) as table:
        return [table.header, *([None if c == "" else c for c in r.cells] for r in table.records)]


NAME_T = ["name", "T (°C)"]
SHEETS = {
    "down, over a hidden value": (
        [NAME_T, ["ethanol", 60], ["methanol", 20], ["water", None]],
        ["B2:B3"],
        [NAME_T, ["ethanol", 60], ["methanol", 60], ["water", None]],
    ),
    "a blank over a hidden value": (
        [NAME_T, ["ethanol", None], ["methanol", 20]],
        ["B2:B3"],
        [NAME_T, ["ethanol", None], ["methanol", None]],
    ),
    "across and down": (
        [["name", "wt% MEA", "wt% PZ"], ["a", 15, 40], ["b"]],
        ["B2:C3"],
        [["name", "wt% MEA", "wt% PZ"], ["a", 15, 15], ["b", 15, 15]],
    ),
    "records two rows high": (
        [NAME_T, ["ethanol", 60], [None, 20], ["water", 40]],
        ["A2:A3", "B2:B3"],
        [NAME_T, ["ethanol", 60], ["water", 40]],
    ),
    "a title and a footnote": (
        [["Density of solvents", "smiles"], NAME_T, ["ethanol", 60], ["All at 1 atm"]],
        ["A1:B1", "A4:B4"],
        [NAME_T, ["ethanol", 60], ["All at 1 atm", None]],
    ),
    "a column two cells wide": (
        [["smiles", None, "T (°C)"], ["CCO", "O", 60]],
        ["A1:B1", "A2:B2"],
        [["smiles", "column_2", "T (°C)"], ["CCO", None, 60]],
    ),
    "one heading over two columns": (
        [NAME_T, ["ethanol", 20, 60]],
        ["B1:C1"],
        [[*NAME_T, "T (°C) (2)"], ["ethanol", 20, 60]],
    ),
    "a header two rows high": (
        [
            ["name", "Conditions", None, "Boiling point", "Density", "Mass fraction"],
            [None, "T (°C)", "P (bar)", "T (°C)", "kg/m3", "MEA", "PZ"],
            ["a", 60, 100, 78, 760, 0.1, 0.2],
        ],
        ["A1:A2", "B1:C1", "F1:G1"],
        [
            [
                *(*NAME_T, "P (bar)", "Boiling point T (°C)", "Density (kg/m3)"),
                *("Mass fraction MEA", "Mass fraction PZ"),
            ],
            ["a", 60, 100, 78, 760, 0.1, 0.2],
        ],
    ),
    "a header whose known words are in its lower row": (
        [
            ["Amine", "Loading", "Results"],
            [None, None, "T (°C)", "density"],
            ["MEA", 0.4, 25, 1090],
        ],
        ["A1:A2", "B1:B2", "C1:D1"],
        [["Amine", "Loading", "T (°C)", "density"], ["MEA", 0.4, 25, 1090]],
    ),
    "a remark beside the header and the records": (
        [[*NAME_T, "Keep dry"], ["ethanol", 60], ["water", 40]],
        ["C1:C3"],
        [[*NAME_T, "Keep dry"], ["ethanol", 60, None], ["water", 40, None]],
    ),
    "no header": (
        [["CCO", 60], [None, 70]],
        ["A1:A2"],
        [["column_1", "column_2"], ["CCO", 60], ["CCO", 70]],
    ),
    "beyond the sample": (
        [NAME_T, *(["ethanol" if T == 0 else None, T] for T in range(300))],
        ["A2:A301"],
        [NAME_T, *(["ethanol", T] for T in range(300))],
    ),
}


@pytest.mark.parametrize("save", [xlsx, xls, ods])
@pytest.mark.parametrize("what", SHEETS)
def test_a_sheet_reads_as_it_is_shown(what, save):
    rows, ranges, shown = SHEETS[what]
    assert read(save(rows, ranges)) == shown


def test_the_header_line_may_be_set():
    rows, ranges, shown = SHEETS["a header two rows high"]
    assert read(xlsx(rows, ranges), header_line=1) == shown
    assert read(xlsx(rows, ranges), header_line=2)[0][:3] == [*NAME_T, "P (bar)"]


def test_a_merged_loading_is_imported_for_each_row():
    rows = [
        ["smiles", "solvent", "wt%", "CO2 loading (mol/mol)", "T (°C)", "density (kg/m3)"],
        ["NCCO", "O", 30, 0.4, 25, 1090],
        ["NCCO", "O", 30, None, 40, 1083],
    ]
    points = read_densities(io.BytesIO(ods(rows, ["D2:D3"])), mixtures=True).points
    assert list(points["co2_loading_mol_mol"]) == [0.4, 0.4]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_a_range_is_found_wherever_the_bytes_are_cut(monkeypatch, encoding):
    monkeypatch.setattr(workbook, "_CHUNK_BYTES", 7)
    rows, ranges, shown = SHEETS["records two rows high"]
    assert read(xlsx(rows, ranges, encoding)) == shown


@pytest.mark.parametrize("save", [xlsx, ods])
def test_a_range_to_the_end_of_the_sheet_adds_no_rows_or_columns(save):
    content = save([NAME_T, ["ethanol", 60], ["water"]], ["B2:XFD1048576"])
    assert read(content) == [NAME_T, ["ethanol", 60], ["water", 60]]


def test_a_heading_may_claim_any_width():
    cells = (
        f'<table-cell number-columns-spanned="{10**15}"><p>smiles</p></table-cell>',
        "<table-cell><p>O</p></table-cell>",
    )
    rows = "".join(f"<table-row>{cell}</table-row>" for cell in cells)
    content = packed({"content.xml": f"<spreadsheet><table>{rows}</table></spreadsheet>"})
    assert read(content) == [["smiles"], ["O"]]


@pytest.mark.parametrize(
    ("text", "ranges"),
    [
        ("C" * 30_000, ["A2:A2001"]),
        ("C", [f"A{n}:A2001" for n in range(2, 2001)]),
        ("C", ["C1:D1"] * 300_000),
    ],
    ids=["long text", "overlapping", "many"],
)
def test_ranges_cannot_make_a_small_file_a_large_one(text, ranges):
    content = xlsx([NAME_T, [text, 1], *[[None, 1]] * 1999], ranges)
    with pytest.raises(TableError) as refusal:
        read(content)
    assert refusal.value.code == "too_large"
