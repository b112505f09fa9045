import fluids
import numpy as np
import pytest
from helpers import EXAMPLES, codes, refusal

import condsize
from condsize.correlations.coolant.convection import gnielinski_annulus
from condsize.correlations.in_tube import coefficients as in_tube
from condsize.correlations.in_tube import two_phase
from condsize.correlations.in_tube.flow import TubeFlow
from condsize.correlations.in_tube.models import IN_TUBE_MODELS
from condsize.properties.fluid import Fluid

HORIZONTAL, VERTICAL, REFLUX = (
    EXAMPLES / f"{name}.toml" for name in ("in-tube-horizontal", "in-tube-vertical", "reflux")
)
SPECS = {"in-tube-horizontal": HORIZONTAL, "in-tube-vertical": VERTICAL, "reflux": REFLUX}
# A coolant that holds the wall at its own temperature.
ISOTHERMAL = {
    "coolant.properties": {"density": 1000.0, "viscosity": 1e-3, "conductivity": 100.0, "heat_capacity": 1e5},
    "coolant.flow": 500.0,
    "tube.conductivity": 1e8,
}


def stream(flow=0.005, quality=0.5, twist=None):
    return TubeFlow(Fluid.named("Water").film(380.0, 20.0), flow, quality, 0.019, 1.25e-5, 1.3e5, 220.64e5, twist)


@pytest.mark.parametrize("flow", ["counter", "parallel"])
@pytest.mark.parametrize("name", IN_TUBE_MODELS)
def test_design_and_rating_agree(name, flow):
    spec = condsize.load_spec(
        SPECS[IN_TUBE_MODELS[name].condenser], {"model.condensation": name, "condenser.flow": flow}
    )
    whole = condsize.design(spec)
    assert whole.U_W_m2K * whole.area_root_m2 * whole.mean_temperature_difference_K == pytest.approx(whole.duty_W)
    assert condsize.rate(spec, {"bundle.length": 1.2 * whole.tube_length_m}).overdesign == pytest.approx(
        0.2, abs=0.03
    )  # the entrance effect moves
    part = condsize.design(spec, {"fluid.outlet_quality": 0.3})
    short = condsize.rate(spec, {"bundle.length": part.tube_length_m})
    assert (short.outlet_quality, short.duty_W) == pytest.approx((0.3, 0.7 * whole.duty_W), rel=1e-3)
    assert "partial-condensation" in codes(short)
    hot = condsize.rate(spec, {"bundle.length": whole.tube_length_m, "fluid.pressure": None})
    assert hot.saturation_temperature_K == pytest.approx(whole.saturation_temperature_K, abs=0.01)


def test_the_march_gives_nusselts_vertical_wall():
    """0.943 B/L^¼ on an isothermal wall; 0.5 % for 16 Gauss points at the film's singular start."""
    result = condsize.design(
        VERTICAL, ISOTHERMAL | {"model.condensation": "nusselt", "coolant.inlet_temperature": "80 C"}
    )
    film = Fluid.named("Water").film(result.saturation_temperature_K, result.film_delta_t_K)
    assert result.h_condensing_inside_W_m2K == pytest.approx(
        0.943 * film.gravity_group / result.tube_length_m**0.25, rel=0.005
    )


@pytest.mark.parametrize("flow", [0.04, 0.2])
def test_the_march_gives_the_textbook_wavy_and_turbulent_means(flow):
    """Kutateladze's and Labuntsov's means, as in Çengel and Ghajar's (10-25) and (10-28).

    The tolerance is 2 % for their rounded constants. The pipe is wide, so that the pressure holds.
    """
    wide = {"tube.inner_diameter": 0.16, "tube.outer_diameter": 0.162, "condenser.jacket_diameter": 0.17}
    result = condsize.design(VERTICAL, ISOTHERMAL | wide | {"fluid.flow": flow, "coolant.inlet_temperature": "80 C"})
    film, re = Fluid.named("Water").film(result.saturation_temperature_K, result.film_delta_t_K), result.film_reynolds
    mean = re / (1.08 * re**1.22 - 5.2) if re < 1800 else re / (8750 + 58 * film.prandtl**-0.5 * (re**0.75 - 253))
    assert result.h_condensing_inside_W_m2K == pytest.approx(mean * film.conductivity / film.length_scale, rel=0.02)


