"""Heat transfer and pressure drop of air that crosses staggered rows of finned tubes.

A Reynolds number is on the diameter at the fins' base and the mass flux in the narrowest flow section. A Nusselt
number is on the same diameter, and its coefficient is on the whole outside area, before the fin efficiency. A loss
coefficient is the whole bank's pressure drop in velocity heads at the narrowest section.

All the correlations were read second-hand, and their ranges are recalled.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from condsize.arrays import Array
from condsize.geometry.air_cooled import AirCooledBank
from condsize.geometry.standards import INCH
from condsize.notices import Notice, ValidityRange

# The range of Wang, Chi and Chang's fits, beyond which their exponents run away.
_WANG_REYNOLDS_RANGE = (300, 2e4)
_WANG_MAX_ROWS = 6


def _mean_fin_gap(bank: AirCooledBank) -> Array:
    """Return the gap between two fins at half their height [m]."""
    return bank.tube.fin_pitch - bank.tube.mean_fin_thickness


def esdu_nusselt(bank: AirCooledBank, reynolds: Array, prandtl: Array) -> Array:
    r"""Return the Nusselt number of air across high-finned tubes, by ESDU 86022 [-].

    .. math::
        \mathit{Nu} = 0.242 \, \mathit{Re}^{0.658} \left(\frac{s}{e}\right)^{0.297}
        \left(\frac{p_t}{p_l}\right)^{-0.091} \mathit{Pr}^{1/3} \min(0.68 + 0.08 n, 1)

    where

    - :math:`\mathit{Nu} = h d/k` is the Nusselt number [-];
    - :math:`\mathit{Re}` is the Reynolds number on the diameter at the fins' base and the narrowest flow section [-];
    - :math:`\mathit{Pr}` is the Prandtl number [-];
    - :math:`s` is the mean gap between fins [m];
    - :math:`e` is the fin height [m];
    - :math:`p_t` is the tube pitch across the air flow [m];
    - :math:`p_l` is the tube pitch along the air flow [m];
    - :math:`n` is the number of rows [-].

    Parameters
    ----------
    bank : AirCooledBank
        The tubes, their fins and their pitches.
    reynolds : Array
        The air's Reynolds number, on the diameter at the fins' base and the narrowest flow section [-].
    prandtl : Array
        The Prandtl number [-].

    Returns
    -------
    Array
        The Nusselt number [-], on the diameter at the fins' base. Its coefficient is on the whole outside area,
        before the fin efficiency.

    Notes
    -----
    The range, which is recalled, is Re 2000 to 40 000, tubes of 9.5 to 51 mm, 4 to 11 fins per inch and 1 to 30 rows.
    The last factor reproduces ESDU's 0.76, 0.84 and 0.92 for one, two and three rows.

    Examples
    --------
    For the bank of Hewitt, Shires and Bott's example 9.1 at Re 15 000, in air of conductivity 0.0263 W/mK,
    ``ht.h_ESDU_high_fin`` gives 1305.3 W/m²K on the bare tube:

    >>> from condsize.geometry.air_cooled import AirCooledBank
    >>> from condsize.geometry.tube import Tube
    >>> tube = Tube.with_fins(0.0254, 0.0186, 0.0159, 0.002309, 0.000406, type="high-fin")
    >>> bank = AirCooledBank(tube, pitch=0.06033, row_pitch=0.05207, rows=4, fin_conductivity=205.0)
    >>> h = esdu_nusselt(bank, 15e3, 0.708) * 0.0263 / 0.0254
    >>> round(float(coefficient_on_bare_area(bank, h)), 1)
    1305.3

    References
    ----------
    - ESDU 86022. Second-hand.
    - Hewitt, Shires and Bott (1994), Process Heat Transfer. Second-hand.
    """
    shape = (_mean_fin_gap(bank) / bank.tube.fin_height) ** 0.297 * (bank.pitch / bank.row_pitch) ** -0.091
    row_factor = np.minimum(0.68 + 0.08 * bank.rows, 1)
    return np.asarray(0.242 * reynolds**0.658 * shape * np.cbrt(prandtl) * row_factor)


def esdu_loss_coefficient(bank: AirCooledBank, reynolds: Array) -> Array:
    r"""Return the pressure drop of air across high-finned tubes in velocity heads, by ESDU 86022 [-].

    .. math::
        K = \frac{\Delta p}{G^2/2\rho} = 1 + \sigma^2 + 4.567 \, n \, \mathit{Re}^{-0.242}
        \left(\frac{A}{A_b}\right)^{0.504} \left(\frac{p_t}{d}\right)^{-0.376} \left(\frac{p_l}{d}\right)^{-0.546}

    where

    - :math:`K` is the loss coefficient of the whole bank [-];
    - :math:`\Delta p` is the air's pressure drop [Pa];
    - :math:`G` is the air's mass flux in the narrowest section [kg/m²s];
    - :math:`\rho` is the air's density [kg/m³];
    - :math:`\sigma` is the narrowest section over the face area [-];
    - :math:`n` is the number of rows [-];
    - :math:`\mathit{Re}` is the Reynolds number on the diameter at the fins' base and the narrowest flow section [-];
    - :math:`A/A_b` is the whole outside area over the bare tube's [-];
    - :math:`p_t` is the tube pitch across the air flow [m];
    - :math:`p_l` is the tube pitch along the air flow [m];
    - :math:`d` is the diameter at the fins' base [m].

    Parameters
    ----------
    bank : AirCooledBank
        The tubes, their fins and their pitches.
    reynolds : Array
        The air's Reynolds number, on the diameter at the fins' base and the narrowest flow section [-].

    Returns
    -------
    Array
        The loss coefficient of the whole bank, in velocity heads at the narrowest section [-].

    Notes
    -----
    The range of the pressure drop is Re 5000 to 50 000 and 4 to 11 fins per inch. The model warns by the range of its
    heat transfer only.

    Examples
    --------
    For the bank of Hewitt, Shires and Bott's example 9.1 at Re 15 000, ``ht.dP_ESDU_high_fin`` gives 5.519 velocity
    heads:

    >>> from condsize.geometry.air_cooled import AirCooledBank
    >>> from condsize.geometry.tube import Tube
    >>> tube = Tube.with_fins(0.0254, 0.0186, 0.0159, 0.002309, 0.000406, type="high-fin")
    >>> bank = AirCooledBank(tube, pitch=0.06033, row_pitch=0.05207, rows=4, fin_conductivity=205.0)
    >>> round(float(esdu_loss_coefficient(bank, 15e3)), 3)
    5.519

    References
    ----------
    - ESDU 86022. Second-hand.
    - Hewitt, Shires and Bott (1994), Process Heat Transfer. Second-hand.
    """
    diameter = bank.fin_base_diameter
    pitches = (bank.pitch / diameter) ** -0.376 * (bank.row_pitch / diameter) ** -0.546
    acceleration = 1 + bank.free_flow_fraction**2
    return np.asarray(acceleration + bank.rows * 4.567 * reynolds**-0.242 * bank.area_ratio**0.504 * pitches)


def briggs_young_nusselt(bank: AirCooledBank, reynolds: Array, prandtl: Array) -> Array:
    r"""Return the Nusselt number of air across high-finned tubes, by Briggs and Young [-].

    .. math::
        \mathit{Nu} = 0.134 \, \mathit{Re}^{0.681} \mathit{Pr}^{1/3} \left(\frac{s}{e}\right)^{0.2}
        \left(\frac{s}{t}\right)^{0.1134}

    where

    - :math:`\mathit{Nu} = h d/k` is the Nusselt number [-];
    - :math:`\mathit{Re}` is the Reynolds number on the diameter at the fins' base and the narrowest flow section [-];
    - :math:`\mathit{Pr}` is the Prandtl number [-];
    - :math:`s` is the mean gap between fins [m];
    - :math:`e` is the fin height [m];
    - :math:`t` is the mean fin thickness [m].

    Parameters
    ----------
    bank : AirCooledBank
        The tubes, their fins and their pitches.
    reynolds : Array
        The air's Reynolds number, on the diameter at the fins' base and the narrowest flow section [-].
    prandtl : Array
        The Prandtl number [-].

    Returns
    -------
    Array
        The Nusselt number [-], on the diameter at the fins' base. Its coefficient is on the whole outside area,
        before the fin efficiency.

    Notes
    -----
    The range, which is recalled, is Re 1100 to 18 000, tubes of 11.1 to 41 mm, fin pitches of 1.3 to 4.1 mm and 4 to
    30 rows.

    Examples
    --------
    For the bank of Hewitt, Shires and Bott's example 9.1 at Re 15 000, in air of conductivity 0.0263 W/mK,
    ``ht.h_Briggs_Young`` gives 1332.7 W/m²K on the bare tube:

    >>> from condsize.geometry.air_cooled import AirCooledBank
    >>> from condsize.geometry.tube import Tube
    >>> tube = Tube.with_fins(0.0254, 0.0186, 0.0159, 0.002309, 0.000406, type="high-fin")
    >>> bank = AirCooledBank(tube, pitch=0.06033, row_pitch=0.05207, rows=4, fin_conductivity=205.0)
    >>> h = briggs_young_nusselt(bank, 15e3, 0.708) * 0.0263 / 0.0254
    >>> round(float(coefficient_on_bare_area(bank, h)), 1)
    1332.7

    References
    ----------
    - Briggs and Young (1963). Second-hand.
    - Hewitt, Shires and Bott (1994), Process Heat Transfer. Second-hand.
    """
    gap = _mean_fin_gap(bank)
    shape = (gap / bank.tube.fin_height) ** 0.2 * (gap / bank.tube.mean_fin_thickness) ** 0.1134
    return np.asarray(0.134 * reynolds**0.681 * np.cbrt(prandtl) * shape)


def robinson_briggs_loss_coefficient(bank: AirCooledBank, reynolds: Array) -> Array:
    r"""Return the pressure drop of air across high-finned tubes in velocity heads, by Robinson and Briggs [-].

    .. math::
        K = \frac{\Delta p}{G^2/2\rho} = 4 n f, \qquad
        f = 9.47 \, \mathit{Re}^{-0.32} \left(\frac{p_t}{d}\right)^{-0.93} \left(\frac{p_t}{p_d}\right)^{0.52}

    where

    - :math:`K` is the loss coefficient of the whole bank [-];
    - :math:`\Delta p` is the air's pressure drop [Pa];
    - :math:`G` is the air's mass flux in the narrowest section [kg/m²s];
    - :math:`\rho` is the air's density [kg/m³];
    - :math:`n` is the number of rows [-];
    - :math:`f` is the friction factor of one row [-];
    - :math:`\mathit{Re}` is the Reynolds number on the diameter at the fins' base and the narrowest flow section [-];
    - :math:`p_t` is the tube pitch across the air flow [m];
    - :math:`p_d` is the diagonal tube pitch [m];
    - :math:`d` is the diameter at the fins' base [m].

    Parameters
    ----------
    bank : AirCooledBank
        The tubes, their fins and their pitches.
    reynolds : Array
        The air's Reynolds number, on the diameter at the fins' base and the narrowest flow section [-].

    Returns
    -------
    Array
        The loss coefficient of the whole bank, in velocity heads at the narrowest section [-].

    Notes
    -----
    The range is root diameters of 18.6 to 41 mm, 40 to 70 mm over the fins and tube pitches of 43 to 114 mm. The
    model warns by the range of Briggs and Young's heat transfer only. The exponents are rounded as the Wolverine Data
    Book gives them; other accounts have -0.316 and -0.927.

    Examples
    --------
    Section 4.3 of the Wolverine Data Book II publishes f = 0.232 for these five rows at Re 7515:

    >>> from condsize.geometry.air_cooled import AirCooledBank
    >>> from condsize.geometry.tube import Tube
    >>> tube = Tube.with_fins(0.01905, 0.0152, 0.011125, 0.0254 / 9, 0.000483, type="high-fin")
    >>> bank = AirCooledBank(tube, pitch=0.0476, row_pitch=0.0412, rows=5, fin_conductivity=205.0)
    >>> round(float(robinson_briggs_loss_coefficient(bank, 7515.0)) / (4 * 5), 3)
    0.232

    References
    ----------
    - Robinson and Briggs (1966). Second-hand, through the Wolverine Data Book II.
    - Wolverine Data Book II. Second-hand.
    """
    pitches = (bank.pitch / bank.fin_base_diameter) ** -0.93 * (bank.pitch / bank.diagonal_pitch) ** 0.52
    return np.asarray(4 * bank.rows * 9.47 * reynolds**-0.32 * pitches)


def ganguli_nusselt(bank: AirCooledBank, reynolds: Array, prandtl: Array) -> Array:
    r"""Return the Nusselt number of air across high-finned tubes, by Ganguli, Tung and Taborek [-].

    .. math::
        \mathit{Nu} = C \, \mathit{Re}^{0.6} \mathit{Pr}^{1/3} \left(\frac{A}{A_b}\right)^{-0.15}

    where

    - :math:`\mathit{Nu} = h d/k` is the Nusselt number [-];
    - :math:`C` is 0.2, 0.33 and 0.36 for one, two and three rows, and 0.38 for more [-];
    - :math:`\mathit{Re}` is the Reynolds number on the diameter at the fins' base and the narrowest flow section [-];
    - :math:`\mathit{Pr}` is the Prandtl number [-];
    - :math:`A/A_b` is the whole outside area over the bare tube's [-].

    Parameters
    ----------
    bank : AirCooledBank
        The tubes, their fins and their pitches.
    reynolds : Array
        The air's Reynolds number, on the diameter at the fins' base and the narrowest flow section [-].
    prandtl : Array
        The Prandtl number [-].

    Returns
    -------
    Array
        The Nusselt number [-], on the diameter at the fins' base. Its coefficient is on the whole outside area,
        before the fin efficiency.

    Notes
    -----
    The range, which is recalled, is Re 1800 to 100 000, tubes of 11 to 114 mm, fin pitches of 2.3 to 3.6 mm and 1 to
    30 rows.

    Examples
    --------
    For the bank of Hewitt, Shires and Bott's example 9.1 at Re 15 000, in air of conductivity 0.0263 W/mK,
    ``ht.h_Ganguli_VDI`` gives 1376.7 W/m²K on the bare tube:

    >>> from condsize.geometry.air_cooled import AirCooledBank
    >>> from condsize.geometry.tube import Tube
    >>> tube = Tube.with_fins(0.0254, 0.0186, 0.0159, 0.002309, 0.000406, type="high-fin")
    >>> bank = AirCooledBank(tube, pitch=0.06033, row_pitch=0.05207, rows=4, fin_conductivity=205.0)
    >>> h = ganguli_nusselt(bank, 15e3, 0.708) * 0.0263 / 0.0254
    >>> round(float(coefficient_on_bare_area(bank, h)), 1)
    1376.7

    References
    ----------
    - Ganguli, Tung and Taborek (1985). Second-hand, as the VDI Heat Atlas has it.
    - Hewitt, Shires and Bott (1994), Process Heat Transfer. Second-hand.
    """
    constant = np.interp(bank.rows, (1, 2, 3, 4), (0.2, 0.33, 0.36, 0.38))
    return np.asarray(constant * reynolds**0.6 * np.cbrt(prandtl) * bank.area_ratio**-0.15)


def wang_colburn(
    reynolds: Array,
    rows: Array,
    fin_pitch: Array,
    collar_diameter: Array,
    hydraulic_diameter: Array,
    pitch: Array,
    row_pitch: Array,
) -> Array:
    r"""Return the Colburn factor of air between plain plate fins, as Wang, Chi and Chang give it [-].

    For one row,

    .. math::
        j = 0.108 \, \mathit{Re}^{-0.29} \left(\frac{p_t}{p_l}\right)^{1.9 - 0.23 L}
        \left(\frac{F}{D_c}\right)^{-1.084} \left(\frac{F}{D_h}\right)^{-0.786}
        \left(\frac{F}{p_t}\right)^{-0.236 + 0.126 L}

    and for more,

    .. math::
        j = 0.086 \, \mathit{Re}^a n^b \left(\frac{F}{D_c}\right)^c \left(\frac{F}{D_h}\right)^d
        \left(\frac{F}{p_t}\right)^{-0.93}

        a = -0.361 - 0.042 \frac{n}{L} + 0.158 \ln\left[n \left(\frac{F}{D_c}\right)^{0.41}\right], \qquad
        b = -1.224 - \frac{0.076}{L} \left(\frac{p_l}{D_h}\right)^{1.42}

        c = -0.083 + 0.058 \frac{n}{L}, \qquad d = -5.735 + 1.21 \ln\frac{\mathit{Re}}{n}, \qquad L = \ln \mathit{Re}

    where

    - :math:`j = \mathit{Nu}/(\mathit{Re} \, \mathit{Pr}^{1/3})` is the Colburn factor [-];
    - :math:`\mathit{Re}` is the Reynolds number on the diameter at the fins' base and the narrowest flow section [-];
    - :math:`n` is the number of rows [-];
    - :math:`F` is the fin pitch [m];
    - :math:`D_c` is the diameter over the fins' collars [m];
    - :math:`D_h` is the hydraulic diameter, four times the narrowest section times the depth over the whole outside
      area [m];
    - :math:`p_t` is the tube pitch across the air flow [m];
    - :math:`p_l` is the tube pitch along the air flow [m].

    Parameters
    ----------
    reynolds : Array
        The air's Reynolds number, on the diameter at the fins' base and the narrowest flow section [-].
    rows : Array
        The number of rows [-].
    fin_pitch, collar_diameter, hydraulic_diameter : Array
        The sizes F, D_c and D_h [m].
    pitch, row_pitch : Array
        The tube pitches across and along the air flow [m].

    Returns
    -------
    Array
        The Colburn factor [-], for a coefficient on the whole outside area before the fin efficiency.

    Notes
    -----
    The range, which is recalled, is Re 300 to 20 000, 1 to 6 rows, tubes of 6.35 to 12.7 mm and fin pitches of 1.2 to
    8.7 mm. ``wang_nusselt`` guards its use beyond that.

    Examples
    --------
    Our separate working of the equations, which checks only their transcription, gives 0.01438:

    >>> round(float(wang_colburn(2000.0, 3, 1.814e-3, 9.745e-3, 2.1e-3, 25.4e-3, 22e-3)), 5)
    0.01438

    References
    ----------
    - Wang, Chi and Chang (2000). Second-hand, through the program ACHP.
    """
    log_reynolds = np.log(reynolds)
    over_collar = fin_pitch / collar_diameter
    over_hydraulic = fin_pitch / hydraulic_diameter
    over_pitch = fin_pitch / pitch
    one_row = (
        0.108
        * reynolds**-0.29
        * (pitch / row_pitch) ** (1.9 - 0.23 * log_reynolds)
        * over_collar**-1.084
        * over_hydraulic**-0.786
        * over_pitch ** (-0.236 + 0.126 * log_reynolds)
    )
    a = -0.361 - 0.042 * rows / log_reynolds + 0.158 * np.log(rows * over_collar**0.41)
    b = -1.224 - 0.076 * (row_pitch / hydraulic_diameter) ** 1.42 / log_reynolds
    c = -0.083 + 0.058 * rows / log_reynolds
    d = -5.735 + 1.21 * np.log(reynolds / rows)
    several_rows = 0.086 * reynolds**a * rows**b * over_collar**c * over_hydraulic**d * over_pitch**-0.93
    return np.where(rows > 1, several_rows, one_row)


def wang_friction(
    reynolds: Array, rows: Array, fin_pitch: Array, collar_diameter: Array, pitch: Array, row_pitch: Array
) -> Array:
    r"""Return the Fanning friction factor of air between plain plate fins, as Wang, Chi and Chang give it [-].

    .. math::
        f = 0.0267 \, \mathit{Re}^a \left(\frac{p_t}{p_l}\right)^{-15.689 + 64.021/L}
        \left(\frac{F}{D_c}\right)^{1.696 - 15.695/L}

        a = -0.764 + 0.739 \frac{p_t}{p_l} + 0.177 \frac{F}{D_c} - \frac{0.00758}{n}, \qquad L = \ln \mathit{Re}

    where

    - :math:`f` is the Fanning friction factor [-];
    - :math:`\mathit{Re}` is the Reynolds number on the diameter at the fins' base and the narrowest flow section [-];
    - :math:`p_t` is the tube pitch across the air flow [m];
    - :math:`p_l` is the tube pitch along the air flow [m];
    - :math:`F` is the fin pitch [m];
    - :math:`D_c` is the diameter over the fins' collars [m];
    - :math:`n` is the number of rows [-].

    Parameters
    ----------
    reynolds : Array
        The air's Reynolds number, on the diameter at the fins' base and the narrowest flow section [-].
    rows : Array
        The number of rows [-].
    fin_pitch, collar_diameter : Array
        The sizes F and D_c [m].
    pitch, row_pitch : Array
        The tube pitches across and along the air flow [m].

    Returns
    -------
    Array
        The Fanning friction factor, on the whole outside area [-].

    Notes
    -----
    The range is that of ``wang_colburn``. ``wang_loss_coefficient`` guards its use beyond that.

    Examples
    --------
    Our separate working of the equation, which checks only its transcription, gives 0.04338:

    >>> round(float(wang_friction(2000.0, 3, 1.814e-3, 9.745e-3, 25.4e-3, 22e-3)), 5)
    0.04338

    References
    ----------
    - Wang, Chi and Chang (2000). Second-hand, through the program ACHP.
    """
    log_reynolds = np.log(reynolds)
    pitch_ratio = pitch / row_pitch
    a = -0.764 + 0.739 * pitch_ratio + 0.177 * fin_pitch / collar_diameter - 0.00758 / rows
    pitch_factor = pitch_ratio ** (-15.689 + 64.021 / log_reynolds)
    fin_factor = (fin_pitch / collar_diameter) ** (1.696 - 15.695 / log_reynolds)
    return np.asarray(0.0267 * reynolds**a * (pitch_factor * fin_factor))


def wang_nusselt(bank: AirCooledBank, reynolds: Array, prandtl: Array) -> Array:
    r"""Return the Nusselt number of air between plain plate fins, at any Reynolds number [-].

    .. math::
        \mathit{Nu} = j(\mathit{Re}^*) \min\left(\sqrt{\mathit{Re}^*/\mathit{Re}}, 1\right) \mathit{Re} \,
        \mathit{Pr}^{1/3}

    where

    - :math:`\mathit{Nu} = h d/k` is the Nusselt number [-];
    - :math:`j` is the Colburn factor by ``wang_colburn``, for at most six rows [-];
    - :math:`\mathit{Re}` is the Reynolds number on the diameter at the fins' base and the narrowest flow section [-];
    - :math:`\mathit{Re}^*` is the Reynolds number held between 300 and 20 000 [-];
    - :math:`\mathit{Pr}` is the Prandtl number [-].

    Parameters
    ----------
    bank : AirCooledBank
        The tubes, their fins and their pitches.
    reynolds : Array
        The air's Reynolds number, on the diameter at the fins' base and the narrowest flow section [-].
    prandtl : Array
        The Prandtl number [-].

    Returns
    -------
    Array
        The Nusselt number [-], on the collar diameter. Its coefficient is on the whole outside area, before the fin
        efficiency.

    Notes
    -----
    The range is that of ``wang_colburn``, whose fit runs away beyond it. So we hold j at its end value below the
    range, and let it fall as the inverse square root of Re above it.

    Examples
    --------
    Our separate working for this coil of three rows, which checks only the transcription, gives j = 0.01242 at Re
    2000:

    >>> from condsize.geometry.air_cooled import AirCooledBank, with_plate_fins
    >>> from condsize.geometry.tube import Tube
    >>> tube = with_plate_fins(Tube.plain(0.009525, 0.0089), 0.001814, 0.00012, 0.0254, 0.022)
    >>> bank = AirCooledBank(tube, pitch=0.0254, row_pitch=0.022, rows=3, fin_conductivity=237.0)
    >>> round(float(wang_nusselt(bank, 2000.0, 1.0)) / 2000, 5)
    0.01242

    References
    ----------
    - Wang, Chi and Chang (2000). Second-hand, through the program ACHP.
    """
    reynolds_in_range = np.clip(reynolds, *_WANG_REYNOLDS_RANGE)
    colburn = wang_colburn(
        reynolds=reynolds_in_range,
        rows=np.minimum(bank.rows, _WANG_MAX_ROWS),
        fin_pitch=bank.tube.fin_pitch,
        collar_diameter=bank.fin_base_diameter,
        hydraulic_diameter=bank.hydraulic_diameter,
        pitch=bank.pitch,
        row_pitch=bank.row_pitch,
    )
    fall_above_range = np.minimum(np.sqrt(reynolds_in_range / reynolds), 1)
    return np.asarray(colburn * fall_above_range * reynolds * np.cbrt(prandtl))


def wang_loss_coefficient(bank: AirCooledBank, reynolds: Array) -> Array:
    r"""Return the pressure drop of air between plain plate fins in velocity heads, at any Reynolds number [-].

    .. math::
        K = \frac{\Delta p}{G^2/2\rho} = f(\mathit{Re}^*) \max\left(\frac{\mathit{Re}^*}{\mathit{Re}}, 1\right)
        \frac{A}{A_\mathrm{min}}

    where

    - :math:`K` is the loss coefficient of the whole bank [-];
    - :math:`\Delta p` is the air's pressure drop [Pa];
    - :math:`G` is the air's mass flux in the narrowest section [kg/m²s];
    - :math:`\rho` is the air's density [kg/m³];
    - :math:`f` is the Fanning friction factor by ``wang_friction`` [-];
    - :math:`\mathit{Re}` is the Reynolds number on the diameter at the fins' base and the narrowest flow section [-];
    - :math:`\mathit{Re}^*` is the Reynolds number held between 300 and 20 000 [-];
    - :math:`A/A_\mathrm{min}` is the whole outside area of all the rows over the narrowest section [-].

    Parameters
    ----------
    bank : AirCooledBank
        The tubes, their fins and their pitches.
    reynolds : Array
        The air's Reynolds number, on the diameter at the fins' base and the narrowest flow section [-].

    Returns
    -------
    Array
        The loss coefficient of the whole bank, in velocity heads at the narrowest section [-].

    Notes
    -----
    The range is that of ``wang_colburn``. We hold f at its end value above the range, and let it rise as 1/Re below
    it, as in laminar flow.

    Examples
    --------
    As an illustration, a coil of three rows at Re 2000:

    >>> from condsize.geometry.air_cooled import AirCooledBank, with_plate_fins
    >>> from condsize.geometry.tube import Tube
    >>> tube = with_plate_fins(Tube.plain(0.009525, 0.0089), 0.001814, 0.00012, 0.0254, 0.022)
    >>> bank = AirCooledBank(tube, pitch=0.0254, row_pitch=0.022, rows=3, fin_conductivity=237.0)
    >>> round(float(wang_loss_coefficient(bank, 2000.0)), 2)
    5.01

    References
    ----------
    - Wang, Chi and Chang (2000). Second-hand, through the program ACHP.
    """
    reynolds_in_range = np.clip(reynolds, *_WANG_REYNOLDS_RANGE)
    friction = wang_friction(
        reynolds=reynolds_in_range,
        rows=bank.rows,
        fin_pitch=bank.tube.fin_pitch,
        collar_diameter=bank.fin_base_diameter,
        pitch=bank.pitch,
        row_pitch=bank.row_pitch,
    )
    rise_below_range = np.maximum(reynolds_in_range / reynolds, 1)
    area_over_section = bank.rows * bank.tube.outside_area / (bank.free_flow_fraction * bank.pitch)
    return np.asarray(friction * rise_below_range * area_over_section)


def fin_efficiency(bank: AirCooledBank, h: Array) -> Array:
    r"""Return the efficiency of an annular fin or a plate fin in air [-].

    An annular fin has Gardner's exact solution,

    .. math::
        \eta = \frac{2 r_i}{m (r_o^2 - r_i^2)} \frac{K_1(m r_i) I_1(m r_o) - I_1(m r_i) K_1(m r_o)}
        {K_0(m r_i) I_1(m r_o) + I_0(m r_i) K_1(m r_o)}, \qquad
        m = \sqrt{\frac{2 h}{k_f t}}

    and a plate has Schmidt's equivalent radius,

    .. math::
        \eta = \frac{\tanh(m r_i \phi)}{m r_i \phi}, \qquad
        \phi = (R - 1)(1 + 0.35 \ln R), \qquad
        R = 1.27 \frac{p_t}{2 r_i} \sqrt{\frac{p_d}{p_t} - 0.3}

    where

    - :math:`\eta` is the fin's heat flow over that of a fin at its base temperature [-];
    - :math:`r_i, r_o` are the radii at the fin's base and tip [m];
    - :math:`I_0, I_1, K_0, K_1` are the modified Bessel functions [-];
    - :math:`h` is the air's coefficient on the whole outside area [W/m²K];
    - :math:`k_f` is the fin's conductivity [W/mK];
    - :math:`t` is the mean fin thickness [m];
    - :math:`p_t` is the tube pitch across the air flow [m];
    - :math:`p_d` is the diagonal tube pitch [m].

    Parameters
    ----------
    bank : AirCooledBank
        The tubes, their fins and their pitches.
    h : Array
        The air's coefficient on the whole outside area [W/m²K].

    Returns
    -------
    Array
        The fin efficiency [-].

    Notes
    -----
    Both take a uniform coefficient and thickness, and an insulated tip. We have no range from the source for
    Schmidt's approximation. We use its form for staggered rows for a single row too.

    Examples
    --------
    For these aluminium fins at 60 W/m²K, ``ht.fin_efficiency_Kern_Kraus`` gives 0.8481:

    >>> from condsize.geometry.air_cooled import AirCooledBank
    >>> from condsize.geometry.tube import Tube
    >>> tube = Tube.with_fins(0.0254, 0.0186, 0.0159, 0.002309, 0.000406, type="high-fin")
    >>> bank = AirCooledBank(tube, pitch=0.06033, row_pitch=0.05207, rows=4, fin_conductivity=205.0)
    >>> round(float(fin_efficiency(bank, 60.0)), 4)
    0.8481

    References
    ----------
    - Gardner (1945). Second-hand.
    - Schmidt (1949). Second-hand, through the program ACHP.
    """
    m = np.sqrt(2 * h / (bank.fin_conductivity * bank.tube.mean_fin_thickness))
    base_radius = bank.fin_base_diameter / 2
    if bank.has_plate_fins:
        radius_ratio = 1.27 * bank.pitch / (2 * base_radius) * np.sqrt(bank.diagonal_pitch / bank.pitch - 0.3)
        fin_number = m * base_radius * (radius_ratio - 1) * (1 + 0.35 * np.log(radius_ratio))
        return np.asarray(np.tanh(fin_number) / fin_number)
    from scipy.special import i0e, i1e, k0e, k1e  # scaled by exp(∓x), so that a long fin cannot overflow

    inner = m * base_radius
    outer = m * bank.tube.tip_diameter / 2
    tip_term = k1e(outer) / i1e(outer) * np.exp(2 * (inner - outer))
    base_gradient = (k1e(inner) - tip_term * i1e(inner)) / (k0e(inner) + tip_term * i0e(inner))
    return np.asarray(2 * inner / (outer**2 - inner**2) * base_gradient)


def coefficient_on_bare_area(bank: AirCooledBank, h: Array) -> Array:
    """Return the air's coefficient on the bare tube's area, with the fin efficiency included [W/m²K].

    ``h`` is the coefficient on the whole outside area, before the fin efficiency [W/m²K].
    """
    surface_efficiency = 1 - bank.fin_area_fraction * (1 - fin_efficiency(bank, h))
    return np.asarray(h * bank.area_ratio * surface_efficiency)


def last_row_factor(effectiveness: Array, rows: Array) -> Array:
    r"""Return the area at which every row of a pass condenses all its vapour, over what the mean row needs [-].

    .. math::
        \frac{A}{A_\mathrm{mean}} = \frac{n \ln(1 - \varepsilon_1)}{\ln(1 - \varepsilon)}, \qquad
        \varepsilon_1 = \frac{\varepsilon}{n - (n - 1) \varepsilon}

    where

    - :math:`A/A_\mathrm{mean}` is the ratio that is returned [-];
    - :math:`n` is the number of rows in the pass, which are fed evenly [-];
    - :math:`\varepsilon` is the air's temperature rise over the greatest that it could have [-];
    - :math:`\varepsilon_1` is the same for one row in which vapour is condensing [-].

    Parameters
    ----------
    effectiveness : Array
        The effectiveness ε of the pass, on the air's side [-].
    rows : Array
        The number of rows in the pass [-].

    Returns
    -------
    Array
        The factor on the area [-], which is 1 for one row and more for several.

    Notes
    -----
    The last row meets the warmest air and finishes last. A row that has finished no longer warms the air, so the rows
    finish :math:`\varepsilon_1` of the first one's length apart, which gives
    :math:`\varepsilon = n \varepsilon_1/(1 + (n - 1) \varepsilon_1)`. The result is exact for one condensing
    temperature and one overall coefficient, and has no empirical range.

    Examples
    --------
    The analytic limit for one row is 1. Four rows at an NTU of 0.76 need a third more area:

    >>> last_row_factor(0.532, np.array([1.0, 4.0])).round(3).tolist()
    [1.0, 1.318]

    References
    ----------
    - The derivation is ours.
    """
    row_effectiveness = effectiveness / (rows - (rows - 1) * effectiveness)
    return np.asarray(rows * np.log1p(-row_effectiveness) / np.log1p(-effectiveness))


@dataclass(frozen=True)
class AirModel:
    """A pair of correlations for the air's heat transfer and pressure drop, with their source and range.

    Attributes
    ----------
    name : str
        The value of ``model.coolant`` that chooses it.
    tube_type : str
        The type of tube that it is for: "high-fin" or "plate-fin".
    source : str
        The citation that reports show.
    nusselt : callable
        ``nusselt(bank, reynolds, prandtl)`` gives the Nusselt number [-].
    loss_coefficient : callable
        ``loss_coefficient(bank, reynolds)`` gives the pressure drop in velocity heads [-].
    reynolds_range, rows_range : tuple of float
        The least and greatest Reynolds number and number of rows [-].
    diameter_range, fin_pitch_range : tuple of float
        The least and greatest root diameter and fin pitch [m].
    error_band : float
        The relative error to be expected in the coefficient [-].
    """

    shared: ClassVar[bool] = True  # one record serves every point of a batch

    name: str
    tube_type: str
    source: str
    nusselt: Callable[[AirCooledBank, Array, Array], Array]
    loss_coefficient: Callable[[AirCooledBank, Array], Array]
    reynolds_range: tuple[float, float]
    diameter_range: tuple[float, float]
    fin_pitch_range: tuple[float, float]
    rows_range: tuple[float, float]
    error_band: float

    def check(self, bank: AirCooledBank, reynolds: Array) -> list[Notice]:
        """Return the warnings for a bank, or a Reynolds number of the air, outside the model's range."""
        checks = (
            (ValidityRange("The air's Reynolds number", *self.reynolds_range, ",.0f"), reynolds),
            (ValidityRange("The tube's diameter", *self.diameter_range, "size"), bank.tube.root_diameter),
            (ValidityRange("The fins' pitch", *self.fin_pitch_range, "size"), bank.tube.fin_pitch),
            (ValidityRange("The number of rows", *self.rows_range, ".0f"), bank.rows),
        )
        return [valid.check(value, self.name, "coolant-model-range") for valid, value in checks]


