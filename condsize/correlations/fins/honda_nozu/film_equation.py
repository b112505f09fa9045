r"""Honda and Nozu's equation for a film that surface tension drains, solved by finite volumes.

With every length in units of a reference length :math:`l`, the equation is

.. math::
    m = -\frac{S \delta^3}{3} \frac{dK}{dx}, \qquad
    \frac{dm}{dx} = \frac{1}{\delta}, \qquad
    S = \frac{\sigma h_{fg} l}{k_l \nu_l \Delta T}

Here :math:`x` runs along the wall from a plane of symmetry: over a flat, round a corner and down a flank. :math:`m`
is the film's flow, :math:`\delta` its thickness along the wall's normal, and :math:`K` the curvature of its surface,
which is positive where it is convex. We call :math:`S` the tension number; its symbols are those of ``honda_nozu``.
On a corner of radius :math:`r_0` the source takes :math:`r_0 \ln(1 + \delta/r_0)` for :math:`\delta`, as for
conduction through a curved layer. At its far end the film joins a meniscus of radius :math:`r`, where
:math:`K = -1/r`.

Everything in this module is dimensionless. Many problems are solved at once, so an array has the shape (problem,
node), or (problem, 1) for a parameter.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from operator import itemgetter
from typing import Any, NamedTuple

import numpy as np

from condsize.arrays import Array, Mask, map_arrays

NODES = 120
JOINING_ANGLE = np.pi / 4  # the film ends where the static meniscus makes this angle with the wall [rad]

_BISECTIONS = 36  # to place the nodes
_MAX_STEPS = 600
_MAX_CHANGE = 0.25  # in ln δ, in one step
_TOLERANCE = 1e-5  # on that change
_BLOCK_SIZE = 64  # problems that are solved together, so that they stay in the processor's cache


@dataclass(frozen=True)
class FilmProblem:
    """One wall, and the meniscus in which its film ends. Lengths are in units of the reference length.

    Attributes
    ----------
    flat_length : Array
        The distance from the plane of symmetry to the corner [-].
    corner_radius : Array
        The corner's radius [-].
    corner_angle : Array
        The angle through which the corner turns [rad]. It is zero for a flat wall.
    touch_position : Array
        The distance along the wall at which the static meniscus touches it [-].
    meniscus_radius : Array
        The meniscus's radius [-].
    tension_number : Array
        The group S [-].
    is_hanging : bool
        Whether the meniscus hangs on the corner, and so must arrive level at the middle of the groove. Otherwise it
        rests on the wall at its static height.
    """

    flat_length: Array
    corner_radius: Array
    corner_angle: Array
    touch_position: Array
    meniscus_radius: Array
    tension_number: Array
    is_hanging: bool

    @property
    def corner_end(self) -> Array:
        """Return the distance along the wall at which the corner meets the flank [-]."""
        return np.asarray(self.flat_length + self.corner_radius * self.corner_angle)

    def wall(self, x: Array) -> tuple[Array, Array, Array]:
        """Return the wall's horizontal and vertical position [-], and its normal's angle from the vertical [rad]."""
        angle = np.clip((x - self.flat_length) / self.corner_radius, 0, self.corner_angle)
        down_flank = np.maximum(x - self.corner_end, 0)
        to_flank = np.minimum(x, self.flat_length) + self.corner_radius * np.sin(angle)
        horizontal = to_flank + down_flank * np.cos(self.corner_angle)
        vertical = self.corner_radius * (np.cos(angle) - 1) - down_flank * np.sin(self.corner_angle)
        return horizontal, vertical, angle

    def meniscus_centre(self) -> tuple[Array, Array]:
        """Return the horizontal and vertical position of the static meniscus's centre of curvature [-]."""
        horizontal, vertical, angle = self.wall(self.touch_position)
        return horizontal + self.meniscus_radius * np.sin(angle), vertical + self.meniscus_radius * np.cos(angle)

    def film_end(self) -> Array:
        """Return the distance along the wall at which the static meniscus makes the joining angle with it [-]."""
        # Beside a shallow flank the meniscus never becomes that steep, so the film ends sooner.
        angle = np.where(self.corner_angle > 0, np.minimum(JOINING_ANGLE, 0.9 * self.corner_angle), JOINING_ANGLE)
        offset = self.meniscus_radius * np.sin(angle)
        both_radii = self.meniscus_radius + self.corner_radius
        angle_available = np.maximum(self.corner_end - self.touch_position, 0) / self.corner_radius
        angle_needed = np.arcsin(offset / both_radii)
        on_corner = self.touch_position + self.corner_radius * angle_needed
        on_flank = np.maximum(self.touch_position, self.corner_end) + offset - both_radii * np.sin(angle_available)
        return np.asarray(np.where(angle_needed < angle_available, on_corner, on_flank))

    def meniscus_thickness(self, x: Array) -> Array:
        """Return the distance along the wall's normal to the static meniscus, which is zero before it touches [-]."""
        horizontal, vertical, angle = self.wall(np.maximum(x, self.touch_position))
        centre_horizontal, centre_vertical = self.meniscus_centre()
        dx = centre_horizontal - horizontal
        dy = centre_vertical - vertical
        along_normal = dx * np.sin(angle) + dy * np.cos(angle)
        along_wall = dx * np.cos(angle) - dy * np.sin(angle)
        return np.asarray(np.maximum(along_normal - np.sqrt(self.meniscus_radius**2 - along_wall**2), 0))


