"""The guide for contributors and the bibliography keep up with the code."""

import ast
import re
import textwrap

import pytest
from helpers import ROOT

from condsize.correlations.fins.check_cases import CIFT_4, R134A_FILM
from condsize.correlations.fins.nusselt import nusselt

PACKAGE = ROOT / "condsize"
DOCS = ROOT / "docs"

# The last surname before a year in brackets, as in "Honda and Nozu (1987)" or "Eiamsa-ard et al. (2010)".
CITATION = re.compile(r"([A-ZÇ][\w-]+)(?:'s| et al\.)? \(((?:18|19|20)\d\d)\)")


@pytest.mark.parametrize("page", ["contributing.md", "architecture.md"])
def test_each_file_that_a_page_names_exists(page):
    text = (DOCS / page).read_text("utf-8")
    paths = set(re.findall(r"`((?:\w+/)+(?:\w+\.py|\w+\.json)?)`", text))
    assert "solver/march.py" in paths
    folders = {f"{path.name}/" for path in PACKAGE.rglob("*") if path.is_dir()}
    missing = {path for path in paths - folders if not (PACKAGE / path).exists() and not (ROOT / path).exists()}
    assert not missing


def test_each_name_that_the_guide_places_in_a_file_is_there():
    text = (DOCS / "contributing.md").read_text("utf-8")
    placed = re.findall(r"`(?:\w+\.)?(\w+)`\s+(?:in|of)\s+`([\w/]+\.py)`", text)
    assert ("read_case", "case/assemble.py") in placed
    for name, path in placed:
        definition = rf"(?m)^\s*(def |class )?{name}\b"
        assert re.search(definition, (PACKAGE / path).read_text("utf-8")), f"{name} is not in {path}"


def test_the_model_of_the_guide_runs():
    """Fins add more area to this tube than flooding takes away, so it must beat the plain tube."""
    (listing,) = re.findall(r"(?s)```python\n(.*?) *```", (DOCS / "contributing.md").read_text("utf-8"))
    names = {}
    exec(textwrap.dedent(listing), names)
    model = names["MODEL"]
    assert model.in_range(CIFT_4, R134A_FILM).all()
    assert model.coefficient(CIFT_4, R134A_FILM) > nusselt(CIFT_4, R134A_FILM)


def bibliography_entries():
    """Return the source and its mark from each row of the bibliography's tables."""
    text = (DOCS / "bibliography.md").read_text("utf-8").partition("\n## ")[2]
    rows = [line.split(" | ") for line in text.splitlines() if line.startswith("| ")]
    return [(source, mark) for source, mark, _ in rows if source != "| Source"]


def test_each_source_is_marked_as_opened_second_hand_or_recalled():
    entries = bibliography_entries()
    assert entries
    assert not [source for source, mark in entries if not mark.startswith(("Opened", "Second-hand", "Recalled"))]


def test_each_source_that_a_docstring_cites_is_in_the_bibliography():
    cited = set()
    for path in PACKAGE.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Module | ast.ClassDef | ast.FunctionDef):
                cited.update(CITATION.findall(" ".join((ast.get_docstring(node) or "").split())))
    assert ("Nozu", "1987") in cited
    sources = [source for source, _ in bibliography_entries()]
    missing = [(name, year) for name, year in cited if not any(name in each and year in each for each in sources)]
    assert not sorted(missing)
