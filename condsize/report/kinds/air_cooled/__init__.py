"""This package shows an air-cooled condenser: its rows in the reports, its selection, and its drawings."""

from condsize.report.kinds.air_cooled.view import AirCooledView

__all__ = ["AirCooledView"]