@dataclass(frozen=True)
class _Mesh:
    """A problem on its nodes. A segment lies between two nodes, and a cell lies round one.

    Attributes
    ----------
    problem : FilmProblem
        The wall and its meniscus.
    segment_length, segment_dx, segment_dy : Array
        Each segment's length along the wall, and its horizontal and vertical extent [-].
    normal_angle : Array
        The angle of the wall's normal from the vertical at each node [rad].
    cell_on_flat, cell_on_corner, cell_on_flank : Array
        The length of each cell that lies on each part of the wall [-].
    initial_thickness : Array
        The first guess of the film's thickness at each node [-].
    end_target : Array
        The thickness at the last node; or, for a hanging meniscus, the horizontal distance from the wall there to the
        middle of the groove [-].
    """

    problem: FilmProblem
    segment_length: Array
    segment_dx: Array
    segment_dy: Array
    normal_angle: Array
    cell_on_flat: Array
    cell_on_corner: Array
    cell_on_flank: Array
    initial_thickness: Array
    end_target: Array


def _graded_nodes(problem: FilmProblem, end: Array, typical_thickness: Array, count: int) -> Array:
    """Return the nodes' positions along the wall, crowded at both ends of the corner and at the meniscus [-].

    The nodes are evenly spaced in a stretched coordinate, which is inverted by bisection.
    """
    r_0, r = problem.corner_radius, problem.meniscus_radius
    corner_weight = np.where(problem.corner_angle > 0, 1.0, 0.0)
    corner_width = 0.5 * np.sqrt(typical_thickness * r_0)
    radius_relative_to_wall = np.where(problem.touch_position < problem.corner_end, r_0 * r / (r_0 + r), r)
    meniscus_width = 0.3 * np.sqrt(typical_thickness * radius_relative_to_wall)
    clusters = [
        (problem.flat_length, corner_width, corner_weight),
        (problem.corner_end, corner_width, corner_weight),
        (problem.touch_position, meniscus_width, 1.5),
    ]

    def stretched(x: Array) -> Array:
        clustered = sum(weight * np.arcsinh((x - centre) / width) for centre, width, weight in clusters)
        return np.asarray(clustered + 3 * x / end)

    first = stretched(0 * end)
    target = first + (stretched(end) - first) * np.linspace(0, 1, count)
    low = np.zeros((len(end), count))
    high = np.repeat(end, count, axis=1)
    for _ in range(_BISECTIONS):
        x = (low + high) / 2
        is_below = stretched(x) < target
        low = np.where(is_below, x, low)
        high = np.where(is_below, high, x)
    x[:, :1] = 0
    x[:, -1:] = end
    return np.asarray(x)


