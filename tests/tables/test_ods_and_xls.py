"""Workbooks in the formats of LibreOffice and of old Excel read as .xlsx does."""

import io
import struct
import sys
import zipfile
from datetime import date

import pytest
import xlwt

from gcpredict.errors import TableError
from gcpredict.tables.reading import open_table
from gcpredict.tables.table import AmbiguityError, ReadOptions

HEADER = ["id", "name", "T (°C)", "purity", "bought", "dry"]
ROWS = [
    ["007", "γ-butyro  lactone", 25, "99.5%", "2024-03-01", True],
    ["008", "H2O", 40.5, None, None, False],
]


def read(content, **options):
    with open_table(io.BytesIO(content), ReadOptions(**options)) as table:
        return table.format, table.header, [record.cells for record in table.records]


def ods(*sheets):
    content = (
        '<office:document-content><style:style style:name="hidden">'
        '<style:table-properties table:display="false"/></style:style><office:spreadsheet>'
        f"{''.join(sheets)}</office:spreadsheet></office:document-content>"
    )
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("content.xml", content, zipfile.ZIP_DEFLATED)
    return file.getvalue()


def sheet(name, *rows, style="plain"):
    opening = f'<table:table table:name="{name}" table:style-name="{style}">'
    return f"{opening}{''.join(rows)}</table:table>"


def row(*cells, repeats=1):
    opening = f'<table:table-row table:number-rows-repeated="{repeats}">'
    return f"{opening}{''.join(cells)}</table:table-row>"


def cell(shown="", kind="string", value="", repeats=1, comment=""):
    attributes = f'table:number-columns-repeated="{repeats}"'
    if not shown:
        return f"<table:table-cell {attributes}/>"
    key = f"{kind}-value" if kind in ("date", "boolean") else "value"
    attributes += f' office:value-type="{kind}" office:{key}="{value}"'
    return f"<table:table-cell {attributes}>{comment}<text:p>{shown}</text:p></table:table-cell>"


def xls():
    book = xlwt.Workbook()
    book.add_sheet("old").write(0, 0, "smiles")
    book.get_sheet(0).visibility = 1
    page = book.add_sheet("solvents")
    formats = ["000", "General", "0", "0.0%", "dd/mm/yy", "General"]
    values = [7, ROWS[0][1], 25, 0.995, date(2024, 3, 1), True], [8, "H2O", 40.5, None, None, False]
    for line, cells in enumerate([HEADER, *values]):
        for column, value in enumerate(cells):
            page.write(line, column, value, xlwt.easyxf(num_format_str=formats[column]))
    book.save(file := io.BytesIO())
    return file.getvalue()


def test_an_ods_file_gives_its_values_and_not_their_rounded_display():
    comment = "<office:annotation><text:p>a <text:span>b</text:span></text:p></office:annotation>"
    solvents = sheet(
        "solvents",
        row(*map(cell, HEADER), cell(repeats=16_000)),
        row(
            cell("007", "float", 7),
            cell('γ-butyro<text:s text:c="2"/>lactone', comment=comment),
            cell("25,0", "float", 25),
            cell("100 %", "percentage", 0.995),
            cell("01/03/24", "date", "2024-03-01"),
            cell("WAHR", "boolean", "true"),
        ),
        row(
            cell("008", "float", 8),
            cell("H<text:span>2</text:span>O"),
            cell("41", "float", 40.5),
            cell(repeats=2),
            cell("FALSCH", "boolean", "false"),
        ),
        row(cell(repeats=16_384), repeats=1_048_573),
    )
    hidden = sheet("old", row(cell("smiles")), style="hidden")
    assert read(ods(hidden, solvents)) == ("ods", HEADER, ROWS)


def test_repeated_rows_of_an_ods_file_are_records_and_sheets_are_chosen():
    first, second = (sheet(n, row(cell("smiles")), row(cell(n), repeats=2)) for n in ("CO", "CC"))
    with pytest.raises(AmbiguityError, match="Several sheets"):
        read(ods(first, second))
    assert read(ods(first, second), sheet="CC")[2] == [["CC"], ["CC"]]


@pytest.mark.parametrize(
    "rows",
    [
        row(cell("C", repeats=10**12)),
        row(cell("C", repeats=16_000), repeats=10**6),
        row(cell("C"), repeats=10**12),
        row(cell(f'<text:s text:c="{10**12}"/>')),
        row(cell(), repeats=10**12) + row(cell("C")),
    ],
)
def test_a_small_ods_file_cannot_repeat_itself_into_a_large_one(rows):
    with pytest.raises(TableError) as refusal:
        read(ods(sheet("bomb", rows)))
    assert refusal.value.code == "too_large"


def test_an_xls_file_gives_the_same():
    assert read(xls()) == ("xls", HEADER, ROWS)


def test_an_xls_file_that_is_cut_short_is_refused():
    with pytest.raises(TableError, match="damaged"):
        read(xls()[:2000])


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere only the clock may stop it")
def test_an_xls_file_whose_sectors_form_a_loop_is_stopped():
    content = bytearray(xls())
    (directory,) = struct.unpack_from("<i", content, 48)
    root = 512 * (directory + 1)
    struct.pack_into("<3i", content, 56, 2**30, 0, 1)  # streams are short; their table is sector 0
    content[512:1024] = bytes(512)  # in which every short sector leads to the first
    struct.pack_into("<2i", content, root + 116, 1, 512)  # the root holds the short sectors
    (table,) = struct.unpack_from("<i", content, 76)
    struct.pack_into("<2i", content, 512 * (table + 1), -2, -2)
    with pytest.raises(TableError, match="more time or memory"):
        read(bytes(content))


def test_a_formula_that_gives_no_text_is_blank_and_one_with_no_result_is_not():
    formula = '<table:table-cell table:formula="of:=[.C1]">{}</table:table-cell>'
    rows = [row(cell("O"), formula.format(result)) for result in ("<text:p/>", "")]
    content = ods(sheet("a", row(cell("smiles"), cell("T (K)")), *rows))
    assert read(content)[2] == [["O", ""], ["O", "=[.C1]"]]


def protected_ods(part):
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        archive.writestr(part, bytes(range(256)))
        archive.writestr("META-INF/manifest.xml", "<manifest:encryption-data/>")
    return file.getvalue()


def protected_xls():
    """A FILEPASS record takes the place of the first one of its length."""
    code_page = struct.pack("<2H", 0x42, 2)
    return xls().replace(code_page, struct.pack("<2H", 0x2F, 2), 1)


def protected_xlsx():
    """The container of .xls, with the two parts of an encrypted .xlsx in place of a workbook."""
    content = bytearray(xls())
    entry = content.index("Workbook".encode("utf-16-le"))
    for start, name in ((entry, "EncryptedPackage\0"), (entry + 128, "EncryptionInfo\0")):
        content[start : start + 66] = struct.pack("<64sH", name.encode("utf-16-le"), 2 * len(name))
    return bytes(content)


@pytest.mark.parametrize(
    "content",
    [
        protected_ods("content.xml"),
        protected_ods("encrypted-package"),
        protected_xls(),
        protected_xlsx(),
    ],
    ids=["ods", "newer ods", "xls", "xlsx"],
)
def test_a_password_is_named_as_the_cause(content):
    with pytest.raises(TableError, match="protected by a password"):
        read(content)
