"""A seeded search for small files that take long, or much memory, to read. Needs Unix.

Each case repeats one fragment up to millions of times in one place of a small, sound file, and
packs it. A child process inspects, reads and imports it, as the routes do. Its processor time and
peak memory are given as ratios to those of an ordinary workbook of 20,000 rows.
"""

import argparse
import gzip
import io
import os
import random
import resource
import sys
import tempfile
import traceback
import zipfile
from collections import deque
from contextlib import suppress
from functools import partial
from itertools import islice
from pathlib import Path

import openpyxl
import pyarrow as pa
import pyarrow.parquet as pq
from openpyxl.utils import get_column_letter

from gcpredict.errors import GCPredictError
from gcpredict.measurements.options import ImportOptions
from gcpredict.measurements.reading import read_densities
from gcpredict.screening.inspection import inspect_file
from gcpredict.tables.reading import open_table

MAX_ROWS = 20_000
MAX_FILE_BYTES = 200_000
TIME_TARGET, MEMORY_TARGET = 20, 4
CHILD_SECONDS, CHILD_BYTES = 30, 3 << 30

TEXTS = {
    "csv": "smiles,T_K,density (kg/m3)\nCCO,300,783\nO,300,997\n",
    "smi": "CCO ethanol\nO water\n",
    "jsonl": '{"smiles": "CCO", "a": [1]}\n{"smiles": "O"}\n',
    "sdf": "water\n\n\n  1  0  0  0  0  0  0  0  0  0999 V2000\n"
    "    0.0000    0.0000    0.0000 O   0  0\nM  END\n> <id>\n1\n\n$$$$\n",
    "xml": "<DataReport><Compound><nCompIndex>1</nCompIndex></Compound>"
    "<PureOrMixtureData><Property></Property></PureOrMixtureData></DataReport>",
    "cdxml": '<CDXML><page><fragment><n id="1"/><n id="2"/><b B="1" E="2"/>'
    "</fragment></page></CDXML>",
}
TEXT_FRAGMENTS = [*'\n\r ,;\t"#C1[(é', ",\n", "#\n", '"\n', "[],", "{}\n", "$$$$\n", "> <a>\n\n"]
TEXT_FRAGMENTS += ['a","b\n', '"",', '"a"b,']
CDXML_FRAGMENTS = [
    *(f"<{name}/>" for name in ("n", "fragment", "group", "altgroup", "bracketedgroup")),
    *("<group>", '<b B="1" E="2"/>', "<t><s>C</s></t>", "<fragment><n/></fragment>"),
    '<fragment><n Charge="1"/></fragment>',
]
SHEET, MERGED_ROWS = "xl/worksheets/sheet1.xml", 5000
XML_FRAGMENTS = [
    *(f"<{name}/>" for name in ("a", "c", "row", "xf", "si", "font", "sheet", "NumValues")),
    *("<a>", " ", "&amp;", "<!---->", "<t>C</t>", '<mergeCell ref="A1:XFD1048576"/>'),
    '<row><c r="XFD1"><v>1</v></c></row>',
    '<row><c r="BXX1" t="str"><v> </v></c></row>',
]
ODS = (
    "<document-content><spreadsheet><table name='a'>"
    "<table-row><table-cell><p>smiles</p></table-cell></table-row>"
    "<table-row><table-cell><p>CCO</p></table-cell></table-row>"
    "</table></spreadsheet></document-content>"
)
ODS_FRAGMENTS = [
    *(f"<{name}/>" for name in ("table", "table-row", "table-cell", "p", "s")),
    *("C<span/>", "<p>C</p>", "<s c='900000'/>"),
    "<table-cell number-columns-repeated='1000'><p>C</p></table-cell>",
    "<table-row number-rows-repeated='1000'><table-cell><p>C</p></table-cell></table-row>",
    "<table-cell number-columns-repeated='1000' number-rows-spanned='99999'><p>C</p></table-cell>",
    "<table-row number-rows-repeated='1000'><table-cell number-rows-spanned='1000000' "
    "number-columns-spanned='16384'><p>C</p></table-cell>"
    "<table-cell><p>C</p></table-cell></table-row>",
]


def workbook(rows: int) -> bytes:
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet()
    sheet.append(["smiles", "T_K", "density (kg/m3)"])
    for row in range(rows):
        sheet.append(["CCO", 280 + row / 1000, 800 - row / 1000])
    book.save(file := io.BytesIO())
    return file.getvalue()


