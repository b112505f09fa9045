r"""This module puts a heat-release table on a basis of mass, from whichever flows, fractions and molar masses it has.

The columns have the names that ``curve_headings`` describes. With x the vapour's fraction by mass, y its
fraction by mole, and M, M_v and M_l the molar masses of the whole stream, the vapour and the liquid:

.. math::
    M = y M_v + (1 - y) M_l, \qquad \frac{1}{M} = \frac{x}{M_v} + \frac{1 - x}{M_l}, \qquad x = \frac{y M_v}{M}
"""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Literal, TypeAlias

import numpy as np

from condsize.arrays import Array, Mask
from condsize.errors import InputError
from condsize.spec.tables.curve_headings import PARTS, PROPERTIES
from condsize.spec.units import WATER_MOLAR_MASS

Columns: TypeAlias = dict[str, Array]  # the values of each column in SI, by its name, with NaN for a blank
# The last word in the name of a column of flows: "flow" for a mass flow [kg/s], "moles" for a molar flow [mol/s].
FlowBasis: TypeAlias = Literal["flow", "moles"]

ROUNDING_TOLERANCE = 0.0051  # of a fraction that is printed to two places
MAX_DISAGREEMENT = 0.02  # between two fractions, or between two flows as a fraction of one
_MAX_WATER_IN_DRY_VAPOUR = 1e-3  # as a fraction of the most that its column has
_SAME_MOLAR_MASS = 4 * ROUNDING_TOLERANCE  # relative; x and y differ by at most a quarter of this
_MIN_MISFIT_RATIO = 3  # the wrong basis must fit the molar masses this many times worse than the right one
_NOISE_DECIMALS = 9  # beyond which a computed fraction holds only the noise of floating point
_MIN_VAPOUR_FRACTION = 1e-9  # by which a flow may be divided


def _constant_value(values: Array) -> float | None:
    """Return the one positive value of a column that should have only one, or None if it varies or has none."""
    values = values[np.isfinite(values)]
    is_constant = len(values) > 0 and values[0] > 0 and np.ptp(values) <= MAX_DISAGREEMENT * values.max()
    return float(values[0]) if is_constant else None


def _max_difference(one: Array, other: Array | float) -> float:
    """Return the largest difference between two columns, over the rows that both of them have."""
    return float(np.nan_to_num(np.abs(one - other)).max())


def _has_several_positive_values(values: Array) -> bool:
    return len(set(values[values > 0])) > 1


