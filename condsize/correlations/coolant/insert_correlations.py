"""The Nusselt numbers and friction factors of tubes with swirl inserts.

Reynolds and Nusselt numbers are on the empty bore, and friction factors are Darcy's. All but the plain twisted tape
come through Gürlek and Özbalta's review, whose equation numbers are quoted. ``inserts.py`` registers each insert with
its range.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import TypeAlias

import numpy as np

from condsize.arrays import Array
from condsize.correlations.coolant.convection import dittus_boelter

Shape: TypeAlias = Mapping[str, Array]  # an insert's proportions [-], by names such as "twist_ratio"


def _tape_blockage(shape: Shape) -> tuple[Array, Array]:
    """Return the empty bore's flow area and hydraulic diameter, each over its value with a tape [-]."""
    thickness = shape["thickness_ratio"]
    area_ratio = np.pi / (np.pi - 4 * thickness)
    diameter_ratio = (np.pi + 2 - 2 * thickness) / (np.pi - 4 * thickness)
    return area_ratio, diameter_ratio


def twisted_tape_nusselt(reynolds: Array, prandtl: Array, shape: Shape) -> Array:
    r"""Return the Nusselt number of turbulent flow in a tube with a plain twisted tape, by Manglik and Bergles [-].

    .. math::
        \mathit{Nu} = 0.023 \, \mathit{Re}^{0.8} \mathit{Pr}^{0.4} \left(1 + \frac{0.769}{y}\right)
        \left(\frac{\pi}{\pi - 4 \tau}\right)^{0.8} \left(\frac{\pi + 2 - 2 \tau}{\pi - 4 \tau}\right)^{0.2}

    where

    - :math:`\mathit{Nu}` is the Nusselt number on the empty bore [-];
    - :math:`\mathit{Re}` is the Reynolds number on the empty bore [-];
    - :math:`\mathit{Pr}` is the Prandtl number [-];
    - :math:`y` is the twist ratio, the length of a half turn over the bore [-];
    - :math:`\tau` is the tape's thickness over the bore [-].

    Parameters
    ----------
    reynolds : Array
        The Reynolds number on the empty bore [-].
    prandtl : Array
        The Prandtl number [-].
    shape : Shape
        The tape's ``twist_ratio`` and ``thickness_ratio`` [-].

    Returns
    -------
    Array
        The Nusselt number [-], for a coefficient on the inside area of the empty bore.

    Notes
    -----
    The range is Re 10 000 to 200 000, Pr 0.7 to 100, y 1.5 to 20 and τ up to 0.1. ``Convection.coefficient`` applies
    the authors' :math:`(\mu/\mu_w)^{0.18}`.

    Examples
    --------
    The analytic limit of a straight tape with no thickness is two half tubes, for which
    ``ht.turbulent_Dittus_Boelter`` on their hydraulic diameter gives 184.4:

    >>> round(float(twisted_tape_nusselt(3e4, 5.0, {"twist_ratio": 1e9, "thickness_ratio": 0.0})), 1)
    184.4

    References
    ----------
    - Manglik and Bergles (1993).
    """
    area_ratio, diameter_ratio = _tape_blockage(shape)
    swirl = 1 + 0.769 / shape["twist_ratio"]
    return np.asarray(dittus_boelter(reynolds, prandtl) * swirl * area_ratio**0.8 * diameter_ratio**0.2)


def twisted_tape_friction(reynolds: Array, shape: Shape) -> Array:
    r"""Return the Darcy friction factor of turbulent flow past a plain twisted tape, by Manglik and Bergles [-].

    .. math::
        f = 4 \times 0.0791 \, \mathit{Re}^{-0.25} \left(\frac{\pi}{\pi - 4 \tau}\right)^{1.75}
        \left(\frac{\pi + 2 - 2 \tau}{\pi - 4 \tau}\right)^{1.25} \left(1 + \frac{2.752}{y^{1.29}}\right)

    where

    - :math:`f` is the Darcy friction factor on the empty bore [-];
    - :math:`\mathit{Re}` is the Reynolds number on the empty bore [-];
    - :math:`y` is the twist ratio, the length of a half turn over the bore [-];
    - :math:`\tau` is the tape's thickness over the bore [-].

    Parameters
    ----------
    reynolds : Array
        The Reynolds number on the empty bore [-].
    shape : Shape
        The tape's ``twist_ratio`` and ``thickness_ratio`` [-].

    Returns
    -------
    Array
        The Darcy friction factor, on the empty bore and its velocity [-].

    Notes
    -----
    The range is that of ``twisted_tape_nusselt``. The authors give Fanning's factor, which we multiply by 4.

    Examples
    --------
    The analytic limit of a straight tape with no thickness is two half tubes, for which ``fluids.Blasius`` on their
    hydraulic diameter gives 0.0445:

    >>> round(float(twisted_tape_friction(3e4, {"twist_ratio": 1e9, "thickness_ratio": 0.0})), 4)
    0.0445

    References
    ----------
    - Manglik and Bergles (1993).
    """
    area_ratio, diameter_ratio = _tape_blockage(shape)
    swirl = 1 + 2.752 / shape["twist_ratio"] ** 1.29
    fanning = 0.0791 * reynolds**-0.25 * area_ratio**1.75 * diameter_ratio**1.25 * swirl
    return np.asarray(4 * fanning)


