"""How often the true cleanliness and gas of made-up logs lie within two standard errors of `calibrate`'s."""

import sys
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from made_up_logs import Noise, misses

NOISES = {
    "every instrument": Noise(),
    "the gauge alone": Noise(0, 0.003, 0),
    "the thermometers alone": Noise(0.05, 0, 0),
    "a gauge that wanders": Noise(gauge=0.003, memory=0.8),
}


def main():
    with ProcessPoolExecutor() as pool:
        for name, noise in NOISES.items():
            for rows, plants in ((27, 200), (300, 100), (2000, 40)):
                found = np.array(list(pool.map(partial(misses, rows=rows, noise=noise), range(plants))))
                within, mean = (np.abs(found) <= 2).mean(axis=0), found.mean(axis=0)
                print(
                    f"{name:24}{plants:4} of {rows:5} rows: cleanliness {within[0]:.1%}, gas {within[1]:.1%}; "
                    f"mean miss {mean[0]:+.2f} and {mean[1]:+.2f} standard errors",
                    flush=True,
                )


if __name__ == "__main__":
    main()
