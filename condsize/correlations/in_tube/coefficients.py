"""Coefficients of condensation inside a tube, all on the inside area.

Some are local, and the march integrates them along the tube. Others are means for the whole tube. ``models.py``
registers each with its range, and says at which quality it is to be evaluated.
"""

from __future__ import annotations

import numpy as np

from condsize.arrays import GRAVITY, Array
from condsize.correlations.in_tube.flow import TubeFlow
from condsize.properties.film import Film

# Where a published correlation jumps, we blend its branches, since a solver can find no root within a jump.
_SHAH_BLEND_FACTOR = 1.25  # on the dimensionless vapour velocity [-]
_AKERS_BLEND_START = 4e4  # the equivalent Reynolds number [-]
_AKERS_BLEND_WIDTH = 1e4
_TURBULENT_FILM_BLEND_START = 1600  # the film's Reynolds number [-]
_TURBULENT_FILM_BLEND_WIDTH = 400


def friction_multiplier(flow: TubeFlow) -> Array:
    r"""Return Lockhart and Martinelli's two-phase multiplier for a laminar liquid and a turbulent vapour [-].

    .. math::
        \phi_l = \sqrt{1 + \frac{12}{X} + \frac{1}{X^2}}, \qquad
        X = \frac{1 - x}{x} \sqrt{\frac{16/\mathit{Re}_l}{0.046 \, \mathit{Re}_v^{-0.2}} \frac{\rho_v}{\rho_l}}

    where

    - :math:`\phi_l` is the square root of the two-phase friction over that of the liquid flowing alone [-];
    - :math:`X` is the Martinelli parameter [-];
    - :math:`x` is the quality [-];
    - :math:`\mathit{Re}_l, \mathit{Re}_v` are the Reynolds numbers of the liquid and the vapour, each flowing alone
      [-];
    - :math:`\rho_l, \rho_v` are the densities of the liquid and the vapour [kg/m³].

    Parameters
    ----------
    flow : TubeFlow
        The flow in one tube, and the properties of its phases.

    Returns
    -------
    Array
        The multiplier, not its square [-].

    Notes
    -----
    This is equation (5) of Sarma et al. Its range is that of the two regimes, which is not checked here.

    Examples
    --------
    The analytic limit with no vapour is 1. The second value is an illustration, for steam at a quality of 0.5.

    >>> from dataclasses import replace
    >>> from condsize.correlations.in_tube.check_cases import STEAM_FLOW
    >>> friction_multiplier(replace(STEAM_FLOW, quality=np.array([1e-9, 0.5]))).round(2).tolist()
    [1.0, 23.06]

    References
    ----------
    - Lockhart and Martinelli (1949), Chem. Eng. Prog. 45, 39-48. Second-hand, through Sarma et al.
    - Sarma, Hari Babu, Subramanyam, Dharma Rao and Kishore, "An experimental study on convective condensation of
      steam in a horizontal tube at low pressure with twisted tape inserts".
    """
    liquid_friction = 16 / flow.liquid_reynolds
    vapour_friction = 0.046 * flow.vapour_reynolds**-0.2
    property_group = np.sqrt(liquid_friction / vapour_friction * flow.film.vapour_density / flow.film.density)
    martinelli = property_group * (1 - flow.quality) / flow.quality
    return np.asarray(np.sqrt(1 + 12 / martinelli + 1 / martinelli**2))


def tape_gain(liquid_reynolds: Array, twist_ratio: Array) -> Array:
    r"""Return the condensing coefficient with a twisted tape over that without, by Sarma et al. [-].

    .. math::
        \frac{h_\mathrm{tape}}{h} = 1 + 0.016 \left(\frac{\mathit{Re}_l}{H/D}\right)^{0.6164}

    where

    - :math:`h_\mathrm{tape}, h` are the coefficients on the inside area, with the tape and without [W/m²K];
    - :math:`\mathit{Re}_l` is the Reynolds number of the liquid flowing alone [-];
    - :math:`H/D` is the tape's twist ratio, its pitch over the bore [-].

    Parameters
    ----------
    liquid_reynolds : Array
        The Reynolds number of the liquid flowing alone [-].
    twist_ratio : Array
        The tape's pitch over the bore [-].

    Returns
    -------
    Array
        The factor on the coefficient [-].

    Notes
    -----
    This is the authors' equation (9). Its range is that of ``sarma``. Applying it to the other models is our
    addition.

    Examples
    --------
    The published check value is 1.642:

    >>> round(float(tape_gain(800.0, 2.0)), 2)
    1.64

    References
    ----------
    - Sarma, Hari Babu, Subramanyam, Dharma Rao and Kishore, "An experimental study on convective condensation of
      steam in a horizontal tube at low pressure with twisted tape inserts".
    """
    return np.asarray(1 + 0.016 * (liquid_reynolds / twist_ratio) ** 0.6164)


