"""The project's promises about itself: its docs, its layers and its dependencies."""

import ast
import doctest
import re
import subprocess
import sys
import tomllib
from functools import cache
from graphlib import TopologicalSorter
from importlib.metadata import packages_distributions
from pathlib import Path

import pandas as pd
import pytest
import yaml
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

import helpers
from helpers import stable
from helpers.cli import main
from helpers.locations import PACKAGE, VERSION, notebook_names
from helpers.paper import results
from helpers.paper.record import find_record

ROOT = PACKAGE.parent
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
# A part may import those of earlier rows only.
LAYERS = [
    ["errors", "locations", "text", "terminal"],
    ["models", "storage"],
    ["plotting"],
    ["cases", "compartments"],
    ["classroom"],
    ["paper"],
    ["peak", "france", "wuhan"],
    ["trend"],  # it tests the France method
    ["brief"],
    ["notebook", "stable", "symbolic"],
    ["running"],
    ["publishing"],
    ["commands"],
    ["cli"],
]
SUBJECTS = "peak", "france", "wuhan", "trend"


MODULES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for path in PACKAGE.rglob("*.py")
}


@cache
def imports(module):
    """All that it names: also within a function, for types alone, or in a string."""
    found = set()
    for node in ast.walk(ast.parse(MODULES[module].read_text("utf-8"))):
        if isinstance(node, ast.Import):
            found |= {name.name for name in node.names}
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, module
            members = {f"{node.module}.{name.name}" for name in node.names}
            found |= {member if member in MODULES else node.module for member in members}
        elif isinstance(node, ast.Constant) and isinstance(node.value, str):
            named = re.findall(r"(?:^|import |from )(helpers(?:\.\w+)+)(?=$| import)", node.value)
            found |= MODULES.keys() & named
    return found - {module}


def own_imports(module):
    return imports(module) & MODULES.keys()


def follow(page, epipapers):
    """Save the files that a page shows, and run its commands."""
    text = (ROOT / "docs" / page).read_text("utf-8")
    for name, content in re.findall(r"^`(\S+)`:\n\n```\w+\n(.*?)```", text, re.M | re.S):
        Path(name).write_text(content, "utf-8")
    (command,) = re.findall(r"```sh\nepipapers (.*)\n```", text)
    status, error = epipapers(command)
    assert (status, "warning" in error) == (0, False)


def test_the_documented_rerun(folder, epipapers):
    follow("reruns.md", epipapers)
    assert results.load(Path("town"))["values"]["r0"] == 3


def test_the_documented_case_file(folder, epipapers):
    follow("case-files.md", epipapers)
    values = results.load(Path("town_brief"))["values"]
    assert (values["place_name"], values["direction"]) == ("town", "likely rising")


def test_the_documented_sweep(folder, epipapers):
    follow("sweeps.md", epipapers)
    rows = pd.read_csv("periods/summary.csv")
    assert rows.r0.tolist() == pytest.approx((1 + 0.225 / 0.2) * (1 + 0.225 / rows.removal_rate))
    assert len(rows) == 3


def test_the_documented_python():
    outcome = doctest.testfile(
        str(ROOT / "docs/python.md"), module_relative=False, encoding="utf-8"
    )
    assert outcome.attempted > outcome.failed == 0


def test_every_export_and_parameter_is_documented():
    parameters = {name for paper in notebook_names() for name in find_record(paper).parameters}
    for page, names in ("python.md", helpers.__all__), ("reruns.md", parameters):
        text = (ROOT / "docs" / page).read_text("utf-8")
        assert [name for name in names if f"`{name}" not in text] == []


def test_the_version_is_the_same_everywhere(capsys):
    cited = yaml.safe_load((ROOT / "CITATION.cff").read_text("utf-8"))["version"]
    with pytest.raises(SystemExit):
        main(["--version"])
    assert {PROJECT["version"], cited, capsys.readouterr().out.split()[1]} == {VERSION}


def test_imports_run_one_way():
    height = {part: row for row, layer in enumerate(LAYERS) for part in layer}
    assert {path.stem for path in PACKAGE.glob("[!_]*")} == height.keys()
    for module in MODULES.keys() - {"helpers", "helpers.__main__"}:
        part = module.split(".")[1]
        for used in own_imports(module):
            other = used.split(".")[1]
            assert other == part or height[other] < height[part], (module, used)


