"""In-tube condensers: the vapour is inside the tubes, and the coolant is in a jacket round each or in a shell."""

from condsize.equipment.base import Equipment
from condsize.equipment.in_tube.roles import (
    InTubeAdvice,
    JacketedTubesHardware,
    JacketedTubesSizing,
    JacketedTubesThermal,
    TubesInShellAdvice,
    TubesInShellHardware,
    TubesInShellSizing,
    TubesInShellThermal,
)


class JacketedTubes(Equipment):
    r"""A double-pipe condenser, with the vapour inside each tube and the coolant in an annular jacket round it.

    The tubes are horizontal, or vertical with the vapour flowing down. In a reflux condenser they are vertical, and
    the vapour rises against its own condensate. The coolant runs against the fluid, as drawn here, or with it::

                      ^ coolant out
                  +---|-----------------------------+
               ===|=================================|===
        vapour ->                                       -> condensate
               ===|=================================|===
                  +-----------------------------|---+
                                     coolant in ^

    At each place the overall coefficient on the tube's outside (root) area is given by

    .. math::
        \frac{1}{U} = R_{gas} + \frac{d_r}{d_i} \left(\frac{1}{h_i} + R_{fi}\right)
        + \frac{d_r \ln(d_r/d_i)}{2 k_w} + R_{fo} + \frac{1}{h_o}

    where :math:`h_i` is the condensing coefficient on the inside area and :math:`h_o` the coolant's on the outside
    area [W/m²K]; :math:`R_{gas}` is the resistance of the vapour phase on the outside area, and :math:`R_{fi}` and
    :math:`R_{fo}` are the fouling resistances, each on its own surface [m²K/W]; :math:`d_r` and :math:`d_i` are the
    outside and inside diameters [m]; and :math:`k_w` is the wall's conductivity [W/mK].
    """

    thermal_class = JacketedTubesThermal
    sizing_class = JacketedTubesSizing
    hardware_class = JacketedTubesHardware
    advice_class = InTubeAdvice


class TubesInShell(Equipment):
    r"""A shell-and-tube condenser with the vapour inside the tubes, and the coolant crossing them between baffles.

    The coolant makes one pass. The tubes may be horizontal or vertical, and may work under reflux::

                      ^ coolant out
                  +---|-----------------------------+
        vapour -> |======|=============|============| -> condensate
                  |======|======|======|======|=====|
                  |=============|=============|=====|
                  +------------------------------|--+
                                      coolant in ^

    The overall coefficient is that of ``JacketedTubes``. The coolant's coefficient and its pressure drop are each
    taken from whichever of two methods is less favourable:

    .. math::
        h_o = \min(h_{Kern}, h_{Bell\text{-}Delaware}), \qquad
        \Delta p = \max(\Delta p_{Kern}, \Delta p_{Bell\text{-}Delaware})
    """

    thermal_class = TubesInShellThermal
    sizing_class = TubesInShellSizing
    hardware_class = TubesInShellHardware
    advice_class = TubesInShellAdvice