def sarma(flow: TubeFlow) -> Array:
    r"""Return the mean coefficient of steam in a horizontal tube by Sarma et al., on the inside area [W/m²K].

    .. math::
        \frac{h D}{k_l} = \begin{cases}
        4.175 \, \mathit{Re}_l^{1/2} \mathit{Pr}_l^{1/3} \phi_l^{0.1078} & \text{in a plain tube} \\
        7.175 \, \mathit{Re}_l^{1/2} \mathit{Pr}_l^{1/3} \phi_l^{0.016} (1 + D/H)^{0.5681} &
        \text{with a twisted tape}
        \end{cases}

    where

    - :math:`h` is the coefficient on the inside area [W/m²K];
    - :math:`D` is the bore [m];
    - :math:`k_l` is the liquid's conductivity [W/mK];
    - :math:`\mathit{Re}_l = G (1 - x) D/\mu_l` is the Reynolds number of the liquid flowing alone [-];
    - :math:`G` is the mass flux of both phases together [kg/m²s];
    - :math:`x` is the quality [-];
    - :math:`\mu_l` is the liquid's viscosity [Pa s];
    - :math:`\mathit{Pr}_l` is the liquid's Prandtl number [-];
    - :math:`\phi_l` is Lockhart and Martinelli's multiplier, by ``friction_multiplier`` [-];
    - :math:`H/D` is the tape's twist ratio, its pitch over the bore [-].

    Parameters
    ----------
    flow : TubeFlow
        The flow in one tube, at its mean quality, with any tape's twist ratio.

    Returns
    -------
    Array
        The mean coefficient on the inside area [W/m²K].

    Notes
    -----
    These are the authors' equations (6) and (8). The range is steam at 1.05 to 2 ata (103 to 196 kPa), liquid
    Reynolds numbers of 100 to 1000, vapour Reynolds numbers of 9000 to 100 000, and twist ratios of 2.5 to 10.

    Examples
    --------
    As an illustration, steam in a plain tube and with a tape:

    >>> from dataclasses import replace
    >>> from condsize.correlations.in_tube.check_cases import STEAM_FLOW
    >>> round(float(sarma(STEAM_FLOW))), round(float(sarma(replace(STEAM_FLOW, twist_ratio=4.0))))
    (6095, 8914)

    References
    ----------
    - Sarma, Hari Babu, Subramanyam, Dharma Rao and Kishore, "An experimental study on convective condensation of
      steam in a horizontal tube at low pressure with twisted tape inserts".
    """
    common = np.sqrt(flow.liquid_reynolds) * np.cbrt(flow.film.prandtl)
    if flow.twist_ratio is None:
        nusselt = 4.175 * common * friction_multiplier(flow) ** 0.1078
    else:
        nusselt = 7.175 * common * friction_multiplier(flow) ** 0.016 * (1 + 1 / flow.twist_ratio) ** 0.5681
    return flow.coefficient_from_nusselt(nusselt)


def sarma_2002(flow: TubeFlow) -> Array:
    r"""Return the mean coefficient in a horizontal tube by Sarma et al. (2002), on the inside area [W/m²K].

    .. math::
        \frac{h D}{k_l} = 0.023 \, \phi_l \, \mathit{Re}_l^{0.8} \mathit{Pr}_l^{0.4}

    where

    - :math:`h` is the coefficient on the inside area [W/m²K];
    - :math:`D` is the bore [m];
    - :math:`k_l` is the liquid's conductivity [W/mK];
    - :math:`\phi_l` is Lockhart and Martinelli's multiplier, by ``friction_multiplier`` [-];
    - :math:`\mathit{Re}_l = G (1 - x) D/\mu_l` is the Reynolds number of the liquid flowing alone [-];
    - :math:`G` is the mass flux of both phases together [kg/m²s];
    - :math:`x` is the quality [-];
    - :math:`\mu_l` is the liquid's viscosity [Pa s];
    - :math:`\mathit{Pr}_l` is the liquid's Prandtl number [-].

    Parameters
    ----------
    flow : TubeFlow
        The flow in one tube, at its mean quality.

    Returns
    -------
    Array
        The mean coefficient on the inside area [W/m²K].

    Notes
    -----
    The range is liquid Reynolds numbers of 100 to 1200, and vapour Reynolds numbers above 2000.

    Examples
    --------
    As an illustration, steam at a quality of 0.5:

    >>> from condsize.correlations.in_tube.check_cases import STEAM_FLOW
    >>> round(float(sarma_2002(STEAM_FLOW)))
    3866

    References
    ----------
    - Sarma et al. (2002), Int. J. Thermal Sci. 41, 295-301. Second-hand, through the paper of Sarma et al. on twisted
      tapes.
    """
    nusselt = 0.023 * friction_multiplier(flow) * flow.liquid_reynolds**0.8 * flow.film.prandtl**0.4
    return flow.coefficient_from_nusselt(nusselt)