def helical_tape_nusselt(reynolds: Array, prandtl: Array, shape: Shape) -> Array:
    r"""Return the Nusselt number in a tube with a helically twisted tape [-].

    .. math::
        \mathit{Nu} = 0.053 \, \mathit{Re}^{0.796} \mathit{Pr}^{0.4} y^{-0.127} P^{-0.188}

    where

    - :math:`\mathit{Nu}` is the Nusselt number on the empty bore [-];
    - :math:`\mathit{Re}` is the Reynolds number on the empty bore [-];
    - :math:`\mathit{Pr}` is the Prandtl number [-];
    - :math:`y` is the twist ratio, the length of a half turn over the tape's width [-];
    - :math:`P` is the pitch ratio, the pitch of the helix over the bore [-].

    Parameters
    ----------
    reynolds : Array
        The Reynolds number on the empty bore [-].
    prandtl : Array
        The Prandtl number [-].
    shape : Shape
        The insert's ``twist_ratio`` and ``pitch_ratio`` [-].

    Returns
    -------
    Array
        The Nusselt number [-], for a coefficient on the inside area of the empty bore.

    Notes
    -----
    The range is Re 6000 to 20 000, y 2 to 3 and P 1 to 2. The range of Pr, 0.6 to 0.8, is recalled. This is equation
    (8) of Gürlek and Özbalta's review.

    Examples
    --------
    As an illustration, at Re 10 000 and Pr 0.7:

    >>> round(float(helical_tape_nusselt(1e4, 0.7, {"twist_ratio": 3.0, "pitch_ratio": 2.0})), 1)
    53.6

    References
    ----------
    - Eiamsa-ard et al. (2012), Chem. Eng. Process. 60, 42-48. Second-hand, through Gürlek and Özbalta.
    - Gürlek and Özbalta, "Investigation of heat transfer augmentation in a tube with different modified twisted tape
      inserts under the same conditions".
    """
    return np.asarray(
        0.053 * reynolds**0.796 * shape["twist_ratio"] ** -0.127 * shape["pitch_ratio"] ** -0.188 * prandtl**0.4
    )


def helical_tape_friction(reynolds: Array, shape: Shape) -> Array:
    r"""Return the Darcy friction factor of a tube with a helically twisted tape [-].

    .. math::
        f = 12.653 \, \mathit{Re}^{-0.295} y^{-0.652} P^{-1.513}

    where

    - :math:`f` is the Darcy friction factor on the empty bore [-];
    - :math:`\mathit{Re}` is the Reynolds number on the empty bore [-];
    - :math:`y` is the twist ratio, the length of a half turn over the tape's width [-];
    - :math:`P` is the pitch ratio, the pitch of the helix over the bore [-].

    Parameters
    ----------
    reynolds : Array
        The Reynolds number on the empty bore [-].
    shape : Shape
        The insert's ``twist_ratio`` and ``pitch_ratio`` [-].

    Returns
    -------
    Array
        The Darcy friction factor, on the empty bore and its velocity [-].

    Notes
    -----
    The range is Re 6000 to 20 000, y 2 to 3 and P 1 to 2. This is equation (9) of Gürlek and Özbalta's review.

    Examples
    --------
    As an illustration, at Re 10 000:

    >>> round(float(helical_tape_friction(1e4, {"twist_ratio": 3.0, "pitch_ratio": 2.0})), 4)
    0.1431

    References
    ----------
    - Eiamsa-ard et al. (2012), Chem. Eng. Process. 60, 42-48. Second-hand, through Gürlek and Özbalta.
    - Gürlek and Özbalta, "Investigation of heat transfer augmentation in a tube with different modified twisted tape
      inserts under the same conditions".
    """
    return np.asarray(12.653 * reynolds**-0.295 * shape["twist_ratio"] ** -0.652 * shape["pitch_ratio"] ** -1.513)