def _make_mesh(problem: FilmProblem, nodes: int) -> _Mesh:
    """Return the mesh of a problem, with a first guess of a thin film that lies over the static meniscus."""
    end = problem.film_end()
    typical_thickness = 0.3 * problem.tension_number**-0.25
    x = _graded_nodes(problem, end, typical_thickness, nodes)
    faces = np.concatenate([x[:, :1], (x[:, 1:] + x[:, :-1]) / 2, end], axis=1)
    horizontal, vertical, angle = problem.wall(x)
    meniscus = problem.meniscus_thickness(x)
    return _Mesh(
        problem=problem,
        segment_length=np.diff(x),
        segment_dx=np.diff(horizontal),
        segment_dy=np.diff(vertical),
        normal_angle=angle,
        cell_on_flat=np.diff(np.minimum(faces, problem.flat_length)),
        cell_on_corner=np.diff(np.clip(faces, problem.flat_length, problem.corner_end)),
        cell_on_flank=np.diff(np.maximum(faces, problem.corner_end)),
        initial_thickness=meniscus + np.minimum(2 * typical_thickness, 0.3 * meniscus[:, -1:]),
        end_target=problem.meniscus_centre()[0] - horizontal[:, -1:] if problem.is_hanging else meniscus[:, -1:],
    )


def _conductances(mesh: _Mesh, delta: Array) -> tuple[Array, Array, Array]:
    """Return each cell's ∫ dx/δ on the tip with its corner, the same on the flank, and their sum's slope in ln δ."""
    r_0 = mesh.problem.corner_radius
    curved_layer = r_0 * np.log1p(delta / r_0)
    flat = mesh.cell_on_flat / delta
    corner = mesh.cell_on_corner / curved_layer
    flank = mesh.cell_on_flank / delta
    slope = -flat - flank - corner / curved_layer * r_0 * delta / (r_0 + delta)
    return flat + corner, flank, slope


def _before(values: Array) -> Array:
    """Return the value at the previous place along the wall, with zero at the first."""
    return np.concatenate([np.zeros_like(values[:, :1]), values[:, :-1]], axis=1)


def _after(values: Array) -> Array:
    """Return the value at the next place along the wall, with zero at the last."""
    return np.concatenate([values[:, 1:], np.zeros_like(values[:, :1])], axis=1)


class _Surface(NamedTuple):
    """The liquid's surface, as straight segments between the nodes.

    Attributes
    ----------
    horizontal_offset : Array
        The horizontal distance from the wall to the surface at each node [-].
    length, slope : Array
        Each segment's length [-], and its angle below the horizontal [rad].
    length_by_near, length_by_far, slope_by_near, slope_by_far : Array
        Their derivatives by ln δ at the segment's first and second node.
    """

    horizontal_offset: Array
    length: Array
    slope: Array
    length_by_near: Array
    length_by_far: Array
    slope_by_near: Array
    slope_by_far: Array


def _surface(mesh: _Mesh, delta: Array) -> _Surface:
    """Return the surface of a film that has the thickness ``delta`` at the nodes."""
    offset_x = delta * np.sin(mesh.normal_angle)
    offset_y = delta * np.cos(mesh.normal_angle)
    dx = mesh.segment_dx + np.diff(offset_x)
    dy = mesh.segment_dy + np.diff(offset_y)
    length_squared = dx * dx + dy * dy
    length = np.sqrt(length_squared)
    return _Surface(
        horizontal_offset=offset_x,
        length=length,
        slope=np.arctan2(-dy, dx),
        length_by_near=-(offset_x[:, :-1] * dx + offset_y[:, :-1] * dy) / length,
        length_by_far=(offset_x[:, 1:] * dx + offset_y[:, 1:] * dy) / length,
        slope_by_near=(offset_y[:, :-1] * dx - offset_x[:, :-1] * dy) / length_squared,
        slope_by_far=(offset_x[:, 1:] * dy - offset_y[:, 1:] * dx) / length_squared,
    )


