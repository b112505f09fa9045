"""Make the guide's pictures in docs/images, as `--plot` draws them. Needs the plot extra."""

from __future__ import annotations

import contextlib
import io
import tempfile
from pathlib import Path

from PIL import Image

from condsize.cli import run

IMAGES = Path(__file__).parents[1] / "docs" / "images"
WIDTH = 1000  # pixels
PICTURES = {  # the example, if it is not the spec that `init` writes; the command and its options
    "first-hour": (None, "design"),
    "part-load": ("chiller-part-load", "sweep --cases chiller-part-load.csv --units us"),
    "process-overhead": ("debutaniser", "design"),
    "vent-condenser": ("vent-condenser", "design"),
    "optimising-fins": ("chiller", "optimize"),
    "plant-fouling": ("plant-fouling", "sweep --cases plant-log.csv --units us"),
    "calibration": ("plant-calibration", "calibrate plant-historian.csv --units us"),
    "test-rig": ("rig-r134a", "wilson wilson-runs.csv"),
}


def draw(name: str, example: str | None, command: str) -> None:
    verb, *options = command.split()
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder), contextlib.redirect_stdout(io.StringIO()):
        like = ["--like", example] if example else []
        if run(["init", "my.toml", *like]) or run([verb, "my.toml", *options, "--plot", "plot.png"]):
            raise SystemExit(f"{name}: the command failed.")
        with Image.open("plot.png") as image:
            image.thumbnail((WIDTH, 2 * WIDTH))
            image.convert("RGB").quantize(64, Image.Quantize.FASTOCTREE).save(IMAGES / f"{name}.png", optimize=True)


if __name__ == "__main__":
    for picture, recipe in PICTURES.items():
        draw(picture, *recipe)
