"""This package reads data files: tables of cases, plant logs, tube libraries and simulators' heat-release tables.

Every file is first read as a ``datafile.DataFile``. That finds the table with ``finder``, which gets the
rows of a text file from ``cells`` and those of a workbook from ``workbook`` or ``other_workbooks``. Then
each sort of file has its own reader:

- ``case_columns.read_cases`` gives a table of cases or a log, with ``case_file``, ``log_headings``,
  ``readings``, ``times`` and ``steady_state``.
- ``library.read_library`` gives a list of tubes.
- ``curve.read_curves`` gives condensing curves, with ``curve_sheet``, ``curve_headings`` and ``curve_basis``.
"""
