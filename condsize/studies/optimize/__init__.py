"""The command ``optimize``, which finds the best fins, coolant velocity, passes or any other keys of a spec.

``reading`` turns ``[optimize]`` into an ``objective``, ``search`` minimises it, and ``optimum`` puts the result
together. ``robust`` repeats the search by other models, ``ranking`` tries the tubes that can be bought, and
``fin_limits`` says how close fins can be made.
"""
