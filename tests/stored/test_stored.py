"""What users stored with each release still opens, and can be added to.

Each archive holds what the release of that commit wrote, as `archive.py` describes.
"""

import re
import zipfile
from fnmatch import fnmatchcase
from pathlib import Path

import pandas as pd
import pytest
from pytest import approx

from helpers.locations import NOTEBOOKS
from helpers.paper import results
from helpers.paper.record import find_record
from helpers.storage.writer import write_folder
from tests.running.sweeping import contents

ARCHIVES = {path.stem: path for path in sorted(Path(__file__).parent.glob("*.zip"))}
WITH_OWN_PAPER = ["c308eb4", "454f269"]
# Up to 454f269, Wuhan had a fitter of its own, with other noise and other alternatives.
REFITTED = {
    "05_wuhan_sleir": ("fit", "cases_a_week", "two_stage", "alternative_r0", "week_"),
}
# Up to c308eb4, nearly empty days were fitted as they stood, and forecasts ignored a series' past.
LATEST = "reproduction_latest", "growth_rate_latest", "chance_"
REVISED = {
    ("0367fd3", "06_has_it_turned"): ("step_3_", "forecast_", *LATEST),
    ("c308eb4", "06_has_it_turned"): ("step_3_", "forecast_", *LATEST),
    ("c308eb4", "07_brief"): ("next_week_cases", "forecast_cases"),
    ("454f269", "03_france_27_march"): ("reproduction_after_stages_", "reproduction_later_lowest"),
}
# Up to 454f269, a seed gave other runs. Two samples of 260 differ in this share by an SD of 0.02.
RESAMPLED, SAMPLING_ERROR = "rule_runs_inside", 0.02
CHANGELOG = (NOTEBOOKS.parent / "CHANGELOG.md").read_text("utf-8")
DROPPED = re.findall(r"`([\w*]+)`", CHANGELOG.partition("### Keys that are gone")[2])
# An optimiser stops where the misfit is flat, which leaves its last digits to the processor.
FITTED = "05_wuhan_sleir", "06_has_it_turned"
each_release = pytest.mark.parametrize("release", ARCHIVES)


@pytest.fixture(autouse=True)
def unpacked(folder, release):
    zipfile.ZipFile(ARCHIVES[release]).extractall()


@each_release
def test_stored_results_open_and_todays_notebooks_keep_their_values(release):
    for folder in Path("outputs").iterdir():
        name, stored = folder.name, results.load(folder)["values"]
        values = results.load(NOTEBOOKS.parent / "outputs" / name)["values"]
        for key in stored:
            if key not in values:
                assert any(fnmatchcase(key, pattern) for pattern in DROPPED), key
            elif key.startswith(REFITTED.get(name, ())):
                assert values[key] is not None, key
            elif name == "07_brief" and key.startswith("reproduction_latest"):
                assert values[key] is None, key  # the example town has no disease, and so no ℛ
            elif key == RESAMPLED:
                assert values[key] == approx(stored[key], abs=SAMPLING_ERROR), key
            elif not isinstance(stored[key], float):
                assert values[key] == stored[key], key
            elif key.startswith(REVISED.get((release, name), ())):
                assert values[key] == approx(stored[key], rel=0.15), key
            else:
                assert values[key] == approx(stored[key], rel=1e-3 if name in FITTED else 1e-5), key


@each_release
def test_a_stored_sweep_opens_and_is_added_to(release, epipapers):
    before, runs = pd.read_csv("sweep/summary.csv"), contents("sweep/runs")
    assert [results.load(Path("sweep", run))["values"]["r0"] for run in before.folder] == list(
        before.r0
    )
    assert epipapers("sweep 02_france_15_march grid.yaml --out sweep --values-only")[0] == 0
    after, resampled = pd.read_csv("sweep/summary.csv"), before.columns.intersection([RESAMPLED])
    kept = before.columns.drop(["folder", "reason", *resampled])
    pd.testing.assert_frame_equal(after[kept], before[kept], rtol=1e-5)
    pd.testing.assert_frame_equal(after[resampled], before[resampled], atol=SAMPLING_ERROR)
    assert contents("sweep/runs").items() > runs.items()
    assert pd.read_csv("sweep/earlier/1/summary.csv").equals(before)


@pytest.mark.parametrize("release", WITH_OWN_PAPER)
def test_a_stored_record_opens(release):
    assert len(find_record("doubling", [Path("own/doubling.py")]).claims) == 3


@pytest.mark.parametrize("release", WITH_OWN_PAPER[-1:])
def test_a_stored_paper_passes_its_check_in_its_old_folder(release, epipapers):
    before = results.load(Path("own/results"))
    assert epipapers("run own/doubling.py --check --out own/results")[0] == 0
    after = results.load(Path("own/results"))
    assert (after["values"], after["claims"]) == (before["values"], before["claims"])
    assert results.load(Path("own/results/earlier/1")) == before  # nobody can say if it was edited


@pytest.mark.parametrize("release", WITH_OWN_PAPER)
def test_a_comparison_in_a_stored_runs_folder_leaves_that_run(release):
    before = contents("own/results")
    write_folder(Path("own/results"), {"comparison.html": b""}, "comparison")
    assert contents("own/results").items() > before.items()
