"""Parametric studies: a plan of points, solved in chunks on this machine or on a cluster.

``plan`` lays out the points, ``points`` solves any set of them, ``error_bands`` adds the instruments' error to the
rows of a plant's log, and ``workers`` shares the chunks among processes.
"""
