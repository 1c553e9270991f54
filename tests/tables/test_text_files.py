"""Files as people save them give the records of a clean one."""

import csv
import gzip
import io

import pytest
from hypothesis import given
from hypothesis import strategies as st

from gcpredict.errors import TableError
from gcpredict.tables.formats.header import table_of
from gcpredict.tables.formats.quoting import delimited_rows
from gcpredict.tables.layouts.options import LayoutOptions
from gcpredict.tables.layouts.roles import Columns
from gcpredict.tables.layouts.substances import find_substances
from gcpredict.tables.reading import open_table
from gcpredict.tables.table import ReadOptions, Record

CLEAN = "id,name,SMILES\n007,éther,CCOCC\nNA,nitrile,CC#N\n010,NO,N\n"
CELLS = [["007", "éther", "CCOCC"], ["NA", "nitrile", "CC#N"], ["010", "NO", "N"]]


def read(content, name="list.csv", **options):
    data = content.encode() if isinstance(content, str) else content
    with open_table(io.BytesIO(data), ReadOptions(**options), name=name) as table:
        return table, list(table.records)


def structures(content, name="list.csv", **options):
    table, records = read(content, name, **options)
    (column,) = find_substances(Columns(table, LayoutOptions(pure=True))).places
    return [record.cells[column] for record in records]


SAVED = {
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16": CLEAN.replace(",", "\t").encode("utf-16"),
    "UTF-16 without a mark": CLEAN.encode("utf-16-be"),
    "UTF-32": CLEAN.encode("utf-32"),
    "Windows-1252": CLEAN.encode("cp1252"),
    "semicolons": CLEAN.replace(",", ";"),
    "bars": CLEAN.replace(",", "|"),
    "Excel's hint": "sep=;\n" + CLEAN.replace(",", ";"),
    "CRLF": CLEAN.replace("\n", "\r\n"),
    "CR": CLEAN.replace("\n", "\r"),
    "no last line end": CLEAN.rstrip(),
    "blank rows": "\n" + CLEAN.replace("\n", "\n\n,,\n"),
    "trailing commas": CLEAN.replace("\n", ",,\n"),
    "title": "Solvents, in stock; March\nSMILES export\n\n" + CLEAN,
    "metadata spelled like a SMILES": "Revision,C\nName,Ann\n" + CLEAN,
    "gzip": gzip.compress(CLEAN.encode()),
}


@pytest.mark.parametrize("name", ["list.csv", ""])
@pytest.mark.parametrize("way", SAVED)
def test_every_way_of_saving_gives_the_same_cells(way, name):
    table, records = read(SAVED[way], name)
    assert table.header == ["id", "name", "SMILES"]
    assert [record.cells for record in records] == CELLS


def test_a_code_page_is_never_assumed_silently_even_late_in_the_file():
    content = ("smiles,name\n" + "C,x\n" * 5000 + "O,вода\n").encode("cp1251")
    assert "set encoding" in str(read(content)[0].notes[0])
    table, records = read(content, encoding="cp1251")
    assert (records[-1].cells, table.notes) == (["O", "вода"], [])


@pytest.mark.parametrize(
    ("content", "name", "expected"),
    [
        ("CCO\nCC#N\nNO\n", "a.txt", ["CCO", "CC#N", "NO"]),
        ("N\nNA\nNO\n", "a.csv", ["N", "NA", "NO"]),
        ("C1CC\nCCO\n", "a.csv", ["C1CC", "CCO"]),
        ("rubbish\nCCO\n", "a.csv", ["rubbish", "CCO"]),
        ("not_a_smiles\nCCO\n", "a.csv", ["not_a_smiles", "CCO"]),
        ("smiles\nnot a smiles\nsmiles?\nCCO\n", "a.csv", ["not a smiles", "smiles?", "CCO"]),
        ("smiles,note\nxx,bad smiles\nCCO,\n", "a.csv", ["xx", "CCO"]),
        ("1,CCO\n2,CCN\n", "a.csv", ["CCO", "CCN"]),
        ("C1,CCO\nC2,CCN\n", "a.csv", ["CCO", "CCN"]),
        ("CCO,solvent\nCCN,base\n", "a.csv", ["CCO", "CCN"]),
        ("O,name\nCCO,x\nCCN,y\nCCC,SMILES\n", "a.csv", ["O", "CCO", "CCN", "CCC"]),
        ("Nr,Struktur\n1,CCO\n", "a.csv", ["CCO"]),
        ("No, Canonical  Smiles ,P\n1,CCO,1\n", "a.csv", ["CCO"]),
        ("name,kind,state\nwater,solvent,liquid\nurea,x,solid\n", "a.csv", ["water", "urea"]),
        ("name,origin\nwater,CN\nurea,CN\n", "a.csv", ["water", "urea"]),
        ("name,CAS No.\nwater,7732-18-5\n", "a.csv", ["7732-18-5"]),
        ("# stock\nCC#N a nitrile\nC#C 1,2-x\n", "a.smi", ["CC#N", "C#C"]),
        ("#SMILES name\nCCO ethanol\n", "a.smi", ["CCO"]),
        ("SMILES export of today\nsmiles\nCCO\n", "a.smi", ["CCO"]),
        ("CCO\tethyl alcohol\nO\twater\n", "a.smi", ["CCO", "O"]),
        ("CCO |$a;b;$| first\nO |c:0,1|\n", "a.smi", ["CCO |$a;b;$|", "O |c:0,1|"]),
        ('smiles\n"CCO |c:0,1|"\n', "a.csv", ["CCO |c:0,1|"]),
        ('id,smiles\n1,"CCO |c:0,1|"\n', "a.csv", ["CCO |c:0,1|"]),
        ("N,N-dimethylaniline\nN,N-dimethylacetamide\n", "a.csv", None),
        ("acetic acid\n1,2-dichloroethane\n", "a.txt", None),
        ("InChI=1S/C2H6O/c1-2-3/h3H,2H2,1H3\nInChI=1S/CH4O/c1-2/h2H,1H3\n", "a.csv", None),
    ],
)
def test_no_compound_is_lost_or_cut(content, name, expected):
    assert structures(content, name) == (expected or content.splitlines())


