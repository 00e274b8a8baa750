"""Anyone's paper: `epipapers new`, its record, and `run --check`."""

import re
import shutil
import subprocess
import sys
from pathlib import Path

import jupytext
import pytest

from helpers import InputError
from helpers.locations import NOTEBOOKS
from helpers.paper import results
from helpers.paper.paper import Paper
from helpers.paper.record import find_record
from helpers.running.source import find
from tests import in_process
from tests.reruns import verdicts
from tests.running.sweeping import edit, grid, read, summary

NOTEBOOK, RECORD = "papers/mine.py", "papers/mine.toml"


@pytest.fixture(autouse=True)
def mine(folder, epipapers):
    assert epipapers("new papers/mine")[0] == 0


def test_a_new_paper_passes_its_check_until_it_parts_from_its_record(epipapers):
    assert epipapers(f"run {NOTEBOOK} --check") == (0, "")
    assert [c["verdict"] for c in results.load(Path("mine_results"))["claims"]] == [
        "reproduced"
    ] * 3
    assert read("mine_results/mine.html").count("<img") == 1

    edit(RECORD, '"2.8"', '"2.9"')
    edit(NOTEBOOK, "growth_is_steady=", "growth_is_stedy=")
    status, error = epipapers(f"run {NOTEBOOK} --check")
    assert status == 1
    assert "doubling_time differs with no recorded reason" in error
    assert "growth_is_steady is printed but never reported" in error
    assert "Did you mean 'growth_is_steady'?" in error


def test_a_check_that_could_not_fail_is_refused(epipapers):
    assert "own settings" in epipapers(f"run {NOTEBOOK} --check -p growth_rate 0.3")[1]
    Path(RECORD).write_text('title = "Mine"', encoding="utf-8")
    assert "nothing to check" in epipapers(f"run {NOTEBOOK} --check")[1]
    only_inputs = 'title = "Mine"\nclaims.n = {what = "N", printed = 100, input = true}'
    Path(RECORD).write_text(only_inputs, encoding="utf-8")
    assert "nothing to check" in epipapers(f"run {NOTEBOOK} --check")[1]


@pytest.mark.parametrize("name", ["papers/mine", "01_sir_peak", "numpy", "random", "'a b'"])
def test_a_name_that_is_taken_or_unusable_is_refused(epipapers, name):
    before = sorted(Path().rglob("*"))
    assert epipapers(f"new {name}")[0] == 2
    assert sorted(Path().rglob("*")) == before


def test_a_sweep_follows_the_record_and_its_counts(epipapers):
    shutil.copy("cases.csv", "papers")
    edit(RECORD, 'headline = ["doubling_time"]', 'cases = "cases.csv"')
    edit(NOTEBOOK, "output_dir =", 'region = "North"\noutput_dir =')
    edit(NOTEBOOK, "paper.save()", "paper.keep(last=paper.counts.series.iloc[-1])\npaper.save()")
    grid("first_cases: [100, 1e3]\ngrowth_rate: [0.25, 3]")
    folders = set()
    for file, old, new in (
        (RECORD, "", ""),
        (RECORD, "2.8", "2.9"),
        ("papers/cases.csv", "200", "210"),
    ):
        edit(file, old, new)
        assert epipapers(f"sweep {NOTEBOOK} grid.yaml --out out --values-only")[0] == 1
        folders.add(summary().folder[0])
    assert len(folders) == 3
    assert (float(summary()["last"][0]), summary().first_cases[2]) == (210, 1000)
    assert "must be a number from 0.001 to 2 per day" in summary().reason[1]


def test_plain_papermill_finds_the_record_in_the_folder_that_it_is_given():
    jupytext.write(jupytext.read(NOTEBOOK), "papers/mine.ipynb")
    line = "papermill", "papers/mine.ipynb", "done.ipynb", "--cwd", "papers"
    line += "-p", "output_dir", "../out", "-y"
    subprocess.run([sys.executable, "-m", *line, "first_cases: 1e3"], check=True)
    record = results.load(Path("out"))
    assert record["parameters"]["first_cases"] == 1000  # YAML delivers 1e3 as text
    assert record["claims"][0]["verdict"] == "not_comparable"
    assert list(record["provenance"]["inputs"]) == ["mine.toml"]


def test_jupyter_finds_the_record_by_its_session():
    assert Paper("mine", {"__session__": NOTEBOOK}).parameters.first_cases == 100
    with pytest.raises(InputError, match=r"mine\.toml is neither beside the notebook"):
        Paper("mine", {})


def test_a_computed_default_is_the_papers_own_until_it_is_set():
    edit(NOTEBOOK, "growth_rate = 0.25", "growth_rate = np.log(2) / 2.8")
    assert verdicts(in_process.run(NOTEBOOK))["doubling_time"] == "reproduced"
    assert list(find(NOTEBOOK).check({"growth_rate": 1}, ["growth_rate"]).changed) == [
        "growth_rate"
    ]


