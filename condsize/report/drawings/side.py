"""The unit seen from its side: heads, baffles and nozzles."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from condsize.geometry.standards import tema_type
from condsize.report.drawings import svg
from condsize.report.drawings.shape import Shape
from condsize.report.drawings.stations import Stations

WIDTH = 460
_MIDDLE = 108.0  # of the drawing, above its key
_KEY = 246.0
_METAL, _CHANNEL, _TUBE = "#8a949e", "#e3eef7", "#7fa6c9"
_VAPOUR, _COOLANT = "#a8501c", "#1f5c99"
_SHORT, _LONG = 22.0, 36.0  # a head's cylinder


@dataclass(frozen=True)
class _Frame:
    """Places a point given as `u` along the tubes from the front tubesheet, and `v` across, up when lying down."""

    length: float
    radius: float
    vertical: bool
    front_on_top: bool
    stations: Stations

    def __call__(self, u: float, v: float) -> svg.Point:
        u -= self.length / 2
        if not self.vertical:
            return WIDTH / 2 + u - 14, _MIDDLE - v
        return 130 - v, svg.HEIGHT / 2 + (u if self.front_on_top else -u)

    def box(self, u0: float, u1: float, v0: float, v1: float, **style: object) -> str:
        return svg.polygon(self(u0, v0), self(u1, v0), self(u1, v1), self(u0, v1), **style)

    def arc(self, u: float, depth: float, radius: float) -> list[svg.Point]:
        return [self(u + depth * np.sin(angle), radius * np.cos(angle)) for angle in np.linspace(0, np.pi, 17)]

    def dished(self, u0: float, u1: float, radius: float, fill: str) -> str:
        dish = self.arc(u1, np.sign(u1 - u0) * min(radius / 2, 16), radius)
        return svg.polygon(self(u0, radius), *dish, self(u0, -radius), fill=fill, stroke_width=1.3)

    def flange(self, u: float, radius: float, fill: str = _METAL) -> str:
        return self.box(u - 2, u + 2, -radius, radius, fill=fill, stroke_width=0.8)


@dataclass(frozen=True)
class _Nozzle:
    name: str
    bore: float | None
    places: tuple[float, ...]  # u
    side: int  # the sign of v
    on_shell: bool

    @property
    def colour(self) -> str:
        return _COOLANT if self.name.startswith("Coolant") else _VAPOUR


def side_view(shape: Shape, show: svg.Show) -> str:
    """A schematic whose proportions are true unless it says otherwise. `show(value, kind)` writes a quantity."""
    longest, widest = (190.0, 84.0) if shape.vertical else (290.0, 104.0)
    slenderness = shape.tube_length / shape.shell_diameter
    diameter = float(np.clip(longest / slenderness, 40, widest))
    length = float(np.clip(diameter * slenderness, 110, longest))
    front_on_top = shape.vapour_in_tubes or shape.head != "fixed" or shape.passes % 2 == 0
    # The vapour enters where the coolant leaves, as the solver takes it.
    in_front = not shape.vapour_in_tubes and (shape.passes % 2 == 0 or (shape.vertical and front_on_top))
    frame = _Frame(length, diameter / 2, shape.vertical, front_on_top, Stations(shape, length, diameter / 2, in_front))
    nozzles = _nozzles(shape, frame)

    parts = [_nozzle(frame, nozzle, tag) for tag, nozzle in zip("ABCDE", nozzles, strict=False)]
    parts += _body(shape, frame) + _internals(shape, frame) + _dimensions(shape, frame, show)
    notes = _notes(shape, show) + ["Not to scale"] * (abs(length / diameter / slenderness - 1) > 0.02)
    key = (262.0, 90.0) if shape.vertical else (8.0, _KEY)
    for place, (tag, nozzle) in enumerate(zip("ABCDE", nozzles, strict=False)):
        y, bore = key[1] + place * svg.LINE, f", {show(nozzle.bore, 'size')} bore" if nozzle.bore else ""
        parts.append(svg.text(key[0], y, tag, font_weight="bold", fill=nozzle.colour))
        parts.append(svg.text(key[0] + 13, y, nozzle.name + bore))
    x, y = (key[0], key[1] + (len(nozzles) + 1) * svg.LINE) if shape.vertical else (228.0, _KEY)
    parts += [svg.text(x, y + place * svg.LINE, note) for place, note in enumerate(notes)]
    return svg.document(WIDTH, max(svg.HEIGHT, y + len(notes) * svg.LINE - 4), f"Side view: {notes[0]}", parts)


def _nozzles(shape: Shape, frame: _Frame) -> list[_Nozzle]:
    """In the order of their names."""
    length, front = frame.length, -_SHORT / 2 - 2
    inlets, outlets = tuple(frame.stations.inlets), tuple(frame.stations.outlets)
    names = ["Vapour in", "Condensate out", "Coolant in", "Coolant out"]
    shell, tubes = (names[2:], names[:2]) if shape.vapour_in_tubes else (names[:2], names[2:])
    up = -1 if shape.vapour_in_tubes else 1  # vapour enters from above, and coolant from below
    last = front if shape.passes % 2 == 0 else length + (_SHORT / 2 + 2 if shape.head == "fixed" else 22)
    nozzles = [
        _Nozzle(shell[0], shape.inlet_nozzle, inlets, up, True),
        _Nozzle(shell[1], shape.outlet_nozzle, outlets, -up, True),
        _Nozzle(tubes[0], shape.tube_nozzle, (front,), -up, False),
        _Nozzle(tubes[1], shape.tube_outlet_nozzle or shape.tube_nozzle, (last,), up, False),
    ]
    nozzles.sort(key=lambda nozzle: names.index(nozzle.name))
    if shape.vent_nozzle and not shape.vapour_in_tubes:
        where = tuple(frame.stations.vents), -1 if shape.shell_type == "X" else 1
        nozzles.append(_Nozzle("Vent", shape.vent_nozzle, *where, True))
    return nozzles


def _half_width(frame: _Frame, bore: float | None, on_shell: bool) -> float:
    half = frame.stations.half_width(bore)
    return half if on_shell else min(half, _SHORT / 2 - 4)


def _nozzle(frame: _Frame, nozzle: _Nozzle, tag: str) -> str:
    half, side, parts = _half_width(frame, nozzle.bore, nozzle.on_shell), nozzle.side, []
    face = frame.radius + 13
    for u in nozzle.places:
        parts.append(frame.box(u - half, u + half, 0, side * face, stroke_width=1.3, data_part="nozzle"))
        parts.append(frame.box(u - half - 2, u + half + 2, side * face, side * (face + 2), fill=_METAL))
        ends = frame(u, side * (face + 5)), frame(u, side * (face + 18))
        tail, tip = ends[::-1] if nozzle.name.endswith(" in") else ends
        parts.append(svg.arrow(tail, tip, nozzle.colour, 6))
        parts.append(svg.text(*frame(u, side * (face + 26)), tag, "middle", font_weight="bold", fill=nozzle.colour))
    return "".join(parts)


def _bundle(shape: Shape, frame: _Frame) -> float:
    """From the axis to the outermost tube that is drawn."""
    usual = 0.68 if shape.head == "pull-through" else 0.76
    return frame.radius * min(usual, 0.92 * (1 - 2 * (shape.empty_windows or 0)))


def _body(shape: Shape, frame: _Frame) -> list[str]:
    length, radius, floating = frame.length, frame.radius, shape.head in ("split-ring", "pull-through")
    bundle, wall = _bundle(shape, frame), {"stroke_width": 1.3}
    if floating:  # a channel with a flat cover; a shell cover that is wider only for a split ring
        parts = [
            frame.box(-_SHORT - 4, 0, -radius, radius, fill=_CHANNEL, **wall),
            frame.flange(-_SHORT - 4, radius + 4),
        ]
        wider = 5 if shape.head == "split-ring" else 0
        parts += [frame.dished(length - 4, length + _LONG - 6, radius + wider, "#fff")]
        parts += [frame.box(0, length - 4, -radius, radius, stroke="none")]
        parts += [svg.line(frame(0, v), frame(length - 4, v), **wall) for v in (-radius, radius)]
        parts += [frame.box(length - 6, length - 2, v * radius, v * (radius + wider + 4), fill=_METAL) for v in (-1, 1)]
        parts += [frame.dished(length, length + 4, bundle + 2, _CHANNEL), frame.flange(length, bundle + 4)]
    else:
        parts = [frame.dished(0, -_SHORT, radius, _CHANNEL)]
        if shape.head == "u-tube":
            parts.append(frame.dished(0, length + _SHORT, radius, "#fff"))
        else:
            parts += [frame.dished(length, length + _SHORT, radius, _CHANNEL)]
            parts += [frame.box(0, length, -radius, radius, **wall)]
    for v in np.linspace(0.2, 1, 3) * bundle:
        if shape.head == "u-tube":
            bend = frame.arc(length, v * min(1, 30 / bundle), v)
            parts.append(svg.line(frame(0, v), *bend, frame(0, -v), stroke=_TUBE))
        else:
            parts += [svg.line(frame(0, side * v), frame(length - 2, side * v), stroke=_TUBE) for side in (-1, 1)]
    if shape.passes > 1:
        parts.append(svg.line(frame(0, 0), frame(-_SHORT - (2 if floating else min(radius / 2, 16)), 0), **wall))
    parts += [frame.flange(u, radius + 4) for u in ((0.0, length) if shape.head == "fixed" else (0.0,))]
    return parts


def _internals(shape: Shape, frame: _Frame) -> list[str]:
    """The first baffle after the inlet hangs from the inlet's side. Supports stop short of the impingement plate."""
    stations, radius, up = frame.stations, frame.radius, -1 if shape.vapour_in_tubes else 1

    def plate(u: float, low: float, high: float, width: float, kind: str) -> str:
        return svg.line(frame(u, low * radius), frame(u, high * radius), stroke_width=width, data_part=kind)

    half, reach = stations.plate_half_width, _bundle(shape, frame) / radius + 0.03
    parts = [
        svg.line(frame(u - half, 0.86 * radius), frame(u + half, 0.86 * radius), stroke_width=2, data_part="plate")
        for u in (stations.inlets if shape.has_plate else ())
    ]
    parts += [plate(u, -reach, reach, 0.7, "support") for u in stations.supports]
    edges = shape.baffle_edges
    pieces: list[list[tuple[float, float]]] = [[(up, -up * edges[0])], [(-up, up * edges[0])]]
    if shape.baffle_type == "double":
        pieces = [[(1, edges[0]), (-1, -edges[0])], [(-edges[1], edges[1])]]
    for path in stations.baffles:
        width = 1.3 if len(path) < 2 or abs(path[1] - path[0]) > 6 else 0.7
        parts += [plate(u, *piece, width, "baffle") for n, u in enumerate(path) for piece in pieces[n % 2]]
    return parts