def kutateladze(flow: TubeFlow) -> Array:
    r"""Return the mean coefficient of steam in a horizontal tube by Kutateladze, on the inside area [W/m²K].

    .. math::
        \frac{h D}{k_l} = 0.0387 \, \mathit{Re}_l^{0.8} \mathit{Pr}_l^{0.4} \left(\frac{\rho_l}{\rho_v}\right)^{0.5}
        \left(\frac{\mu_v}{\mu_l}\right)^{0.1}

    where

    - :math:`h` is the coefficient on the inside area [W/m²K];
    - :math:`D` is the bore [m];
    - :math:`k_l` is the liquid's conductivity [W/mK];
    - :math:`\mathit{Re}_l = G (1 - x) D/\mu_l` is the Reynolds number of the liquid flowing alone [-];
    - :math:`G` is the mass flux of both phases together [kg/m²s];
    - :math:`x` is the quality [-];
    - :math:`\mathit{Pr}_l` is the liquid's Prandtl number [-];
    - :math:`\rho_l, \rho_v` are the densities of the liquid and the vapour [kg/m³];
    - :math:`\mu_l, \mu_v` are the viscosities of the liquid and the vapour [Pa s].

    Parameters
    ----------
    flow : TubeFlow
        The flow in one tube, at its mean quality.

    Returns
    -------
    Array
        The mean coefficient on the inside area [W/m²K].

    Notes
    -----
    The range is steam at liquid Reynolds numbers of 100 to 1200. Sarma et al. print the last power as -0.1. We take
    +0.1, which the agreement that they report requires.

    Examples
    --------
    As an illustration, steam at a quality of 0.5:

    >>> from condsize.correlations.in_tube.check_cases import STEAM_FLOW
    >>> round(float(kutateladze(STEAM_FLOW)))
    7375

    References
    ----------
    - Kutateladze (1961), in Problems of Heat Transfer and Hydraulics of Two-Phase Media, 162-180. Second-hand,
      through Sarma et al.
    - Sarma, Hari Babu, Subramanyam, Dharma Rao and Kishore, "An experimental study on convective condensation of
      steam in a horizontal tube at low pressure with twisted tape inserts".
    """
    film = flow.film
    property_ratios = np.sqrt(film.density / film.vapour_density) * (flow.vapour_viscosity / film.viscosity) ** 0.1
    return flow.coefficient_from_nusselt(0.0387 * flow.liquid_reynolds**0.8 * film.prandtl**0.4 * property_ratios)


def shah(flow: TubeFlow) -> Array:
    r"""Return the local coefficient in a tube by Shah (1979), on the inside area [W/m²K].

    .. math::
        \frac{h D}{k_l} = 0.023 \left(\frac{G D}{\mu_l}\right)^{0.8} \mathit{Pr}_l^{0.4} \left[(1 - x)^{0.8}
        + \frac{3.8 \, x^{0.76} (1 - x)^{0.04}}{p_r^{0.38}}\right]

    where

    - :math:`h` is the coefficient on the inside area [W/m²K];
    - :math:`D` is the bore [m];
    - :math:`k_l` is the liquid's conductivity [W/mK];
    - :math:`G` is the mass flux of both phases together [kg/m²s];
    - :math:`\mu_l` is the liquid's viscosity [Pa s];
    - :math:`\mathit{Pr}_l` is the liquid's Prandtl number [-];
    - :math:`x` is the quality [-];
    - :math:`p_r` is the pressure over the critical pressure [-].

    Parameters
    ----------
    flow : TubeFlow
        The flow in one tube, and the properties of its phases.

    Returns
    -------
    Array
        The local coefficient on the inside area [W/m²K].

    Notes
    -----
    The range, which is recalled, is 11 to 1600 kg/m²s, liquid Reynolds numbers above 350 and vapour Reynolds numbers
    above 35 000. The library ``ht`` evaluates the equation.

    Examples
    --------
    Hewitt, Shires and Bott publish 11 104 W/m²K for this flow of pentane in their example 16.2, which this
    correlation meets within 1 %:

    >>> from condsize.correlations.in_tube.check_cases import PENTANE_FLOW
    >>> round(float(shah(PENTANE_FLOW)))
    11206

    References
    ----------
    - Shah (1979), Int. J. Heat Mass Transfer 22, 547-556. Second-hand, through the library ht.
    - Hewitt, Shires and Bott (1994), Process Heat Transfer. Second-hand.
    """
    import ht

    film = flow.film
    return np.asarray(
        ht.Shah(
            m=flow.mass_flow,
            x=flow.quality,
            D=flow.diameter,
            rhol=film.density,
            mul=film.viscosity,
            kl=film.conductivity,
            Cpl=film.heat_capacity,
            P=flow.pressure,
            Pc=flow.critical_pressure,
        )
    )


