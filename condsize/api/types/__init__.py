"""The result class of each public function, with its keys declared for editors and type checkers.

Every value is in SI, and a key ends with its unit. The nested parts are plain dicts at run time. Tests hold these
declarations to the real results. The keys of a design or rating are declared in ``condsize.fields``.
"""
