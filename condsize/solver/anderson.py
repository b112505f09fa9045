"""Fixed-point iteration with Anderson's acceleration, for every point of a batch at once.

A point's answer does not depend on the other points.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from condsize.arrays import Array, Mask
from condsize.roots import WALL_TOLERANCE

_MAX_STEPS = 60
_MAX_DIVERGENCES = 8  # steps that may give NaN before a point is given up
_ACCEPTABLE_RESIDUAL = 1e-4  # a point that runs out of steps has converged if no residual is larger than this [-]

# The tolerance of the solves inside a step [-]. It starts loose, and tightens in proportion to the steps of the state.
_LOOSE_INNER_TOLERANCE = 3e-3  # at a cold start
_TIGHT_INNER_TOLERANCE = 4e-6  # at a warm start, and the loosest at which a point may stop
_INNER_TOLERANCE_PER_STEP = 2e-4

_MAX_EXTRAPOLATION = 6  # how many plain steps' lengths the acceleration may add to a step [-]
_MIN_ADVANCE = 0.1  # the least part of the plain step that an accelerated one must make in its direction [-]
_RETRY_FRACTION = 0.3  # how much of a step that gave NaN is tried next [-]
_RELATIVE_DAMPING = 1e-7  # added to the diagonal of the normal equations, with the next, so that they can be solved
_ABSOLUTE_DAMPING = 1e-200


@dataclass(frozen=True)
class AndersonIteration:
    r"""The progress of a search for the state x at which g(x) = x.

    The caller evaluates g at ``state``, and gives the output to ``advance``. With the residual r = g(x) - x, the next
    state is

    .. math::
        x_{k+1} = g(x_k) - \sum_j \gamma_j \Delta g_j, \qquad
        \gamma = \arg\min \left\| r_k - \sum_j \gamma_j \Delta r_j \right\|

    where :math:`\Delta r_j` and :math:`\Delta g_j` are the changes in the residual and the output over the last few
    steps. With a memory of one step and a state of one row, this is the secant method.

    A step that gives NaN is mostly taken back. If that happens at the cold start itself, or too often, the point is
    taken to have no solution. States are (row, point), and all values are dimensionless.

    Attributes
    ----------
    state : Array
        The state to evaluate next. For a point that has stopped, it is the last that was evaluated.
    inner_tolerance : Array
        How loosely the next evaluation may solve the equations inside it.
    active : Mask
        True where the iteration goes on.
    converged : Mask
        True where the last residual was small enough to accept.
    extrapolated_first_row : Array
        The first row of the state, one step beyond the last that was evaluated.
    cold_start : Array
        The first guess, which is also the fallback if a warm start fails.
    is_at_cold_start : Mask
        True where ``state`` is that first guess.
    last_state, last_residual, last_output : Array
        The last state that gave a finite output, with its residual and that output. They are NaN before there is one.
    step_count, divergence_count : Array
        The evaluations so far, and how many of them were not finite.
    residual_changes, output_changes : Array
        The earlier changes that are remembered, newest first, as (step, row, point).
    """

    state: Array
    inner_tolerance: Array
    active: Mask
    converged: Mask
    extrapolated_first_row: Array
    cold_start: Array
    is_at_cold_start: Mask
    last_state: Array
    last_residual: Array
    last_output: Array
    step_count: Array
    divergence_count: Array
    residual_changes: Array
    output_changes: Array

    @classmethod
    def start(cls, cold_start: Array, warm_start: Array | None, memory: int = 1) -> AndersonIteration:
        """Return an iteration that has taken no step.

        Parameters
        ----------
        cold_start : Array
            The first guess at the state, as (row, point).
        warm_start : Array or None
            The converged state of a similar problem. It is used in place of the first guess wherever it is not NaN.
        memory : int, optional
            The number of past steps from which to extrapolate.

        Returns
        -------
        AndersonIteration
            Every point is active.
        """
        point_count = cold_start.shape[-1]
        if warm_start is None:
            is_at_cold_start = np.ones(point_count, bool)
            state = cold_start
        else:
            is_at_cold_start = np.isnan(warm_start[0])
            state = np.where(is_at_cold_start, cold_start, warm_start)

        zeros = np.zeros(point_count)
        unknown = np.full_like(cold_start, np.nan)
        no_history = np.zeros((memory - 1, *cold_start.shape))
        return cls(
            state=state,
            inner_tolerance=np.where(is_at_cold_start, _LOOSE_INNER_TOLERANCE, _TIGHT_INNER_TOLERANCE),
            active=np.ones(point_count, bool),
            converged=np.zeros(point_count, bool),
            extrapolated_first_row=zeros,
            cold_start=cold_start,
            is_at_cold_start=is_at_cold_start,
            last_state=unknown,
            last_residual=unknown,
            last_output=unknown,
            step_count=zeros,
            divergence_count=zeros,
            residual_changes=no_history,
            output_changes=no_history,
        )

    def advance(self, output: Array, tolerance: float) -> AndersonIteration:
        """Return the iteration one step further on, with the next state to evaluate.

        Parameters
        ----------
        output : Array
            The value of g at ``state``, as (row, point).
        tolerance : float
            A point stops once none of its residuals is larger than this [-], and its inner tolerance is tight.

        Returns
        -------
        AndersonIteration
            The search is over when no point is ``active``.
        """
        residual = output - self.state
        largest_residual = np.abs(residual).max(axis=0)
        diverged = ~np.isfinite(largest_residual)
        divergence_count = self.divergence_count + diverged
        is_within_tolerance = (largest_residual <= tolerance) & (self.inner_tolerance <= _TIGHT_INNER_TOLERANCE)
        active = self.active & ~is_within_tolerance & (self.step_count < _MAX_STEPS)

        if len(self.residual_changes):
            trial, residual_changes, output_changes = self._least_squares_step(output, residual)
        else:
            trial = self._secant_step(output, residual)
            residual_changes, output_changes = self.residual_changes, self.output_changes

        last_state, last_residual, last_output = self.state, residual, output
        restarts_cold = diverged & np.isnan(self.last_state[0])
        if diverged.any():
            active &= ~(diverged & (self.is_at_cold_start | (divergence_count > _MAX_DIVERGENCES)))
            shorter_step = self.last_state + _RETRY_FRACTION * (self.state - self.last_state)
            trial = np.where(diverged, shorter_step, trial)
            trial = np.where(restarts_cold, self.cold_start, trial)
            last_state = np.where(diverged, self.last_state, last_state)
            last_residual = np.where(diverged, self.last_residual, last_residual)
            last_output = np.where(diverged, self.last_output, last_output)

        step_size = np.abs(trial - self.state).max(axis=0)
        inner_tolerance = np.minimum(
            np.maximum(_INNER_TOLERANCE_PER_STEP * step_size, WALL_TOLERANCE), _LOOSE_INNER_TOLERANCE
        )
        is_acceptable = largest_residual <= max(_ACCEPTABLE_RESIDUAL, tolerance)
        return AndersonIteration(
            state=np.where(active, trial, self.state),
            inner_tolerance=np.where(active, inner_tolerance, self.inner_tolerance),
            active=active,
            converged=np.where(self.active, is_acceptable, self.converged),
            extrapolated_first_row=np.where(self.active, trial[0], self.extrapolated_first_row),
            cold_start=self.cold_start,
            is_at_cold_start=restarts_cold,
            last_state=last_state,
            last_residual=last_residual,
            last_output=last_output,
            step_count=self.step_count + 1,
            divergence_count=divergence_count,
            residual_changes=residual_changes,
            output_changes=output_changes,
        )

    def _secant_step(self, output: Array, residual: Array) -> Array:
        """Return the next state, as (row, point), extrapolated from this step and the one before.

        The plain output is returned at the first step, and where the iteration is moving away from a fixed point, which
        shows as a weight of 1 or more.
        """
        change = residual - self.last_residual
        weight = (residual * change).sum(axis=0) / (change * change).sum(axis=0)
        extrapolated = output - np.maximum(weight, -_MAX_EXTRAPOLATION) * (output - self.last_output)
        return np.where(weight < 1, extrapolated, output)

    def _least_squares_step(self, output: Array, residual: Array) -> tuple[Array, Array, Array]:
        """Return the next state, extrapolated from all the remembered steps, and the changes to remember next.

        The changes are those in the residual and in the output. Where the extrapolation would stall or turn back, the
        plain output is taken and the memory is cleared.
        """
        residual_changes = _with_newest(residual - self.last_residual, self.residual_changes)
        output_changes = _with_newest(output - self.last_output, self.output_changes)

        # In the subscripts, i and j run over the remembered steps, r over the rows and p over the points.
        normal_matrix = np.einsum("irp,jrp->pij", residual_changes, residual_changes)
        damping = np.eye(len(residual_changes)) * (_RELATIVE_DAMPING * normal_matrix + _ABSOLUTE_DAMPING)
        projections = np.einsum("irp,rp->pi", residual_changes, np.nan_to_num(residual))
        weights = np.linalg.solve(normal_matrix + damping, projections[..., None])[..., 0]
        correction = np.einsum("pi,irp->rp", weights, output_changes)

        max_correction = _MAX_EXTRAPOLATION * np.abs(residual).max(axis=0)
        correction = correction * np.fmin(max_correction / np.abs(correction).max(axis=0), 1)
        advances = ((residual - correction) * residual).sum(axis=0) > _MIN_ADVANCE * (residual * residual).sum(axis=0)
        trust = np.where(advances, 1.0, 0.0)
        return output - correction * trust, residual_changes[:-1] * trust, output_changes[:-1] * trust


def _with_newest(newest: Array, history: Array) -> Array:
    """Return a history of (step, row, point) with one more change at its front. What is not finite becomes zero."""
    return np.concatenate([np.nan_to_num(newest, posinf=0, neginf=0)[None], history])
