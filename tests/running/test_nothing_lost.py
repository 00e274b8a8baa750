"""A run loses no other run's results, no notes of the user's, and no warning."""

import os
import shutil
import sys
from pathlib import Path

import pytest

from helpers import InputError
from helpers.commands import brief
from helpers.locations import NOTEBOOKS, notebook_names
from helpers.paper import results
from helpers.storage.trees import write
from tests import in_process
from tests.running.sweeping import contents, edit, read

pytestmark = pytest.mark.usefixtures("folder")
SIR = "01_sir_peak"


def test_a_name_without_its_suffix_leads_to_the_users_file(epipapers):
    assert "did you mean small.py?" in epipapers("run small")[1]


@pytest.mark.parametrize(
    ("name", "old", "new", "compartment"),
    [
        (
            SIR,
            "[-infections, infections - removals, removals]",
            "[-infections - 5e5, infections - removals, removals + 5e5]",
            "S",
        ),
        ("02_france_15_march", "[-infections, inf", "[-infections - 2e6, inf", "S"),
        ("05_wuhan_sleir", "sleir = [", "sleir = [\n    Flow(S, R, mu * N * 1000),", "S"),
    ],
)
def test_a_count_below_zero_is_warned_of_by_name(name, old, new, compartment):
    until = "course = model.simulate(" if name == SIR else '"figure_2"'
    cells = {"only": ["printed = simulate("]} if name == "05_wuhan_sleir" else {"until": until}
    said = in_process.run(name, (old, new), **cells).paragraphs
    assert sum(f"drives {compartment} below zero" in text for text in said) == 1


def test_a_count_below_zero_is_named_before_it_makes_the_model_explode(monkeypatch):
    said = []
    monkeypatch.setattr("helpers.paper.paper.Paper.warn", lambda _, text: said.append(text))
    with pytest.raises(InputError, match="too extreme"):
        in_process.run("02_france_15_march", ("c * I, c * I]", "c * I - 0.5, c * I + 0.5]"))
    assert any("drives I below zero" in text for text in said)


@pytest.mark.parametrize("name", notebook_names())
def test_our_own_figures_leave_nothing_out(name):
    warnings = results.load(NOTEBOOKS.parent / "outputs" / name)["warnings"]
    assert [text for text in warnings if ".csv leaves out" in text] == []


def test_two_files_of_one_name_do_not_lose_each_others_brief(epipapers):
    for side in "north", "south":
        Path(side).mkdir()
        shutil.copy("cases.csv", side)
    for side, moved in ("north", False), ("north", False), ("south", True):
        status, error = epipapers(f"brief {side}/cases.csv -p region {side}")
        assert (status, "is now in cases_brief/earlier/1" in error) == (0, moved)
    for folder, side in ("cases_brief", "south"), ("cases_brief/earlier/1", "north"):
        assert results.load(Path(folder))["values"]["place_name"] == side
        assert Path(folder, "07_brief.html").is_file()


def test_another_notebook_and_a_users_notes_are_moved_aside_and_a_plain_rerun_is_not(epipapers):
    for side in "north", "south":
        write(Path(side), {"small.py": Path("small.py")})
    assert epipapers("run north/small.py -p population 1e4")[0] == 0
    north = contents("small_results")
    status, said = epipapers("run south/small.py")
    assert (status, "is now in small_results/earlier/1" in said) == (0, True)
    assert contents("small_results/earlier/1") == {n: f for n, f in north.items() if n[0] != "."}

    edit("small_results/small.ipynb", "import os,", "# My notes\\nimport os,")
    assert epipapers("run south/small.py -p population 1e5")[0] == 0
    assert list(contents("small_results/earlier/2")) == ["small.ipynb"]
    assert "My notes" in read("small_results/earlier/2/small.ipynb")

    said = [epipapers("brief cases.csv -p region South --out small_results")[1] for _ in range(2)]
    assert ["is now in" in text for text in said] == [True, False]
    assert results.load(Path("small_results/earlier/3"))["parameters"]["population"] == 1e5
    assert not Path("small_results/small.html").exists()  # it would pass for the brief's


@pytest.mark.skipif(sys.platform != "linux", reason="other systems have no such names")
def test_a_file_name_that_is_no_utf_8_is_no_obstacle(epipapers):
    name = os.fsdecode("Orléans.csv".encode("latin-1"))
    rows = (f"2020-03-{day:02},{day**2}" for day in range(1, 21))
    Path(name).write_text("\n".join(["date,total cases", *rows]), encoding="utf-8")
    for command in f"brief {name}", f"run 07_brief -p cases_file {name}":
        assert epipapers(f"{command} --out out")[0] == 0
        record = results.load(Path("out"))
        assert record["values"]["place_name"] == "Orl?ans"
        assert list(record["provenance"]["inputs"]) == ["Orl?ans.csv"]
    assert epipapers(f"run small.py -p cases_file {name} --out run")[0] == 0
    assert "Orl?ans" in read("run/small.html")


def test_running_out_of_memory_is_said_on_one_line(epipapers, monkeypatch):
    monkeypatch.setattr(brief, "checked_inputs", lambda *_: bytes(2**62))
    status, error = epipapers("brief cases.csv")
    assert (status, error.count("\n"), "ran out of memory" in error) == (2, 1, True)
