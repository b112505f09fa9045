"""A fixed point for every point of a batch at once. A point's answer does not depend on its neighbours."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from condsize.arrays import Array, Mask
from condsize.roots import WALL_TOLERANCE

_MOST_STEPS, _MOST_SETBACKS = 60, 8
_LOOSE, _TIGHT = 3e-3, 4e-6  # of an inner solve: at the first step, and at most at the last


@dataclass(frozen=True)
class AndersonIteration:
    """Anderson's acceleration with a few steps of memory. With one step and one row it is the secant method.

    States are (row, point). A step that gives NaN is taken back most of the way; from the cold start itself, or too
    often, that means there is no fixed point.
    """

    state: Array  # to be tried next; for a point that has stopped, the last that was tried
    inner_tolerance: Array  # how loosely the step may solve what is inside it
    active: Mask
    converged: Mask
    extrapolated_first_row: Array  # the first row, one step on from the last that was tried
    cold_start: Array
    is_at_cold_start: Mask
    last_state: Array  # the last state that worked, with its residual and what it gave
    last_residual: Array
    last_output: Array
    step_count: Array
    divergence_count: Array
    residual_changes: Array  # (step, row, point): earlier changes in the residual, and in what the state gave
    output_changes: Array

    @classmethod
    def start(cls, cold: Array, warm: Array | None, memory: int = 1) -> AndersonIteration:
        none, nothing = np.zeros(cold.shape[-1]), np.full_like(cold, np.nan)
        at_cold = none == 0 if warm is None else np.isnan(warm[0])
        state, slack = cold if warm is None else np.where(at_cold, cold, warm), np.where(at_cold, _LOOSE, _TIGHT)
        past = np.zeros((memory - 1, *cold.shape))
        return cls(
            state, slack, none == 0, none > 0, none, cold, at_cold, nothing, nothing, nothing, none, none, past, past
        )

    def _remembering(self, new: Array, residual: Array) -> tuple[Array, Array, Array]:
        """The next state by least squares over all the memory, at most six residuals from `new`; and the memory.

        A step that would stall or turn back is not taken, and the memory is cleared.
        """
        changes, moves = (
            np.concatenate([np.nan_to_num(latest, posinf=0, neginf=0)[None], earlier])
            for latest, earlier in (
                (residual - self.last_residual, self.residual_changes),
                (new - self.last_output, self.output_changes),
            )
        )
        normal = np.einsum("irp,jrp->pij", changes, changes)
        normal = normal + np.eye(len(changes)) * (1e-7 * normal + 1e-200)
        weights = np.linalg.solve(normal, np.einsum("irp,rp->pi", changes, np.nan_to_num(residual))[..., None])
        leap = np.einsum("pi,irp->rp", weights[..., 0], moves)
        leap = leap * np.fmin(6 * np.abs(residual).max(axis=0) / np.abs(leap).max(axis=0), 1)
        onward = ((residual - leap) * residual).sum(axis=0) > 0.1 * (residual * residual).sum(axis=0)
        return new - leap * onward, changes[:-1] * onward, moves[:-1] * onward

    def advance(self, new: Array, tolerance: float) -> AndersonIteration:
        """Given what the state led to."""
        state, residual = self.state, new - self.state
        largest = np.abs(residual).max(axis=0)
        lost, change = ~(largest < np.inf), residual - self.last_residual
        weight = (residual * change).sum(axis=0) / (change * change).sum(axis=0)
        # With a weight beyond 1 it is moving away: let it.
        trial = np.where(weight < 1, new - np.maximum(weight, -6) * (new - self.last_output), new)
        changes, moves = self.residual_changes, self.output_changes
        if len(changes):
            trial, changes, moves = self._remembering(new, residual)
        memory, setbacks = (state, residual, new), self.divergence_count + lost
        going = (
            self.active & ~((largest <= tolerance) & (self.inner_tolerance <= _TIGHT)) & (self.step_count < _MOST_STEPS)
        )
        at_cold = lost & np.isnan(self.last_state[0])
        if lost.any():
            going &= ~(lost & (self.is_at_cold_start | (setbacks > _MOST_SETBACKS)))
            trial = np.where(
                lost, np.where(at_cold, self.cold_start, self.last_state + 0.3 * (state - self.last_state)), trial
            )
            memory = (
                np.where(lost, self.last_state, state),
                np.where(lost, self.last_residual, residual),
                np.where(lost, self.last_output, new),
            )
        slack = np.minimum(np.maximum(2e-4 * np.abs(trial - state).max(axis=0), WALL_TOLERANCE), _LOOSE)
        return AndersonIteration(
            np.where(going, trial, state),
            np.where(going, slack, self.inner_tolerance),
            going,
            np.where(self.active, largest <= max(1e-4, tolerance), self.converged),
            np.where(self.active, trial[0], self.extrapolated_first_row),
            self.cold_start,
            at_cold,
            *memory,
            self.step_count + 1,
            setbacks,
            changes,
            moves,
        )