def shah_2009(flow: TubeFlow) -> Array:
    r"""Return the local coefficient in a horizontal tube or downflow by Shah (2009), on the inside area [W/m²K].

    .. math::
        h = w_I h_I + w_N h_N

        h_I = 0.023 \frac{k_l}{D} \mathit{Re}_l^{0.8} \mathit{Pr}_l^{0.4} \left(1 + \frac{3.8}{Z^{0.95}}\right)
        \left(\frac{\mu_l}{14 \mu_v}\right)^{0.0058 + 0.557 p_r}, \qquad
        h_N = 1.32 \, \mathit{Re}_l^{-1/3} \left[\frac{\rho_l (\rho_l - \rho_v) g k_l^3}{\mu_l^2}\right]^{1/3}

        Z = \left(\frac{1}{x} - 1\right)^{0.8} p_r^{0.4}, \qquad J = \frac{x G}{\sqrt{g D \rho_v (\rho_l - \rho_v)}}

    Shear alone governs above :math:`J_1`, gravity alone below :math:`J_2`, and between them the two terms add:

    .. math::
        \text{horizontal:} \quad J_1 = 0.98 (Z + 0.263)^{-0.62}, \qquad J_2 = \frac{0.95}{1.254 + 2.27 Z^{1.249}}

        \text{downflow:} \quad J_1 = \frac{1}{2.4 Z + 0.73}, \qquad J_2 = 0.89 - 0.93 \exp(-0.087 Z^{-1.17})

        w_I = \frac{\ln(J/J_2)}{W}, \qquad
        w_N = \frac{\ln(J_1/J)}{W}, \qquad
        W = \min\left(\ln 1.25, \; \frac{1}{2} \ln\frac{J_1}{J_2}\right)

    where

    - :math:`h, h_I, h_N` are the coefficient and its shear and gravity terms, on the inside area [W/m²K];
    - :math:`w_I, w_N` are their weights, each held between 0 and 1 [-];
    - :math:`J` is the dimensionless vapour velocity [-];
    - :math:`D` is the bore [m];
    - :math:`k_l` is the liquid's conductivity [W/mK];
    - :math:`\mathit{Re}_l = G (1 - x) D/\mu_l` is the Reynolds number of the liquid flowing alone [-];
    - :math:`G` is the mass flux of both phases together [kg/m²s];
    - :math:`x` is the quality [-];
    - :math:`\mathit{Pr}_l` is the liquid's Prandtl number [-];
    - :math:`p_r` is the pressure over the critical pressure [-];
    - :math:`\rho_l, \rho_v` are the densities of the liquid and the vapour [kg/m³];
    - :math:`\mu_l, \mu_v` are the viscosities of the liquid and the vapour [Pa s];
    - :math:`g` is the acceleration of gravity [m/s²].

    Parameters
    ----------
    flow : TubeFlow
        The flow in one tube, and the properties of its phases.

    Returns
    -------
    Array
        The local coefficient on the inside area [W/m²K].

    Notes
    -----
    The range is bores of 2 to 49 mm, 4 to 820 kg/m²s, reduced pressures of 0.0008 to 0.9 and Prandtl numbers of 1 to
    18.

    As published, each weight is 0 or 1, so the coefficient jumps by up to 1.8 times at a boundary. The ramps are
    ours. They lie inside the middle regime, so the coefficient is never above Shah's.

    Examples
    --------
    For steam at 1 MPa flowing down a bore of 20 mm at a quality of 0.5, an independent program gives 9608, 8811 and
    11 568 W/m²K at 4, 20 and 100 kg/m²s, one in each regime. The properties here are rounded.

    >>> from condsize.properties.film import Film
    >>> film = Film(
    ...     delta_t=1.0, density=887.13, vapour_density=5.145, viscosity=150.49e-6, conductivity=0.67133,
    ...     heat_capacity=4404.5, surface_tension=0.042, latent_heat=2.0146e6,
    ... )
    >>> flow = TubeFlow(
    ...     film, mass_flow=np.array([4, 20, 100]) * np.pi * 0.01**2, quality=0.5, diameter=0.02,
    ...     vapour_viscosity=14.981e-6, pressure=1e6, critical_pressure=220.64e5, is_downflow=True,
    ... )
    >>> shah_2009(flow).round().tolist()
    [9608.0, 8811.0, 11567.0]

    References
    ----------
    - Shah (2009) and Shah (2013). Second-hand; the range is from the abstract of the first.
    """
    film = flow.film
    reduced_pressure = flow.reduced_pressure
    z = (1 / flow.quality - 1) ** 0.8 * reduced_pressure**0.4
    flux_scale = np.sqrt(GRAVITY * flow.diameter * film.vapour_density * (film.density - film.vapour_density))
    j = flow.quality * flow.mass_flux / flux_scale

    h_liquid = flow.coefficient_from_nusselt(0.023 * flow.liquid_reynolds**0.8 * film.prandtl**0.4)
    viscosity_factor = (film.viscosity / (14 * flow.vapour_viscosity)) ** (0.0058 + 0.557 * reduced_pressure)
    h_shear = h_liquid * (1 + 3.8 / z**0.95) * viscosity_factor
    h_gravity = 1.32 / np.cbrt(flow.liquid_reynolds) * _falling_film_scale(film)

    if flow.is_downflow:
        j_1 = 1 / (2.4 * z + 0.73)
        j_2 = np.maximum(0.89 - 0.93 * np.exp(-0.087 * z**-1.17), 1e-30)  # positive, for its logarithm
    else:
        j_1 = 0.98 * (z + 0.263) ** -0.62
        j_2 = 0.95 / (1.254 + 2.27 * z**1.249)
    ramp_width = np.minimum(np.log(_SHAH_BLEND_FACTOR), np.log(j_1 / j_2) / 2)
    shear_weight = np.clip(np.log(j / j_2) / ramp_width, 0, 1)
    gravity_weight = np.clip(np.log(j_1 / j) / ramp_width, 0, 1)
    return np.asarray(shear_weight * h_shear + gravity_weight * h_gravity)


