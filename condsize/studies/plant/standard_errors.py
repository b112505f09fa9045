r"""The standard errors of the keys that were fitted to a plant's log.

They are those of least squares, with two corrections of our own:

.. math::
    \sigma_k^2 = \tau \, s^2 \left[(J^T J)^{-1}\right]_{kk} + b_k^2

J is the Jacobian and :math:`s^2` the residual variance. :math:`\tau` is the number of successive rows that count as
one, because errors persist from row to row. :math:`b_k` is half of the bias that noise in the coolant's thermometers
would cause. The log does not say which instrument scatters, so that half is taken out of the fitted value, and the
other half counts as an error.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from condsize.arrays import Array, Mask
from condsize.studies.plant.fit import Fit

# A combination of keys whose effect is under this fraction of the strongest is lost in the error of the slopes [-].
_MIN_SINGULAR_RATIO = 1e-4
_MIN_WEIGHT_IN_COMBINATION = 0.1  # from which a key counts as a part of such a combination [-]
_SOLVER_NOISE = 1e-4  # the scatter that is taken for a log that has none [K]
_MIN_RISE = 1e-9  # of the coolant [K]
_TINY = 1e-300


@dataclass(frozen=True)
class Estimate:
    """A fit with its errors.

    Attributes
    ----------
    fit : Fit
        The fit, with its values corrected for bias.
    errors : dict of float
        The standard error of each key, in its SI unit. It is infinite where the log does not fix the key.
    correlation : Array
        The correlation between the keys' errors [-], of shape (key, key).
    independent_rows : float
        The number of independent rows that the log is worth.
    """

    fit: Fit
    errors: dict[str, float]
    correlation: Array
    independent_rows: float


def estimate_errors(fit: Fit) -> Estimate:
    """Return a fit with its standard errors and its values corrected, by the equation in the module's docstring."""
    row_count = int(fit.is_used.sum())
    variance = max(row_count * fit.rms**2 / (row_count - len(fit.unknowns)), _SOLVER_NOISE**2)
    residuals = fit.residuals_in_time_order()
    rows_per_independent_row = _autocorrelation_time(residuals)
    inverse, is_undetermined = _invert_normal_matrix(fit.jacobian)

    # Only what differs from one row to the next can be an instrument's noise.
    noise_variance = min(variance, float(np.mean(np.diff(residuals) ** 2)) / 2)
    half_attenuation = _attenuation(fit) * noise_variance / 2
    half_bias = np.where(is_undetermined, 0, inverse @ half_attenuation)
    scaled_variances = rows_per_independent_row * variance * np.diag(inverse) + half_bias**2
    scaled_errors = np.where(is_undetermined, np.inf, np.sqrt(scaled_variances))

    deviations = np.sqrt(np.diag(inverse))
    return Estimate(
        fit=_corrected_for_bias(fit, half_attenuation, is_undetermined),
        errors={
            unknown.key: float(error * unknown.scale)
            for unknown, error in zip(fit.unknowns, scaled_errors, strict=True)
        },
        correlation=inverse / np.outer(deviations, deviations),
        independent_rows=row_count / rows_per_independent_row,
    )


def _autocorrelation_time(residuals: Array) -> float:
    r"""Return the number of successive rows [-] that count as one independent row.

    It is the integrated autocorrelation time, :math:`\tau = 1 + 2 \sum_k \rho_k`. For n rows, the sum stops before the
    first lag k whose autocorrelation is under :math:`2 / \sqrt n`, and at a lag of n / 4 at the latest.
    """
    count = len(residuals)
    spectrum = np.fft.rfft(residuals - residuals.mean(), 2 * count)  # padded, so that the lags do not wrap round
    autocovariance = np.fft.irfft(np.abs(spectrum) ** 2)[: count // 4 + 1]
    autocorrelation = autocovariance[1:] / max(autocovariance[0], _TINY)
    is_significant_so_far = np.minimum.accumulate(autocorrelation > 2 / np.sqrt(count))
    return float(1 + 2 * autocorrelation[is_significant_so_far].sum())


def _attenuation(fit: Fit) -> Array:
    r"""Return what the noise of the coolant's two thermometers takes from each normal equation, per K² of it [-].

    That noise moves a row's load and its prediction together, and least squares takes this for a trend with the load.
    With the coolant's rise :math:`\Delta T_c`, and g the dew point's height above the coolant's inlet over that rise,
    the term for key k is

    .. math::
        \sum_i J_{ik} \frac{2 g_i - 1}{\Delta T_{c,i} \left(g_i^2 + (g_i - 1)^2\right)}

    It is zero for the trapped gas, whose effect does not follow the load.
    """
    ratings, is_used = fit.ratings, fit.is_used
    rise = np.maximum(ratings.coolant_outlet - ratings.coolant_inlet, _MIN_RISE)[is_used]
    gain = (ratings.dew_point - ratings.coolant_inlet)[is_used] / rise
    row_weights = (2 * gain - 1) / (rise * (gain**2 + (gain - 1) ** 2))
    return np.where([unknown.is_gas for unknown in fit.unknowns], 0, row_weights @ fit.jacobian)


def _invert_normal_matrix(jacobian: Array) -> tuple[Array, Mask]:
    """Return the inverse of JᵀJ [1/K²], and which keys the rows do not determine.

    The inverse comes from the singular values of J with its columns normalised. Small ones are raised to a floor, so
    that it exists. A key is undetermined if it has no effect, or is part of a combination that has almost none.
    """
    norms = np.maximum(np.linalg.norm(jacobian, axis=0), _TINY)
    has_no_effect = norms < _SOLVER_NOISE * np.sqrt(len(jacobian))
    normalised = np.where(has_no_effect, 0, jacobian / norms)
    _, singular_values, combinations = np.linalg.svd(normalised, full_matrices=False)
    is_weak = singular_values < _MIN_SINGULAR_RATIO * max(singular_values[0], _TINY)
    is_in_weak_combination = (np.abs(combinations[is_weak]) > _MIN_WEIGHT_IN_COMBINATION).any(axis=0)

    normalised_inverse = combinations.T / np.maximum(singular_values, _MIN_SINGULAR_RATIO) ** 2 @ combinations
    norms = np.where(has_no_effect, 1, norms)
    return normalised_inverse / np.outer(norms, norms), has_no_effect | is_in_weak_combination


def _corrected_for_bias(fit: Fit, attenuation: Array, is_undetermined: Mask) -> Fit:
    """Return the fit with this attenuation made good in each key that is off its bounds, and with counts rounded.

    A correction that goes too far for the slopes to be trusted is not made, unless there is a count to round.
    """
    unknowns = fit.unknowns
    is_off_bounds = np.array([unknown.low < fit.values[unknown.key] < unknown.high for unknown in unknowns])
    is_free = is_off_bounds & ~is_undetermined
    scaled_shifts = np.zeros(len(unknowns))
    if is_free.any():
        scaled_shifts[is_free] = _invert_normal_matrix(fit.jacobian[:, is_free])[0] @ attenuation[is_free]

    values = {}
    for unknown, shift in zip(unknowns, scaled_shifts, strict=True):
        value = float(np.clip(fit.values[unknown.key] + shift * unknown.scale, unknown.low, unknown.high))
        values[unknown.key] = float(round(value)) if unknown.is_count else value
    if fit.linearisation.holds_at(values, fit.is_used) or any(unknown.is_count for unknown in unknowns):
        return replace(fit, values=values)
    return fit
