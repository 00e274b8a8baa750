"""What each release gave its users still works on this package.

Each archive holds what the release of that commit wrote, as `archive.py` describes.
"""

import zipfile
from dataclasses import replace
from pathlib import Path
from pkgutil import resolve_name

import jupytext
import pandas as pd
import pytest
from pytest import approx

from helpers.classroom.selfcheck import CORRECT
from helpers.locations import NOTEBOOKS
from helpers.paper import history, results
from helpers.paper.document import document
from helpers.plotting import export
from helpers.released.table import RENAMED
from tests.released import surface
from tools import in_process

ARCHIVES = {path.stem: zipfile.ZipFile(path) for path in Path(__file__).parent.glob("*.zip")}
each_notebook = pytest.mark.parametrize(
    ("release", "name"),
    [
        (release, Path(name).stem)
        for release, archive in sorted(ARCHIVES.items())
        for name in archive.namelist()
        if name.startswith("copies/")
    ],
)
# The Wuhan fit of d8d5405 did not have to explain the first count, and was wrong.
CORRECTED = {("d8d5405", "05_wuhan_sleir"): ("fit", "cases_", "infected_at_reopening")}
# Up to c308eb4, nearly empty days were fitted as they stood, and forecasts ignored a series' past.
LATEST = "reproduction_latest", "growth_rate_latest", "chance_"
REVISED = {
    ("0367fd3", "06_has_it_turned"): ("step_3_", "forecast_", *LATEST),
    ("c308eb4", "06_has_it_turned"): ("step_3_", "forecast_", *LATEST),
    ("c308eb4", "07_brief"): ("next_week_cases", "forecast_cases"),
}
# An optimiser stops where the misfit is flat, which leaves its last digits to the processor.
FITTED = "05_wuhan_sleir", "06_has_it_turned"


@pytest.fixture(autouse=True)
def unpacked(folder, release):
    ARCHIVES[release].extractall()


def assert_released_values(values, release, name):
    released = results.load(Path("outputs", name))["values"]
    assert released.keys() <= values.keys()
    for key, value in released.items():
        if key.startswith(CORRECTED.get((release, name), ())):
            assert values[key] is not None, key
        elif not isinstance(value, float):
            assert values[key] == value, key
        elif key.startswith(REVISED.get((release, name), ())):
            assert values[key] == approx(value, rel=0.15), key
        else:
            assert values[key] == approx(value, rel=1e-3 if name in FITTED else 1e-5), key


@each_notebook
def test_a_released_copy_gives_its_values_and_figures(release, name, monkeypatch):
    # Its figures are made, but not rendered, which is the same for any figure and slow.
    monkeypatch.setattr(export, "image", lambda *_: b"\x89PNG\r\n\x1a\n")
    outcome = in_process.run(f"copies/{name}.py", draw=True, strict=False, output_dir="out")
    record, released = results.load(Path("out")), results.load(Path("outputs", name))
    assert_released_values(record["values"], release, name)
    assert [f["name"] for f in record["figures"]] == [f["name"] for f in released["figures"]]
    assert CORRECT in outcome.paragraphs or name == "07_brief"  # which has no exercises
    assert not [text for text in outcome.paragraphs if text.startswith("✗")]


@each_notebook
def test_a_released_handout_adds_only_code_that_still_runs(release, name):
    copy, handout = (
        [cell.source for cell in jupytext.read(path).cells if cell.cell_type == "code"]
        for path in (f"copies/{name}.py", f"handouts/{name}.ipynb")
    )
    added = [source for source in handout if source not in copy]
    assert len(added) <= 1  # its check that the package is at hand
    for source in added:
        exec(source, {})


@each_notebook
def test_todays_notebook_keeps_every_released_value(release, name):
    values = results.load(NOTEBOOKS.parent / "outputs" / name)["values"]
    assert_released_values(values, release, name)
    *_, latest, _ = surface.stored().values()
    assert list(values)[: len(latest["values"][name])] == latest["values"][name]


@pytest.mark.parametrize("release", sorted(ARCHIVES))
def test_a_released_sweep_opens_and_a_released_copy_adds_to_it(release, epipapers):
    before = pd.read_csv("sweep/summary.csv")
    stored = {path: path.read_bytes() for path in Path("sweep/runs").glob("*/*")}
    assert [results.load(Path("sweep", run))["values"]["r0"] for run in before.folder] == list(
        before.r0
    )
    assert (
        epipapers("sweep copies/02_france_15_march.py grid.yaml --out sweep --values-only")[0] == 0
    )
    after = pd.read_csv("sweep/summary.csv")
    kept = before.columns.drop(["folder", "reason"])
    pd.testing.assert_frame_equal(after[kept], before[kept], rtol=1e-5)
    assert {path: path.read_bytes() for path in stored} == stored


@pytest.mark.parametrize("release", ["c308eb4"])
def test_a_released_paper_of_ones_own_passes_its_check_in_its_old_folder(release, epipapers):
    before = results.load(Path("own/results"))
    assert epipapers("run own/doubling.py --check --out own/results")[0] == 0
    after = results.load(Path("own/results"))
    assert (after["values"], after["claims"]) == (before["values"], before["claims"])


@pytest.mark.parametrize("release", ["0367fd3"])
def test_every_line_of_the_table_leads_somewhere_and_is_needed(release):
    promised = [name for each in surface.stored().values() for name in each["names"]]
    resolve_name("helpers.notebook:SLEIR")  # which gives classes their old attributes
    for old, new in RENAMED.items():
        if ":" in old:  # an attribute
            owner = resolve_name(old.rpartition(".")[0])
            assert hasattr(owner, new) or new in owner.__dataclass_fields__, old
        else:
            assert resolve_name(new) is not None, old
    # A module's line serves the names in it, which the test of the promised names looks up.
    modules = [old for old, new in RENAMED.items() if ":" not in old + new]
    served = {name.rpartition(".")[0] for name in promised}
    served |= {name.replace("notebook.sections", "sections") for name in promised} | set(promised)
    assert [old for old in modules if old not in served] == []
    with pytest.raises(AttributeError):
        resolve_name("helpers.sections.nothing")


@pytest.mark.parametrize("release", ["0367fd3"])
def test_a_new_parameter_is_not_taken_from_an_old_copys_variable(release):
    today = document("03_france_27_march")
    later = replace(today, cell=f"{today.cell}\ndelay = 0")
    cells = surface.code_of(Path("copies/03_france_27_march.py").read_text(encoding="utf-8"))
    # On a second Run All, the copy's own `delay` is already there.
    namespace = {**today.parameters, "delay": [1, 2], "In": cells + cells}
    assert "delay" not in history.given(namespace, later)[0]
