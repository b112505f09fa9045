"""Shared by the tests."""

import contextlib
import io
import json
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import pytest

import condsize
from condsize.cli import run
from condsize.geometry.catalog import catalog
from condsize.geometry.tube import Tube

ROOT = Path(__file__).parents[1]
EXAMPLES = ROOT / "examples"
CHILLER, STEAM, US_CHILLER = (EXAMPLES / f"{name}.toml" for name in ("chiller", "steam-condenser", "us-chiller"))
COMMAND = [sys.executable, "-m", "condsize"]
# The warnings of a rating that rule a unit out.
FAULTS = {
    "undersized",
    "max-pressure-drop",
    "max-fluid-pressure-drop",
    "max-length",
    "max-shell-diameter",
    "velocity-low",
    "velocity-high",
    "velocity-above-target",
    "vibration",
    "long-span",
    "close-baffles",
    "nozzle-on-baffle",
    "nozzle-momentum",
    "low-correction-factor",
}


@dataclass
class Ran:
    code: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out, parse_constant=lambda name: pytest.fail(f"{name} in JSON"))


def cli(*arguments):
    """The command line, in this process."""
    out, err = io.StringIO(), io.StringIO()
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(err):
        code = run([str(argument) for argument in arguments])
    return Ran(code, out.getvalue(), err.getvalue())


def process(*arguments, **options):
    """The command line, in a process of its own."""
    done = subprocess.run(
        [*COMMAND, *map(str, arguments)], capture_output=True, encoding="utf-8", check=False, **options
    )
    return Ran(done.returncode, done.stdout, done.stderr)


def codes(result):
    return {warning["code"] for warning in result["warnings"]}


def refusal(spec, overrides=None, command=condsize.design, error=condsize.InputError):
    with pytest.raises(error) as caught:
        command(spec, overrides)
    return str(caught.value)


def as_built(result):
    """Overrides that fix a design's tubes and coolant flow."""
    return {
        "bundle.tubes": result.tube_count,
        "bundle.passes": result.passes,
        "bundle.length": result.tube_length_m,
        "coolant.flow": result.coolant_flow_kg_s,
    }


def thesis_tube(name, conductivity=390.0):
    """With a bore 3 mm under the root, as the check values have it."""
    s = catalog()[f"kumar-{name}"].sizes
    fins = (s["fin_height"], s["fin_pitch"], s["fin_tip_thickness"], s["fin_base_thickness"])
    return Tube.with_fins(s["root_diameter"], s["root_diameter"] - 0.003, *fins, conductivity=conductivity)
