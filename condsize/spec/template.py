"""This module fills in the commented spec that ``condsize init`` writes."""

from importlib.resources import files

# The value of each field of data/template.toml, in each system of units.
_VALUES = {
    "heat": {"si": "500 kW", "us": "150 TR"},
    "saturation": {"si": "40 degC", "us": "104 F"},
    "pressure": {"si": "9.2 barg", "us": "133 psig"},
    "discharge": {"si": "60 degC", "us": "140 F"},
    "subcooling": {"si": "2 K", "us": "4 F"},
    "inlet": {"si": "30 degC", "us": "85 F"},
    "outlet": {"si": "35 degC", "us": "95 F"},
    "flow": {"si": "24 kg/s", "us": "380 gpm"},
    "velocity": {"si": "2 m/s", "us": "7 ft/s"},
    "fouling": {"si": "4.4e-5 m2K/W", "us": "0.00025 h ft2 F/Btu"},
    "drop": {"si": "70 kPa", "us": "10 psi"},
    "root": {"si": "16.56 mm", "us": "0.652 in"},
    "height": {"si": "1.24 mm", "us": "0.049 in"},
    "density": {"si": "1024 fpm", "us": "26 fpi"},
    "thickness": {"si": "0.33 mm", "us": "0.013 in"},
    "length": {"si": "4 m", "us": "14 ft"},
    "sparse": {"si": "800 fpm", "us": "20 fpi"},
    "dense": {"si": "1800 fpm", "us": "45 fpi"},
}


def template_text(units: str) -> str:
    """Return the text of the template, with its values in "si" or "us" units."""
    system = "us" if units == "us" else "si"
    template = files("condsize").joinpath("data/template.toml").read_text(encoding="utf-8")
    return template.format(**{field: values[system] for field, values in _VALUES.items()})
