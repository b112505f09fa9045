"""The manual's generated parts, and the direction of imports."""

import ast
import re
from graphlib import TopologicalSorter

import pytest
import update_docs
from helpers import ROOT

LAYERS = [
    *("fields", "geometry", "properties", "correlations", "spec", "case", "streams", "equipment", "solver", "results"),
    *("studies", "report", "api", "cli"),
]
PACKAGE = ROOT / "condsize"


def test_generated_pages_are_current():
    stale = [path.name for path, text in update_docs.pages().items() if path.read_text(encoding="utf-8") != text]
    assert not stale, "run `make docs`"


def _prose(page):
    return re.sub(r"(?ms)^```.*?^```", "", page.read_text(encoding="utf-8"))


def _anchors(page):
    """As GitHub makes them from the headings."""
    headings = re.findall(r"(?m)^#+ (.+)", _prose(page))
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize(
    "page", [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))], ids=lambda p: p.relative_to(ROOT).as_posix()
)
def test_links_lead_somewhere(page):
    for link in re.findall(r'(?:\]\(|src=")([^)":]+)[)"]', _prose(page)):
        name, _, anchor = link.partition("#")
        target = page.parent / name if name else page
        assert target.exists(), link
        assert not anchor or anchor in _anchors(target), link


def _codes_in_the_source():
    """Each text that is passed as a function's `code`, assigned to `code`, or leads a tuple added to `warnings`."""
    nodes = [
        node
        for path in (ROOT / "condsize").rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
    ]
    places = {("Notice", 0)}
    for node in nodes:
        if isinstance(node, ast.FunctionDef):
            names = [argument.arg for argument in node.args.args if argument.arg != "self"]
            places |= {(node.name, names.index("code"))} if "code" in names else set()

    def texts(node):
        if isinstance(node, ast.IfExp):
            return texts(node.body) + texts(node.orelse)
        return [node.value] if isinstance(node, ast.Constant) and isinstance(node.value, str) else []

    given = []
    for node in nodes:
        if isinstance(node, ast.Assign) and ast.unparse(node.targets[0]) == "code":
            given.append(node.value)
        elif isinstance(node, ast.Call):
            name = getattr(node.func, "id", None) or getattr(node.func, "attr", None)
            given += [argument for place, argument in enumerate(node.args) if (name, place) in places]
            given += [keyword.value for keyword in node.keywords if keyword.arg == "code"]
            if name == "append" and ast.unparse(node.func).endswith("warnings.append"):
                given += [argument.elts[0] for argument in node.args if isinstance(argument, ast.Tuple)]
    return {text for node in given for text in texts(node)}


def test_every_warning_and_status_is_in_the_manual():
    found = _codes_in_the_source()
    assert {"undersized", "bad-bore", "max-shell-diameter", "shell-model-range", "mixing-rule"} <= found
    manual = "".join(page.read_text(encoding="utf-8") for page in (ROOT / "docs").rglob("*.md"))
    assert not sorted(code for code in found if f"`{code}`" not in manual)


def _imports():
    """For each module, the modules that it imports anywhere: in a function or for a type checker too."""
    paths = {
        ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
        for path in PACKAGE.rglob("*.py")
    }
    found = {module: set() for module in paths}
    for module, path in paths.items():
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                found[module] |= {alias.name for alias in node.names}
            elif isinstance(node, ast.ImportFrom):
                inner = (f"{node.module}.{alias.name}" for alias in node.names)
                found[module] |= {name if name in paths else node.module for name in inner}
    return found


def test_imports_point_one_way():
    """A module outside the layers, such as `arrays`, imports none of them."""
    for module, names in _imports().items():
        layer = module.removeprefix("condsize").lstrip(".").partition(".")[0]
        for top, *rest in (name.split(".") for name in names):
            assert top not in ("CoolProp", "thermo") or module.startswith("condsize.properties.build"), module
            if top == "condsize" and rest and rest[0] in LAYERS and layer not in ("", "__main__"):
                assert layer in LAYERS, module
                assert LAYERS.index(rest[0]) <= LAYERS.index(layer), module


def test_imports_make_no_cycle():
    graph = _imports()
    assert set(graph) <= set(TopologicalSorter(graph).static_order())  # which raises, and names the cycle
