"""This package writes the text reports of the commands that read measurements: a test rig's, and ``validate``."""

from condsize.report.text.measurements.rig import reduction, wilson_plot
from condsize.report.text.measurements.validate import validation, validation_page, validation_parts

__all__ = ["reduction", "validation", "validation_page", "validation_parts", "wilson_plot"]