def chen(flow: TubeFlow) -> Array:
    r"""Return the local coefficient of an annular film by Chen, Gerner and Tien, on the inside area [W/m²K].

    .. math::
        \frac{h \ell}{k_l}
        = \left[\left(0.31 \, \mathit{Re}_l^{-1.32} + \frac{\mathit{Re}_l^{2.4} \mathit{Pr}_l^{3.9}}{2.37
        \times 10^{14}}\right)^{1/3} + \frac{A \, \mathit{Pr}_l^{1.3}}{771.6} (\mathit{Re}_T - \mathit{Re}_l)^{1.4}
        \mathit{Re}_l^{0.4}\right]^{1/2}

        A = \frac{0.252 \, \mu_l^{1.177} \mu_v^{0.156}}{D^2 g^{2/3} \rho_l^{0.553} \rho_v^{0.78}}, \qquad
        \mathit{Re}_T = \frac{G D}{\mu_l}

    where

    - :math:`h` is the coefficient on the inside area [W/m²K];
    - :math:`\ell = (\mu_l^2/(\rho_l^2 g))^{1/3}` is the film's viscous length [m];
    - :math:`k_l` is the liquid's conductivity [W/mK];
    - :math:`\mathit{Re}_l = G (1 - x) D/\mu_l` is the Reynolds number of the liquid flowing alone [-];
    - :math:`\mathit{Pr}_l` is the liquid's Prandtl number [-];
    - :math:`G` is the mass flux of both phases together [kg/m²s];
    - :math:`x` is the quality [-];
    - :math:`D` is the bore [m];
    - :math:`\mu_l, \mu_v` are the viscosities of the liquid and the vapour [Pa s];
    - :math:`\rho_l, \rho_v` are the densities of the liquid and the vapour [kg/m³];
    - :math:`g` is the acceleration of gravity [m/s²].

    Parameters
    ----------
    flow : TubeFlow
        The flow in one tube, and the properties of its phases.

    Returns
    -------
    Array
        The local coefficient on the inside area [W/m²K].

    Notes
    -----
    The first term is gravity's, and is left out in a horizontal tube. The range is annular flow, which we take to be
    a vapour Reynolds number above 35 000.

    Examples
    --------
    For the pentane of Hewitt, Shires and Bott's example 16.2 in downflow, our separate working of the equation gives
    12 654 W/m²K:

    >>> from dataclasses import replace
    >>> from condsize.correlations.in_tube.check_cases import PENTANE_FLOW
    >>> round(float(chen(replace(PENTANE_FLOW, is_downflow=True))))
    12654

    References
    ----------
    - Chen, Gerner and Tien (1987). Recalled.
    - Hewitt, Shires and Bott (1994), Process Heat Transfer. Second-hand.
    """
    film = flow.film
    reynolds = flow.liquid_reynolds
    prandtl = film.prandtl
    total_reynolds = flow.mass_flux * flow.diameter / film.viscosity
    a = 0.252 * film.viscosity**1.177 * flow.vapour_viscosity**0.156 / (flow.diameter**2 * GRAVITY ** (2 / 3))
    a = a / (film.density**0.553 * film.vapour_density**0.78)
    shear_term = a * prandtl**1.3 * np.maximum(total_reynolds - reynolds, 0) ** 1.4 * reynolds**0.4 / 771.6
    gravity_term = np.cbrt(0.31 * reynolds**-1.32 + reynolds**2.4 * prandtl**3.9 / 2.37e14) if flow.is_downflow else 0
    return np.asarray(np.sqrt(gravity_term + shear_term) * film.conductivity / film.length_scale)


