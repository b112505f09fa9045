"""This package draws the figures of ``compare``, ``optimize``, ``inserts``, ``reduce``, ``wilson`` and ``validate``."""

from condsize.report.figures.studies.compare import comparison
from condsize.report.figures.studies.inserts import insert_curves
from condsize.report.figures.studies.optimize import optimum
from condsize.report.figures.studies.rig import reduction, wilson_plot
from condsize.report.figures.studies.validate import parity

__all__ = ["comparison", "insert_curves", "optimum", "parity", "reduction", "wilson_plot"]
