"""How well a log fixes each fitted key."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from condsize.arrays import Array
from condsize.spec.keys.fluid import TRAPPED_GAS_KEY
from condsize.studies.plant.fit import Fit

_UNSEEN = 1e-4  # of the strongest effect: a mix of keys that does less is lost in the error of the slopes
_NOISE_FLOOR = 1e-4  # K: the solver's own, for a log with none


@dataclass(frozen=True)
class Estimate:
    fit: Fit
    errors: dict[str, float]  # standard; infinite where the log does not fix the key
    correlation: Array
    independent_rows: float


def _memory(residuals: Array) -> float:
    """How many rows in a row count as one: the residuals' autocorrelation, summed for as long as it is significant."""
    count, centred = len(residuals), residuals - residuals.mean()
    lags = np.fft.irfft(np.abs(np.fft.rfft(centred, 2 * count)) ** 2)[: count // 4 + 1]
    shares = lags[1:] / max(lags[0], 1e-300)
    return float(1 + 2 * shares[np.minimum.accumulate(shares > 2 / np.sqrt(count))].sum())


def _attenuation(fit: Fit) -> Array:
    """What noise in the coolant's two thermometers takes from the normal equations, for each K² of the residuals.

    It moves a row's load and its prediction together, and least squares takes that for a trend with the load.
    """
    found, used = fit.lines.solution, fit.used
    rise = np.maximum(found.outlet - found.inlet, 1e-9)[used]
    gain = (found.dew - found.inlet)[used] / rise
    share = (2 * gain - 1) / (rise * (gain**2 + (gain - 1) ** 2))
    return np.asarray(share @ fit.jacobian * [each.key != TRAPPED_GAS_KEY for each in fit.unknowns])


def _inverse(jacobian: Array) -> tuple[Array, Array]:
    """Of JᵀJ, and the keys that take part in a mix which the rows do not show."""
    lengths = np.maximum(np.linalg.norm(jacobian, axis=0), 1e-300)
    unseen = lengths < _NOISE_FLOOR * np.sqrt(len(jacobian))
    _, strengths, mixes = np.linalg.svd(np.where(unseen, 0, jacobian / lengths), full_matrices=False)
    weak = strengths < _UNSEEN * max(strengths[0], 1e-300)
    inverse = mixes.T / np.maximum(strengths, _UNSEEN) ** 2 @ mixes
    lengths = np.where(unseen, 1, lengths)
    return inverse / np.outer(lengths, lengths), unseen | (np.abs(mixes[weak]) > 0.1).any(axis=0)


def estimate(fit: Fit) -> Estimate:
    """The readings do not say which instrument scatters. So half of the thermometers' bias is taken out, and the other
    half counts as an error."""
    count, unknowns = int(fit.used.sum()), fit.unknowns
    variance = max(count * fit.rms**2 / (count - len(unknowns)), _NOISE_FLOOR**2)
    order = (
        np.argsort(fit.log.cases.times[fit.lines.rows[fit.used]], kind="stable")
        if fit.log.cases.times is not None
        else slice(None)
    )
    memory, (inverse, unfixed) = _memory(fit.residuals[fit.used][order]), _inverse(fit.jacobian)
    # Only what differs from one row to the next is an instrument's noise.
    noise = min(variance, float(np.mean(np.diff(fit.residuals[fit.used][order]) ** 2)) / 2)
    pull = _attenuation(fit) * noise / 2
    doubt, shift = np.where(unfixed, 0, inverse @ pull), np.zeros(len(unknowns))
    free = np.array([each.low < fit.values[each.key] < each.high for each in unknowns]) & ~unfixed
    if free.any():
        shift[free] = _inverse(fit.jacobian[:, free])[0] @ pull[free]
    values = {}
    for each, step in zip(unknowns, shift, strict=True):
        value = float(np.clip(fit.values[each.key] + step * each.size, each.low, each.high))
        values[each.key] = float(round(value)) if each.whole else value
    errors = np.where(unfixed, np.inf, np.sqrt(memory * variance * np.diag(inverse) + doubt**2))
    spread = np.sqrt(np.diag(inverse))
    return Estimate(
        replace(fit, values=values)
        if fit.lines.hold_at(values, fit.used) or any(each.whole for each in unknowns)
        else fit,
        {each.key: float(error * each.size) for each, error in zip(unknowns, errors, strict=True)},
        inverse / np.outer(spread, spread),
        count / memory,
    )
