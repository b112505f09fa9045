"""A screen for flow-induced vibration of straight tubes, by TEMA's formulas (section 6 of the Standards, second-hand).

Ours: the margin on the critical velocity, the added mass away from a pitch of 1.25 diameters, the damping of a single
span, and the critical velocity below the range of TEMA's fits. It is a screen, not an analysis.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from condsize.arrays import Array, Mask, Real
from condsize.notices import Notice

# How a span is held, as the constant of its first mode.
SIMPLY_SUPPORTED = 9.87
CLAMPED = 22.37

MAX_VELOCITY_RATIO = 0.8  # a customary margin, and ours: TEMA asks only for less than 1
MAX_AMPLITUDE_RATIO = 0.02  # of the tube's diameter
MAX_RESONANCE_RATIO = 0.8
_LIFT = 0.091  # the largest of TEMA's lift coefficients
_ACOUSTIC_MODES = 4
_PITCH_RATIOS = (1.25, 1.33, 1.5)
_STROUHAL = {"triangular": (0.18, 0.23, 0.285), "square": (0.415, 0.36, 0.30), "rotated-square": (0.587, 0.597, 0.565)}


@dataclass(frozen=True)
class VibrationScreen:
    """One span, in SI."""

    natural_frequency: Array
    critical_velocity: Array
    velocity_ratio: Array
    log_decrement: Array  # logarithmic decrement
    shedding_frequency: Array
    acoustic_frequency: Array  # the mode across the shell that is nearest the shedding frequency
    resonance_ratio: Array  # the lower of those two over the higher; nought with a detuning plate
    amplitude: Array  # at mid-span, were the shedding in resonance
    fails_fluid_elastic: Mask
    fails_vortex_shedding: Mask
    fails_acoustic: Mask
    span: Array
    safe_span: Array  # one that passes the first two criteria at the same velocity

    @property
    def failed(self) -> Mask:
        return self.fails_fluid_elastic | self.fails_vortex_shedding | self.fails_acoustic

    def notices(self, stream: str, remedy: str) -> list[Notice]:
        """`stream` names what crosses the tubes, and `remedy` what else than closer supports would help."""
        fix = f" A span of {{safe:size}} would pass at this velocity. Use {remedy}."
        spans = {"span": self.span, "safe": self.safe_span}
        return [
            Notice(
                "vibration",
                self.fails_fluid_elastic,
                f"The tubes may vibrate: on a span of {{span:size}} the {stream} crosses at {{ratio:.2f}} times the "
                f"critical velocity of {{critical:velocity}}, and our margin allows {MAX_VELOCITY_RATIO}." + fix,
                spans | {"ratio": self.velocity_ratio, "critical": self.critical_velocity},
            ),
            Notice(
                "vibration",
                self.fails_vortex_shedding & ~self.fails_fluid_elastic,
                "The tubes may vibrate: vortices can shake a span of {span:size} ({natural:.0f} Hz) by "
                "{amplitude:size}, over the 2 % of a diameter that TEMA's screen allows." + fix,
                spans | {"natural": self.natural_frequency, "amplitude": self.amplitude},
            ),
            Notice(
                "vibration",
                self.fails_acoustic,
                "The shell may resound: vortices are shed at {shedding:.0f} Hz, within 20 % of a standing wave at "
                "{acoustic:.0f} Hz. Set shell.detuning_plate = true, or change the baffle spacing or the layout.",
                {"shedding": self.shedding_frequency, "acoustic": self.acoustic_frequency},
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
    """Screen one span of a tube that has `spans` of them.

    `metal_mass` is per metre, fins included; fins add no stiffness. `density` and `sound_speed` are the shell fluid's,
    and `velocity` is its speed in the gaps between tubes. With unequal spaces, `span_share` of that speed acts on the
    span, and `inlet_share` of it sheds vortices under the inlet. A `detuned` shell does not resound.
    """
    d, length = np.asarray(outer_diameter), np.asarray(span)
    ratio = pitch / d
    fluids = contents_density * np.square(inner_diameter) + _added_mass(ratio, layout) * density * d**2
    mass = metal_mass + np.pi / 4 * fluids
    inertia = np.pi / 64 * (np.power(root_diameter, 4) - np.power(inner_diameter, 4))
    natural = ends * np.sqrt(modulus * inertia / mass) / (2 * np.pi * length**2)
    damping = 0.314 * (1 - 1 / np.maximum(spans, 2)) * np.sqrt(baffle_thickness / length)
    if liquid_viscosity is not None:
        damping = liquid_damping(d, mass, natural, density, liquid_viscosity)
    critical = _threshold(mass * damping / (density * d**2), ratio, layout) * natural * d

    shedding = np.interp(ratio, _PITCH_RATIOS, _STROUHAL[layout]) * velocity / d
    cell = ratio**2 * (np.sqrt(3) / 2 if layout == "triangular" else 1)
    first_mode = sound_speed / (2 * shell_diameter * np.sqrt(1 + 0.5 / cell))
    tones = np.array(np.broadcast_arrays(shedding, shedding * inlet_share, first_mode)[:2])
    modes = first_mode * np.clip(np.rint(tones / first_mode), 1, _ACOUSTIC_MODES)
    matches = np.minimum(tones, modes) / np.maximum(tones, modes)
    tone, acoustic = (np.where(matches[1] > matches[0], each[1], each[0]) for each in (tones, modes))
    resonance = matches.max(axis=0) * (not detuned)

    velocity = np.multiply(velocity, span_share)
    amplitude = _LIFT * density * d * np.square(velocity) / (2 * np.pi**2 * damping * natural**2 * mass)
    # The critical velocity goes at least as span⁻², and the amplitude at least as span⁴.
    excess = np.maximum(velocity / critical / MAX_VELOCITY_RATIO, np.sqrt(amplitude / (MAX_AMPLITUDE_RATIO * d)))
    return VibrationScreen(
        natural_frequency=natural,
        critical_velocity=critical,
        velocity_ratio=velocity / critical,
        log_decrement=damping,
        shedding_frequency=tone,
        acoustic_frequency=acoustic,
        resonance_ratio=resonance,
        amplitude=amplitude,
        fails_fluid_elastic=velocity > MAX_VELOCITY_RATIO * critical,
        fails_vortex_shedding=(tones.max(axis=0) > natural / 2) & (amplitude > MAX_AMPLITUDE_RATIO * d),
        fails_acoustic=resonance > MAX_RESONANCE_RATIO,
        span=length,
        safe_span=length / np.sqrt(np.maximum(excess, 1)),
    )


def liquid_damping(diameter: Array, mass: Array, frequency: Array, density: Real, viscosity: Real) -> Array:
    """The logarithmic decrement in a liquid (TEMA V-8, recalled). `mass` is the tube's effective mass per metre."""
    inches, pounds_per_foot = diameter / 0.0254, mass / 1.488164
    viscous = 0.012 * np.sqrt(density / 16.01846 * (1000 * viscosity) / frequency)
    return np.asarray(inches / pounds_per_foot * np.maximum(3.41 / frequency, viscous))


def _added_mass(ratio: Array, layout: str) -> Array:
    """TEMA's coefficient at 1.25 diameters, carried to other pitches by Pettigrew's confined cylinder (recalled)."""
    known, base, slope = (2.03, 0.96, 0.5) if layout == "triangular" else (1.72, 1.07, 0.56)
    here, there = (((base + slope * x) * x) ** 2 - 1 for x in (ratio, 1.25))
    return np.asarray(1 + (known - 1) * there / here)


def _threshold(chi: Array, ratio: Array, layout: str) -> Array:
    """The critical velocity over f d. Below a fit's range it falls as √χ, which is the safe side."""
    if layout == "rotated-square":
        return np.asarray(4.13 * (ratio - 0.5) * np.sqrt(chi))
    if layout == "square":
        return np.where(chi > 0.7, 2.35 * np.sqrt(chi), 2.10 * chi**0.15 * np.minimum(chi / 0.03, 1) ** 0.35)
    return np.asarray(8.86 * (ratio - 0.9) * np.sqrt(chi) / np.clip(chi, 0.1, 1) ** 0.16)