@dataclass
class MassBasisConverter:
    """This class converts the columns of a heat-release table to a basis of mass, in place.

    After ``convert``, the table has ``heat`` [W] or ``enthalpy`` [J/kg], ``vapour_fraction``, the properties,
    and any ``water`` or ``water_flow``, all by mass.

    Attributes
    ----------
    file_name : str
        What messages call the file.
    table : dict of arrays
        The columns, and ``row``, which holds the number of each row in the file.
    labels : dict
        The words by which messages name each column.
    flow : float or None
        The mass flow of the whole stream [kg/s], if the table shows it.
    molar_mass : float or None
        The molar mass of the whole stream [kg/mol], if the table shows it.
    notes : list of str
        What was converted or assumed.
    warnings : list of str
        A warning for each fraction that was taken to be by mass, although nothing shows that it is.
    unused : list of str
        The names of columns that were of no use. Some of them may not be in the table.
    """

    file_name: str
    table: Columns
    labels: dict[str, str]
    flow: float | None = None
    molar_mass: float | None = None
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    unused: list[str] = field(default_factory=list)
    _plain_basis: str = ""  # "mass" or "mole", once it is known for a vapour fraction that does not state it

    def convert(self) -> None:
        """Convert the table, or raise ``InputError`` if it contradicts itself or lacks what that takes."""
        with np.errstate(all="ignore"):
            self._remove_water_that_is_not_free()
            self.molar_mass = self._stream_molar_mass()
            self._add_mass_flows()
            self.flow = self._stream_flow("flow")
            self.table["vapour_fraction"] = np.clip(self._vapour_mass_fraction().round(_NOISE_DECIMALS), 0, 1)
            self.molar_mass = self.molar_mass or self._stream_molar_mass()  # which that fraction may have revealed
            self._convert_heat()
            self._convert_water()
            self._convert_properties()

    # Looking up columns

    def _error(self, message: str) -> InputError:
        return InputError(f"{self.file_name}: {message}")

    def _first_row_number(self, where: Mask) -> int:
        return int(self.table["row"][where.argmax()])

    def _first_of(self, *names: str) -> Array | None:
        return next((self.table[name] for name in names if name in self.table), None)

    def _any_vapour_fraction(self) -> Array | None:
        """Return a column of vapour fraction on any basis [-]. Where it is 0 or 1, its basis does not matter."""
        return self._first_of("vapour_fraction", "vapour_plain_fraction", "vapour_mole_fraction")

    def _has_columns_of(self, *parts: str) -> bool:
        return any(name.startswith(parts) for name in self.table)

    def _remove_water_that_is_not_free(self) -> None:
        """Remove a column with water in a row that is all vapour: that is a component or the coolant, not a phase."""
        vapour_fraction = self._any_vapour_fraction()
        if vapour_fraction is None:
            return
        for name in [name for name in self.table if name.startswith("water") and name != "water_molar_mass"]:
            water = np.nan_to_num(self.table[name])
            if (water[vapour_fraction >= 1] > _MAX_WATER_IN_DRY_VAPOUR * water.max()).any():
                del self.table[name]
                self.unused.append(name)
                self.notes.append(
                    f"In fluid.curve, {self.labels[name]} is not free water, since the dry vapour has it too."
                )

    # The whole stream's molar mass and flow

    def _stream_molar_mass(self) -> float | None:
        """Return the whole stream's molar mass [kg/mol], from the first estimate that is the same in all its rows."""
        table = self.table
        estimates = [table["total_molar_mass"]] if "total_molar_mass" in table else []
        estimates += self._molar_masses_from_phases()
        if (mass_flow := self._stream_flow("flow")) and (molar_flow := self._stream_flow("moles")):
            estimates.append(np.array([mass_flow / molar_flow]))
        if "enthalpy" in table and "molar_enthalpy" in table:
            estimates.append(np.array([np.ptp(table["molar_enthalpy"]) / np.ptp(table["enthalpy"])]))
        return next(filter(None, map(_constant_value, estimates)), None)

    def _molar_masses_from_phases(self) -> list[Array]:
        """Return each estimate of the stream's molar mass [kg/mol] that those of its phases give, row by row."""
        of_vapour = self.table.get("vapour_molar_mass")
        of_liquid = None if self._has_columns_of("water", "light") else self.table.get("liquid_molar_mass")
        vapour_fraction = self._any_vapour_fraction()
        estimates = []
        if of_vapour is not None:
            is_all_vapour = self._is_all_vapour_by_flows() if vapour_fraction is None else vapour_fraction >= 1
            estimates.append(np.where(is_all_vapour, of_vapour, np.nan))
        if of_liquid is not None and vapour_fraction is not None:
            estimates.append(np.where(vapour_fraction <= 0, of_liquid, np.nan))
        if of_vapour is not None and of_liquid is not None:
            if (by_mass := self.table.get("vapour_fraction")) is not None:
                estimates.append(1 / (by_mass / of_vapour + (1 - by_mass) / of_liquid))
            if (by_mole := self._vapour_mole_fraction()) is not None:
                estimates.append(by_mole * of_vapour + (1 - by_mole) * of_liquid)
        return estimates

    def _is_all_vapour_by_flows(self) -> Mask:
        """Return the rows with no liquid flow; or, if the table shows no liquid, those with the most vapour."""
        vapour_flow = self._first_of("vapour_flow", "vapour_moles")
        assert vapour_flow is not None  # a table has either a vapour fraction or one of these
        liquid_flow = np.zeros(len(vapour_flow))
        for phase in ("liquid", "light", "water"):
            if (flow := self._first_of(f"{phase}_flow", f"{phase}_moles")) is not None:
                liquid_flow += np.nan_to_num(flow)
        return np.asarray(liquid_flow == 0 if liquid_flow.any() else vapour_flow == np.nanmax(vapour_flow))

    def _add_mass_flows(self) -> None:
        """Add the mass flow of each part of the stream that has only a molar flow, if its molar mass is known."""
        table = self.table
        default_molar_masses = {"total": self.molar_mass, "water": WATER_MOLAR_MASS}
        for part in PARTS:
            molar_mass = table.get(f"{part}_molar_mass", default_molar_masses.get(part))
            if f"{part}_flow" in table or f"{part}_moles" not in table or molar_mass is None:
                continue
            molar_flow = np.nan_to_num(table[f"{part}_moles"])
            mass_flow = np.where(molar_flow == 0, 0, molar_flow * molar_mass)  # an absent phase has no molar mass
            if np.isfinite(mass_flow).all():
                table[f"{part}_flow"] = mass_flow
                self.labels[f"{part}_flow"] = self.labels[f"{part}_moles"]

    def _phase_flow(self, phase: str, basis: FlowBasis) -> Array | None:
        """Return the flow of a phase [kg/s or mol/s] with 0 for each blank, or None if the table lacks it."""
        flow = self.table.get(f"{phase}_{basis}")
        return None if flow is None else np.nan_to_num(flow)

    def _sum_of_phases(self, basis: FlowBasis) -> Array | None:
        """Return the sum of the phases' flows in each row [kg/s or mol/s], or None without both vapour and liquid."""
        vapour = self._phase_flow("vapour", basis)
        liquid = self._phase_flow("liquid", basis)
        light = self._phase_flow("light", basis)
        water = self._phase_flow("water", basis)
        any_liquid = light if liquid is None else liquid
        if vapour is None or any_liquid is None:
            return None
        if water is None:
            return np.asarray(vapour + any_liquid)
        # A column of liquid may hold the water or not, and the sum that varies least shows which.
        sums = [vapour + any_liquid + water, vapour + any_liquid] if light is None else [vapour + light + water]
        total = np.asarray(min(sums, key=lambda each: round(float(np.ptp(each) / np.max(sums[0])), _NOISE_DECIMALS)))
        if np.ptp(total) > MAX_DISAGREEMENT * total.max():
            raise self._error(
                f"the phases' flows do not add up to one total, with {self.labels[f'water_{basis}']} as free water. "
                "Correct them; or, if that column is something else, rename it."
            )
        return total

    def _stream_flow(self, basis: FlowBasis) -> float | None:
        """Return the flow of the whole stream [kg/s or mol/s], or None if the table does not show it."""
        table = self.table
        sum_of_phases = self._sum_of_phases(basis)  # which checks the phases even if the total is given
        if f"total_{basis}" in table and (total := _constant_value(table[f"total_{basis}"])):
            return total
        if f"vapour_{basis}" not in table:
            return self._stream_flow_from_liquid(basis)
        row_of_most_vapour = int(np.nan_to_num(table[f"vapour_{basis}"]).argmax())
        if sum_of_phases is not None:
            return float(sum_of_phases[row_of_most_vapour]) or None
        return self._stream_flow_from_vapour(basis, row_of_most_vapour)

    def _stream_flow_from_liquid(self, basis: FlowBasis) -> float | None:
        """Return the flow of liquid where all of the stream has condensed [kg/s or mol/s], or None."""
        liquid_flow = self.table.get(f"liquid_{basis}")
        vapour_fraction = self._any_vapour_fraction()
        if liquid_flow is None or vapour_fraction is None or self._has_columns_of("water"):
            return None
        return _constant_value(np.where(vapour_fraction <= 0, liquid_flow, np.nan))

    def _stream_flow_from_vapour(self, basis: FlowBasis, row: int) -> float | None:
        """Return the stream's flow [kg/s or mol/s] from the vapour's flow and fraction in one row, or None."""
        vapour_flow = self.table[f"vapour_{basis}"]
        on_same_basis = self.table.get("vapour_fraction" if basis == "flow" else "vapour_mole_fraction")
        if on_same_basis is not None:
            return float(vapour_flow[row] / max(on_same_basis[row], _MIN_VAPOUR_FRACTION)) or None
        vapour_fraction = self._any_vapour_fraction()
        if vapour_fraction is None or vapour_fraction[row] >= 1:
            return float(vapour_flow[row]) or None
        # A fraction that states no basis is on that of this flow only if the two are in proportion.
        plain = self.table.get("vapour_plain_fraction")
        if plain is None or not _has_several_positive_values(plain):
            return None
        stream_flow = vapour_flow[row] / vapour_fraction[row]
        return float(stream_flow) if _max_difference(vapour_flow / stream_flow, plain) <= ROUNDING_TOLERANCE else None

    # The vapour fraction

    def _vapour_fraction_from_flows(self, basis: FlowBasis) -> Array | None:
        """Return the vapour's fraction of the stream by the flows on one basis [-], or None if they do not give it."""
        stream_flow = self._stream_flow(basis)
        if not stream_flow:
            return None
        any_fraction = self._any_vapour_fraction()
        vapour_flow = self.table.get(f"vapour_{basis}")
        if vapour_flow is None:
            if f"liquid_{basis}" not in self.table or self._has_columns_of("water"):
                return None
            fraction = 1 - self.table[f"liquid_{basis}"] / stream_flow
            if any_fraction is None:
                return np.asarray(fraction)
            return np.where(np.isnan(fraction) & (any_fraction >= 1), 1, fraction)  # a blank where there is no liquid
        if any_fraction is not None:
            has_no_vapour = any_fraction <= 0
        elif (sum_of_phases := self._sum_of_phases(basis)) is not None:
            has_no_vapour = sum_of_phases >= stream_flow * (1 - ROUNDING_TOLERANCE)  # even without a blank's flow
        else:
            has_no_vapour = np.zeros(len(vapour_flow), bool)
        return np.where(np.isnan(vapour_flow) & has_no_vapour, 0, vapour_flow / stream_flow)

    def _vapour_mole_fraction(self) -> Array | None:
        """Return the vapour's fraction by mole [-], from its own column or from the molar flows, or None."""
        if "vapour_mole_fraction" in self.table:
            return self.table["vapour_mole_fraction"]
        return self._vapour_fraction_from_flows("moles")

    def _vapour_mass_fraction(self) -> Array:
        """Return the vapour's fraction by mass [-]: as it is stated, or from the mass flows, or from that by mole."""
        by_mass_flows = self._vapour_fraction_from_flows("flow")
        if "vapour_fraction" in self.table:
            return self._stated_mass_fraction(by_mass_flows)
        by_mole = self._vapour_mole_fraction()
        if by_mass_flows is not None:
            self.unused.append("vapour_mole_fraction")
            return self._mass_fraction_beside_flows(by_mass_flows)
        if (plain := self.table.get("vapour_plain_fraction")) is not None:
            self._plain_basis = self._infer_plain_basis(plain, by_mole)
            if self._plain_basis != "mole":
                self.unused.append("vapour_mole_fraction")
                return plain
            by_mole = plain
        if by_mole is None:
            raise self._error("has no vapour in any row. Check the column of vapour flow.")
        return self._mass_fraction_from_moles(by_mole)

    def _stated_mass_fraction(self, by_mass_flows: Array | None) -> Array:
        """Return the column that says it is by mass [-], after checking it against the mass flows."""
        stated = self.table["vapour_fraction"]
        if by_mass_flows is not None and (is_wrong := np.abs(stated - by_mass_flows) > MAX_DISAGREEMENT).any():
            raise self._error(
                f"{self.labels['vapour_fraction']} is by mass, but the mass flows give "
                f"{by_mass_flows[is_wrong.argmax()]:.3g} in row {self._first_row_number(is_wrong)}. "
                'Remove the one that is wrong; a fraction by mole is headed "vapour mole fraction".'
            )
        plain = self.table.get("vapour_plain_fraction")
        if plain is not None and _max_difference(plain, stated) > ROUNDING_TOLERANCE:
            self._plain_basis = "mole"
        self.unused += ["vapour_plain_fraction", "vapour_mole_fraction"]
        return stated

    def _mass_fraction_beside_flows(self, by_mass_flows: Array) -> Array:
        """Return a fraction that states no basis if the mass flows agree with it, and otherwise theirs [-]."""
        plain = self.table.get("vapour_plain_fraction")
        if plain is not None and _max_difference(plain, by_mass_flows) <= ROUNDING_TOLERANCE:
            self._plain_basis = "mass"
            return plain
        if not np.isfinite(by_mass_flows).all():
            row = self._first_row_number(np.isnan(by_mass_flows))
            raise self._error(f"row {row} has an empty flow. Fill it in, or delete it.")
        if plain is not None:
            self._plain_basis = "mole"
            self.notes.append(
                f"In fluid.curve, {self.labels['vapour_plain_fraction']} is not by mass, so the vapour fraction "
                "is that of the mass flows."
            )
        elif self._any_vapour_fraction() is None and self._first_of("liquid_flow", "light_flow", "total_flow") is None:
            self.notes.append("The largest vapour flow in fluid.curve is taken as the whole stream.")
        return by_mass_flows

    def _mass_fraction_from_moles(self, by_mole: Array) -> Array:
        """Return the vapour's fraction by mass [-], by the first formula whose molar masses are in every row."""
        blank = np.full(len(by_mole), np.nan)
        of_stream = self.molar_mass or np.nan
        of_vapour = self.table.get("vapour_molar_mass", blank)
        of_liquid = blank if self._has_columns_of("water") else self.table.get("liquid_molar_mass", blank)
        is_one_phase = (by_mole <= 0) | (by_mole >= 1)
        for estimate in (
            by_mole * of_vapour / of_stream,
            1 - (1 - by_mole) * of_liquid / of_stream,
            1 / (1 + (1 / by_mole - 1) * of_liquid / of_vapour),
        ):
            by_mass = np.where(is_one_phase, by_mole, estimate)
            if not np.isfinite(by_mass).all():
                continue
            if (is_wrong := (by_mass < -ROUNDING_TOLERANCE) | (by_mass > 1 + ROUNDING_TOLERANCE)).any():
                row = self._first_row_number(is_wrong)
                raise self._error(f"the molar masses of row {row} do not suit its vapour fraction. Check them.")
            self.notes.append("The vapour fraction of fluid.curve is by mole, and is converted by its molar masses.")
            return by_mass
        evidence = ""
        if "vapour_plain_fraction" in self.table:
            evidence = f" The other columns show that {self.labels['vapour_plain_fraction']} is by mole."
        raise self._error(
            f"has the vapour's fraction by mole.{evidence} "
            "Export it by mass, or add columns of the vapour's and the whole stream's molar mass."
        )

    def _infer_plain_basis(self, plain: Array, by_mole: Array | None) -> str:
        """Return "mass" or "mole" for a fraction that states no basis and has no mass flows to match, or else ""."""
        if ((plain <= 0) | (plain >= 1)).all():
            return ""  # the two bases are then the same
        if by_mole is not None:
            return "mole" if _max_difference(plain, by_mole) <= ROUNDING_TOLERANCE else "mass"
        if "vapour_flow" in self.table and _has_several_positive_values(plain):
            return "mole"  # if it were by mass, it would have been in proportion to that flow
        basis = self._basis_shown_by_molar_masses(plain)
        if not basis:
            self._warn_of_unstated_basis("vapour_plain_fraction", "vapour_fraction")
        return basis

    def _basis_shown_by_molar_masses(self, plain: Array) -> str:
        """Return the basis on which a fraction mixes the phases' molar masses to one whole in every row, or ""."""
        of_vapour = self.table.get("vapour_molar_mass")
        of_liquid = self.table.get("liquid_molar_mass")
        if of_vapour is None or of_liquid is None or self._has_columns_of("water"):
            return ""
        is_two_phase = (plain > 0) & (plain < 1) & np.isfinite(of_vapour + of_liquid)
        if is_two_phase.any() and _max_difference((of_vapour / of_liquid)[is_two_phase], 1) < _SAME_MOLAR_MASS:
            return "mass"  # the two bases agree within rounding
        rows_needed = 1 if self.molar_mass else 2  # without the stream's molar mass, the rows check each other
        if is_two_phase.sum() < rows_needed:
            return ""
        mixed_molar_masses = {
            "mole": (plain * of_vapour + (1 - plain) * of_liquid)[is_two_phase],
            "mass": (1 / (plain / of_vapour + (1 - plain) / of_liquid))[is_two_phase],
        }
        misfit = {
            basis: _max_difference(mixed / (self.molar_mass or mixed.mean()), 1)
            for basis, mixed in mixed_molar_masses.items()
        }
        better, worse = sorted(misfit, key=lambda basis: misfit[basis])
        return better if misfit[better] < min(ROUNDING_TOLERANCE, misfit[worse] / _MIN_MISFIT_RATIO) else ""

    def _warn_of_unstated_basis(self, name: str, heading_by_mass: str) -> None:
        self.warnings.append(
            f"In fluid.curve, {self.labels[name]} does not say whether it is by mass or by mole, and no other column "
            f"shows it. It is taken by mass, but simulators give it by mole. Head it {heading_by_mass} if it is by "
            "mass; otherwise export that, or add the phases' mass flows."
        )

    # The other columns

    def _convert_heat(self) -> None:
        """Make sure that the table has a heat or an enthalpy by mass, and find the stream's flow if it has two."""
        table = self.table
        molar_enthalpy = table.get("molar_enthalpy")
        molar_flow = self._stream_flow("moles")
        if molar_enthalpy is None or "enthalpy" in table:
            self.unused.append("molar_enthalpy")
        elif "heat" not in table:
            self._convert_molar_enthalpy(molar_enthalpy, molar_flow)
        elif self.molar_mass and np.ptp(molar_enthalpy):
            implied_flow = float(np.ptp(table["heat"]) / np.ptp(molar_enthalpy)) * self.molar_mass
            self.flow = self.flow or implied_flow or None
        else:
            self.unused.append("molar_enthalpy")
        if self.flow is None and "heat" in table and "enthalpy" in table and np.ptp(table["enthalpy"]):
            self.flow = float(np.ptp(table["heat"]) / np.ptp(table["enthalpy"])) or None

    def _convert_molar_enthalpy(self, molar_enthalpy: Array, molar_flow: float | None) -> None:
        if self.molar_mass:
            self.table["enthalpy"] = molar_enthalpy / self.molar_mass
        elif molar_flow:
            self.table["heat"] = molar_enthalpy * molar_flow
        else:
            raise self._error(
                f"{self.labels['molar_enthalpy']} is by mole. Export it by mass or as a heat flow, "
                "or add a column of the whole stream's molar mass."
            )

    def _convert_water(self) -> None:
        """Leave any free water as ``water``, a mass fraction, or as ``water_flow``, for the stream's flow to divide."""
        table = self.table
        water_flow = table.pop("water_flow", None)
        by_mole = table.get("water_mole_fraction")
        plain = table.get("water_plain_fraction")
        if "water_fraction" in table:
            table["water"] = np.nan_to_num(table["water_fraction"])
        elif water_flow is not None and (self.flow or (by_mole is None and plain is None)):
            table["water_flow"] = np.nan_to_num(water_flow)  # the stream's flow may be known only from the spec
        elif by_mole is not None:
            table["water"] = self._water_by_mass(by_mole)
        elif plain is not None:  # it is taken to be on the basis of the vapour's fraction
            table["water"] = self._water_by_mass(plain) if self._plain_basis == "mole" else np.nan_to_num(plain)
            if not self._plain_basis:
                self._warn_of_unstated_basis("water_plain_fraction", "water_fraction")

    def _water_by_mass(self, by_mole: Array) -> Array:
        """Return the free water's fraction of the whole stream by mass [-], with 0 for each blank."""
        if not self.molar_mass:
            raise self._error(
                "has the free water's fraction by mole. Export it by mass, as water_fraction, "
                "or add a column of the whole stream's molar mass."
            )
        water_molar_mass = np.nan_to_num(self.table.get("water_molar_mass", WATER_MOLAR_MASS), nan=WATER_MOLAR_MASS)
        return np.asarray(np.nan_to_num(by_mole * water_molar_mass / self.molar_mass))

    def _convert_properties(self) -> None:
        """Fill in each missing property: from its own phase before the light liquid, and by mass before by mole."""
        for name in PROPERTIES:
            phase, _, quantity = name.partition("_")
            source_phases = {"liquid": ("liquid", "light"), "vapour": ("vapour",)}.get(phase, ())
            for source_phase in source_phases:
                if source_phase != phase:
                    self._substitute_property(name, f"{source_phase}_{quantity}", factor=1.0)
                factor = molar_mass = self.table.get(f"{source_phase}_molar_mass")
                if molar_mass is not None and quantity != "density":
                    factor = 1 / molar_mass
                self._substitute_property(name, f"{source_phase}_molar_{quantity}", factor)

    def _substitute_property(self, name: str, source: str, factor: Array | float | None) -> None:
        """Set a missing property to another column times ``factor``, which is None if a molar mass is lacking."""
        if source not in self.table:
            return
        if name in self.table or factor is None:
            self.unused.append(source)
            return
        values = self.table[source] * factor
        if (is_wrong := (values < PROPERTIES[name].low) | (values > PROPERTIES[name].high)).any():
            row = self._first_row_number(is_wrong)
            raise self._error(f"row {row}, {self.labels[source]}: is not possible. Check its unit.")
        self.table[name] = values
