"""Friction factors and minor losses for the coolant's pressure drop."""

from __future__ import annotations

import numpy as np

from condsize.arrays import Array

# Losses in velocity heads of the flow in the tubes [-], after Frank as Sinnott gives them (recalled).
ENTRY_LOSS = 0.5  # in each pass
EXIT_LOSS = 1.0  # in each pass
RETURN_LOSS = 1.5  # in each turn between passes
# Losses of the inlet and outlet nozzles together, in velocity heads of the flow in a nozzle [-] (Sinnott, recalled).
TUBE_NOZZLE_LOSS = 1.5
SHELL_NOZZLE_LOSS = 2.0

DRAWN_TUBE_ROUGHNESS = 1.5e-6  # [m]
_MIN_REYNOLDS = 1e-6  # keeps the friction factor finite where nothing flows


def darcy_friction(reynolds: Array, relative_roughness: Array) -> Array:
    r"""Return the Darcy friction factor of a round tube in laminar, transitional or turbulent flow [-].

    .. math::
        f = 8 \left[\left(\frac{8}{\mathit{Re}}\right)^{12} + (a + b)^{-1.5}\right]^{1/12}

        a = \left\{2.457 \ln\left[\left(\frac{7}{\mathit{Re}}\right)^{0.9} + 0.27
        \frac{\epsilon}{d_i}\right]\right\}^{16}, \qquad
        b = \left(\frac{37530}{\mathit{Re}}\right)^{16}

    where

    - :math:`f` is the Darcy friction factor [-];
    - :math:`\mathit{Re}` is the Reynolds number on the bore [-];
    - :math:`\epsilon/d_i` is the wall's roughness over the bore [-].

    Parameters
    ----------
    reynolds : Array
        The Reynolds number on the bore [-].
    relative_roughness : Array
        The wall's roughness over the bore [-].

    Returns
    -------
    Array
        The Darcy friction factor [-], which is four times Fanning's.

    Notes
    -----
    Churchill's equation spans the whole range of Reynolds numbers, for developed flow.

    Examples
    --------
    ``fluids.Churchill_1977`` gives 0.018463 for the first case. The second is the analytic laminar value, 64/Re.

    >>> round(float(darcy_friction(1e5, 1e-4)), 6)
    0.018463
    >>> round(float(darcy_friction(640.0, 0.0)), 4)
    0.1

    References
    ----------
    - Churchill (1977).
    """
    reynolds = np.maximum(reynolds, _MIN_REYNOLDS)
    a = (2.457 * np.log((7 / reynolds) ** 0.9 + 0.27 * relative_roughness)) ** 16
    b = (37530 / reynolds) ** 16
    return np.asarray(8 * ((8 / reynolds) ** 12 + (a + b) ** -1.5) ** (1 / 12))


def blasius(reynolds: Array) -> Array:
    r"""Return the Darcy friction factor of a smooth tube in turbulent flow, by Blasius [-].

    .. math::
        f = 0.3164 \, \mathit{Re}^{-1/4}

    where

    - :math:`f` is the Darcy friction factor [-];
    - :math:`\mathit{Re}` is the Reynolds number on the bore [-].

    Parameters
    ----------
    reynolds : Array
        The Reynolds number on the bore [-].

    Returns
    -------
    Array
        The Darcy friction factor [-].

    Notes
    -----
    It serves as the empty tube against which an insert is judged, so no range is checked. ``darcy_friction`` gives
    the friction of a plain bore.

    Examples
    --------
    ``fluids.Blasius`` gives 0.03164:

    >>> round(float(blasius(1e4)), 5)
    0.03164

    References
    ----------
    - Blasius (1913).
    """
    return np.asarray(0.3164 * reynolds**-0.25)
