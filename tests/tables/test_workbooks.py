"""Workbooks as other programs write them, and small files that unpack to enormous ones."""

import gzip
import io
import zipfile
from datetime import datetime, time

import openpyxl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from gcpredict.errors import ParameterSetError, TableError
from gcpredict.measurements.options import ImportOptions
from gcpredict.measurements.reading import read_densities
from gcpredict.sets import file as set_file
from gcpredict.tables.formats.source import open_source
from gcpredict.tables.layouts.options import LayoutOptions
from gcpredict.tables.layouts.roles import Columns
from gcpredict.tables.layouts.substances import find_substances
from gcpredict.tables.reading import open_table
from gcpredict.tables.table import ReadOptions

SHEET, STYLES, STRINGS = "xl/worksheets/sheet1.xml", "xl/styles.xml", "xl/strings.xml"
STRINGS_LINK = b'<Relationship Id="s" Type="x/sharedStrings" Target="strings.xml"/>'


def saved(*rows, last_format="General", epoch=None):
    book = openpyxl.Workbook()
    book.epoch = epoch or book.epoch
    for row in rows:
        book.active.append(row)
    book.active.cell(len(rows), len(rows[-1])).number_format = last_format
    book.save(file := io.BytesIO())
    return file.getvalue()


def with_parts(parts, compression=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(io.BytesIO(saved(["smiles"], ["O"]))) as old:
        whole = {name: old.read(name) for name in old.namelist()} | parts
    links = "xl/_rels/workbook.xml.rels"
    whole[links] = whole[links].replace(b"</Rel", STRINGS_LINK + b"</Rel")
    with zipfile.ZipFile(file := io.BytesIO(), "w", compression) as new:
        for name, content in whole.items():
            new.writestr(name, content)
    return file.getvalue()


def sheet(rows):
    return f"<worksheet><sheetData>{rows}</sheetData></worksheet>"


def parquet(**columns):
    pq.write_table(pa.table(columns), file := io.BytesIO(), compression="zstd", store_schema=False)
    return file.getvalue()


def cells(content):
    with open_table(io.BytesIO(content)) as table:
        return [record.cells for record in table.records]


@pytest.mark.parametrize(
    ("value", "format", "read"),
    [
        (0.005, "0.0%", "0.5%"),
        (0.07, "0%", "7%"),
        (1, "0%", "100%"),
        (0.30456, "0%", "30.4560%"),
        (1e-7, "0.00%;[Red]-0.00%", "0.00001%"),
        (0.5, '0.0" %"', "0.5%"),
        (0.5, r"0.0\%", "0.5%"),
        (0.5, '0.0" wt%"', "0.5%"),
        (0.5, "0.0_%", 0.5),
        ("n/a", "0%", "n/a"),
    ],
)
def test_a_percentage_keeps_its_sign(value, format, read):
    assert cells(saved(["smiles", "yield"], ["O", value], last_format=format)) == [["O", read]]


@pytest.mark.parametrize("heading", ["uncertainty (%)", "uncertainty"])
@pytest.mark.parametrize("decimal", [None, ","])
def test_an_uncertainty_formatted_as_a_percentage(heading, decimal):
    rows = ["smiles", "T (K)", "density (kg/m3)", heading], ["CCO", 293.15, 800, 0.01125]
    file = io.BytesIO(saved(*rows, last_format="0.0%"))
    points = read_densities(file, ImportOptions(decimal=decimal)).points
    assert list(points["uncertainty_kg_m3"]) == pytest.approx([9])


@pytest.mark.parametrize("heading", ["mass_fraction_1", "mass fraction 1 (%)"])
def test_a_fraction_formatted_as_a_percentage(heading):
    content = saved(["smiles_1", "smiles_2", heading], ["NCCO", "O", 0.3], last_format="0%")
    with open_table(io.BytesIO(content)) as table:
        mixture, _ = find_substances(Columns(table, LayoutOptions())).read(table.sample[0].cells)
        assert mixture.amounts == (0.3, 0.7)


@pytest.mark.parametrize("epoch", [None, CALENDAR_MAC_1904])
def test_kinds_of_cell(epoch):
    row = ["O", datetime(2020, 1, 2, 3, 4), time(5, 6), True, "#N/A", None, -2, 1e-20]
    assert cells(saved(["smiles", *"abcdefg"], row, epoch=epoch)) == [
        ["O", "2020-01-02T03:04:00", "05:06:00", True, "#N/A", None, -2, 1e-20]
    ]


def test_shared_rich_text_prefixes_and_cells_without_addresses():
    strings = (
        "<sst><si><t>smiles</t></si>"
        "<si><r><t>CC</t></r> <r><rPr><b/></rPr><t>O</t></r><rPh><t>sound</t></rPh></si></sst>"
    )
    rows = (
        '<x:row><x:c t="s"><x:v>0</x:v></x:c><x:c t="str"><x:v>note</x:v></x:c></x:row>'
        '<x:row><x:c t="s"><x:v>1</x:v></x:c><x:c t="str"><x:f>""</x:f><x:v/></x:c></x:row>'
    )
    assert cells(with_parts({SHEET: sheet(rows), STRINGS: strings})) == [["CCO", ""]]


LONG_TEXT = f"<sst><si><t>{'C' * 30_000}</t></si></sst>"
REPEAT = '<c t="s"><v>0</v></c>'


def repeated(text, times):
    return pa.DictionaryArray.from_arrays(pa.repeat(0, times), [text])


ENORMOUS = {
    "row": lambda: with_parts({SHEET: sheet(f"<row>{'<c/>' * 100_000}</row>")}),
    "row number": lambda: with_parts({SHEET: sheet('<row r="2000000000"/>')}),
    "styles": lambda: with_parts({STYLES: f"<a><cellXfs>{'<xf/>' * 200_000}</cellXfs></a>"}),
    "nesting": lambda: with_parts({SHEET: "<a>" * 1000}),
    "tag": lambda: with_parts({SHEET: f'<a b="{"c" * 3_000_000}"/>'}),
    "text across": lambda: with_parts(
        {SHEET: sheet(f"<row>{REPEAT * 100}</row>"), STRINGS: LONG_TEXT}
    ),
    "text down": lambda: with_parts(
        {SHEET: sheet(f"<row>{REPEAT}</row>" * 5000), STRINGS: LONG_TEXT}
    ),
    "null rows": lambda: parquet(smiles=pa.nulls(5_000_000, pa.int8())),
    "list": lambda: parquet(a=pa.ListArray.from_arrays([0, 5_000_000], pa.repeat(0, 5_000_000))),
    "list of text": lambda: parquet(
        a=pa.ListArray.from_arrays([0, 2000], repeated("C" * 30_000, 2000))
    ),
    "column of text": lambda: parquet(smiles=repeated("C" * 30_000, 2000)),
}


@pytest.mark.parametrize("what", ENORMOUS)
def test_a_small_file_of_something_enormous_is_refused_without_any_option(what):
    content = ENORMOUS[what]()
    assert len(content) < 50_000
    with pytest.raises(TableError) as raised:
        cells(content)
    assert raised.value.code == "too_large"


def test_gzipped_lines_count_for_more_than_their_bytes():
    def unpacked(content):
        with open_source(io.BytesIO(gzip.compress(content)), "", ReadOptions()) as source:
            return source.stream.read()

    assert len(unpacked(b"C" * 4_000_000)) == 4_000_000
    with pytest.raises(TableError, match="200 times its size"):
        unpacked(b"\n" * 4_000_000)


def test_parquet_pages_are_measured_whatever_the_summary_says():
    content = parquet(smiles=pa.DictionaryArray.from_arrays([0], ["O", "C" * 40_000_000]))
    size = pq.read_metadata(io.BytesIO(content)).row_group(0).total_byte_size
    as_stored = bytes((2 * size >> 7 * n) & 127 | 128 * (n < 3) for n in range(4))
    content = content.replace(as_stored, b"\x82\x80\x80\x00")
    assert pq.read_metadata(io.BytesIO(content)).row_group(0).total_byte_size == 1
    with pytest.raises(TableError, match="200 times"):
        cells(content)


@pytest.mark.parametrize(
    "how",
    [
        {"data_page_version": "2.0", "write_page_checksum": True},
        {"use_dictionary": False, "compression": "none", "row_group_size": 700},
        {"write_page_index": True, "version": "1.0"},
    ],
)
def test_parquet_of_many_pages_is_read(how):
    rows = [["C" * (1 + n % 9), n or None, n % 2 == 0] for n in range(3000)]
    table = pa.table(list(zip(*rows, strict=True)), names=["smiles", "n", "even"])
    pq.write_table(table, file := io.BytesIO(), data_page_size=100, write_batch_size=50, **how)
    assert cells(file.getvalue()) == rows


def test_parquet_lists_and_maps_of_text_are_read():
    pairs = pa.array([[("k", "v")], None], pa.map_(pa.string(), pa.string()))
    content = parquet(smiles=["O", "N"], tags=[["a", None], []], deep=[[{"b": "c"}], None], m=pairs)
    assert cells(content) == [
        ["O", '["a", null]', '[{"b": "c"}]', '[["k", "v"]]'],
        ["N", "[]", None, None],
    ]


def test_entities_and_unbounded_packing_are_refused():
    with pytest.raises(TableError, match="DOCTYPE"):
        cells(with_parts({SHEET: '<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>'}))
    with pytest.raises(TableError, match="not packed as workbooks are"):
        cells(with_parts({}, zipfile.ZIP_BZIP2))


@pytest.mark.parametrize(
    "inside",
    [
        "<a/>" * 500_000,
        f"<Compound>{'<a/>' * 3000}</Compound>",
        f"<PureOrMixtureData>{'<Constraint/>' * 200}</PureOrMixtureData>",
        f"<Compound><sCommonName>{'a ' * 10_000}</sCommonName></Compound>",
        f'<a xmlns="{"b" * 10_000}"/>',
    ],
    ids=["elements", "description", "constraints", "text", "namespace"],
)
def test_enormous_thermoml_is_refused(inside):
    content = gzip.compress(f"<DataReport>{inside}</DataReport>".encode())
    with pytest.raises(TableError) as raised:
        read_densities(io.BytesIO(content))
    assert raised.value.code == "too_large"


def test_a_set_file_of_millions_of_values_is_refused():
    with pytest.raises(ParameterSetError, match="2,000,000 values"):
        set_file.loads(b"[" + b"[]," * 1_000_000 + b"[]]")


def test_an_uncertainty_stored_as_a_number_has_no_thousands_mark():
    rows = ["smiles", "T (K)", "density (kg/m3)", "uncertainty"], ["CCO", 293.15, 800, 1.125]
    points = read_densities(io.BytesIO(saved(*rows)), ImportOptions(decimal=",")).points
    assert list(points["uncertainty_kg_m3"]) == [1.125]
