"""This package draws the figures of ``--plot`` with matplotlib (the ``plot`` extra), without needing a screen.

Each command's function returns a ``canvas.Drawing``, which draws nothing until ``canvas.save`` gives it a figure. So
matplotlib is imported only when a figure is saved. Figure sizes are in inches.
"""