def helical_tape_performance(reynolds: Array, shape: Shape) -> Array:
    r"""Return the authors' own fit to the performance factor of a tube with a helically twisted tape [-].

    .. math::
        \eta = 3.377 \, \mathit{Re}^{-0.148} y^{0.091} P^{0.317}

    where

    - :math:`\eta` is the heat transfer over that of the authors' empty tube at equal pumping power [-];
    - :math:`\mathit{Re}` is the Reynolds number on the empty bore [-];
    - :math:`y` is the twist ratio, the length of a half turn over the tape's width [-];
    - :math:`P` is the pitch ratio, the pitch of the helix over the bore [-].

    Parameters
    ----------
    reynolds : Array
        The Reynolds number on the empty bore [-].
    shape : Shape
        The insert's ``twist_ratio`` and ``pitch_ratio`` [-].

    Returns
    -------
    Array
        The performance factor [-].

    Notes
    -----
    The range is Re 6000 to 20 000, y 2 to 3 and P 1 to 2. This is equation (10) of Gürlek and Özbalta's review. The
    review prints -0.091 for the power of y, but only +0.091 gives the authors' stated value.

    Examples
    --------
    The authors' published best value is 1.29, which their fit meets within 1 %:

    >>> round(float(helical_tape_performance(6000.0, {"twist_ratio": 3.0, "pitch_ratio": 2.0})), 2)
    1.28

    References
    ----------
    - Eiamsa-ard et al. (2012), Chem. Eng. Process. 60, 42-48. Second-hand, through Gürlek and Özbalta.
    - Gürlek and Özbalta, "Investigation of heat transfer augmentation in a tube with different modified twisted tape
      inserts under the same conditions".
    """
    return np.asarray(3.377 * reynolds**-0.148 * shape["twist_ratio"] ** 0.091 * shape["pitch_ratio"] ** 0.317)


def counter_tapes_nusselt(reynolds: Array, prandtl: Array, shape: Shape) -> Array:
    r"""Return the Nusselt number in a tube with twin tapes of opposite twist [-].

    .. math::
        \mathit{Nu} = 0.473 \, \mathit{Re}^{0.66} \mathit{Pr}^{0.4} y^{-0.9}

    where

    - :math:`\mathit{Nu}` is the Nusselt number on the empty bore [-];
    - :math:`\mathit{Re}` is the Reynolds number on the empty bore [-];
    - :math:`\mathit{Pr}` is the Prandtl number [-];
    - :math:`y` is the twist ratio, the length of a half turn over the tape's width [-].

    Parameters
    ----------
    reynolds : Array
        The Reynolds number on the empty bore [-].
    prandtl : Array
        The Prandtl number [-].
    shape : Shape
        The insert's ``twist_ratio`` [-].

    Returns
    -------
    Array
        The Nusselt number [-], for a coefficient on the inside area of the empty bore.

    Notes
    -----
    The range is Re 3700 to 21 000 and y 2.5 to 4. The range of Pr, 3 to 8, is recalled. This is equation (11) of
    Gürlek and Özbalta's review.

    Examples
    --------
    As an illustration, at Re 10 000 and Pr 5:

    >>> round(float(counter_tapes_nusselt(1e4, 5.0, {"twist_ratio": 3.0})), 1)
    146.2

    References
    ----------
    - Eiamsa-ard et al. (2010), Exp. Thermal Fluid Sci. 34, 53-62. Second-hand, through Gürlek and Özbalta.
    - Gürlek and Özbalta, "Investigation of heat transfer augmentation in a tube with different modified twisted tape
      inserts under the same conditions".
    """
    return np.asarray(0.473 * reynolds**0.66 * shape["twist_ratio"] ** -0.9 * prandtl**0.4)


def counter_tapes_friction(reynolds: Array, shape: Shape) -> Array:
    r"""Return the Darcy friction factor of a tube with twin tapes of opposite twist [-].

    .. math::
        f = 72.29 \, \mathit{Re}^{-0.53} y^{-1.01}

    where

    - :math:`f` is the Darcy friction factor on the empty bore [-];
    - :math:`\mathit{Re}` is the Reynolds number on the empty bore [-];
    - :math:`y` is the twist ratio, the length of a half turn over the tape's width [-].

    Parameters
    ----------
    reynolds : Array
        The Reynolds number on the empty bore [-].
    shape : Shape
        The insert's ``twist_ratio`` [-].

    Returns
    -------
    Array
        The Darcy friction factor, on the empty bore and its velocity [-].

    Notes
    -----
    The range is Re 3700 to 21 000 and y 2.5 to 4. This is equation (12) of Gürlek and Özbalta's review. The review
    prints the power of y as "-1..01".

    Examples
    --------
    As an illustration, at Re 10 000:

    >>> round(float(counter_tapes_friction(1e4, {"twist_ratio": 3.0})), 4)
    0.1808

    References
    ----------
    - Eiamsa-ard et al. (2010), Exp. Thermal Fluid Sci. 34, 53-62. Second-hand, through Gürlek and Özbalta.
    - Gürlek and Özbalta, "Investigation of heat transfer augmentation in a tube with different modified twisted tape
      inserts under the same conditions".
    """
    return np.asarray(72.29 * reynolds**-0.53 * shape["twist_ratio"] ** -1.01)