def _curvature(surface: _Surface) -> tuple[Array, Array, Array, Array]:
    """Return the curvature at each node but the last, and its derivatives by ln δ at the previous, same and next node.

    The curvature is the turning angle over the mean length of the two segments. At the first node, leaving out the
    segment before it is the same as mirroring the one after it.
    """
    both_lengths = surface.length + _before(surface.length)
    curvature = 2 * (surface.slope - _before(surface.slope)) / both_lengths
    by_previous = (-2 * _before(surface.slope_by_near) - curvature * _before(surface.length_by_near)) / both_lengths
    turning_by_same = surface.slope_by_near - _before(surface.slope_by_far)
    lengths_by_same = surface.length_by_near + _before(surface.length_by_far)
    by_same = (2 * turning_by_same - curvature * lengths_by_same) / both_lengths
    by_next = (2 * surface.slope_by_far - curvature * surface.length_by_far) / both_lengths
    return curvature, by_previous, by_same, by_next


def _face_flows(mesh: _Mesh, delta: Array, surface: _Surface) -> tuple[Array, tuple[Array, ...]]:
    """Return the flow from each node j to the next, and its derivatives by ln δ at the nodes j - 1 to j + 2."""
    curvature, by_previous, by_same, by_next = _curvature(surface)
    thickness_squared = delta[:, 1:] * delta[:, :-1]  # a face has the geometric mean of its nodes' thicknesses
    mobility = mesh.problem.tension_number / 3 * thickness_squared * np.sqrt(thickness_squared) / mesh.segment_length
    flow = -mobility * np.diff(curvature, append=-1 / mesh.problem.meniscus_radius)
    derivatives = (
        mobility * by_previous,
        mobility * (by_same - _after(by_previous)) + 1.5 * flow,
        mobility * (by_next - _after(by_same)) + 1.5 * flow,
        -mobility * _after(by_next),
    )
    return flow, derivatives


def _end_condition(mesh: _Mesh, delta: Array, surface: _Surface) -> tuple[Array, Array | float, Array | float]:
    """Return the residual of the condition at the last node, and its derivatives by ln δ at the last two nodes."""
    target = mesh.end_target[:, 0]
    if not mesh.problem.is_hanging:
        return np.log(delta[:, -1] / target), 0.0, 1.0
    # An arc arrives level at the middle of the groove if its distance from there is r sin(slope).
    r = mesh.problem.meniscus_radius[:, 0]
    offset = surface.horizontal_offset[:, -1]
    end_slope = surface.slope[:, -1] - surface.length[:, -1] / (2 * r)
    residual = (target - offset) / r - np.sin(end_slope)
    by_previous = -np.cos(end_slope) * (surface.slope_by_near[:, -1] - surface.length_by_near[:, -1] / (2 * r))
    by_last = -np.cos(end_slope) * (surface.slope_by_far[:, -1] - surface.length_by_far[:, -1] / (2 * r)) - offset / r
    return residual, by_previous, by_last


def _linearise(mesh: _Mesh, delta: Array) -> tuple[Array, Array]:
    """Return each cell's outflow less its inflow and condensation, and the five diagonals of that residual's Jacobian.

    ``bands[2 + k, :, i]`` is the derivative of residual i by ln δ at node i + k.
    """
    surface = _surface(mesh, delta)
    flow, flow_derivatives = _face_flows(mesh, delta, surface)
    on_tip, on_flank, condensation_slope = _conductances(mesh, delta)

    residual = np.zeros_like(delta)
    bands = np.zeros((5, *delta.shape))
    residual[:, :-1] = flow - _before(flow) - (on_tip + on_flank)[:, :-1]
    for k, derivative in enumerate(flow_derivatives):
        bands[k + 1, :, :-1] += derivative
        bands[k, :, :-1] -= _before(derivative)
    bands[2, :, :-1] -= condensation_slope[:, :-1]
    residual[:, -1], bands[1, :, -1], bands[2, :, -1] = _end_condition(mesh, delta, surface)
    return residual, bands


