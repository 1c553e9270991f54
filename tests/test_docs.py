"""The manual is true: its examples run, its links lead somewhere, and no error code is missing."""

import ast
import re

import pytest
from examples import (
    PAGES,
    ROOT,
    agrees,
    files_with_examples,
    hides_something,
    rewrite,
    run_examples,
)

REMEDY = "If the product is right, run python scripts/refresh_examples.py"
# The base class is always raised with a closer code.
UNUSED_CODES = {"error"}
# Made from the phrase of an HTTP status.
UNWRITTEN_CODES = {"method_not_allowed"}


@pytest.mark.parametrize("path", files_with_examples(), ids=lambda path: path.name)
def test_examples_show_what_is_printed(path, tmp_path):
    for outcome in run_examples(path, tmp_path):
        example, printed, _ = outcome
        story = f"{example.code}{printed}\n{REMEDY} {path.relative_to(ROOT)}"
        assert outcome.ends_as_shown, story
        assert agrees(example.shown, printed), story
        assert not hides_something(example.shown), story


@pytest.mark.parametrize(
    ("shown", "printed", "expected"),
    [
        ("772.4 ± 1.3 kg/m³", "772.5  ±  1.2 kg/m³", True),
        ("772.4 ± 1.3 kg/m³", "772.7 ± 1.3 kg/m³", False),
        ("772.4 ± 1.3 kg/m³", "772.4 ± 1.6 kg/m³", False),
        ("(998.20714, 'ok')", "(998.2139, 'ok')", True),
        ("(998.20714, 'ok')", "(998.20714, 'warning')", False),
        ("5.61e-09", "5.62e-09", True),
        ("5.61e-09", "5.61e-08", False),
        ("-0.25", "0.25", False),
        ("0.3", "0.4", False),
        ("general@1, 6 points", "general@2, 6 points", False),
        ("one line", "one line\nand more", False),
        ("gcp_...", "gcp_x7-Q", True),
    ],
)
def test_only_the_last_digits_may_differ(shown, printed, expected):
    assert agrees(shown, printed) is expected


def test_rewriting_replaces_stale_and_hidden_outputs_only(tmp_path):
    page = tmp_path / "page.md"
    text = (
        "```pycon\n>>> 1 / 8\n{}\n>>> 2 / 3\n0.6667\n>>> 772.5\n{}\n"
        ">>> print('key_' + str(id(0)), 7, sep='\\n')\nkey_...\n{}\n```\n"
    )
    page.write_text(text.format("0.5", "772...", "6"))
    assert rewrite(page, run_examples(page, tmp_path)) == 3
    assert page.read_text() == text.format("0.125", "772.5", "7")


@pytest.mark.parametrize(
    ("command", "shown"),
    [
        ("echo 'a|b' | tr '|' -", "a-b"),
        ("echo CCO | gcpredict screen - -q --columns smiles,status | tail -1", "CCO,ok"),
        ("gcpredict nothing | wc -l", "Error: No such command 'nothing'.\n0"),
        ("gcpredict --version > kept && cut -d, -f1 kept", "gcpredict"),
    ],
)
def test_commands_run_as_in_a_shell(command, shown, tmp_path):
    page = tmp_path / "page.md"
    page.write_text(f"```console\n$ {command}\n```\n")
    [outcome] = run_examples(page, tmp_path)
    assert outcome.printed.strip().endswith(shown)
    assert not outcome.failed


def anchors_of(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    prose = re.sub(r"`[^`\n]+`", "", page.read_text(encoding="utf-8"))
    for name, anchor in re.findall(r"\]\(([^)#:]*)(?:#([^)]*))?\)", prose):
        target = page.parent / name if name else page
        assert target.exists(), name
        assert not anchor or anchor in anchors_of(target), f"{name}#{anchor}"


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text(encoding="utf-8")
    assert [page.name for page in PAGES[1:] if f"](docs/{page.name})" not in readme] == []


def codes_at(node):
    """What may be an error's code: its second argument, or anything that is named `code`."""
    match node:
        case ast.Call(func=function, args=arguments, keywords=keywords):
            name = ast.unparse(function)
            if re.search(r"(?<!Ambiguity)(?<!Field)Error$|_refusal$", name):
                yield from arguments[1:][-1:]
            yield from (keyword.value for keyword in keywords if keyword.arg == "code")
        case ast.Assign(targets=[ast.Name(id="code")], value=value):
            yield value


def strings_of(node):
    if isinstance(node, ast.IfExp):
        return strings_of(node.body) | strings_of(node.orelse)
    is_code = isinstance(node, ast.Constant) and re.fullmatch("[a-z_0-9]+", str(node.value))
    return {node.value} if is_code and isinstance(node.value, str) else set()


def test_the_table_of_errors_is_complete():
    paths = [path for name in ("gcpredict", "db", "api") for path in (ROOT / name).rglob("*.py")]
    source = "\n".join(path.read_text(encoding="utf-8") for path in paths)
    nodes = [found for node in ast.walk(ast.parse(source)) for found in codes_at(node)]
    raised = set().union(*map(strings_of, nodes)) - UNUSED_CODES
    page = (ROOT / "docs" / "errors.md").read_text(encoding="utf-8")
    first_cells = " ".join(re.findall(r"^\| (`.*?) \|", page, re.MULTILINE))
    listed = set(re.findall(r"`(\w+)`", first_cells))
    assert len(raised) > 50
    assert raised - listed == set(), "add these to docs/errors.md"
    assert {code for code in listed if f'"{code}"' not in source} == UNWRITTEN_CODES
