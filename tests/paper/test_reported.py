"""What the page shows, what is stored and what `--check` says are one and the same."""

import hashlib
import os
import platform
import re
from contextlib import chdir, redirect_stdout
from io import StringIO
from pathlib import Path

import jupytext
import numpy as np
import pytest
from IPython.core.interactiveshell import InteractiveShell

from helpers import InputError
from helpers.cli import main
from helpers.locations import VERSION
from helpers.paper import reported, results
from tests import in_process
from tests.reruns import verdicts
from tests.running.sweeping import read

pytestmark = pytest.mark.usefixtures("folder")
START = """\
import matplotlib.pyplot as plt
from helpers.notebook import Paper, say
paper = Paper("mine", globals())
def draw(height):
    figure, axes = plt.subplots()
    axes.bar([1], [height], label="cases")
    paper.figure("bars", figure, f"Up to {height}.", "A bar.")
"""
WITHIN_TOLERANCE = (
    'printed = "200"\ntolerance = "5%"',
    "paper.claim(x=208)",
    "say(paper.mark(x=208))",
)


def write(entry, *cells):
    Path("mine.toml").write_text(f'title = "Mine"\n[claims.x]\nwhat = "X"\n{entry}', "utf-8")
    code = "\n# %%\n".join([START, *cells, "paper.claims_table()\npaper.save()"])
    Path("mine.py").write_text(
        f'# %% tags=["parameters"]\noutput_dir = None\n# %%\n{code}', "utf-8"
    )


def ran(entry, *cells):
    write(entry, *cells)
    outcome = in_process.run("mine.py", draw=True, output_dir="out")
    return " ".join(outcome.paragraphs).replace("&nbsp;", " "), results.load(Path("out"))


@pytest.fixture(scope="module")
def checked(tmp_path_factory):
    """The folder of a paper that reads files and passes its check in a kernel, and what it said."""
    cell = 'import yaml\nfrom tool import f\nopen("beds.txt").read(), open("log.txt", "w").close()'
    with chdir(home := tmp_path_factory.mktemp("checked")), redirect_stdout(StringIO()) as said:
        Path("tool.py").write_text("def f(): ...", "utf-8")
        Path("beds.txt").write_text("12", "utf-8")
        write(*WITHIN_TOLERANCE, cell)
        os.utime("beds.txt", (0, 0))
        assert main(["run", "mine.py", "--check"]) == 0
    return home, said.getvalue()


def test_a_second_claim_does_not_take_back_a_difference(epipapers):
    write('printed = "5.0"', "paper.claim(x=9.0)", "paper.claim(x=5.0)", "draw(1)", "draw(2)")
    status, error = epipapers("run mine.py --check")
    assert (status, results.load(Path("mine_results"))["values"]) == (1, {"x": 9})
    assert "x is claimed more than once, as 9.0 and as 5.0" in error
    assert "Two figures are called 'bars'" in error


@pytest.mark.parametrize(
    ("entry", "values", "standing"),
    [
        ("", (5.01, 5.02), 5.02),
        ("", (5.0, 9.0, 5.0), 9),
        ('differs = "A slip"\ncomputed = 9', (7.0, 9.0), 7),
        ('differs = "A slip"\ncomputed = 9', (5.0, 9.0), 5),
    ],
)
def test_of_two_claims_the_one_that_fails_the_check_stands(entry, values, standing):
    _, record = ran(f'printed = "5.0"\n{entry}', f"for x in {values}:\n    paper.mark(x=x)")
    assert record["claims"][0]["computed"] == record["values"]["x"] == standing


def test_keeping_cannot_change_a_claimed_value():
    _, record = ran('printed = "5.0"', "paper.claim(x=5.0)", "paper.keep(x=5.0)\npaper.keep(x=9.0)")
    assert record["values"] == {"x": 5}
    assert [warning[:30] for warning in record["warnings"]] == ["x was claimed as 5.0, and stay"]


@pytest.mark.parametrize(
    ("first", "second", "verdict"),
    [
        ({}, {}, "reproduced"),
        ({"metadata": {"cellId": "a"}}, {"metadata": {"cellId": "a"}}, "reproduced"),
        ({"metadata": {"cellId": "a"}}, {"metadata": {"cellId": "b"}}, "differs"),
        ({}, {"content": {"allow_stdin": False}}, "differs"),  # as papermill asks
    ],
)
def test_a_cell_that_is_run_again_replaces_its_claim_and_figure(
    monkeypatch, first, second, verdict
):
    write('printed = "5.0"')
    outcome = in_process.run("mine.py", output_dir="out")
    shell = InteractiveShell.__new__(InteractiveShell)
    monkeypatch.setattr(reported, "get_ipython", lambda: shell)
    for shell.execution_count, (shell.parent_header, x) in enumerate([(first, 9), (second, 5)]):
        exec(f"paper.claim(x={x}); draw({x}); paper.save()", outcome.namespace)
    record = results.load(Path("out"))
    assert verdicts(outcome) == {"x": verdict}
    assert len(record["figures"]) == len(record["warnings"]) // 2 + 1 == 1 + (verdict == "differs")