def test_there_is_no_import_cycle():
    TopologicalSorter({module: own_imports(module) for module in MODULES}).prepare()


def test_no_module_is_imported_by_a_computed_name():
    """A record's `check` is the one hook, and the shipped ones name their own subjects."""
    dynamic = re.compile(r"\b(import_module|resolve_name)\([^{]")
    assert [m for m, path in MODULES.items() if dynamic.search(path.read_text("utf-8"))] == [
        "helpers.paper.inputs"
    ]
    checks = {find_record(name).check.split(".")[1] for name in notebook_names()}
    assert checks == {*SUBJECTS, "brief"}


def test_helpers_compute_and_notebooks_speak():
    for module, path in MODULES.items():
        if set(module.split(".")[1:2]) & set(SUBJECTS):
            assert not re.search(
                r"(?m)\b(Paper|say)\b[(\n,]|^def show_", path.read_text("utf-8")
            ), module


def test_a_copy_from_an_earlier_release_is_told_how_to_upgrade():
    with pytest.raises(helpers.InputError, match=r"epipapers init.*CHANGELOG"):
        from helpers.notebook import france  # noqa: F401


def test_every_library_that_the_package_imports_is_declared():
    extras = (each for name, each in PROJECT["optional-dependencies"].items() if name != "test")
    declared = [*PROJECT["dependencies"], *(each for extra in extras for each in extra)]
    names = {canonicalize_name(Requirement(each).name) for each in declared}
    used = {name.split(".")[0] for module in MODULES for name in imports(module)}
    providers = packages_distributions()
    for module in used - {"helpers", *sys.stdlib_module_names}:
        assert names & set(map(canonicalize_name, providers[module])), module


def test_importing_the_package_is_light():
    def loaded(statement):
        code = f"{statement}; import sys; print(*sys.modules)"
        return set(subprocess.check_output([sys.executable, "-c", code], text=True).split())

    heavy = {"sympy", "matplotlib", "ipywidgets", "distributed", "IPython", "papermill"}
    assert not loaded("from helpers import *") & heavy
    assert not loaded("import helpers.commands.runs") & {"scipy", "sympy", "matplotlib"}


def test_the_package_lists_the_names_that_it_imports_on_first_use():
    assert sorted(name for name in vars(stable) if name[0] != "_") == helpers.__all__
    assert set(helpers.__all__) < set(dir(helpers))
    assert not hasattr(helpers, "read_case")


def test_the_conda_environment_is_in_step():
    *packages, pip = yaml.safe_load((ROOT / "environment.yml").read_text("utf-8"))["dependencies"]
    # Unlike pip, conda tells a hyphen from an underscore.
    needed = [name.replace("jupyter-client", "jupyter_client") for name in PROJECT["dependencies"]]
    needed = [name.replace("pypandoc-binary>=1.17", "pandoc>=3.9") for name in needed]
    needed = [name for name in needed if not name.startswith(("epiweeks", "typst"))]  # from pip
    assert packages == [f"python{PROJECT['requires-python']}", *needed, "pip"]
    assert pip == {"pip": [f"-e .[{','.join(PROJECT['optional-dependencies'])}]"]}


def test_the_lock_file_pins_every_dependency_and_names_no_host():
    lock = (ROOT / "requirements.lock").read_text("utf-8")
    pins = dict(re.findall(r"^([\w-]+)==(\S+)", lock, re.M))
    for extra in [PROJECT["dependencies"], *PROJECT["optional-dependencies"].values()]:
        for requirement in map(Requirement, extra):
            assert pins[requirement.name] in requirement.specifier
    assert "://" not in lock


def test_every_link_in_the_manual_leads_to_a_file_and_a_heading():
    for page in (
        ROOT / "README.md",
        ROOT / "index.md",
        ROOT / "data/README.md",
        *ROOT.glob("docs/*.md"),
    ):
        for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
            target = page.parent / file if file else page
            assert target.exists(), (page.name, file)
            if anchor:
                headings = re.findall("^#+ (.*)", target.read_text("utf-8").lower(), re.M)
                slugs = [re.sub(r"[^\w -]", "", text).replace(" ", "-") for text in headings]
                assert anchor in slugs, (page.name, file, anchor)
