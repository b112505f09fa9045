"""Tests keep their property tables in a folder of their own, shared by the xdist workers.

The folder is thrown away after the run, unless CONDSIZE_TEST_CACHE names one to keep, as `make quick` does.
"""

import os
import shutil
import tempfile
from pathlib import Path

from hypothesis import HealthCheck, settings
from hypothesis.internal.conjecture import providers

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=40, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")

# Hypothesis also draws the constants that it finds in whichever of our modules are imported. The examples would then
# change with any edit of the source, and with the tests that ran before. It has no public setting to prevent that.
if hasattr(providers, "_get_local_constants"):
    providers._get_local_constants = lambda: providers._local_constants


def pytest_configure(config):
    is_worker = hasattr(config, "workerinput")
    if is_worker:
        return
    if kept_folder := os.environ.get("CONDSIZE_TEST_CACHE"):
        folder = str(Path(kept_folder).resolve())
    else:
        folder = tempfile.mkdtemp(prefix="condsize-tests-")
        config.add_cleanup(lambda: shutil.rmtree(folder, ignore_errors=True))
    os.environ.update(CONDSIZE_CACHE=folder, OPENBLAS_NUM_THREADS="1", COLUMNS="80")
    os.environ.pop("FORCE_COLOR", None)