def counter_tapes_performance(reynolds: Array, shape: Shape) -> Array:
    r"""Return the authors' own fit to the performance factor of a tube with twin tapes of opposite twist [-].

    .. math::
        \eta = 2.8 \, \mathit{Re}^{-0.016} y^{-0.624}

    where

    - :math:`\eta` is the heat transfer over that of the authors' empty tube at equal pumping power [-];
    - :math:`\mathit{Re}` is the Reynolds number on the empty bore [-];
    - :math:`y` is the twist ratio, the length of a half turn over the tape's width [-].

    Parameters
    ----------
    reynolds : Array
        The Reynolds number on the empty bore [-].
    shape : Shape
        The insert's ``twist_ratio`` [-].

    Returns
    -------
    Array
        The performance factor [-].

    Notes
    -----
    The range is Re 3700 to 21 000 and y 2.5 to 4. This is equation (13) of Gürlek and Özbalta's review.

    Examples
    --------
    The authors' published best value is 1.39:

    >>> round(float(counter_tapes_performance(3700.0, {"twist_ratio": 2.5})), 2)
    1.39

    References
    ----------
    - Eiamsa-ard et al. (2010), Exp. Thermal Fluid Sci. 34, 53-62. Second-hand, through Gürlek and Özbalta.
    - Gürlek and Özbalta, "Investigation of heat transfer augmentation in a tube with different modified twisted tape
      inserts under the same conditions".
    """
    return np.asarray(2.8 * reynolds**-0.016 * shape["twist_ratio"] ** -0.624)


def co_tapes_nusselt(reynolds: Array, prandtl: Array, shape: Shape) -> Array:
    r"""Return the Nusselt number in a tube with twin tapes of the same twist [-].

    .. math::
        \mathit{Nu} = 0.264 \, \mathit{Re}^{0.66} \mathit{Pr}^{0.4} y^{-0.61}

    where

    - :math:`\mathit{Nu}` is the Nusselt number on the empty bore [-];
    - :math:`\mathit{Re}` is the Reynolds number on the empty bore [-];
    - :math:`\mathit{Pr}` is the Prandtl number [-];
    - :math:`y` is the twist ratio, the length of a half turn over the tape's width [-].

    Parameters
    ----------
    reynolds : Array
        The Reynolds number on the empty bore [-].
    prandtl : Array
        The Prandtl number [-].
    shape : Shape
        The insert's ``twist_ratio`` [-].

    Returns
    -------
    Array
        The Nusselt number [-], for a coefficient on the inside area of the empty bore.

    Notes
    -----
    The range is Re 3700 to 21 000 and y 2.5 to 4. The range of Pr, 3 to 8, is recalled. This is equation (14) of
    Gürlek and Özbalta's review.

    Examples
    --------
    As an illustration, at Re 10 000 and Pr 5:

    >>> round(float(co_tapes_nusselt(1e4, 5.0, {"twist_ratio": 3.0})), 1)
    112.2

    References
    ----------
    - Eiamsa-ard et al. (2010), Exp. Thermal Fluid Sci. 34, 53-62. Second-hand, through Gürlek and Özbalta.
    - Gürlek and Özbalta, "Investigation of heat transfer augmentation in a tube with different modified twisted tape
      inserts under the same conditions".
    """
    return np.asarray(0.264 * reynolds**0.66 * shape["twist_ratio"] ** -0.61 * prandtl**0.4)


def co_tapes_friction(reynolds: Array, shape: Shape) -> Array:
    r"""Return the Darcy friction factor of a tube with twin tapes of the same twist [-].

    .. math::
        f = 41.7 \, \mathit{Re}^{-0.52} y^{-0.84}

    where

    - :math:`f` is the Darcy friction factor on the empty bore [-];
    - :math:`\mathit{Re}` is the Reynolds number on the empty bore [-];
    - :math:`y` is the twist ratio, the length of a half turn over the tape's width [-].

    Parameters
    ----------
    reynolds : Array
        The Reynolds number on the empty bore [-].
    shape : Shape
        The insert's ``twist_ratio`` [-].

    Returns
    -------
    Array
        The Darcy friction factor, on the empty bore and its velocity [-].

    Notes
    -----
    The range is Re 3700 to 21 000 and y 2.5 to 4. This is equation (15) of Gürlek and Özbalta's review.

    Examples
    --------
    As an illustration, at Re 10 000:

    >>> round(float(co_tapes_friction(1e4, {"twist_ratio": 3.0})), 4)
    0.1378

    References
    ----------
    - Eiamsa-ard et al. (2010), Exp. Thermal Fluid Sci. 34, 53-62. Second-hand, through Gürlek and Özbalta.
    - Gürlek and Özbalta, "Investigation of heat transfer augmentation in a tube with different modified twisted tape
      inserts under the same conditions".
    """
    return np.asarray(41.7 * reynolds**-0.52 * shape["twist_ratio"] ** -0.84)