def _solve_bands(bands: Array, right_side: Array) -> Array:
    """Return the solutions of all the pentadiagonal systems, solved as one, since no band reaches between two."""
    from scipy.linalg import solve_banded

    row_scale = np.abs(bands).max(axis=0)
    diagonals = (bands / row_scale).reshape(5, -1)
    packed = np.stack([np.roll(diagonals[2 + k], k) for k in (2, 1, 0, -1, -2)])
    solution: Array = solve_banded((2, 2), packed, (right_side / row_scale).ravel(), check_finite=False)
    return solution.reshape(right_side.shape)


def _steady_thickness(mesh: _Mesh) -> tuple[Array, Mask]:
    """Return the film's steady thickness at each node [-], and which problems converged.

    Newton's method is run in pseudo-time. The time step grows while the film changes gently, and shrinks when it
    changes too fast. A problem leaves the batch once a long step no longer changes it.
    """
    result = mesh.initial_thickness.copy()
    active = np.arange(len(result))
    delta = mesh.initial_thickness
    time_step = 0.01 * delta[:, :1] ** 2  # δ² is the time in which condensation doubles a film
    for _ in range(_MAX_STEPS):
        residual, bands = _linearise(mesh, delta)
        storage = (mesh.cell_on_flat + mesh.cell_on_corner + mesh.cell_on_flank) * delta / time_step
        bands[2, :, :-1] += storage[:, :-1]
        change = _solve_bands(bands, -residual)

        largest_change = np.abs(change).max(axis=1, keepdims=True)
        damping = np.minimum(1, _MAX_CHANGE / np.maximum(largest_change, 1e-300))
        delta = delta * np.exp(change * damping)
        growth_if_damped = np.where(largest_change < 4 * _MAX_CHANGE, 1.0, 0.3)
        time_step = time_step * np.where(largest_change < _MAX_CHANGE, 3.0, growth_if_damped)
        result[active] = delta

        step_is_short = time_step < 100 * delta.max(axis=1, keepdims=True) ** 2
        unconverged = ((largest_change > _TOLERANCE) | step_is_short)[:, 0]
        if not unconverged.all():
            active, delta, time_step = active[unconverged], delta[unconverged], time_step[unconverged]
            mesh = map_arrays(mesh, itemgetter(unconverged))
        if not len(active):
            break
    return result, ~np.isin(np.arange(len(result)), active)


def solve_film_equation(problem: FilmProblem, nodes: int = NODES) -> tuple[Array, Array]:
    """Return the film's conductances on the tip and on the flank, per length of fin and over its conductivity [-].

    Parameters
    ----------
    problem : FilmProblem
        The walls to solve. Its arrays may have any shapes that broadcast together.
    nodes : int, optional
        The number of nodes along each wall.

    Returns
    -------
    tip, flank : Array
        The integral of dx/δ over the flat with its corner, and over the flank [-], in the problem's shape. NaN marks
        a problem that did not converge.
    """
    parameters = {name: value for name, value in vars(problem).items() if name != "is_hanging"}
    shape = np.broadcast(*parameters.values()).shape
    columns: dict[str, Any] = {
        name: np.broadcast_to(value, shape).reshape(-1, 1).astype(float) for name, value in parameters.items()
    }
    stacked = replace(problem, **columns)
    count = len(stacked.flat_length)
    tip = np.empty(count)
    flank = np.empty(count)
    for first in range(0, count, _BLOCK_SIZE):
        block = slice(first, first + _BLOCK_SIZE)
        mesh = _make_mesh(map_arrays(stacked, itemgetter(block)), nodes)
        delta, converged = _steady_thickness(mesh)
        on_tip, on_flank, _ = _conductances(mesh, delta)
        tip[block] = np.where(converged, on_tip.sum(axis=1), np.nan)
        flank[block] = np.where(converged, on_flank.sum(axis=1), np.nan)
    return tip.reshape(shape), flank.reshape(shape)
