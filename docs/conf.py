"""Sphinx settings for the manual's site, which ``make site`` builds."""

import pkgutil
import shutil
from importlib import import_module
from pathlib import Path

import condsize

project = "condsize"
release = condsize.__version__

extensions = [
    "myst_parser",
    "numpydoc",
    "sphinx.ext.autodoc",
    "sphinx.ext.mathjax",
    "sphinx.ext.viewcode",
    "sphinx-mathjax-offline",  # The site carries its own MathJax, so equations are typeset with no network.
]

myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 4

add_module_names = False
autodoc_member_order = "bysource"
autodoc_typehints = "none"  # The docstrings give each type, with its unit.
numpydoc_show_class_members = False
numpydoc_class_members_toctree = False
numpydoc_attributes_as_param_list = True

html_theme = "furo"
html_title = f"condsize {release}"
html_show_copyright = False
html_copy_source = False

GENERATED_PAGES = Path(__file__).parent / "api" / "generated"
DOCUMENTED_PACKAGES = ("correlations", "streams", "equipment", "solver")


def write_module_page(name: str) -> None:
    """Write the page that shows a module's docstrings, and those of all the modules inside it."""
    title = name.removeprefix("condsize.")
    lines = [title, "=" * len(title), "", f".. automodule:: {name}", "   :members:", ""]
    folders = getattr(import_module(name), "__path__", [])
    children = [child.name for child in pkgutil.iter_modules(folders, prefix=f"{name}.")]
    if children:
        lines += [".. toctree::", "   :maxdepth: 1", "", *(f"   {child}" for child in children), ""]
    (GENERATED_PAGES / f"{name}.rst").write_text("\n".join(lines), encoding="utf-8")
    for child in children:
        write_module_page(child)


shutil.rmtree(GENERATED_PAGES, ignore_errors=True)
GENERATED_PAGES.mkdir()
for package in DOCUMENTED_PACKAGES:
    write_module_page(f"condsize.{package}")