def test_a_spaced_header_sets_the_number_of_columns():
    table, records = read("smiles T (K) name\nCC(=O)O 300 acetic acid\n", "a.smi")
    assert table.header == ["smiles", "T (K)", "name"]
    assert records[0].cells == ["CC(=O)O", "300", "acetic acid"]


def test_a_table_of_fingerprint_bits_is_read():
    header = "smiles" + "".join(f",bit{place}" for place in range(1990))
    table, records = read(header + ("\nCCO" + ",0,1" * 995) * 300)
    assert (len(table.header), len(records), records[-1].cells[-2:]) == (1991, 300, ["0", "1"])


def test_too_wide_a_table_is_refused_from_its_first_rows():
    rows = iter([Record(line, ["0"] * 50_000) for line in range(1, 21)])
    with pytest.raises(TableError, match="50,000 columns"):
        table_of(rows, None, [])
    assert len(list(rows)) == 17


def test_the_header_can_be_stated():
    assert structures("smiles\nCCO\n", header_line=0) == ["smiles", "CCO"]
    assert read("C,1\nO,N\nCCO,2\n", header_line=2)[0].header == ["O", "N"]


def test_a_row_of_units_joins_the_header():
    table, records = read("smiles,T,P\n,°C,[bar]\nCCO,25,1\n")
    assert (table.header, len(records)) == (["smiles", "T (°C)", "P (bar)"], 1)


def test_an_unclosed_quote_spoils_only_its_own_line():
    _, records = read('name,smiles\n"open,CCO\nplain,CCC\n"two\nlines",CCN\nlast,O\n')
    assert [(r.line, r.cells[1], bool(r.problem)) for r in records] == [
        (2, "CCO", True),
        (3, "CCC", False),
        (4, "CCN", False),
        (6, "O", False),
    ]


def test_shifted_cells_are_a_problem_and_are_kept():
    _, (shifted, short) = read("smiles,T_C,P_bar\nCCO,25,5,1\nCCO,25\n")
    assert "4 cells" in shifted.problem
    assert shifted.cells == ["CCO", "25", "5,1"]
    assert (short.cells, short.problem) == (["CCO", "25", ""], None)


@given(
    st.lists(st.text('ab ,;"\n\t|#é', max_size=8).map("x".__add__), min_size=1, max_size=8),
    st.sampled_from(",;\t"),
)
def test_what_the_csv_module_writes_is_read_back(names, delimiter):
    rows = [[name, "CCO"] for name in names]
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows([["name", "smiles"], *rows])
    assert [record.cells for record in read(text.getvalue())[1]] == rows


@pytest.mark.parametrize(
    ("content", "options", "reason"),
    [
        (b"", {}, "empty"),
        (b"\n \n", {}, "no rows"),
        (b"\xd0\xcf\x11\xe0rest", {}, "damaged Excel"),
        (bytes(range(256)) * 4, {}, "not text"),
        (gzip.compress(b"CCO\n" * 999)[:-9], {}, "cut short"),
        (b"C" * 1_000_001, {}, "Line 1 is over the limit"),
        (gzip.compress(b"CCO\n" * 99_999), {"max_unpacked_bytes": 9999}, "9,999 bytes"),
        (b"CCO\n", {"encoding": "klingon"}, "no text encoding"),
        (b"CCO \xff\n", {"encoding": "utf-8"}, "not valid utf-8"),
        (b"smiles" + b",x" * 2000, {}, "2,001 columns"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_file_that_cannot_be_read_says_why(content, options, reason):
    with pytest.raises(TableError, match=reason):
        read(content, **options)


def test_a_long_quoted_cell_neither_needs_nor_changes_the_limit_of_the_csv_module():
    limit = csv.field_size_limit()
    long = "a" * (limit + 1)
    assert len(long) < 1_000_000
    content = "smiles,note\n" + f'O,"{long}"\n' + 'O,"b"\n' * 300
    with open_table(io.BytesIO(content.encode())) as table:
        limits = {csv.field_size_limit() for _ in table.records}
    assert table.sample[0].cells == ["O", long]
    assert limits == {limit}


@given(st.lists(st.lists(st.text('a ,"\n'), min_size=1), max_size=5), st.sampled_from(",;\t|^]"))
def test_quoted_cells_come_back_as_they_were_written(rows, delimiter):
    file = io.StringIO()
    csv.writer(file, delimiter=delimiter, quoting=csv.QUOTE_ALL).writerows(rows)
    lines = enumerate(file.getvalue().splitlines(), 1)
    assert [record.cells for record in delimited_rows(lines, delimiter)] == rows


def test_numbered_components_and_molar_fractions_make_a_header():
    header = ["Component#1", "Component#2", "X#1 (molar fraction)", "X#2 (molar fraction)"]
    content = ",".join(header) + "\nethanol,water,0.3,0.7\n"
    with open_table(io.BytesIO(content.encode()), ReadOptions()) as table:
        assert list(table.header) == header
