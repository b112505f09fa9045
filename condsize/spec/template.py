"""The commented spec that `init` writes."""

from importlib.resources import files

_VALUES = {
    "heat": ("500 kW", "150 TR"),
    "saturation": ("40 degC", "104 F"),
    "pressure": ("9.2 barg", "133 psig"),
    "discharge": ("60 degC", "140 F"),
    "subcooling": ("2 K", "4 F"),
    "inlet": ("30 degC", "85 F"),
    "outlet": ("35 degC", "95 F"),
    "flow": ("24 kg/s", "380 gpm"),
    "velocity": ("2 m/s", "7 ft/s"),
    "fouling": ("4.4e-5 m2K/W", "0.00025 h ft2 F/Btu"),
    "drop": ("70 kPa", "10 psi"),
    "root": ("16.56 mm", "0.652 in"),
    "height": ("1.24 mm", "0.049 in"),
    "density": ("1024 fpm", "26 fpi"),
    "thickness": ("0.33 mm", "0.013 in"),
    "length": ("4 m", "14 ft"),
    "sparse": ("800 fpm", "20 fpi"),
    "dense": ("1800 fpm", "45 fpi"),
}


def template_text(units: str) -> str:
    text = files("condsize").joinpath("data/template.toml").read_text(encoding="utf-8")
    return text.format(**{name: pair[units == "us"] for name, pair in _VALUES.items()})
