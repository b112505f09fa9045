"""The manual's validation page is written prose around generated tables, and the two must agree."""

import re
from pathlib import Path

import pytest

import condsize
from condsize.report.text.measurements import validation_parts

PAGE = Path(__file__).parents[2] / "docs" / "methods" / "validation.md"
NUMBER = re.compile(r"\d+(?:[.,]\d+)*")


@pytest.fixture(scope="module")
def result():
    return condsize.validate()


def test_the_page_has_a_marker_for_every_generated_table(result):
    markers = re.findall(r"<!-- begin (\w+) -->", PAGE.read_text(encoding="utf-8"))
    assert markers == list(validation_parts(result))


def test_the_written_findings_quote_the_numbers_that_validate_computes(result):
    written = PAGE.read_text(encoding="utf-8").partition("## Read this first")[2].partition("\n## ")[0]
    assert set(NUMBER.findall(written)) == set(NUMBER.findall(" ".join(result["findings"])))