def test_sarmas_three_equations_agree():
    """(8) over (6) against (9): separate fits, each within 4 to 6 % of the data, so 20 % covers them together."""
    for twist in (2.5, 4, 10):
        taped = stream(twist=twist)
        assert in_tube.sarma(taped) / in_tube.sarma(stream()) == pytest.approx(
            in_tube.tape_gain(taped.liquid_reynolds, twist), rel=0.2
        )


def test_kutateladze_is_near_sarmas_data():
    """The paper finds them alike; with the printed sign Kutateladze is 1.9 times higher still."""
    assert in_tube.kutateladze(stream()) == pytest.approx(in_tube.sarma(stream()), rel=0.25)


def test_two_phase_pressure_drop_against_fluids():
    """The same equations; 2 % because fluids takes Colebrook's friction factor where we take Churchill's."""
    s = stream(flow=0.05, quality=0.4)
    rho, vapour, mu = (float(value) for value in (s.film.density, s.film.vapour_density, s.film.viscosity))
    assert two_phase.friction_gradient(s) == pytest.approx(
        fluids.Muller_Steinhagen_Heck(0.05, 0.4, rho, vapour, mu, 1.25e-5, 0.019), rel=0.02
    )
    change = fluids.two_phase_dP_acceleration(
        0.05, 0.019, 0.9, 0.4, fluids.Zivi(0.9, rho, vapour), fluids.Zivi(0.4, rho, vapour), rho, vapour
    )
    assert np.diff(two_phase.momentum_flux(s.film, s.mass_flux, np.array([0.9, 0.4])))[0] == pytest.approx(change)


def test_a_narrow_annulus_tends_to_three_quarters_of_a_pipe():
    """Gnielinski's limit for one heated wall, against ht's Petukhov-Kirillov-Popov; Re* = ⅔ Re raises f by 9 %."""
    import ht

    friction = (1.8 * np.log10(5e4 * 2 / 3) - 1.5) ** -2
    assert gnielinski_annulus(5e4, 4.0, 0.999) == pytest.approx(
        0.75 * ht.turbulent_Petukhov_Kirillov_Popov(5e4, 4.0, friction), rel=1e-3
    )


def test_reflux_floods_and_warns():
    assert "The tubes flood" in refusal(REFLUX, {"fluid.flow": "80 kg/h"}, error=condsize.NoSolutionError)
    assert "reflux-flooding" in codes(condsize.rate(REFLUX, {"fluid.flow": "80 kg/h", "bundle.length": "3 m"}))
    spread = condsize.design(REFLUX, {"fluid.flow": "80 kg/h", "bundle.length": "3 m"})
    assert spread.tube_count == 2
    assert spread.wallis_number < 0.725
    assert "low-film-reynolds" in codes(condsize.design(REFLUX, {"fluid.flow": "1 kg/h"})) - codes(
        condsize.design(REFLUX)
    )


def test_a_gliding_blend_prefers_counterflow_and_defaults_to_shah():
    blend = {"fluid.name": "R407C", "fluid.pressure": "19 bara", "fluid.flow": "0.08 kg/s", "tube.insert": None}
    counter, parallel = (
        condsize.design(HORIZONTAL, blend | {"condenser.flow": flow}) for flow in ("counter", "parallel")
    )
    assert counter.condensation_model == "shah"
    assert counter.tube_length_m < parallel.tube_length_m


def test_sweep_over_length():
    quality = condsize.sweep(VERTICAL, {"bundle.length": np.linspace(0.1, 2, 20)}, mode="rate")["outlet_quality"]
    assert (np.diff(quality) <= 0).all()
    assert quality[0] > 0.8
    assert quality[-1] == 0


@pytest.mark.parametrize(
    "overrides",
    [
        {"condenser.jacket_diameter": "17 mm"},
        {"bundle.passes": 2},
        {"model.condensation": "kumar"},
    ],
)
def test_refusals_name_the_key(overrides):
    assert next(iter(overrides)) in refusal(VERTICAL, overrides)