def co_tapes_performance(reynolds: Array, shape: Shape) -> Array:
    r"""Return the authors' own fit to the performance factor of a tube with twin tapes of the same twist [-].

    .. math::
        \eta = 1.82 \, \mathit{Re}^{-0.0186} y^{-0.38}

    where

    - :math:`\eta` is the heat transfer over that of the authors' empty tube at equal pumping power [-];
    - :math:`\mathit{Re}` is the Reynolds number on the empty bore [-];
    - :math:`y` is the twist ratio, the length of a half turn over the tape's width [-].

    Parameters
    ----------
    reynolds : Array
        The Reynolds number on the empty bore [-].
    shape : Shape
        The insert's ``twist_ratio`` [-].

    Returns
    -------
    Array
        The performance factor [-].

    Notes
    -----
    The range is Re 3700 to 21 000 and y 2.5 to 4. This is equation (16) of Gürlek and Özbalta's review.

    Examples
    --------
    As an illustration, at Re 10 000:

    >>> round(float(co_tapes_performance(1e4, {"twist_ratio": 3.0})), 2)
    1.01

    References
    ----------
    - Eiamsa-ard et al. (2010), Exp. Thermal Fluid Sci. 34, 53-62. Second-hand, through Gürlek and Özbalta.
    - Gürlek and Özbalta, "Investigation of heat transfer augmentation in a tube with different modified twisted tape
      inserts under the same conditions".
    """
    return np.asarray(1.82 * reynolds**-0.0186 * shape["twist_ratio"] ** -0.38)


def coiled_wire_nusselt(reynolds: Array, prandtl: Array, shape: Shape) -> Array:
    r"""Return the Nusselt number in a tube with a coiled wire clear of the wall [-].

    .. math::
        \mathit{Nu} = 0.077156 \, \mathit{Re}^{0.716692} \mathit{Pr}^{0.4} P^{-0.253417} c^{-0.124382}

    where

    - :math:`\mathit{Nu}` is the Nusselt number on the empty bore [-];
    - :math:`\mathit{Re}` is the Reynolds number on the empty bore [-];
    - :math:`\mathit{Pr}` is the Prandtl number [-];
    - :math:`P` is the pitch ratio, the pitch of the coil over the bore [-];
    - :math:`c` is the clearance ratio, the gap to the wall over the bore [-].

    Parameters
    ----------
    reynolds : Array
        The Reynolds number on the empty bore [-].
    prandtl : Array
        The Prandtl number [-].
    shape : Shape
        The insert's ``pitch_ratio`` and ``clearance_ratio`` [-].

    Returns
    -------
    Array
        The Nusselt number [-], for a coefficient on the inside area of the empty bore.

    Notes
    -----
    The range is Re 4105 to 26 400, P 1 to 3 and c 0.0178 to 0.0357. The range of Pr, 0.6 to 0.8, is recalled. This is
    equation (17) of Gürlek and Özbalta's review.

    Examples
    --------
    As an illustration, at Re 10 000 and Pr 0.7:

    >>> round(float(coiled_wire_nusselt(1e4, 0.7, {"pitch_ratio": 3.0, "clearance_ratio": 0.0178})), 1)
    61.5

    References
    ----------
    - Gunes et al. (2010), Appl. Thermal Eng. 30, 1719-1725. Second-hand, through Gürlek and Özbalta.
    - Gürlek and Özbalta, "Investigation of heat transfer augmentation in a tube with different modified twisted tape
      inserts under the same conditions".
    """
    return np.asarray(
        0.077156
        * reynolds**0.716692
        * shape["pitch_ratio"] ** -0.253417
        * shape["clearance_ratio"] ** -0.124382
        * prandtl**0.4
    )


