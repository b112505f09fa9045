"""Heat and mass transfer across the vapour phase, from its bulk to the surface of the condensate.

The bulk has two temperatures. Its dew point fixes its place on the condensing curve, and its own temperature is higher
by the superheat. ``solve_vapour_film`` finds the surface's temperature and the fluxes at each place, and
``VapourFilm.integrate_superheat`` then follows the superheat from one place to the next.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from condsize.arrays import Array, Real
from condsize.correlations.gas import ackermann
from condsize.roots import solve_increasing
from condsize.streams.curve import LocalState

_MIN_TEMPERATURE_SLOPE = 1e-7  # given to a flat curve, so that its film has some resistance [K per whole curve]
_LOG_TOLERANCE = 1e-8  # of the surface's heat balance, and of the log of its depression [-]
_SMALL = 1e-100  # keeps a quotient or a logarithm finite, and may be multiplied by itself without underflow


@dataclass(frozen=True)
class VapourFilm:
    """The vapour phase's film, solved at each place.

    The fluxes are on the same area as ``gas_coefficient``, which in the march is the root area. One *transfer unit* is
    the area whose product with that coefficient equals the heat capacity rate of the vapour phase.

    Attributes
    ----------
    local_state : LocalState
        The bulk at each place.
    gas_coefficient : Array
        The coefficient of the vapour phase flowing alone [W/m²K].
    interface_temperature : Array
        The temperature of the condensate's surface, or of the wall where that is dry [K].
    heat_flux : Array
        The heat that the stream releases, with its condensate counted at the dew point [W/m²].
    condensation_flux : Array
        The rate of condensation on the surface [kg/m²s].
    bulk_cooling_rate : Array
        The fall in the bulk's temperature per transfer unit [K].
    dew_point_fall_rate : Array
        The fall in the bulk's dew point per transfer unit [K].
    ackermann_factor : Array
        Ackermann's factor, which is also the rise in ``bulk_cooling_rate`` per kelvin of superheat [-].
    """

    local_state: LocalState
    gas_coefficient: Array
    interface_temperature: Array
    heat_flux: Array
    condensation_flux: Array
    bulk_cooling_rate: Array
    dew_point_fall_rate: Array
    ackermann_factor: Array

    def integrate_superheat(
        self, inlet_superheat: Array, heats: Array, expansion_superheat: Array
    ) -> tuple[Array, Array]:
        r"""Return the bulk's superheat after each segment [K], and the supersaturation that forms mist there [K].

        The superheat s [K] grows as the dew point falls, and shrinks as the bulk cools. Over a segment of n transfer
        units [-],

        .. math::
            s_{out} = s_{in} \left(1 - \frac{k}{m}\right) + \frac{n (r_d - r_g) + k s_n + e}{m},
            \qquad k = n A, \qquad m = \max(1 + k/2,\ k)

        where :math:`r_d` and :math:`r_g` are ``dew_point_fall_rate`` and ``bulk_cooling_rate`` [K], A is Ackermann's
        factor [-], :math:`s_n` is the superheat at which the film was solved [K], and e is ``expansion_superheat``
        [K]. This is the trapezium rule. Where k > 2 that rule would overshoot, and the step ends at the steady state.

        If :math:`s_{out}` is negative, mist forms until its latent heat has brought the bulk back to its dew point.

        Parameters
        ----------
        inlet_superheat : Array
            The superheat before the first segment [K].
        heats : Array
            The heat that crosses the film in each segment, as (node, point) [J/kg of fluid].
        expansion_superheat : Array
            How far the fall in pressure lowers the dew point in each segment [K].

        Returns
        -------
        superheat : Array
            The superheat after each segment, as (node, point) [K]. It is never negative.
        supersaturation : Array
            The warming by mist that each segment needs to end at its dew point [K].
        """
        state = self.local_state
        transfer_units = np.nan_to_num(
            self.gas_coefficient * heats / (self.heat_flux * state.slopes.vapour_capacity + _SMALL), posinf=0
        )
        stiffness = transfer_units * self.ackermann_factor
        damping = np.maximum(1 + stiffness / 2, stiffness)
        drift = transfer_units * (self.dew_point_fall_rate - self.bulk_cooling_rate)
        gained = (drift + stiffness * state.superheat + expansion_superheat) / damping
        fraction_kept = 1 - stiffness / damping

        leaving = np.empty(np.broadcast_shapes(gained.shape, inlet_superheat.shape))
        entering = inlet_superheat
        for node in range(len(leaving)):
            leaving[node] = entering * fraction_kept[node] + gained[node]
            entering = np.maximum(leaving[node], 0)
        return np.maximum(leaving, 0), np.maximum(-leaving, 0) * damping


def solve_vapour_film(
    local_state: LocalState,
    gas_coefficient: Array,
    coolant_temperature: Array,
    interface_to_coolant_resistance: Array,
    cooling_already_counted: Real = 0.0,
) -> VapourFilm:
    r"""Return the temperature of the condensate's surface, and the fluxes of heat and mass that reach it.

    The vapour diffuses to the surface at the molar flux N [mol/m²s], and the heat that it brings must pass on to the
    coolant:

    .. math::
        \psi = \frac{N c}{h_g} = Le^{-2/3} \ln\frac{V(T_d)}{V(T_i)}, \qquad
        \phi = \psi \frac{c_v}{c}, \qquad A = \frac{\phi}{e^\phi - 1}

    .. math::
        \frac{T_i - T_c}{R} = h_g \left[(A + \phi) s + A \delta
        + \psi \frac{\lambda + c_l \max(\delta - \delta_0, 0)}{c}\right]

    ======================= ================================================================
    :math:`T_d`, s          The bulk's dew point, and its superheat above that [K]
    :math:`T_i`, δ          The surface's temperature, and its depression below T_d [K]
    :math:`T_c`             The coolant's temperature [K]
    :math:`\delta_0`        ``cooling_already_counted`` [K]
    :math:`h_g`             The coefficient of the vapour phase flowing alone [W/m²K]
    R                       The resistance from the surface to the coolant [m²K/W]
    V(T)                    The moles in the vapour phase, in equilibrium at T [mol]
    c, :math:`c_v, c_l`     Heat capacities of the vapour phase, of the vapour that
                            condenses, and of its liquid [J/mol K]
    λ                       The latent heat at the dew point [J/mol]
    Le, ψ, φ, A             The Lewis number, the scaled molar flux, and Ackermann's
                            parameter and factor [-]
    ======================= ================================================================

    The balance is solved for ln δ. Where :math:`h_g s \ge (T_d - T_c)/R`, the superheat alone keeps the wall above the
    dew point: the wall is dry, and N = 0.

    Parameters
    ----------
    local_state : LocalState
        The bulk at each place.
    gas_coefficient : Array
        The coefficient of the vapour phase flowing alone [W/m²K], on the same area as the resistance.
    coolant_temperature : Array
        The coolant's bulk temperature [K].
    interface_to_coolant_resistance : Array
        The sum of the condensate film's, the wall's, the fouling's and the coolant's resistances [m²K/W].
    cooling_already_counted : Array or float, optional
        The condensate forms at the surface, below the dew point. This much of that cooling [K] is charged to the wall
        elsewhere, and so is left out here.

    Returns
    -------
    VapourFilm
        The solution at each place.

    Notes
    -----
    For one vapour in a gas this is the method of Colburn and Hougen with the correction of Ackermann (1937),
    both read second-hand. Its use for any curve is our reduction of Colburn and Drew's method. The logarithm is not
    allowed to exceed its tangent at the dew point, so the resistance is never less than that of Silver (1947) and of
    Bell and Ghaly (1973).
    """
    h_g, resistance = gas_coefficient, interface_to_coolant_resistance
    slopes = local_state.slopes
    superheat = local_state.superheat
    lewis, condensing_heat_capacity = local_state.diffusion_properties
    lewis_factor = lewis ** (2 / 3)
    log_moles_per_kelvin = (slopes.log_vapour_moles + _SMALL) / np.maximum(slopes.temperature, _MIN_TEMPERATURE_SLOPE)

    # This turns a slope of the curve into a quantity per mole condensed, divided by c.
    per_mole_over_c = 1 / (slopes.vapour_capacity * slopes.log_vapour_moles + _SMALL)
    latent_heat_over_c = slopes.latent_heat * per_mole_over_c
    vapour_capacity_ratio = condensing_heat_capacity * slopes.vapour_mass * per_mole_over_c
    liquid_capacity_ratio = slopes.liquid_heat_capacity * slopes.vapour_mass * per_mole_over_c

    # The flux that a surface at the dew point would pass to the coolant, beyond what the superheat alone brings it.
    dew_point_to_coolant = local_state.temperature - coolant_temperature
    available_flux = dew_point_to_coolant / resistance - h_g * superheat
    wall_is_wet = available_flux > 0
    available_flux = np.maximum(available_flux, _SMALL)

    def surface_imbalance(log_depression: Array) -> tuple[Array, tuple[Array, Array]]:
        """Return ln(flux taken up/flux available) [-] at this ln δ, and with it δ [K] and ψ [-]."""
        depression = np.exp(log_depression)
        tangent = depression * log_moles_per_kelvin
        psi = np.minimum(local_state.log_mole_ratio(depression), tangent) / lewis_factor
        phi = psi * vapour_capacity_ratio
        factor = ackermann(phi)
        heat_over_c = latent_heat_over_c + liquid_capacity_ratio * np.maximum(depression - cooling_already_counted, 0)
        extra_flux_over_h = (factor + phi - 1) * superheat + factor * depression + psi * heat_over_c
        flux_taken_up = h_g * extra_flux_over_h + depression / resistance
        # The logarithm jumps where the surface is at a bubble point, and there only the heat balance can give ψ.
        psi = np.clip(psi + (available_flux - flux_taken_up) / (h_g * heat_over_c + _SMALL), 0, tangent / lewis_factor)
        return np.where(wall_is_wet, np.log(flux_taken_up / available_flux), 0), (depression, psi)

    # The guess linearises the balance. At the upper bound the vapour film has the whole temperature difference.
    linear_conductance = h_g * (1 + log_moles_per_kelvin * latent_heat_over_c / lewis_factor) + 1 / resistance
    guess = np.log(available_flux / linear_conductance)
    upper_bound = np.log(available_flux * resistance)
    _, (depression, psi) = solve_increasing(
        surface_imbalance, guess, guess - 1, upper_bound, _LOG_TOLERANCE, width=_LOG_TOLERANCE
    )

    dry_wall_depression = (dew_point_to_coolant - h_g * superheat * resistance) / (1 + h_g * resistance)  # negative
    depression = np.where(wall_is_wet, depression, dry_wall_depression)
    psi = np.where(wall_is_wet, psi, 0)
    ackermann_factor = ackermann(psi * vapour_capacity_ratio)
    flux_to_coolant = (dew_point_to_coolant - depression) / resistance
    condensate_cooling_flux = h_g * psi * liquid_capacity_ratio * np.maximum(depression - cooling_already_counted, 0)
    return VapourFilm(
        local_state=local_state,
        gas_coefficient=h_g,
        interface_temperature=local_state.temperature - depression,
        heat_flux=flux_to_coolant - condensate_cooling_flux,
        condensation_flux=h_g * psi * slopes.vapour_mass * per_mole_over_c,
        bulk_cooling_rate=ackermann_factor * (superheat + depression),
        dew_point_fall_rate=psi / log_moles_per_kelvin,
        ackermann_factor=ackermann_factor,
    )
