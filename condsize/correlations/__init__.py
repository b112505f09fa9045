"""The published correlations for heat transfer, pressure drop and vibration, as pure functions of SI arrays.

Nothing here knows of specs, property libraries or the terminal. The arrays that a function takes broadcast together,
and its result has their common shape.

Each correlation's docstring gives its equation as the code evaluates it, its range, what we changed, an example and
its source. A source is marked *second-hand* if we read it through another's account, and *recalled* if the equation
was written from memory. A correlation does not check its own range: the record that registers it as a model does, and
returns notices.
"""
