"""All benchmarks, side by side in one run: make bench.

For some of them: python benchmarks/run.py [calls] [searches] [commands] [select] [logs] [accuracy]
Needs the `bench` extra, and Linux for the memory figure.
"""

from __future__ import annotations

import compileall
import os
import platform
import statistics
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from unittest.mock import patch

import numpy as np
from in_process import in_process
from random_tubes import random_tubes
from searches import searches
from selection import selection

from condsize.correlations.fins.honda_nozu import EXACT, honda_nozu

HERE = Path(__file__).parent
CONDSIZE = str(Path(sys.executable).with_name("condsize"))


def resident(pid: int) -> int:
    """Bytes in memory of a process and all its children; pages that they share count more than once."""
    try:
        pages = int(Path(f"/proc/{pid}/statm").read_text("ascii").split()[1])
        children = [
            int(c) for path in Path(f"/proc/{pid}/task").glob("*/children") for c in path.read_text("ascii").split()
        ]
    except OSError:
        return 0
    return pages * os.sysconf("SC_PAGE_SIZE") + sum(map(resident, children))


def timed(*command: str, repeats: int = 1) -> tuple[float, float]:
    """Median seconds and peak megabytes of a whole command."""
    seconds, peak = [], 0
    for _ in range(repeats):
        start = time.perf_counter()
        process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
        while process.poll() is None:
            peak = max(peak, resident(process.pid))
            time.sleep(0.01)
        seconds.append(time.perf_counter() - start)
        if process.returncode:
            raise SystemExit(f"{command} failed")
    return statistics.median(seconds), peak / 1e6


def commands() -> None:
    compileall.compile_dir(HERE.parent / "condsize", quiet=1)  # as an installed package is
    design = (CONDSIZE, "design", str(HERE.parent / "examples" / "chiller.toml"))
    with tempfile.TemporaryDirectory() as folder, patch.dict(os.environ, CONDSIZE_CACHE=folder):
        first, repeated = timed(*design)[0], timed(*design, repeats=7)[0]
        coolprop = timed(sys.executable, "-c", "import CoolProp", repeats=3)[0]
        sweep = (CONDSIZE, "sweep", str(HERE / "sweep.toml"), "--out", f"{folder}/out.csv")
        small, small_memory = timed(*sweep, repeats=3)
        one_core = timed(*sweep, "--workers", "1")[0]
        large, large_memory = timed(
            *sweep, "--set", 'sweep.tube.fin_density={from="800 fpm", to="1800 fpm", steps=1000}'
        )
    print(f"design, first run (builds its tables)   {first:.2f} s")
    print(
        f"design, repeated                        {repeated:.2f} s = {repeated / coolprop:.2f} of import "
        f"CoolProp ({coolprop:.2f} s)"
    )
    for name, seconds in (("all cores", small), ("one core", one_core)):
        print(f"sweep of 200 000, {name:9}             {seconds:.2f} s = {seconds * 5:.1f} µs a point")
    print(f"sweep of 2 000 000                      {large:.1f} s = {large / small:.1f} times as long")
    print(f"peak memory, all processes              {small_memory:.0f} MB and {large_memory:.0f} MB")


def logs() -> None:
    sys.path.insert(0, str(HERE.parent / "tests"))
    from made_up_logs import CLEANLINESS, Noise, as_read, true_log, write

    spec, found = str(HERE.parent / "examples" / "plant-fouling.toml"), []
    with tempfile.TemporaryDirectory() as folder:
        for rows in (8760, 87600):
            log = write(as_read(true_log(rows, truth={CLEANLINESS: 0.7}, gas=30e3), Noise()), Path(folder) / "log.csv")
            found.append(timed(CONDSIZE, "calibrate", spec, str(log), repeats=3))
    coolprop = timed(sys.executable, "-c", "import CoolProp", repeats=3)[0]
    (year, _), (decade, memory) = found
    print(f"calibrate, 8760 rows                    {year:.2f} s = {year / coolprop:.2f} of import CoolProp")
    print(
        f"calibrate, 87 600 rows                  {decade:.1f} s = {decade / year:.1f} times as long, {memory:.0f} MB"
    )


def deviations(batch: tuple) -> np.ndarray:
    return honda_nozu(*batch) / honda_nozu(*batch, EXACT) - 1


def accuracy() -> None:
    with ProcessPoolExecutor() as pool:
        error = np.abs(np.concatenate(list(pool.map(deviations, random_tubes(100)))))
    median, high, largest = 100 * np.percentile(error, [50, 99, 100])
    print(f"fast against full Honda-Nozu, {len(error)} tubes: {100 * np.mean(error <= 0.03):.1f} % within 3 %;")
    print(f"  median {median:.2f} %, 99th percentile {high:.2f} %, largest {largest:.2f} %")


if __name__ == "__main__":
    print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}, numpy {np.__version__}")
    parts = {"calls": in_process, "searches": searches, "commands": commands, "select": selection}
    parts |= {"logs": logs, "accuracy": accuracy}
    for name in sys.argv[1:] or parts:
        parts[name]()