def coiled_wire_friction(reynolds: Array, shape: Shape) -> Array:
    r"""Return the Darcy friction factor of a tube with a coiled wire clear of the wall [-].

    .. math::
        f = 3.970492 \, \mathit{Re}^{-0.367485} P^{-0.31182} c^{-0.157719}

    where

    - :math:`f` is the Darcy friction factor on the empty bore [-];
    - :math:`\mathit{Re}` is the Reynolds number on the empty bore [-];
    - :math:`P` is the pitch ratio, the pitch of the coil over the bore [-];
    - :math:`c` is the clearance ratio, the gap to the wall over the bore [-].

    Parameters
    ----------
    reynolds : Array
        The Reynolds number on the empty bore [-].
    shape : Shape
        The insert's ``pitch_ratio`` and ``clearance_ratio`` [-].

    Returns
    -------
    Array
        The Darcy friction factor, on the empty bore and its velocity [-].

    Notes
    -----
    The range is Re 4105 to 26 400, P 1 to 3 and c 0.0178 to 0.0357. This is equation (18) of Gürlek and Özbalta's
    review.

    Examples
    --------
    As an illustration, at Re 10 000:

    >>> round(float(coiled_wire_friction(1e4, {"pitch_ratio": 3.0, "clearance_ratio": 0.0178})), 4)
    0.1803

    References
    ----------
    - Gunes et al. (2010), Appl. Thermal Eng. 30, 1719-1725. Second-hand, through Gürlek and Özbalta.
    - Gürlek and Özbalta, "Investigation of heat transfer augmentation in a tube with different modified twisted tape
      inserts under the same conditions".
    """
    return np.asarray(
        3.970492 * reynolds**-0.367485 * shape["pitch_ratio"] ** -0.31182 * shape["clearance_ratio"] ** -0.157719
    )


def clearance_tape_nusselt(reynolds: Array, prandtl: Array, shape: Shape) -> Array:
    r"""Return the Nusselt number in a tube with a twisted tape clear of the wall [-].

    .. math::
        \mathit{Nu} = 0.406903 \, \mathit{Re}^{0.586556} \mathit{Pr}^{0.38} y^{-0.443989} c^{-0.055072}

    where

    - :math:`\mathit{Nu}` is the Nusselt number on the empty bore [-];
    - :math:`\mathit{Re}` is the Reynolds number on the empty bore [-];
    - :math:`\mathit{Pr}` is the Prandtl number [-];
    - :math:`y` is the twist ratio, the length of a half turn over the tape's width [-];
    - :math:`c` is the clearance ratio, the gap to the wall over the bore [-].

    Parameters
    ----------
    reynolds : Array
        The Reynolds number on the empty bore [-].
    prandtl : Array
        The Prandtl number [-].
    shape : Shape
        The insert's ``twist_ratio`` and ``clearance_ratio`` [-].

    Returns
    -------
    Array
        The Nusselt number [-], for a coefficient on the inside area of the empty bore.

    Notes
    -----
    The range is Re 5132 to 24 989, y 2 to 4 and c 0.0178 to 0.0357. The range of Pr, 0.6 to 0.8, is recalled. This is
    equation (19) of Gürlek and Özbalta's review. The fit is singular at zero clearance.

    Examples
    --------
    As an illustration, at Re 10 000 and Pr 0.7:

    >>> round(float(clearance_tape_nusselt(1e4, 0.7, {"twist_ratio": 3.0, "clearance_ratio": 0.0178})), 1)
    60.4

    References
    ----------
    - Bas and Ozceyhan (2012), Exp. Thermal Fluid Sci. 41, 51-58. Second-hand, through Gürlek and Özbalta.
    - Gürlek and Özbalta, "Investigation of heat transfer augmentation in a tube with different modified twisted tape
      inserts under the same conditions".
    """
    return np.asarray(
        0.406903
        * reynolds**0.586556
        * shape["twist_ratio"] ** -0.443989
        * shape["clearance_ratio"] ** -0.055072
        * prandtl**0.38
    )


def clearance_tape_friction(reynolds: Array, shape: Shape) -> Array:
    r"""Return the Darcy friction factor of a tube with a twisted tape clear of the wall [-].

    .. math::
        f = 6.544291 \, \mathit{Re}^{-0.452085} y^{-0.730772} c^{-0.1579}

    where

    - :math:`f` is the Darcy friction factor on the empty bore [-];
    - :math:`\mathit{Re}` is the Reynolds number on the empty bore [-];
    - :math:`y` is the twist ratio, the length of a half turn over the tape's width [-];
    - :math:`c` is the clearance ratio, the gap to the wall over the bore [-].

    Parameters
    ----------
    reynolds : Array
        The Reynolds number on the empty bore [-].
    shape : Shape
        The insert's ``twist_ratio`` and ``clearance_ratio`` [-].

    Returns
    -------
    Array
        The Darcy friction factor, on the empty bore and its velocity [-].

    Notes
    -----
    The range is Re 5132 to 24 989, y 2 to 4 and c 0.0178 to 0.0357. This is equation (20) of Gürlek and Özbalta's
    review. The fit is singular at zero clearance.

    Examples
    --------
    As an illustration, at Re 10 000:

    >>> round(float(clearance_tape_friction(1e4, {"twist_ratio": 3.0, "clearance_ratio": 0.0178})), 4)
    0.0861

    References
    ----------
    - Bas and Ozceyhan (2012), Exp. Thermal Fluid Sci. 41, 51-58. Second-hand, through Gürlek and Özbalta.
    - Gürlek and Özbalta, "Investigation of heat transfer augmentation in a tube with different modified twisted tape
      inserts under the same conditions".
    """
    return np.asarray(
        6.544291 * reynolds**-0.452085 * shape["twist_ratio"] ** -0.730772 * shape["clearance_ratio"] ** -0.1579
    )


