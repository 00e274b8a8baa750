"""`epipapers run`, `init` and plain papermill."""

import json
import re
from pathlib import Path

import nbformat
import papermill
import pytest

from helpers.cli import main
from helpers.locations import NOTEBOOKS
from helpers.paper import results
from helpers.running.kernel import Kernel
from tests.running.sweeping import contents, edit


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("04_france_15_apr", "did you mean 04_france_15_april"),
        ("cases.csv", "not a readable notebook"),
        ("01_sir_peak -p populaton 5", "did you mean 'population'"),
        ("01_sir_peak -p removal_rate -1e-2", "removal_rate is '-1e-2', but must be"),
        ("01_sir_peak -p output_dir x", "set by --out"),
        ("01_sir_peak -f absent.yaml", "absent.yaml"),
        ("01_sir_peak -f cases.csv", "name: value"),
        ("small.py -p cases_file cases.csv -p region Nort", "near matches: 'North'"),
        ("small.py -p cases_file '~$cases.xlsx'", "~$cases.xlsx"),
        ("~nobody_here.py", "no notebook or file"),
        ("small.py -f '~p.yaml'", "cannot read '~p.yaml'"),
    ],
)
def test_bad_input_gets_one_line_before_any_kernel_starts(folder, epipapers, arguments, cause):
    status, error = epipapers(f"run {arguments} --out out")
    assert (status, error.count("\n")) == (2, 1)
    assert cause in error
    assert not Path("out").exists()
    assert not Path("runs.log").exists()


def test_a_failed_run_leaves_the_earlier_one_and_the_users_files(folder, epipapers):
    region = "N\\\"o'{rth}"  # text that would break a careless injection
    Path("cases.csv").write_text(
        Path("cases.csv").read_text(encoding="utf-8").replace("North", region), encoding="utf-8"
    )
    Path("p.yaml").write_text(
        json.dumps({"population": 1, "cases_file": "cases.csv", "region": region}), encoding="utf-8"
    )
    status, error = epipapers("run small.py -f p.yaml -p population 1.5e3 --out out")
    assert status == 0
    assert "France's intervention_date" in error
    assert results.load(Path("out"))["values"]["r0"] == 0.1

    Path("out/notes.txt").write_bytes(b"mine")
    before = contents("out")
    status, error = epipapers("run small.py -p trouble die --out out")
    assert status == 1
    assert "the kernel stopped" in error
    assert epipapers("run out/small.ipynb --out out")[0] == 2
    assert contents("out") == before


def test_plain_papermill_follows_a_parameter_and_writes_nothing(folder):
    before = contents(NOTEBOOKS.parent / "outputs/04_france_15_april"), contents(".")
    notebook = papermill.execute_notebook(
        NOTEBOOKS / "04_france_15_april.ipynb",
        None,
        {"removal_rate": "5e-1"},
        kernel_manager_class=Kernel,
    )
    assert re.search(r"ℛ₀ = 2\.7[56]\b", nbformat.writes(notebook))  # 1.9 × 1.45 = 2.755
    assert (contents(NOTEBOOKS.parent / "outputs/04_france_15_april"), contents(".")) == before


def test_plain_papermill_fails_on_a_misspelt_name(folder):
    with pytest.raises(papermill.PapermillExecutionError, match="did you mean 'population'"):
        papermill.execute_notebook(
            NOTEBOOKS / "01_sir_peak.ipynb", None, {"populaton": 9}, kernel_manager_class=Kernel
        )


def test_list_shows_the_notebooks_and_a_copys_own_parameters(folder, capsys):
    assert main(["list"]) == 0
    assert "01_sir_peak         When does an epidemic peak?" in capsys.readouterr().out
    edit("small.py", "trouble = None", "beds: int = open('ran', 'w')  # in all wards")
    assert main(["list", "small.py"]) == 0
    listed = capsys.readouterr().out
    assert "population = 1e6\n    allowed: a number from 2 to 1e+13" in listed
    assert "beds: int = open('ran', 'w')\n    in all wards" in listed
    assert not Path("ran").exists()


def test_init_gives_either_version_and_overwrites_nothing(folder, epipapers):
    assert epipapers("init teacher")[0] == epipapers("init class --student")[0] == 0
    assert "Solution" in Path("teacher/01_sir_peak.py").read_text(encoding="utf-8")
    assert "Solution" not in "".join(
        path.read_text(encoding="utf-8") for path in Path("class").iterdir()
    )
    Path("class/05_wuhan_sleir.ipynb").write_bytes(b"my answers")
    before = contents("class")
    assert "exists already" in epipapers("init class")[1]
    assert contents("class") == before
