"""This package makes the datasheet of one unit, in the arrangement of TEMA's specification sheet.

``thermal`` and ``construction`` fill the rows of the ``form``, and ``content`` gathers them into a ``Sheet``. ``page``
writes that sheet as HTML to print, and ``workbook`` writes the same sheet for Excel.
"""

from condsize.report.datasheet.page import datasheet
from condsize.report.datasheet.workbook import workbook

__all__ = ["datasheet", "workbook"]