def ribbed_twin_tapes_nusselt(reynolds: Array, prandtl: Array, shape: Shape) -> Array:
    r"""Return the Nusselt number in a tube with helical ribs and twin tapes [-].

    .. math::
        \mathit{Nu} = 0.238 \, \mathit{Re}^{0.627} \mathit{Pr}^{0.3} y^{0.346}

    where

    - :math:`\mathit{Nu}` is the Nusselt number on the empty bore [-];
    - :math:`\mathit{Re}` is the Reynolds number on the empty bore [-];
    - :math:`\mathit{Pr}` is the Prandtl number [-];
    - :math:`y` is the twist ratio, the length of a half turn over the tape's width [-].

    Parameters
    ----------
    reynolds : Array
        The Reynolds number on the empty bore [-].
    prandtl : Array
        The Prandtl number [-].
    shape : Shape
        The insert's ``twist_ratio`` [-].

    Returns
    -------
    Array
        The Nusselt number [-], for a coefficient on the inside area of the empty bore.

    Notes
    -----
    The range is Re 6000 to 60 000 and y 2.17 to 8. The range of Pr, 3 to 8, is recalled. This is equation (22) of
    Gürlek and Özbalta's review. The review prints -0.346 for the power of y, which would make the tube worse than a
    plain one, so we take +0.346.

    Examples
    --------
    As an illustration, at Re 10 000 and Pr 5:

    >>> round(float(ribbed_twin_tapes_nusselt(1e4, 5.0, {"twist_ratio": 3.0})), 1)
    181.7

    References
    ----------
    - Promvonge et al. (2012), Int. Commun. Heat Mass Transfer 39, 953-959. Second-hand, through Gürlek and Özbalta.
    - Gürlek and Özbalta, "Investigation of heat transfer augmentation in a tube with different modified twisted tape
      inserts under the same conditions".
    """
    return np.asarray(0.238 * reynolds**0.627 * shape["twist_ratio"] ** 0.346 * prandtl**0.3)


def ribbed_twin_tapes_friction(reynolds: Array, shape: Shape) -> Array:
    r"""Return the Darcy friction factor of a tube with helical ribs and twin tapes [-].

    .. math::
        f = 31.675 \, \mathit{Re}^{-0.4} y^{-0.458}

    where

    - :math:`f` is the Darcy friction factor on the empty bore [-];
    - :math:`\mathit{Re}` is the Reynolds number on the empty bore [-];
    - :math:`y` is the twist ratio, the length of a half turn over the tape's width [-].

    Parameters
    ----------
    reynolds : Array
        The Reynolds number on the empty bore [-].
    shape : Shape
        The insert's ``twist_ratio`` [-].

    Returns
    -------
    Array
        The Darcy friction factor, on the empty bore and its velocity [-].

    Notes
    -----
    The range is Re 6000 to 60 000 and y 2.17 to 8. This is equation (23) of Gürlek and Özbalta's review.

    Examples
    --------
    As an illustration, at Re 10 000:

    >>> round(float(ribbed_twin_tapes_friction(1e4, {"twist_ratio": 3.0})), 4)
    0.4811

    References
    ----------
    - Promvonge et al. (2012), Int. Commun. Heat Mass Transfer 39, 953-959. Second-hand, through Gürlek and Özbalta.
    - Gürlek and Özbalta, "Investigation of heat transfer augmentation in a tube with different modified twisted tape
      inserts under the same conditions".
    """
    return np.asarray(31.675 * reynolds**-0.4 * shape["twist_ratio"] ** -0.458)


# Equations (24) to (27) of the review: one fit for each pitch ratio, as its constant and its powers of Re and of Pr.
_WINGLET_PITCH_RATIOS = (2.88, 3.33, 4.44, 5.55)
_WINGLET_NUSSELT_FITS = (
    (0.6437, 0.4983, -0.07477),
    (0.6769, 0.4916, -0.01616),
    (0.7351, 0.4842, 0.05629),
    (0.449, 0.5261, -0.04494),
)
_WINGLET_FRICTION_FITS = ((14.02, -0.3916), (5.414, -0.3057), (11.62, -0.4222), (431.1, -0.8296))