def test_a_second_figure_of_one_name_loses_nothing():
    _, record = ran('printed = "5"', "draw(1)", "draw(2)")
    assert [(f["name"], f["caption"]) for f in record["figures"]] == [
        ("bars-1", "Up to 1."),
        ("bars", "Up to 2."),
    ]
    assert [read(f"out/{name}.csv")[-2] for name in ("bars-1", "bars")] == ["1", "2"]


def test_a_run_warns_of_what_a_figures_table_lacks():
    cell = "plt.imshow([[1]], label='heat')\npaper.figure('map', plt.gcf(), 'A map.', 'A map.')"
    assert ran('printed = "5"', cell)[1]["warnings"][0].startswith("map.csv leaves out 'heat'")


def test_a_row_counts_once_and_names_the_cells_that_differ():
    row = 'printed = ["235", 201, "153.5"]'
    text, record = ran(row, "import numpy as np\npaper.claim(x=np.array([235, 201.2, 153.46]))")
    assert "Of the 1 claim: **1 reproduced**" in text
    assert record["claims"][0]["computed"] == record["values"]["x"] == [235, 201.2, 153.46]

    text, record = ran(row, "say(paper.mark(x=(235, 205, 150)))")
    assert record["claims"][0]["verdict"] == "differs"
    assert text.count("Cells 2 (printed 201) and 3 (printed 153.5) differ.") == 2
    assert "| 235; 201; 153.5 | 235; **205**; **150** |" in text
    for wrong in "[235, 201]", "235":
        with pytest.raises(InputError, match="must be claimed with 3 numbers"):
            ran(row, f"paper.claim(x={wrong})")


def test_a_tolerance_is_shown_wherever_the_verdict_is(checked):
    text, record = ran(*WITHIN_TOLERANCE)
    assert text.count("✓") + 1 == text.count("within 5%") == 4
    assert record["claims"][0]["tolerance"] == "5%"
    assert "The check passed: 1 reproduced within 5%." in checked[1]
    assert (
        "That is not within 0.02." in ran("printed = 2\ntolerance = 0.02", "paper.claim(x=2.1)")[0]
    )


@pytest.mark.parametrize(
    ("entry", "value", "warning"),
    [
        ('printed = "2,325"', 2.3251, "If the paper means 2.325"),
        ('printed = "12.600"', 12600, "If the paper means 12,600"),
        ('printed = "4"\ninput = true', 5, "the paper assumes 4"),
    ],
)
def test_a_verdict_that_could_mislead_comes_with_a_warning(entry, value, warning):
    assert warning in ran(entry, f"paper.claim(x={value})")[1]["warnings"][0]


def test_a_reason_may_quote_a_value_that_is_kept_later():
    _, record = ran('printed = "5"\ndiffers = "It is {y}."', "paper.claim(x=7)", "paper.keep(y=8)")
    assert record["claims"][0]["note"] == "It is 8."


def test_a_result_names_its_release_libraries_and_inputs(checked, epipapers):
    home, _ = checked
    made = results.load(home / "mine_results")["provenance"]
    assert (made["epipapers"], made["python"]) == (VERSION, platform.python_version())
    assert (made["packages"]["numpy"], "yaml" in made["packages"]) == (np.__version__, True)
    assert made["inputs"] == {
        name: hashlib.sha256((home / name).read_bytes()).hexdigest()
        for name in ("beds.txt", "mine.toml", "tool.py")
    }
    assert f"epipapers {VERSION} on Python" in read(home / "mine_results/mine.html")

    assert epipapers("brief cases.csv -p region South")[0] == 0
    (digest,) = results.load(Path("cases_brief"))["provenance"]["inputs"].values()
    assert f"cases.csv (SHA-256 {digest[:8]}" in read("cases_brief/07_brief.html")


@pytest.mark.parametrize(
    "command", ["init out", "init out --student", "init out --nbgrader", "new out/a"]
)
def test_every_copy_names_its_release(epipapers, command):
    assert epipapers(command)[0] == 0
    copies = [*Path("out").rglob("*.ipynb"), *Path("out").glob("[0a]*.py")]
    saved_again = (jupytext.writes(jupytext.read(path), "py:percent") for path in copies)
    versions = {jupytext.read(path).metadata["epipapers"]["version"] for path in copies}
    assert versions == {VERSION}
    assert "--" in command or all(f"version: {VERSION}" in text for text in saved_again)


@pytest.mark.parametrize(
    "cell",
    [
        "with paper.drawing('log', 'A.', 'A.') as axes:\n    axes.semilogy([1, 1e6], label='$x$')",
        "plt.semilogy([1, 1e6], label='$x$')\npaper.figure('log', plt.gcf(), 'A.', 'A.')",
    ],
)
def test_a_logarithmic_axis_of_ones_own_is_typeset(cell):
    ran('printed = "5"', cell)
    assert not re.search(r">\$.*mathdefault.*</text>", read("out/log.svg"))
    assert read("out/log.csv").splitlines()[1:] == ["a,$x$,0,1", "a,$x$,1,1000000"]


def test_a_miss_of_the_tolerance_is_not_blamed_on_a_comma(folder, epipapers):
    assert epipapers("new school --model")[0] == 0
    outcome = in_process.run("school.py", ("infectious_days=1 / gamma", "infectious_days=1.69"))
    said = " ".join(outcome.paragraphs)
    assert ("not within 10%" in said, "comma" in said) == (True, False)
