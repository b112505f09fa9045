"""Air-cooled condensers: the vapour is inside horizontal finned tubes, which air crosses."""

from condsize.equipment.air_cooled.roles import (
    AirCooledAdvice,
    AirCooledCoilSizing,
    AirCooledCoilThermal,
    AirCooledSizing,
    AirCooledThermal,
)
from condsize.equipment.base import Equipment
from condsize.equipment.roles.hardware import Hardware


class AirCooledBay(Equipment):
    r"""A process plant's air cooler: staggered rows of high-finned tubes between headers, over forced-draught fans.

    The first pass lies where the air leaves, and the air mixes between passes::

                          ^     ^     ^     ^  warm air
            vapour -> |=|=|=|=|=|=|=|=|=|=|=|=|=|-+
                      |=|=|=|=|=|=|=|=|=|=|=|=|=| | header
        condensate <- |=|=|=|=|=|=|=|=|=|=|=|=|=|-+
                          ^     ^     ^     ^
                             ---(fan)---

    At each place the overall coefficient on the bare tube's (root) area is given by

    .. math::
        \frac{1}{U} = R_{gas} + \frac{d_r}{d_i} \left(\frac{1}{h_i} + R_{fi}\right)
        + \frac{d_r \ln(d_r/d_i)}{2 k_w} + \frac{A_r}{\eta_o A_o} \left(R_{fo} + \frac{1}{h_o}\right)

    where :math:`h_i` is the condensing coefficient on the inside area and :math:`h_o` the air's on the whole outside
    area [W/m²K]; :math:`R_{gas}` is the resistance of the vapour phase on the root area, and :math:`R_{fi}` and
    :math:`R_{fo}` are the fouling resistances, each on its own surface [m²K/W]; :math:`A_r/A_o` is the root area over
    the whole outside area and :math:`\eta_o` the efficiency of that surface [-]; :math:`d_r` and :math:`d_i` are the
    root and inside diameters [m]; and :math:`k_w` is the wall's conductivity [W/mK]. The efficiency that goes with
    :math:`R_{fo}` is taken at a fixed, high :math:`h_o`.

    For a fluid at one temperature the effectiveness is :math:`\varepsilon = 1 - e^{-NTU}`, whatever the passes. Area
    is then added so that the last row, which meets the warmest air, also condenses all its vapour.
    """

    thermal_class = AirCooledThermal
    sizing_class = AirCooledSizing
    hardware_class = Hardware
    advice_class = AirCooledAdvice


class AirCooledCoil(Equipment):
    """A refrigeration coil: serpentine circuits of small tubes that run through continuous plate fins.

    Return bends keep the vapour and its condensate together, where a bay has headers::

            vapour -> ==|=|=|=|=|=|=|=|=|==.
                        | | | | | | | | |   ) return bend
        condensate <- ==|=|=|=|=|=|=|=|=|=='
                          ^     ^     ^  air

    The equations are those of ``AirCooledBay``.
    """

    thermal_class = AirCooledCoilThermal
    sizing_class = AirCooledCoilSizing
    hardware_class = Hardware
    advice_class = AirCooledAdvice