def _interpolate_winglet_fits(fits: tuple[tuple[float, ...], ...], pitch_ratio: Array, *groups: Array) -> Array:
    """Return a power law in the dimensionless ``groups``, whose logarithm is interpolated in the pitch ratio [-]."""
    constants, *exponents_by_group = zip(*fits, strict=True)
    logarithm = np.interp(pitch_ratio, _WINGLET_PITCH_RATIOS, np.log(constants))
    for exponents, group in zip(exponents_by_group, groups, strict=True):
        logarithm = logarithm + np.interp(pitch_ratio, _WINGLET_PITCH_RATIOS, exponents) * np.log(group)
    return np.asarray(np.exp(logarithm))


def winglet_tape_nusselt(reynolds: Array, prandtl: Array, shape: Shape) -> Array:
    r"""Return the Nusselt number of a gas in a tube with a V-winglet twisted tape [-].

    .. math::
        \mathit{Nu} = \begin{cases}
        0.6437 \, \mathit{Re}^{0.4983} \mathit{Pr}^{-0.07477} & P = 2.88 \\
        0.6769 \, \mathit{Re}^{0.4916} \mathit{Pr}^{-0.01616} & P = 3.33 \\
        0.7351 \, \mathit{Re}^{0.4842} \mathit{Pr}^{0.05629} & P = 4.44 \\
        0.449 \, \mathit{Re}^{0.5261} \mathit{Pr}^{-0.04494} & P = 5.55
        \end{cases}

    where

    - :math:`\mathit{Nu}` is the Nusselt number on the empty bore [-];
    - :math:`\mathit{Re}` is the Reynolds number on the empty bore [-];
    - :math:`\mathit{Pr}` is the Prandtl number [-];
    - :math:`P` is the pitch ratio, the pitch of the winglets over the bore [-].

    Parameters
    ----------
    reynolds : Array
        The Reynolds number on the empty bore [-].
    prandtl : Array
        The Prandtl number [-].
    shape : Shape
        The insert's ``pitch_ratio`` [-].

    Returns
    -------
    Array
        The Nusselt number [-], for a coefficient on the inside area of the empty bore.

    Notes
    -----
    The range is Re 7000 to 15 000 and P 2.88 to 5.55. These are equations (24) to (27) of Gürlek and Özbalta's
    review. They were fitted to exhaust gas, so their powers of Pr say nothing of a liquid. We interpolate the
    logarithm between the four pitches, and hold it beyond them.

    Examples
    --------
    As an illustration, equation (24) at Re 7000 and Pr 0.7:

    >>> round(float(winglet_tape_nusselt(7000.0, 0.7, {"pitch_ratio": 2.88})), 1)
    54.5

    References
    ----------
    - Gürlek (2012), doctoral thesis, Ege University. Second-hand, through Gürlek and Özbalta.
    - Gürlek and Özbalta, "Investigation of heat transfer augmentation in a tube with different modified twisted tape
      inserts under the same conditions".
    """
    return _interpolate_winglet_fits(_WINGLET_NUSSELT_FITS, shape["pitch_ratio"], reynolds, prandtl)


def winglet_tape_friction(reynolds: Array, shape: Shape) -> Array:
    r"""Return the Darcy friction factor of a tube with a V-winglet twisted tape [-].

    .. math::
        f = \begin{cases}
        14.02 \, \mathit{Re}^{-0.3916} & P = 2.88 \\
        5.414 \, \mathit{Re}^{-0.3057} & P = 3.33 \\
        11.62 \, \mathit{Re}^{-0.4222} & P = 4.44 \\
        431.1 \, \mathit{Re}^{-0.8296} & P = 5.55
        \end{cases}

    where

    - :math:`f` is the Darcy friction factor on the empty bore [-];
    - :math:`\mathit{Re}` is the Reynolds number on the empty bore [-];
    - :math:`P` is the pitch ratio, the pitch of the winglets over the bore [-].

    Parameters
    ----------
    reynolds : Array
        The Reynolds number on the empty bore [-].
    shape : Shape
        The insert's ``pitch_ratio`` [-].

    Returns
    -------
    Array
        The Darcy friction factor, on the empty bore and its velocity [-].

    Notes
    -----
    The range is Re 7000 to 15 000 and P 2.88 to 5.55. These are equations (24) to (27) of Gürlek and Özbalta's
    review. We interpolate the logarithm between the four pitches, and hold it beyond them.

    Examples
    --------
    As an illustration, equation (24) at Re 7000:

    >>> round(float(winglet_tape_friction(7000.0, {"pitch_ratio": 2.88})), 4)
    0.4375

    References
    ----------
    - Gürlek (2012), doctoral thesis, Ege University. Second-hand, through Gürlek and Özbalta.
    - Gürlek and Özbalta, "Investigation of heat transfer augmentation in a tube with different modified twisted tape
      inserts under the same conditions".
    """
    return _interpolate_winglet_fits(_WINGLET_FRICTION_FITS, shape["pitch_ratio"], reynolds)