def _dimensions(shape: Shape, frame: _Frame, show: svg.Show) -> list[str]:
    def measure(a: svg.Point, b: svg.Point) -> str:
        middle = (a[0] + b[0]) / 2, (a[1] + b[1]) / 2
        return svg.arrow(middle, a, svg.GREY) + svg.arrow(middle, b, svg.GREY)

    def label(point: svg.Point, words: str, turned: bool) -> str:
        turn = {"transform": f"rotate(-90 {point[0]:.1f} {point[1]:.1f})"} if turned else {}
        return svg.text(*point, words, "middle", **turn)

    length, radius, thin = frame.length, frame.radius, {"stroke": svg.GREY, "stroke_width": 0.4}
    below, beyond = -radius - 52, length + _LONG + (16 if frame.vertical else 24)
    beyond -= 8 * (shape.head in ("fixed", "u-tube"))
    tubes = f"{'Straight legs' if shape.head == 'u-tube' else 'Cooled length'} {show(shape.tube_length, 'length')}"
    bore = f"{show(shape.shell_diameter, 'size')} bore"
    return [
        *(svg.line(frame(u, -radius - 7), frame(u, below - 3), **thin) for u in (0, length)),
        measure(frame(0, below), frame(length, below)),
        label(frame(length / 2, below - 9), tubes, frame.vertical),
        *(svg.line(frame(beyond - 12, v), frame(beyond + 3, v), **thin) for v in (-radius, radius)),
        measure(frame(beyond, -radius), frame(beyond, radius)),
        label(frame(beyond, -radius - 42) if frame.vertical else frame(beyond + 10, 0), bore, not frame.vertical),
    ]


