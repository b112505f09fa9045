"""Studies that solve a condenser many times, or that set the models against measurements.

Each module or package serves one command: ``sweep``, ``optimize``, ``select``, ``compare``, ``inserts``,
``validation`` (``validate``), ``rig`` (``reduce`` and ``wilson``) and ``plant`` (``calibrate``). ``uncertainty``
serves the option of that name, and ``goal`` holds the measures and limits that ``optimize`` and ``select`` share.
"""