def akers(flow: TubeFlow) -> Array:
    r"""Return the local coefficient in a horizontal tube by Akers, Deans and Crosser, on the inside area [W/m²K].

    .. math::
        \frac{h D}{k_l} = \left[(1 - w) \, 5.03 \, \mathit{Re}_e^{1/3} + w \, 0.0265 \, \mathit{Re}_e^{0.8}\right]
        \mathit{Pr}_l^{1/3}, \qquad
        \mathit{Re}_e = \frac{G D}{\mu_l} \left(1 - x + x \sqrt{\frac{\rho_l}{\rho_v}}\right)

    where

    - :math:`h` is the coefficient on the inside area [W/m²K];
    - :math:`D` is the bore [m];
    - :math:`k_l` is the liquid's conductivity [W/mK];
    - :math:`\mathit{Re}_e` is the Reynolds number of the equivalent all-liquid flow [-];
    - :math:`w` is a weight that rises linearly from 0 to 1 as :math:`\mathit{Re}_e` goes from 40 000 to 50 000 [-];
    - :math:`\mathit{Pr}_l` is the liquid's Prandtl number [-];
    - :math:`G` is the mass flux of both phases together [kg/m²s];
    - :math:`\mu_l` is the liquid's viscosity [Pa s];
    - :math:`x` is the quality [-];
    - :math:`\rho_l, \rho_v` are the densities of the liquid and the vapour [kg/m³].

    Parameters
    ----------
    flow : TubeFlow
        The flow in one tube, and the properties of its phases.

    Returns
    -------
    Array
        The local coefficient on the inside area [W/m²K].

    Notes
    -----
    The range, which is recalled, is liquid Reynolds numbers above 5000 and vapour Reynolds numbers above 20 000. As
    published, the branches change at 50 000, where the coefficient drops by 18 %. The blend is ours, and is never
    above the published value.

    Examples
    --------
    For this flow of pentane, ``ht.Akers_Deans_Crosser`` gives 7173 W/m²K:

    >>> from condsize.correlations.in_tube.check_cases import PENTANE_FLOW
    >>> round(float(akers(PENTANE_FLOW)))
    7173

    References
    ----------
    - Akers, Deans and Crosser (1959), Chem. Eng. Prog. Symp. Ser. 55 (29). Second-hand, through the library ht.
    """
    film = flow.film
    equivalent_flux = flow.mass_flux * (1 - flow.quality + flow.quality * np.sqrt(film.density / film.vapour_density))
    reynolds = equivalent_flux * flow.diameter / film.viscosity
    weight = np.clip((reynolds - _AKERS_BLEND_START) / _AKERS_BLEND_WIDTH, 0, 1)
    reynolds_term = (1 - weight) * 5.03 * np.cbrt(reynolds) + weight * 0.0265 * reynolds**0.8
    return flow.coefficient_from_nusselt(reynolds_term * np.cbrt(film.prandtl))