def _notes(shape: Shape, show: svg.Show) -> list[str]:
    lying = "vertical" if shape.vertical else "horizontal"
    notes = [f"TEMA {tema_type(shape.shell_type, shape.head)}, {lying}, {svg.counted(shape.passes, 'tube pass')}"]
    notes += [f"{shape.inlets} vapour inlets"] * (shape.inlets > 1)
    notes += ["The type is assumed"] * (not shape.described)
    if shape.baffle_count and shape.baffle_spacing:
        plates = svg.counted(shape.baffle_count, "baffle" if shape.has_windows else "support")
        cut = f", {show(shape.baffle_cut, 'fraction')} cut" if shape.has_windows else ""
        notes.append(f"{plates} at {show(shape.baffle_spacing, 'size')}{cut}")
    if shape.has_windows and shape.baffle_type != "single":
        notes.append("Double segmental" if shape.baffle_type == "double" else "No tubes in the windows")
    if shape.has_windows and shape.inlet_spacing and shape.outlet_spacing:
        notes.append(f"End spaces: in {show(shape.inlet_spacing, 'size')}, out {show(shape.outlet_spacing, 'size')}")
    if (shells := shape.in_series * shape.in_parallel) > 1:
        ways = {"in series": shape.in_series, "in parallel": shape.in_parallel}
        used = {way: number for way, number in ways.items() if number > 1}
        how = " × ".join(f"{number} {way}" for way, number in used.items())
        notes.append(f"One of {shells} shells {next(iter(used))}" if len(used) == 1 else f"One of {shells}: {how}")
    return notes