def swollen(text: str, fragments: list[str], times: int, chance: random.Random) -> tuple[str, str]:
    fragment = chance.choice(fragments)
    if (
        fragments is TEXT_FRAGMENTS and chance.random() < 0.3
    ):  # many long lines, each within the limit
        fragment, times = fragment * 50_000 + "\n", 1 + times // 50_000
    place = chance.choice([n + 1 for n, mark in enumerate(text) if mark in ">\n,["])
    times = min(times, 60_000_000 // len(fragment))
    story = f"{times:,} of {fragment[:40]!r} after {text[:place][-20:]!r}"
    return text[:place] + fragment * times + text[place:], story


def merged_ranges(times: int, chance: random.Random) -> tuple[list[str], str]:
    """Over a sheet of `MERGED_ROWS` rows. A real sheet's ranges never overlap."""
    kinds = {
        "the whole sheet": lambda n: "A2:XFD1048576",
        "a column, from each row on": lambda n: f"A{n % MERGED_ROWS + 2}:A1048576",
        "each column": lambda n: "{0}2:{0}1048576".format(get_column_letter(n % 16_384 + 1)),
        "each row": lambda n: "B{0}:XFD{0}".format(n % MERGED_ROWS + 2),
        "the header": lambda n: "A1:XFD2",
    }
    kind = chance.choice(list(kinds))
    count = chance.choice([1, 1000, min(times, 400_000)])
    return [kinds[kind](n) for n in range(count)], f"{count:,} merged ranges over {kind}"


def write_case(path: Path, chance: random.Random) -> str:
    format, times = path.suffix[1:], int(10 ** chance.uniform(4, 7.5))
    if format == "parquet":
        times, length = min(times, 10**7), chance.choice([1, 1000, 1_000_000])
        values = pa.DictionaryArray.from_arrays(pa.repeat(0, times), ["C" * length])
        if is_list := chance.random() < 0.5:
            values = pa.ListArray.from_arrays([0, times], values)
        table = pa.table({"smiles": values})
        pq.write_table(table, path, compression="zstd", store_schema=False, write_statistics=False)
        return f"{times:,} texts of {length:,} characters in a {'list' if is_list else 'column'}"
    if format in ("xlsx", "merged"):
        is_merged = format == "merged"
        with zipfile.ZipFile(io.BytesIO(workbook(MERGED_ROWS if is_merged else 2))) as sound:
            parts = {name: sound.read(name).decode() for name in sound.namelist()}
        if is_merged:
            name, (ranges, story) = SHEET, merged_ranges(times, chance)
            listed = "".join(f'<mergeCell ref="{each}"/>' for each in ranges)
            end = "</sheetData>"
            parts[name] = parts[name].replace(end, f"{end}<mergeCells>{listed}</mergeCells>")
        else:
            name = chance.choice([*parts, *[SHEET] * 8])
            parts[name], story = swollen(parts[name], XML_FRAGMENTS, times, chance)
        with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
            for part, text in parts.items():
                archive.writestr(part, text)
        return f"{story} in {name}"
    if format == "ods":
        text, story = swollen(ODS, ODS_FRAGMENTS, times, chance)
        with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr("content.xml", text)
        return story
    fragments = {"xml": XML_FRAGMENTS, "cdxml": CDXML_FRAGMENTS}.get(format, TEXT_FRAGMENTS)
    text, story = swollen(TEXTS[format], fragments, times, chance)
    path.write_bytes(gzip.compress(text.encode(), 6))
    return story


def read(path: Path) -> None:
    resource.setrlimit(resource.RLIMIT_CPU, (CHILD_SECONDS, CHILD_SECONDS))
    resource.setrlimit(resource.RLIMIT_AS, (CHILD_BYTES, CHILD_BYTES))
    with suppress(GCPredictError):
        inspect_file(path)
    with suppress(GCPredictError), open_table(path) as table:
        deque(islice(table.records, MAX_ROWS), 0)
    with suppress(GCPredictError):
        read_densities(path, ImportOptions(max_rows=MAX_ROWS))


def in_child(work: partial[object]) -> tuple[float, int, bool]:
    """Its processor time, its peak memory, and whether it ended well."""
    if not (child := os.fork()):
        try:
            work()
        except BaseException:
            traceback.print_exc()
            os._exit(1)
        os._exit(0)
    _, status, usage = os.wait4(child, 0)
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss, status == 0


def make(path: Path, seed: int) -> None:
    path.with_name("story").write_text(write_case(path, random.Random(seed)))


def main() -> None:
    formats = [*TEXTS, "xlsx", "xlsx", "merged", "parquet", "ods"]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=0, help="of the first case")
    parser.add_argument("--cases", type=int, default=24)
    parser.add_argument("--only", choices=sorted(set(formats)), help="one kind of file")
    arguments = parser.parse_args()
    formats = [arguments.only] if arguments.only else formats
    misses = 0
    with tempfile.TemporaryDirectory() as folder:
        (ordinary := Path(folder, "ordinary.xlsx")).write_bytes(workbook(MAX_ROWS))
        usual_time, usual_memory, _ = in_child(partial(read, ordinary))
        print(f"An ordinary workbook takes {usual_time:.1f} s.\nseed   time memory    bytes")
        for seed in range(arguments.seed, arguments.seed + arguments.cases):
            path = Path(folder, f"case.{formats[seed % len(formats)]}")
            if not in_child(partial(make, path, seed))[2]:  # apart, to keep this process small
                sys.exit(f"Case {seed} could not be made.")
            if (size := path.stat().st_size) > MAX_FILE_BYTES:
                continue
            seconds, memory, ended_well = in_child(partial(read, path))
            times = seconds / usual_time, memory / usual_memory
            is_miss = not ended_well or times[0] > TIME_TARGET or times[1] > MEMORY_TARGET
            misses += is_miss
            print(
                f"{seed:4} {times[0]:6.1f} {times[1]:6.1f} {size:8,} {'MISS ' * is_miss}"
                f"{path.suffix[1:]}: {path.with_name('story').read_text()}",
                flush=True,
            )
    sys.exit(f"{misses} cases missed a target." if misses else 0)


if __name__ == "__main__":
    main()
