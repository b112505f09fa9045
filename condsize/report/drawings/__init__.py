"""This package draws a unit and its charts for the datasheet, as SVG that can stand inline in a page."""

from condsize.report.drawings.shape import Shape
from condsize.report.drawings.side import side_view
from condsize.report.drawings.tubesheet import tubesheet

__all__ = ["Shape", "side_view", "tubesheet"]