AIR_MODELS = {
    model.name: model
    for model in (
        AirModel(
            name="esdu",
            tube_type="high-fin",
            source="ESDU 86022",
            nusselt=esdu_nusselt,
            loss_coefficient=esdu_loss_coefficient,
            reynolds_range=(2000, 4e4),
            diameter_range=(0.0095, 0.051),
            fin_pitch_range=(INCH / 11.05, INCH / 4),
            rows_range=(1, 30),
            error_band=0.2,
        ),
        AirModel(
            name="briggs-young",
            tube_type="high-fin",
            source="Briggs and Young 1963; Robinson and Briggs 1966",
            nusselt=briggs_young_nusselt,
            loss_coefficient=robinson_briggs_loss_coefficient,
            reynolds_range=(1100, 1.8e4),
            diameter_range=(0.0111, 0.041),
            fin_pitch_range=(0.0013, 0.0041),
            rows_range=(4, 30),
            error_band=0.2,
        ),
        AirModel(
            name="ganguli",
            tube_type="high-fin",
            source="Ganguli, Tung and Taborek 1985; the drop by ESDU",
            nusselt=ganguli_nusselt,
            loss_coefficient=esdu_loss_coefficient,
            reynolds_range=(1800, 1e5),
            diameter_range=(0.011, 0.114),
            fin_pitch_range=(0.0023, 0.0036),
            rows_range=(1, 30),
            error_band=0.2,
        ),
        AirModel(
            name="wang",
            tube_type="plate-fin",
            source="Wang, Chi and Chang 2000",
            nusselt=wang_nusselt,
            loss_coefficient=wang_loss_coefficient,
            reynolds_range=_WANG_REYNOLDS_RANGE,
            diameter_range=(0.00635, 0.0127),
            fin_pitch_range=(0.0012, 0.0087),
            rows_range=(1, _WANG_MAX_ROWS),
            error_band=0.15,
        ),
    )
}


def air_models_for(tube_type: str) -> list[str]:
    """Return the names of the air's models for "high-fin" or "plate-fin" tubes, with the default first."""
    return [name for name, model in AIR_MODELS.items() if model.tube_type == tube_type]
