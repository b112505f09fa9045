"""This package reads the fluid that condenses.

``state`` reads the whole stream. It takes what the fluid is from ``substance``, its dew point from ``dew_point``, and
any non-condensable gas from ``gas``. A mixture of the user's own is read by ``mixture``, through ``composition`` or
``table``. ``required_properties`` checks that the fluid has the properties which the case will use.
"""
