"""Solve a case for its unknown, and turn the solution into a result: its values, warnings and failures.

A design or rating passes through these modules in order:

``run``
    reads a spec into a case, and solves it.
``batch``
    calls the search that suits the case's unknown, and sets aside the points that fail. ``failures`` says why they do.
``solved_batch`` and ``solved_unit``
    hold what was found: the status of every point, and the condensers at the points that were solved.
``columns`` and ``warnings``
    give the numbers and the warnings of every point of a batch. A sweep needs no more than these.
``single``
    assembles the full ``Record`` of one design or rating, with the parts that the other modules describe.

The keys of a result are declared, with their units and meanings, in ``condsize.fields``.
"""
