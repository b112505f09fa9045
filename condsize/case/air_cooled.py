"""This module forwards two names of ``condsize.case.kinds.air_cooled``."""

from condsize.case.kinds.air_cooled import FACE_VELOCITY_KEY as FACE_VELOCITY_KEY
from condsize.case.kinds.air_cooled import default_face_velocity as default_face_velocity