def ananiev(flow: TubeFlow) -> Array:
    r"""Return the local coefficient in a tube by Ananiev, Boyko and Kruzhilin, on the inside area [W/m²K].

    .. math::
        \frac{h D}{k_l} = 0.021 \left(\frac{G D}{\mu_l}\right)^{0.8} \mathit{Pr}_l^{0.43}
        \sqrt{1 + x \left(\frac{\rho_l}{\rho_v} - 1\right)}

    where

    - :math:`h` is the coefficient on the inside area [W/m²K];
    - :math:`D` is the bore [m];
    - :math:`k_l` is the liquid's conductivity [W/mK];
    - :math:`G` is the mass flux of both phases together [kg/m²s];
    - :math:`\mu_l` is the liquid's viscosity [Pa s];
    - :math:`\mathit{Pr}_l` is the liquid's Prandtl number [-];
    - :math:`x` is the quality [-];
    - :math:`\rho_l, \rho_v` are the densities of the liquid and the vapour [kg/m³].

    Parameters
    ----------
    flow : TubeFlow
        The flow in one tube, and the properties of its phases.

    Returns
    -------
    Array
        The local coefficient on the inside area [W/m²K].

    Notes
    -----
    The range, which is recalled, is steam at liquid Reynolds numbers above 1500. The library ``ht`` evaluates the
    equation.

    Examples
    --------
    The documentation of ``ht.Boyko_Kruzhilin`` gives 10 599 W/m²K for this flow of pentane, from Hewitt, Shires and
    Bott:

    >>> from condsize.correlations.in_tube.check_cases import PENTANE_FLOW
    >>> round(float(ananiev(PENTANE_FLOW)))
    10599

    References
    ----------
    - Ananiev, Boyko and Kruzhilin (1961). Second-hand, through the library ht.
    - Hewitt, Shires and Bott (1994), Process Heat Transfer. Second-hand.
    """
    import ht

    film = flow.film
    return np.asarray(
        ht.Boyko_Kruzhilin(
            m=flow.mass_flow,
            rhog=film.vapour_density,
            rhol=film.density,
            kl=film.conductivity,
            mul=film.viscosity,
            Cpl=film.heat_capacity,
            D=flow.diameter,
            x=flow.quality,
        )
    )


def falling_film(flow: TubeFlow) -> Array:
    r"""Return the local coefficient of a smooth, wavy or turbulent film that falls under gravity alone [W/m²K].

    .. math::
        h \left[\frac{\mu_l^2}{\rho_l (\rho_l - \rho_v) g k_l^3}\right]^{1/3} = (1 - w)
        \max\left[\left(\frac{4}{3 \mathit{Re}_l}\right)^{1/3}, \; 0.756 \, \mathit{Re}_l^{-0.22}\right] + w \, 0.023
        \, \mathit{Re}_l^{1/4} \min(\mathit{Pr}_l, 10)^{1/2}

    where

    - :math:`h` is the coefficient on the area of the wetted wall [W/m²K];
    - :math:`\mu_l` is the liquid's viscosity [Pa s];
    - :math:`\rho_l, \rho_v` are the densities of the liquid and the vapour [kg/m³];
    - :math:`g` is the acceleration of gravity [m/s²];
    - :math:`k_l` is the liquid's conductivity [W/mK];
    - :math:`\mathit{Re}_l = 4 \Gamma/\mu_l` is the film's Reynolds number [-], for a condensate flow :math:`\Gamma`
      per unit perimeter [kg/m s];
    - :math:`\mathit{Pr}_l` is the liquid's Prandtl number [-];
    - :math:`w` is a weight that rises linearly from 0 to 1 as :math:`\mathit{Re}_l` goes from 1600 to 2000 [-].

    Parameters
    ----------
    flow : TubeFlow
        The flow in one tube, and the properties of its phases.

    Returns
    -------
    Array
        The local coefficient on the area of the wetted wall, which in a tube is the inside area [W/m²K].

    Notes
    -----
    The range is film Reynolds numbers up to 7200, with no vapour shear. The three terms are the local forms of the
    textbook means: Nusselt's smooth film, Kutateladze's wavy film, which overtakes it near a Reynolds number of 30,
    and Labuntsov's turbulent film. The blend is ours.

    Examples
    --------
    As an illustration, waves raise the coefficient of this film, at a Reynolds number of 575, over the smooth film's:

    >>> from condsize.correlations.in_tube.check_cases import STEAM_FLOW
    >>> round(float(falling_film(STEAM_FLOW))), round(float(smooth_film(STEAM_FLOW)))
    (5987, 4242)

    References
    ----------
    - Nusselt (1916).
    - Kutateladze (1963). Recalled.
    - Labuntsov (1957). Recalled.
    """
    reynolds = flow.liquid_reynolds
    smooth = np.cbrt(4 / (3 * reynolds))
    wavy = 0.756 * reynolds**-0.22
    turbulent = 0.023 * reynolds**0.25 * np.sqrt(np.minimum(flow.film.prandtl, 10))
    weight = np.clip((reynolds - _TURBULENT_FILM_BLEND_START) / _TURBULENT_FILM_BLEND_WIDTH, 0, 1)
    return np.asarray(((1 - weight) * np.maximum(smooth, wavy) + weight * turbulent) * _falling_film_scale(flow.film))


