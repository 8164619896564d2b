"""The manual's links lead somewhere, and its reference says what the code does."""

import re
import shutil

import pytest

from api_spec.manual import codes
from api_spec.manual.markdown import rows_of
from api_spec.manual.sections import CODE_SECTIONS, SECTIONS, regenerated
from tests.support.client import SAMPLE
from tests.support.manual import blocks, page
from tests.support.outside import ROOT

DOCS = sorted(f"docs/{path.name}" for path in (ROOT / "docs").glob("*.md"))


def anchors(name):
    headings = re.findall(r"^#+ (.*)", page(name), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def code_rows():
    tables = re.findall(r"<!-- generated.*?<!-- end", page("docs/codes.md"), re.S)
    return [row for table in tables for row in rows_of(table)]


@pytest.mark.parametrize("name", ["README.md", "examples/README.md", *DOCS])
def test_links_lead_somewhere(name):
    for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page(name)):
        target = (ROOT / name).parent / path if path else ROOT / name
        assert target.exists(), path
        assert not anchor or anchor in anchors(target), f"{path}#{anchor}"


def test_the_readme_lists_every_page():
    assert [name for name in DOCS if f"({name})" not in page("README.md")] == []


def test_the_readme_and_the_guide_stay_short():
    assert len((page("README.md") + page("docs/guide.md")).split()) < 4000


@pytest.mark.parametrize("name", DOCS)
def test_the_generated_sections_are_up_to_date(name):
    assert page(name).splitlines() == regenerated(page(name)).splitlines(), "run `make reference`"


def test_every_generated_section_is_on_one_page():
    placed = re.findall(r"<!-- generated: (.*) -->", "".join(map(page, DOCS)))
    assert sorted(placed) == sorted([*SECTIONS, *CODE_SECTIONS])


def test_every_code_has_its_meaning_and_what_to_do():
    assert [row[0] for row in code_rows() if not all(row)] == [], "fill these rows in, in docs/codes.md"


@pytest.mark.parametrize(
    "package", ["gamutfusion", "worker/gamutfusion_worker", "service/gamutfusion_service"]
)
def test_the_architecture_names_each_folder_and_no_other(package):
    [table] = re.findall(rf"^\| `{package}/` \|.*?\n\n", page("docs/architecture.md"), re.M | re.S)
    named = set()
    for folders, content in rows_of(table):
        parents = re.findall(r"(\w+)/", folders)
        named |= {*parents, *(f"{parents[-1]}/{name}" for name in re.findall(r"`(\w+)/`", content))}
    # A folder at the top counts even if it holds only data. Below that, only Python's packages do.
    root = ROOT / package
    found = {path.parent for pattern in ("*/*.*", "*/**/__init__.py") for path in root.glob(pattern)}
    assert named == {path.relative_to(root).as_posix() for path in found} - {"__pycache__"}


def test_a_code_that_the_page_lacks_gets_an_empty_row_and_a_stale_one_goes():
    earlier = "| Code |\n|---|\n| `blank_print` | Blank. | Look. |\n| `gone` | Gone. | Nothing. |"
    rows = {row[0]: row[1:] for row in rows_of(codes.warnings(earlier))}
    assert (rows["`blank_print`"], rows["`pages_ignored`"]) == (["Blank.", "Look."], ["", ""])
    assert "`gone`" not in rows


def test_codes_are_read_from_the_source_and_a_computed_one_is_refused():
    source = 'Notice(code="odd", detail=""); InputError("bad", ""); problem(500, "down", "")'
    assert dict(codes.codes_in("new.py", source)) == {"odd": "warning", "bad": "422", "down": "500"}
    with pytest.raises(ValueError, match="computes a code"):
        list(codes.codes_in("new.py", 'InputError(f"bad_{noun}", "")'))


@pytest.mark.slow
def test_the_python_example_runs(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    shutil.copy(SAMPLE, "photo.jpg")
    [code] = blocks("docs/python.md", "python")
    exec(code, {})
    printed = capsys.readouterr().out
    assert printed.startswith("ready") and "report.pdf" in printed and "(512, 512, 4)" in printed
