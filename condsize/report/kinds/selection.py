"""This module defines what the report of ``select`` may ask of a kind of condenser."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import ClassVar

from condsize.report.blocks import Block, Data, Table
from condsize.spec.quantities import Units

#: The letters that mark the near misses in their table and in the list of reasons.
NEAR_MISS_MARKS = "abcdefghij"


class SelectionView(ABC):
    """The tables of the units that ``select`` tried, whose columns are the sizes that it varied.

    Attributes
    ----------
    identifying_key : str
        A spec key that this kind of search sets in the ``overrides`` of every candidate.
    """

    identifying_key: ClassVar[str]

    @abstractmethod
    def ranking(self, result: Data, units: Units) -> list[Block]:
        """Return the blocks that describe the best unit of a selection, and list the runners-up."""

    @abstractmethod
    def near_miss_table(self, title: str, result: Data, units: Units) -> Table:
        """Return the table of the near misses of a selection, or of the details of a search that found nothing."""


def ranking_title(objective: Data) -> str:
    """Return the title of the list of units, such as "Best by least cost"."""
    direction = "least" if objective["sense"] == "minimize" else "most"
    measure = "area" if objective["name"] == "area_outside" else objective["name"].replace("_", " ")
    return f"Best by {direction} {measure}"


def rank_marks(ranked: Sequence[Data]) -> list[str]:
    """Return the numbers "1", "2" and so on that mark the listed units."""
    return [str(rank) for rank in range(1, len(ranked) + 1)]
