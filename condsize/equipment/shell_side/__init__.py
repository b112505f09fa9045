"""Shell-side condensers, horizontal or vertical: the vapour is in the shell and the coolant in the tubes."""

from condsize.equipment.base import Equipment
from condsize.equipment.shell_side.roles import (
    HorizontalShellAdvice,
    HorizontalShellHardware,
    HorizontalShellSizing,
    HorizontalShellThermal,
    VerticalShellAdvice,
    VerticalShellHardware,
    VerticalShellSizing,
    VerticalShellThermal,
)


class HorizontalShell(Equipment):
    r"""A shell-and-tube condenser with the vapour outside horizontal tubes, which may be plain or have low fins.

    The condensate drains from row to row and collects in a pool, where any subcooling is done by flooded tubes. The
    shell is TEMA's E, J or X; an E shell with two passes is drawn here::

                        vapour                       vent
                          |                           ^
                      +---v---------------------------|---+
        coolant out <=|======|=============|==============|=+
                      |      |      |      |      |       | |
        coolant in  =>|=============|=============|=======|=+
                      |~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~|
                      +-------------------------------|---+
                                                      v condensate

    At each place the overall coefficient on the root area is given by

    .. math::
        \frac{1}{U} = R_{gas} + \frac{1}{h_o} + R_{fo} \frac{A_r}{A_o} + \frac{d_r \ln(d_r/d_i)}{2 k_w}
        + \frac{d_r}{d_i} \left(R_{fi} + \frac{1}{h_i}\right), \qquad h_o = h_1 N^{-n}

    where :math:`h_1` is the condensing coefficient of one tube on its root area and :math:`h_i` the coolant's on the
    inside area [W/m²K]; :math:`N` is the number of tubes in a column and :math:`n` the row exponent [-];
    :math:`R_{gas}` is the resistance of the vapour phase, and :math:`R_{fo}` and :math:`R_{fi}` are the fouling
    resistances, each on its own surface [m²K/W]; :math:`A_r/A_o` is the root area over the whole outside area [-];
    :math:`d_r` and :math:`d_i` are the root and inside diameters [m]; and :math:`k_w` is the wall's conductivity
    [W/mK]. ``ShellSide`` adds the effects of superheat and of vapour shear to :math:`h_o`.
    """

    thermal_class = HorizontalShellThermal
    sizing_class = HorizontalShellSizing
    hardware_class = HorizontalShellHardware
    advice_class = HorizontalShellAdvice


class VerticalShell(Equipment):
    r"""A shell-and-tube condenser with the vapour outside plain vertical tubes, down which the condensate runs.

    Every pass of the coolant runs through the pool at the bottom::

                  +---------+
        vapour -> | | | | | |
                  | | | | | |    The film thickens as it falls.
                  | | | | | |
                  |~|~|~|~|~| -> condensate
                  +---------+
                    ^     v
                    coolant

    The overall coefficient is that of ``HorizontalShell``, but :math:`h_o` is the local coefficient of a falling film.
    That depends on the film's Reynolds number

    .. math::
        Re = \frac{4 \dot m_l}{\pi d_r \mu_l}

    where :math:`\dot m_l` is the condensate that has formed on one tube so far [kg/s], :math:`d_r` the tube's outside
    diameter [m] and :math:`\mu_l` the condensate's viscosity [Pa s].
    """

    thermal_class = VerticalShellThermal
    sizing_class = VerticalShellSizing
    hardware_class = VerticalShellHardware
    advice_class = VerticalShellAdvice
