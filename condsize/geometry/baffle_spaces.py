"""The spaces between a whole number of baffles, and the unsupported spans that they leave the tubes."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from condsize.arrays import Array

_FIT_TOLERANCE = 1e-6  # [central spaces] a space that all but fits is counted
_MIN_CENTRAL_SPACE = 0.01  # [central spaces] between two given end spaces, less room than this gets no space of its own


@dataclass(frozen=True)
class BaffleSpaces:
    """The baffle spaces along one path, which is an E shell or one half of a J shell.

    With no baffle, both end spaces are the whole length of the path.

    Attributes
    ----------
    inlet, outlet : Array
        The lengths of the end spaces under the inlet and the outlet nozzle [m].
    central : Array
        The distance between two baffles [m].
    baffle_count : Array
        The number of baffles [-].
    """

    inlet: Array
    central: Array
    outlet: Array
    baffle_count: Array

    @classmethod
    def fitted(
        cls, length: Array, inlet: Array, central: Array, outlet: Array, held: tuple[bool, bool] = (False, False)
    ) -> BaffleSpaces:
        """Return the spaces of as many baffles as fit in a path while leaving at least these end spaces.

        The length that is left over goes to the ends, and to the shorter end first.

        Parameters
        ----------
        length : Array
            The length of the path [m].
        inlet, central, outlet : Array
            The least end spaces, and the central spacing [m].
        held : tuple of bool, optional
            Whether the inlet space and the outlet space must keep their lengths. If both must, the nearest whole
            number of central spaces is spread evenly between them.

        Returns
        -------
        BaffleSpaces
            The spaces [m] and the number of baffles.

        Examples
        --------
        >>> spaces = BaffleSpaces.fitted(np.array(3.0), np.array(0.7), np.array(0.4), np.array(0.4))
        >>> round(float(spaces.inlet), 3), round(float(spaces.outlet), 3), int(spaces.baffle_count)
        (0.7, 0.7, 5)
        """
        between_ends = length - inlet - outlet
        central_count = np.floor(between_ends / central + _FIT_TOLERANCE)  # negative if the ends alone do not fit

        if all(held):
            nearest_count = np.maximum(np.rint(between_ends / central), 1)
            central_count = np.where(between_ends > _MIN_CENTRAL_SPACE * central, nearest_count, central_count)
            central = np.where(central_count > 0, between_ends / np.maximum(central_count, 1), central)
        else:
            spare = np.maximum(between_ends - central_count * central, 0)
            to_inlet = _spare_length_for_inlet(spare, inlet, outlet, held)
            inlet = inlet + to_inlet
            outlet = outlet + spare - to_inlet

        has_no_baffle = central_count < 0
        return cls(
            inlet=np.where(has_no_baffle, length, inlet),
            central=central,
            outlet=np.where(has_no_baffle, length, outlet),
            baffle_count=np.maximum(central_count + 1, 0),
        )

    def longest_span(self, has_tubes_in_windows: bool, support_spacing: Array | None = None) -> tuple[Array, Array]:
        """Return the tubes' longest unsupported span [m], and the relative velocity [-] at which to screen it.

        A tube in a window rests on every other baffle, and is given the geometric mean of the velocities in its two
        spaces. A shorter span in a faster flow may be the worst. Its velocity then counts in proportion to the square
        of its length, because its natural frequency rises as that square falls.

        Parameters
        ----------
        has_tubes_in_windows : bool
            Whether any tubes pass through the baffles' windows.
        support_spacing : Array, optional
            The distance between support plates [m]. It is used only if there are no tubes in the windows.

        Returns
        -------
        span : Array
            The longest span [m].
        velocity_ratio : Array
            The velocity at which that span stands for the worst of them all, over that in a central space [-].
        """
        inlet, central, outlet, baffle_count = np.broadcast_arrays(
            self.inlet, self.central, self.outlet, self.baffle_count
        )
        # Three spans are compared: one from each end, and a central one. Where the baffles are too few for a span
        # of central spaces alone, the inlet's is repeated.
        spaces_per_span = 2 if has_tubes_in_windows else 1
        spaces = np.array([inlet, outlet, np.where(baffle_count > spaces_per_span, central, inlet)])
        spans = spaces
        velocity_ratios = central / spaces
        if has_tubes_in_windows:
            next_spaces = np.where(baffle_count > 1, central, [outlet, inlet, outlet])
            spans = np.where(baffle_count > 0, spaces + next_spaces, spaces)
            velocity_ratios = np.where(baffle_count > 0, central / np.sqrt(spaces * next_spaces), velocity_ratios)
        elif support_spacing is not None:
            spans = np.minimum(spans, support_spacing)
        longest = spans.max(axis=0)
        return longest, (velocity_ratios * (spans / longest) ** 2).max(axis=0)


def _spare_length_for_inlet(spare: Array, inlet: Array, outlet: Array, held: tuple[bool, bool]) -> Array:
    """Return the part of the spare length [m] that goes to the inlet space. The outlet space gets the rest."""
    inlet_is_held, outlet_is_held = held
    if inlet_is_held:
        return 0 * spare
    if outlet_is_held:
        return spare
    to_make_equal = (outlet + spare - inlet) / 2
    return np.asarray(np.clip(to_make_equal, 0, spare))