def test_a_mark_gives_the_recorded_reason_and_is_silent_in_a_rerun():
    edit(RECORD, '"2.8"', '2.80\ndiffers = "We get {doubling_time:.2f}."')  # unquoted
    assert "We get 2.77." in in_process.run(NOTEBOOK).paragraphs[1]
    assert in_process.run(NOTEBOOK, first_cases=5).paragraphs[2].endswith("days**.")


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('"2.8"', '"about 3"', "claims.doubling_time], printed is 'about 3', which is not one"),
        ('"2.8"', '"2.8 days"', "not one number"),
        ('"2.8"', '"2 to 3"', "not one number"),
        ('"2.8"', '"<0.05"', "not one number"),
        ('"2.8"', '["2.8", "n/a"]', "holds 'n/a', which is not one number"),
        ('"2.8"', "[]", "printed is empty"),
        ('"2.8"', "[[1], [2]]", "a row of numbers"),
        ('"2.8"', '["2.8"]\nstatement = true', "can hold only numbers"),
        ('"2.8"', '"2.8"\ntolerance = "-5%"', "must be above 0"),
        ('"2.8"', '"2.8"\ntolerance = "a bit"', "must be above 0"),
        ('"2.8"', '"It doubles"\ntolerance = 0.1', "tolerance is for a number"),
        ('"2.8"', '"2.8"\ncomputed = 2.7', "needs differs"),
        ('"2.8"', '"2.8"\ndiffers = "A slip"\ncomputed = [1, 2]', "must be one number"),
        ('"2.8"', '"It doubles"\ndiffers = "No"\ncomputed = 2', "must be false"),
        ('"2.8"', '""', "printed is empty"),
        ('"2.8"', "true", "printed is True, but must be text"),
        ('"2.8"', '"2.8"\nsame_as = "dubling_time"', "did you mean 'doubling_time'"),
        ('"2.8"', '"2.8"\ninput = "yes"', "must be true or false"),
        ('printed = "2.8"', "", "printed is missing"),
        ("digits = 2", "digits = 1", "can only leave out zeros"),
        ("digits = 2", "digit = 2", "no key 'digit'; did you mean 'digits'"),
        ("[claims.doubling_time]", "[claim.doubling_time]", "did you mean 'claims'"),
        ("[claims.doubling_time]", "[claims]", "each entry of claims must be a table"),
        ("growth_rate =", "growth_rat =", "no parameter 'growth_rat'"),
        ("low =", 'type = "flaot", low =', "did you mean 'float'"),
        ("title =", "title", "line 2"),
    ],
)
def test_a_fault_in_the_record_is_named_when_it_loads(old, new, cause):
    edit(RECORD, old, new)
    with pytest.raises(InputError, match=f"cannot use mine.toml: .*{cause}"):
        find_record("mine", [Path(NOTEBOOK)])


@pytest.mark.parametrize(
    ("file", "old", "new", "cause"),
    [
        (RECORD, "title =", 'check = "nowhere:f"\ntitle =', "names no function"),
        (RECORD, "title =", 'cases = "../cases.csv"\ntitle =', "in its folder, or below it"),
        (NOTEBOOK, "cases[14]", "cases", "holds 15 values"),
        (NOTEBOOK, "p = paper", 'paper.cite("doubling_time")\np = paper', "needs input = true"),
        (NOTEBOOK, "growth_rate = 0.25", "growth_rate = 0,25", "no comma within a number"),
    ],
)
def test_a_slip_in_the_paper_is_named(file, old, new, cause):
    edit(file, old, new)
    with pytest.raises(InputError, match=cause):
        in_process.run(NOTEBOOK)


def test_a_record_needs_its_notebook():
    Path(NOTEBOOK).unlink()
    Path(NOTEBOOK).with_suffix(".ipynb").unlink()
    with pytest.raises(InputError, match=r"needs its notebook mine\.py or mine\.ipynb"):
        find_record("mine", [Path(NOTEBOOK)])


def test_the_manual_leads_to_a_checked_claim():
    manual = read(NOTEBOOKS.parent / "docs/own-paper.md")
    entry, code = re.findall(r"```(?:toml|python)\n(.*?)```", manual, re.S)
    edit(RECORD, "[claims.doubling_time]", f"{entry}\n[claims.doubling_time]")
    edit(NOTEBOOK, "paper.conclude", f"{code}paper.conclude")
    assert list(verdicts(in_process.run(NOTEBOOK)).values()) == ["reproduced"] * 4


@pytest.mark.parametrize("flag", ["", "--model"])
def test_a_template_is_a_pair_that_passes(epipapers, flag):
    assert epipapers(f"new paired {flag}")[0] == 0
    halves = [jupytext.read(f"paired.{kind}") for kind in ("py", "ipynb")]
    assert [half.metadata.jupytext.formats for half in halves] == ["ipynb,py:percent"] * 2
    assert [cell.source for cell in halves[0].cells] == [cell.source for cell in halves[1].cells]
    edit("paired.py", "paper.save()", "paper.save()  # edited")
    assert epipapers("run paired.py --check") == (0, "")


def test_a_rerun_says_which_claims_moved():
    table = next(p for p in in_process.run(NOTEBOOK, first_cases=50).paragraphs if "Verdict" in p)
    assert re.findall(r"&nbsp;(\w+)</span> \| (\w+)", table) == [
        ("unchanged", "Doubling"),
        ("moved", "Cases"),
        ("unchanged", "The"),
    ]
    said = in_process.run("02_france_15_march", latency_rate=0.2).paragraphs
    table = next(paragraph for paragraph in said if "Verdict" in paragraph)
    assert "unchanged</span> | Cases on 15 March" in table  # it differs from the paper as before
    assert "moved</span> | R₀ from λ" in table
    moved, unchanged = (table.count(f"&nbsp;{word}<") for word in ("moved", "unchanged"))
    tally = next(paragraph for paragraph in said if " claims: " in paragraph)
    assert f"claims: **{moved} moved, {unchanged} unchanged" in tally
    assert "not comparable" not in tally


@pytest.mark.parametrize("line", ["values = [1]", "values = {peak = 1}"])
def test_a_meaning_must_be_text(epipapers, line):
    edit(RECORD, "headline =", f"{line}\nheadline =")
    assert "[values] takes lines" in epipapers(f"run {NOTEBOOK}")[1]
