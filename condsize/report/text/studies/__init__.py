"""This package writes the text reports of ``compare``, ``optimize`` and ``inserts``."""

from condsize.report.text.studies.compare import comparison
from condsize.report.text.studies.inserts import insert_ranking
from condsize.report.text.studies.optimize import optimum

__all__ = ["comparison", "insert_ranking", "optimum"]
