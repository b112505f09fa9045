"""A screen for the flow-induced vibration of straight tubes, by the formulas in section 6 of TEMA's Standards.

It tests one span for fluid-elastic instability and vortex shedding, and the shell for acoustic resonance. It is a
screen, not an analysis: it does not cover U-bends, axial load or turbulent buffeting.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from condsize.arrays import Array, Mask, Real
from condsize.geometry.standards import INCH
from condsize.notices import Notice

# The constant of a span's first mode [-], by how its ends are held.
SIMPLY_SUPPORTED = 9.87
CLAMPED = 22.37

# The velocity over the critical velocity [-]. The margin is customary, and ours: TEMA asks only for less than 1.
MAX_VELOCITY_RATIO = 0.8
MAX_AMPLITUDE_RATIO = 0.02  # the amplitude at mid-span over the tube's diameter [-]
MAX_RESONANCE_RATIO = 0.8  # the lower of the shedding and acoustic frequencies over the higher [-]

_LIFT_COEFFICIENT = 0.091  # the largest of TEMA's [-]
_ACOUSTIC_MODE_COUNT = 4  # the standing waves that are checked; recalled
# The Strouhal number of each layout [-], at these ratios of the pitch to the tube's diameter.
_PITCH_RATIOS = (1.25, 1.33, 1.5)
_STROUHAL = {"triangular": (0.18, 0.23, 0.285), "square": (0.415, 0.36, 0.30), "rotated-square": (0.587, 0.597, 0.565)}

_POUND_PER_FOOT = 1.488164  # [kg/m]
_POUND_PER_CUBIC_FOOT = 16.01846  # [kg/m³]
_CENTIPOISE_PER_PASCAL_SECOND = 1000


@dataclass(frozen=True)
class VibrationScreen:
    """The outcome of screening one span of a tube.

    Attributes
    ----------
    natural_frequency : Array
        The frequency of the span's first mode [Hz].
    critical_velocity : Array
        The velocity between the tubes at which fluid-elastic instability begins [m/s].
    velocity_ratio : Array
        The velocity that acts on the span, over the critical velocity [-].
    log_decrement : Array
        The span's damping, as a logarithmic decrement [-].
    shedding_frequency : Array
        The frequency of vortex shedding, in a central space or under the inlet, whichever is nearer to a standing
        wave [Hz].
    acoustic_frequency : Array
        The frequency of the standing wave across the shell that is nearest to the shedding frequency [Hz].
    resonance_ratio : Array
        The lower of those two frequencies over the higher [-]. It is zero with a detuning plate.
    amplitude : Array
        The amplitude at mid-span if the shedding were in resonance with the span [m].
    fails_fluid_elastic, fails_vortex_shedding, fails_acoustic : Mask
        The points that fail each criterion.
    span : Array
        The unsupported length that was screened [m].
    safe_span : Array
        A span that passes the first two criteria at the same velocity [m].
    """

    natural_frequency: Array
    critical_velocity: Array
    velocity_ratio: Array
    log_decrement: Array
    shedding_frequency: Array
    acoustic_frequency: Array
    resonance_ratio: Array
    amplitude: Array
    fails_fluid_elastic: Mask
    fails_vortex_shedding: Mask
    fails_acoustic: Mask
    span: Array
    safe_span: Array

    @property
    def failed(self) -> Mask:
        """Return the points that fail any of the three criteria."""
        return self.fails_fluid_elastic | self.fails_vortex_shedding | self.fails_acoustic

    def notices(self, stream: str, remedy: str) -> list[Notice]:
        """Return the warnings for fluid-elastic instability, vortex shedding and acoustic resonance, in that order.

        Parameters
        ----------
        stream : str
            The name of what crosses the tubes, such as "vapour".
        remedy : str
            What would help other than closer supports, worded to follow "Use".

        Returns
        -------
        list of Notice
            One notice for each criterion. A point that is unstable is not warned of vortices as well.
        """
        shorter_span = " A span of {safe:size} would pass at this velocity."
        advice = f"Use {remedy}."
        spans = {"span": self.span, "safe": self.safe_span}
        return [
            Notice(
                "vibration",
                self.fails_fluid_elastic,
                f"The tubes may vibrate: on a span of {{span:size}} the {stream} crosses at {{ratio:.2f}} times the "
                f"critical velocity of {{critical:velocity}}, and our margin allows {MAX_VELOCITY_RATIO}."
                + shorter_span,
                spans | {"ratio": self.velocity_ratio, "critical": self.critical_velocity},
                advice=advice,
            ),
            Notice(
                "vibration",
                self.fails_vortex_shedding & ~self.fails_fluid_elastic,
                "The tubes may vibrate: vortices can shake a span of {span:size} ({natural:.0f} Hz) by "
                "{amplitude:size}, over the 2 % of a diameter that TEMA's screen allows." + shorter_span,
                spans | {"natural": self.natural_frequency, "amplitude": self.amplitude},
                advice=advice,
            ),
            Notice(
                "vibration",
                self.fails_acoustic,
                "The shell may resound: vortices are shed at {shedding:.0f} Hz, within 20 % of a standing wave at "
                "{acoustic:.0f} Hz.",
                {"shedding": self.shedding_frequency, "acoustic": self.acoustic_frequency},
                advice="Set shell.detuning_plate = true, or change the baffle spacing or the layout.",
            ),
        ]


def screen_span(
    *,
    outer_diameter: Real,
    root_diameter: Real,
    inner_diameter: Real,
    metal_mass: Real,
    modulus: Real,
    contents_density: Real,
    density: Real,
    sound_speed: Real,
    velocity: Real,
    span: Real,
    spans: Real,
    baffle_thickness: Real,
    pitch: Real,
    layout: str,
    shell_diameter: Real,
    ends: Real = SIMPLY_SUPPORTED,
    liquid_viscosity: Real | None = None,
    span_share: Real = 1.0,
    inlet_share: Real = 1.0,
    detuned: bool = False,
) -> VibrationScreen:
    r"""Return the frequencies [Hz], critical velocity [m/s] and amplitude [m] of one span, and the criteria it fails.

    .. math::
        m = m_t + \frac{\pi}{4} (\rho_i d_i^2 + C_m \rho d^2), \qquad
        I = \frac{\pi}{64} (d_r^4 - d_i^4), \qquad
        f_n = \frac{C}{2 \pi L^2} \sqrt{\frac{E I}{m}}

        \delta = 0.314 \left(1 - \frac{1}{\max(n, 2)}\right) \sqrt{\frac{t_b}{L}}, \qquad
        V_c = D \, f_n d, \qquad
        y = \frac{0.091 \rho d V^2}{2 \pi^2 \delta f_n^2 m}

        f_{vs} = \frac{\mathit{St} \, V}{d}, \qquad
        f_a = \frac{i \, c}{2 D_s \sqrt{1 + 0.5 d^2/A_c}}, \quad i = 1, \ldots, 4

    where

    - :math:`m, m_t` are the effective mass and the metal's mass per length [kg/m];
    - :math:`\rho, \rho_i` are the densities outside and inside the tube [kg/m³];
    - :math:`d, d_r, d_i` are the diameters over the fins, at their root and of the bore [m];
    - :math:`C_m` is the added-mass coefficient, by ``added_mass_coefficient`` [-];
    - :math:`I` is the second moment of area [m⁴], to which fins add nothing;
    - :math:`f_n, f_{vs}, f_a` are the natural, vortex-shedding and acoustic frequencies [Hz];
    - :math:`C` is the constant of the first mode [-];
    - :math:`L, t_b, D_s` are the span, the baffles' thickness and the shell's bore [m];
    - :math:`E` is the modulus of elasticity [Pa];
    - :math:`\delta` is the logarithmic decrement in a vapour [-]; in a liquid it is that of ``liquid_damping``;
    - :math:`n` is the number of spans [-];
    - :math:`V, V_c, c` are the velocity between the tubes, the critical velocity and the speed of sound [m/s];
    - :math:`D` is the factor that ``critical_velocity_factor`` gives [-];
    - :math:`y` is the amplitude at mid-span [m];
    - :math:`\mathit{St}` is the Strouhal number [-], interpolated in the pitch for each layout;
    - :math:`A_c` is the tubesheet's area per tube [m²].

    The span is unstable if :math:`V > 0.8 V_c`. It fails by vortex shedding if :math:`f_{vs} > f_n/2` and
    :math:`y > 0.02 d`. The shell resounds if :math:`f_{vs}` is within 20 % of one of the :math:`f_a`.

    Parameters
    ----------
    outer_diameter, root_diameter, inner_diameter : Real
        The tube's diameters over the fins, at their root and inside [m].
    metal_mass : Real
        The tube's mass per length, with its fins [kg/m].
    modulus : Real
        The metal's modulus of elasticity [Pa].
    contents_density : Real
        The density of what is inside the tube [kg/m³].
    density : Real
        The density of the fluid in the shell [kg/m³].
    sound_speed : Real
        The speed of sound in that fluid [m/s].
    velocity : Real
        Its velocity in the gaps between the tubes, in a central baffle space [m/s].
    span : Real
        The unsupported length [m].
    spans : Real
        The number of spans along the tube [-].
    baffle_thickness, pitch : Real
        The thickness of the supports, and the tube pitch [m].
    layout : str
        "triangular", "square" or "rotated-square".
    shell_diameter : Real
        The shell's bore [m].
    ends : Real, optional
        The constant of the first mode: ``SIMPLY_SUPPORTED`` or ``CLAMPED`` [-].
    liquid_viscosity : Real, optional
        The viscosity of the fluid in the shell, if it is a liquid [Pa s].
    span_share : Real, optional
        The velocity that acts on this span over ``velocity`` [-], where the baffle spaces are unequal.
    inlet_share : Real, optional
        The velocity under the inlet over ``velocity`` [-]. Vortices are shed at both velocities.
    detuned : bool, optional
        Whether the shell has a detuning plate, which is taken to prevent acoustic resonance.

    Returns
    -------
    VibrationScreen
        The values above in SI, and the points that fail each criterion.

    Notes
    -----
    The formulas are for straight tubes. The range of the Strouhal numbers is pitches of 1.25 to 1.5 diameters, and we
    hold them at their end values beyond that. Also ours are the margin of 0.8 on the critical velocity, and giving a
    single span the damping of two. The criterion of half the natural frequency, and the number of standing waves, are
    recalled.

    Examples
    --------
    The Handbook of Energy Engineering Calculations publishes 18.2 Hz for an air heater's clamped steel tube of 2 in,
    13.5 ft long. It does not state the modulus.

    >>> screen = screen_span(
    ...     outer_diameter=0.0508, root_diameter=0.0508, inner_diameter=0.046736, metal_mass=2.485, modulus=200e9,
    ...     contents_density=0.0, density=0.9, sound_speed=400.0, velocity=1.0, span=4.115, spans=1,
    ...     baffle_thickness=0.01, pitch=0.0889, layout="square", shell_diameter=3.0, ends=CLAMPED,
    ... )
    >>> round(float(screen.natural_frequency), 1)
    18.2

    References
    ----------
    - Standards of the Tubular Exchanger Manufacturers Association (TEMA), section 6. Second-hand.
    - Handbook of Energy Engineering Calculations.
    """
    diameter = np.asarray(outer_diameter)
    length = np.asarray(span)
    pitch_ratio = pitch / diameter

    added_mass = added_mass_coefficient(pitch_ratio, layout)
    fluids_mass = np.pi / 4 * (contents_density * np.square(inner_diameter) + added_mass * density * diameter**2)
    mass = metal_mass + fluids_mass
    second_moment = np.pi / 64 * (np.power(root_diameter, 4) - np.power(inner_diameter, 4))
    natural_frequency = ends * np.sqrt(modulus * second_moment / mass) / (2 * np.pi * length**2)

    if liquid_viscosity is None:
        log_decrement = 0.314 * (1 - 1 / np.maximum(spans, 2)) * np.sqrt(baffle_thickness / length)
    else:
        log_decrement = liquid_damping(diameter, mass, natural_frequency, density, liquid_viscosity)
    mass_damping = mass * log_decrement / (density * diameter**2)
    critical_velocity = critical_velocity_factor(mass_damping, pitch_ratio, layout) * natural_frequency * diameter

    central_shedding = np.interp(pitch_ratio, _PITCH_RATIOS, _STROUHAL[layout]) * velocity / diameter
    inlet_shedding = central_shedding * inlet_share
    first_mode = _first_acoustic_mode(sound_speed, shell_diameter, pitch_ratio, layout)
    shedding = np.array(np.broadcast_arrays(central_shedding, inlet_shedding, first_mode)[:2])
    shedding_frequency, acoustic_frequency, resonance_ratio = _nearest_resonance(shedding, first_mode)
    if detuned:
        resonance_ratio = 0.0 * resonance_ratio  # a point that was not solved stays NaN

    span_velocity = np.multiply(velocity, span_share)
    lift = _LIFT_COEFFICIENT * density * diameter * np.square(span_velocity)
    amplitude = lift / (2 * np.pi**2 * log_decrement * natural_frequency**2 * mass)
    max_amplitude = MAX_AMPLITUDE_RATIO * diameter
    velocity_ratio = span_velocity / critical_velocity
    # The velocity ratio grows at least as the span's square, and the amplitude at least as its fourth power.
    excess_squared = np.maximum(velocity_ratio / MAX_VELOCITY_RATIO, np.sqrt(amplitude / max_amplitude))
    return VibrationScreen(
        natural_frequency=natural_frequency,
        critical_velocity=critical_velocity,
        velocity_ratio=velocity_ratio,
        log_decrement=log_decrement,
        shedding_frequency=shedding_frequency,
        acoustic_frequency=acoustic_frequency,
        resonance_ratio=resonance_ratio,
        amplitude=amplitude,
        fails_fluid_elastic=span_velocity > MAX_VELOCITY_RATIO * critical_velocity,
        fails_vortex_shedding=(shedding.max(axis=0) > natural_frequency / 2) & (amplitude > max_amplitude),
        fails_acoustic=resonance_ratio > MAX_RESONANCE_RATIO,
        span=length,
        safe_span=length / np.sqrt(np.maximum(excess_squared, 1)),
    )


def _first_acoustic_mode(sound_speed: Real, shell_diameter: Real, pitch_ratio: Array, layout: str) -> Array:
    """Return the frequency of the lowest standing wave across a shell, in which the tubes slow the sound [Hz]."""
    relative_cell_area = pitch_ratio**2 * (np.sqrt(3) / 2 if layout == "triangular" else 1)
    return np.asarray(sound_speed / (2 * shell_diameter * np.sqrt(1 + 0.5 / relative_cell_area)))


def _nearest_resonance(shedding: Array, first_mode: Array) -> tuple[Array, Array, Array]:
    """Return the shedding and acoustic frequencies that lie closest together [Hz], and the lower over the higher [-].

    The first axis of ``shedding`` holds the frequencies in a central space and under the inlet.
    """
    acoustic = first_mode * np.clip(np.rint(shedding / first_mode), 1, _ACOUSTIC_MODE_COUNT)
    ratios = np.minimum(shedding, acoustic) / np.maximum(shedding, acoustic)
    inlet_is_closer = ratios[1] > ratios[0]
    return (
        np.where(inlet_is_closer, shedding[1], shedding[0]),
        np.where(inlet_is_closer, acoustic[1], acoustic[0]),
        ratios.max(axis=0),
    )


def liquid_damping(diameter: Array, mass: Array, frequency: Array, density: Real, viscosity: Real) -> Array:
    r"""Return the logarithmic decrement of a tube that vibrates in a liquid [-].

    .. math::
        \delta = \frac{d}{m} \max\left(\frac{3.41}{f_n}, \; 0.012 \sqrt{\frac{\rho \mu}{f_n}}\right)

    where

    - :math:`\delta` is the logarithmic decrement [-];
    - :math:`d` is the tube's diameter [in];
    - :math:`m` is its effective mass per length [lb/ft];
    - :math:`f_n` is its natural frequency [Hz];
    - :math:`\rho` is the liquid's density [lb/ft³];
    - :math:`\mu` is the liquid's viscosity [cP].

    Parameters
    ----------
    diameter : Array
        The tube's outside diameter [m].
    mass : Array
        The tube's effective mass per length, with its contents and the added mass [kg/m].
    frequency : Array
        The span's natural frequency [Hz].
    density : Real
        The liquid's density [kg/m³].
    viscosity : Real
        The liquid's viscosity [Pa s].

    Returns
    -------
    Array
        The logarithmic decrement [-].

    Notes
    -----
    The arguments are converted to TEMA's units. We have no range from the source.

    Examples
    --------
    As an illustration, a ¾ in tube of 0.9 lb/ft at 30 Hz in water has 3.41 × 0.75/(0.9 × 30) = 0.0947:

    >>> round(float(liquid_damping(0.01905, 1.3393, 30.0, 1000.0, 1e-3)), 4)
    0.0947

    References
    ----------
    - Standards of the Tubular Exchanger Manufacturers Association (TEMA), paragraph V-8. Recalled.
    """
    inches = diameter / INCH
    pounds_per_foot = mass / _POUND_PER_FOOT
    centipoise = _CENTIPOISE_PER_PASCAL_SECOND * viscosity
    viscous_term = 0.012 * np.sqrt(density / _POUND_PER_CUBIC_FOOT * centipoise / frequency)
    return np.asarray(inches / pounds_per_foot * np.maximum(3.41 / frequency, viscous_term))


def added_mass_coefficient(pitch_ratio: Array, layout: str) -> Array:
    r"""Return the mass of fluid that moves with a tube in a bundle, over the mass that the tube displaces [-].

    .. math::
        C_m = 1 + (C_0 - 1) \frac{R(1.25)^2 - 1}{R(x)^2 - 1}, \qquad R(x) = (a + b x) \, x

    where

    - :math:`C_m` is the added-mass coefficient [-];
    - :math:`x` is the pitch over the tube's diameter [-];
    - :math:`R` is the diameter of the equivalent confining cylinder over the tube's [-];
    - :math:`C_0, a, b` are 2.03, 0.96 and 0.5 for a triangular layout, and 1.72, 1.07 and 0.56 for the square ones
      [-].

    Parameters
    ----------
    pitch_ratio : Array
        The pitch over the tube's diameter [-].
    layout : str
        "triangular", "square" or "rotated-square".

    Returns
    -------
    Array
        The added-mass coefficient [-].

    Notes
    -----
    :math:`C_0` is TEMA's value at a pitch of 1.25 diameters. Carrying it to other pitches in this way is ours, and
    has no tested range.

    Examples
    --------
    It gives TEMA's published 2.03 at 1.25 diameters, and the analytic limit of 1 for a lone cylinder:

    >>> added_mass_coefficient(np.array([1.25, 100.0]), "triangular").round(3).tolist()
    [2.03, 1.0]

    References
    ----------
    - Standards of the Tubular Exchanger Manufacturers Association (TEMA), section 6. Second-hand.
    - Pettigrew's added mass of a confined cylinder. Recalled.
    """
    tema_value, a, b = (2.03, 0.96, 0.5) if layout == "triangular" else (1.72, 1.07, 0.56)

    def confinement(x: Real) -> Real:
        return ((a + b * x) * x) ** 2 - 1

    return np.asarray(1 + (tema_value - 1) * confinement(1.25) / confinement(pitch_ratio))


def critical_velocity_factor(mass_damping: Array, pitch_ratio: Array, layout: str) -> Array:
    r"""Return the critical velocity of fluid-elastic instability over the natural frequency times the diameter [-].

    .. math::
        D_{30^\circ} = 8.86 \, (x - 0.9) \begin{cases}
        0.1^{-0.16} \chi^{0.5} & \chi < 0.1 \\
        \chi^{0.34} & 0.1 \le \chi \le 1 \\
        \chi^{0.5} & \chi > 1
        \end{cases}

        D_{90^\circ} = \begin{cases}
        2.10 \cdot 0.03^{-0.35} \chi^{0.5} & \chi < 0.03 \\
        2.10 \, \chi^{0.15} & 0.03 \le \chi \le 0.7 \\
        2.35 \, \chi^{0.5} & \chi > 0.7
        \end{cases}

        D_{45^\circ} = 4.13 \, (x - 0.5) \, \chi^{0.5}

    where

    - :math:`D` is the factor for a triangular (30°), square (90°) or rotated-square (45°) layout [-];
    - :math:`x` is the pitch over the tube's diameter [-];
    - :math:`\chi = m \delta/(\rho d^2)` is the mass-damping parameter [-], with the symbols of ``screen_span``.

    Parameters
    ----------
    mass_damping : Array
        The mass-damping parameter χ [-].
    pitch_ratio : Array
        The pitch over the tube's diameter [-].
    layout : str
        "triangular", "square" or "rotated-square".

    Returns
    -------
    Array
        The factor D [-].

    Notes
    -----
    The range of TEMA's fits begins at χ = 0.1 for 30° and at χ = 0.03 for 90°. Below that we let D fall as the square
    root of χ, which is the safe side.

    Examples
    --------
    As an illustration, at χ = 1 and a triangular pitch of 1.25 diameters D is 8.86 × 0.35:

    >>> round(float(critical_velocity_factor(1.0, 1.25, "triangular")), 3)
    3.101

    References
    ----------
    - Standards of the Tubular Exchanger Manufacturers Association (TEMA), section 6. Second-hand.
    """
    chi = mass_damping
    if layout == "rotated-square":
        return np.asarray(4.13 * (pitch_ratio - 0.5) * np.sqrt(chi))
    if layout == "square":
        return np.where(chi > 0.7, 2.35 * np.sqrt(chi), 2.10 * chi**0.15 * np.minimum(chi / 0.03, 1) ** 0.35)
    return np.asarray(8.86 * (pitch_ratio - 0.9) * np.sqrt(chi) / np.clip(chi, 0.1, 1) ** 0.16)