def smooth_film(flow: TubeFlow) -> Array:
    r"""Return the local coefficient of Nusselt's smooth laminar film on a vertical wall [W/m²K].

    .. math::
        h = \left[\frac{4}{3 \mathit{Re}_l} \frac{\rho_l (\rho_l - \rho_v) g k_l^3}{\mu_l^2}\right]^{1/3}

    where

    - :math:`h` is the coefficient on the area of the wetted wall [W/m²K];
    - :math:`\mathit{Re}_l = 4 \Gamma/\mu_l` is the film's Reynolds number [-], for a condensate flow :math:`\Gamma`
      per unit perimeter [kg/m s];
    - :math:`\rho_l, \rho_v` are the densities of the liquid and the vapour [kg/m³];
    - :math:`g` is the acceleration of gravity [m/s²];
    - :math:`k_l` is the liquid's conductivity [W/mK];
    - :math:`\mu_l` is the liquid's viscosity [Pa s].

    Parameters
    ----------
    flow : TubeFlow
        The flow in one tube, and the properties of its phases.

    Returns
    -------
    Array
        The local coefficient on the area of the wetted wall, which in a tube is the inside area [W/m²K].

    Notes
    -----
    The range is film Reynolds numbers up to 1800, with no waves and no vapour shear. Its mean on an isothermal wall
    is Nusselt's familiar equation with the constant 0.943.

    Examples
    --------
    The analytic value is the conductivity over the thickness of a laminar film that carries this condensate:

    >>> from condsize.correlations.in_tube.check_cases import STEAM_FLOW
    >>> film, per_perimeter = STEAM_FLOW.film, 0.0025 / (np.pi * 0.019)
    >>> weight = film.density * (film.density - film.vapour_density) * 9.80665
    >>> thickness = np.cbrt(3 * film.viscosity * per_perimeter / weight)
    >>> round(float(smooth_film(STEAM_FLOW))), round(float(film.conductivity / thickness))
    (4242, 4242)

    References
    ----------
    - Nusselt (1916).
    """
    return np.asarray(np.cbrt(4 / (3 * flow.liquid_reynolds)) * _falling_film_scale(flow.film))


def _falling_film_scale(film: Film) -> Array:
    """Return [ρ_l (ρ_l - ρ_v) g k³/μ²]^⅓, by which a falling film's coefficient is made dimensionless [W/m²K]."""
    return np.asarray(film.conductivity / film.length_scale * np.cbrt(1 - film.vapour_density / film.density))


def nusselt_uehara(flow: TubeFlow) -> Array:
    r"""Return the mean coefficient of a reflux condenser's tube, on the inside area [W/m²K].

    .. math::
        \frac{h \ell}{k_l} = \max\left(0.925 \, \mathit{Re}_f^{-1/3}, \; 0.884 \, \mathit{Re}_f^{-1/4}\right), \qquad
        \mathit{Re}_f = \frac{\Gamma}{\mu_l}

    where

    - :math:`h` is the coefficient on the inside area [W/m²K];
    - :math:`\ell = (\mu_l^2/(\rho_l^2 g))^{1/3}` is the film's viscous length [m];
    - :math:`k_l` is the liquid's conductivity [W/mK];
    - :math:`\Gamma` is the condensate's flow per unit perimeter at the foot of the tube [kg/m s];
    - :math:`\rho_l` is the liquid's density [kg/m³];
    - :math:`\mu_l` is the liquid's viscosity [Pa s];
    - :math:`g` is the acceleration of gravity [m/s²].

    Parameters
    ----------
    flow : TubeFlow
        The flow in one tube at its outlet quality, so that the liquid is all the condensate.

    Returns
    -------
    Array
        The mean coefficient on the inside area [W/m²K].

    Notes
    -----
    The range is :math:`\mathit{Re}_f` from 10 to 450. This Reynolds number lacks the usual factor of 4. The first
    term is Nusselt's and the second is that of Uehara et al. We change over where the two meet, at 1.7, where the
    source says 2; that moves the coefficient by at most 1.2 %.

    Examples
    --------
    As an illustration, 2.5 g/s of water that leaves a bore of 19 mm:

    >>> from condsize.correlations.in_tube.check_cases import STEAM_FLOW
    >>> round(float(nusselt_uehara(STEAM_FLOW)))
    8185

    References
    ----------
    - Nusselt (1916).
    - Muratov and Pashkevich (2015), "Reflux condensation of steam inside a short vertical large diameter tube", Int.
      J. Heat Mass Transfer. Opened, in an excerpt.
    """
    reynolds = flow.liquid_reynolds / 4
    nusselt = np.maximum(0.925 / np.cbrt(reynolds), 0.884 * reynolds**-0.25)
    return np.asarray(nusselt * flow.film.conductivity / flow.film.length_scale)
