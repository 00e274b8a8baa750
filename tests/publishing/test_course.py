"""A teacher's route, from an installed wheel: write, publish, read, compare and mark."""

import os
import re
import shutil
import subprocess
import sys
import sysconfig
import venv
import zipfile
from copy import deepcopy
from pathlib import Path
from types import SimpleNamespace

import nbformat
import pandas as pd
import pytest
from playwright.sync_api import expect

from helpers.classroom.selfcheck import CORRECT, feedback
from helpers.locations import DATA, NOTEBOOKS, PACKAGE
from helpers.paper import results
from helpers.storage.trees import write
from tests.publishing.browsing import (
    assert_typeset,
    drawing,
    follow_every_link,
    opened_browser,
    served,
    smallest_labels,
    watched,
)
from tests.publishing.grading import grader, submission
from tests.reruns import verdicts
from tests.running.sweeping import VALUES, edit, grid, read, summary

# It takes the number of a shipped exercise, has no tags but one, and its solution is a code cell.
EXERCISE = """\
# %% [markdown]
# ### Exercise 3.1: doubling, once more
#
# Write a function that gives the doubling time for a growth rate.

# %%
paper.exercise("3.1", lambda rate: np.log(2) / rate, trials=[(0.1,), (0.3,)])

# %%
def doubling(rate):
    return ...

check("3.1", doubling)

# %% tags=["solution"]
def doubling(rate):
    return np.log(2) / rate  # the teacher's own

check("3.1", doubling)

# %% [markdown]
# ## Checks"""
FRENCH = "No lockdown stops all contacts"  # from the original's abstract


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    """A folder outside the checkout, with the wheel in an environment that borrows libraries."""
    home = tmp_path_factory.mktemp("teacher")
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", home]
    subprocess.run(build, cwd=NOTEBOOKS.parent, check=True)
    venv.create(home / "env")
    pip = [sys.executable, "-m", "pip", "--python", home / "env", "install", "-q", "--no-index"]
    subprocess.run([*pip, "--no-deps", *home.glob("*.whl")], check=True)
    (packages,) = home.glob("env/lib/*/site-packages")
    (packages / "borrowed.pth").write_text(sysconfig.get_path("purelib"), encoding="utf-8")
    return home


def command(home, line, cwd=""):
    path = os.pathsep.join([f"{home}/env/bin", sysconfig.get_path("scripts"), os.environ["PATH"]])
    settings = os.environ | {"PATH": path, "JUPYTER_DATA_DIR": f"{home}/jupyter"}
    done = subprocess.run(
        line.split(), cwd=home / cwd, env=settings, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    return done


@pytest.fixture(scope="module")
def site(home):
    command(home, "epipapers new course/school --model")
    counts = pd.read_csv(DATA / "france.csv", usecols=["date", "cumulative_cases"])
    counts["cumulative_cases"] = (counts.cumulative_cases**0.9).round()  # a made-up country's
    counts.to_csv(home / "course/Ruritania.csv", index=False)
    copy = shutil.copy(NOTEBOOKS / "03_france_27_march.py", home / "course/elsewhere.py")
    edit(copy, "cases_file = None", 'cases_file = "Ruritania.csv"')
    edit(copy, "population = 65e6", "population = 9e6")
    edit(copy, "# %% [markdown]\n# ## Checks", EXERCISE)
    done = command(
        home, "epipapers publish course --out site --solutions --include course/Ruritania.csv"
    )
    assert "[2/2]" in done.stdout
    assert re.search(r"elsewhere +\d+ moved, \d+ unchanged", done.stdout)
    assert "held back" not in done.stderr
    assert "solution fails" not in done.stderr
    return home / "site"


@pytest.fixture(scope="module")
def origin(home):
    with served(home) as address:
        yield address


@pytest.fixture(scope="module")
def browser():
    with opened_browser() as context:
        yield context


@pytest.fixture
def visit(browser, origin):
    with watched(browser, origin) as visit:
        yield visit


def test_the_book_is_whole(site, origin):
    pages = follow_every_link(f"{origin}/site/index.html")
    names = "school", "elsewhere"
    assert pages >= {f"{part}/{name}.html" for part in ("notebooks", "slides") for name in names}
    assert all((site / f"pdf/{name}.pdf").stat().st_size > 1e4 for name in names)


def test_the_copy_shows_its_own_results_everywhere_and_never_the_originals_abstract(site):
    assert FRENCH in read(NOTEBOOKS / "03_france_27_march.py")
    r0 = float(re.search(r"ℛ₀ = (\d\.\d\d)", read(site / "downloads/elsewhere.ipynb"))[1])
    assert abs(r0 - 2.33) > 0.1
    pages = "index.html", "notebooks/elsewhere.html", "slides/elsewhere.html"
    for name in *pages, "downloads/elsewhere.ipynb", "downloads/student/elsewhere.ipynb":
        text = read(site / name)
        assert (FRENCH in text, f"{r0:.2f}" in text, "Ruritania" in text) == (False, True, True)


def test_a_handout_has_the_new_exercise_and_its_files_but_no_solution(site):
    assert "the teacher's own" in read(site / "downloads/elsewhere.ipynb")
    handout = read(site / "downloads/student/elsewhere.ipynb")
    assert ("doubling(rate)" in handout, "the teacher's own" in handout) == (True, False)
    nbformat.validate(notebook := nbformat.reads(handout, as_version=4))
    (key,) = (cell for cell in notebook.cells if "use_key(" in cell.source)
    assert (key.metadata.jupyter.source_hidden, "paper.exercise" in handout) == (True, False)
    bundle = zipfile.ZipFile(site / "downloads/student/elsewhere.ipynb.zip")
    assert bundle.namelist() == ["Ruritania.csv", "elsewhere.ipynb"]
    assert 'downloads/student/elsewhere.ipynb.zip"' in read(site / "notebooks/elsewhere.html")


def test_the_templates_handout_runs_alone_and_checks_an_answer_that_it_does_not_show(site, folder):
    handout = read(site / "downloads/student/school.ipynb")
    assert [text for text in ("1 - 1 / 4", "0.75", "Replace its") if text in handout] == []
    answers = 'check("1", ...)', 'check("1", 0.25)\ncheck("1", 0.75)'
    namespace = {}
    for cell in nbformat.reads(handout, as_version=4).cells:
        if cell.cell_type == "code" and "explore" not in cell.source:
            exec(cell.source.replace(*answers), namespace)
    assert (feedback("1", 0.25)[:21], feedback("1", 0.75)) == ("✗ That is the share w", CORRECT)
    assert verdicts(SimpleNamespace(namespace=namespace))["r0"] == "reproduced"


def test_the_commands_use_their_own_python_and_not_the_users_modules(home, folder):
    Path("helpers.py").write_bytes(b"raise SystemExit('a module of the user was imported')")
    decoy = b'{"argv": ["false"], "display_name": "x", "language": "python"}'
    write(home / "jupyter/kernels/python3", {"kernel.json": decoy})
    grid("population: 1e4")
    for line in "init copies", "run small.py --out run", VALUES:
        command(home, f"epipapers {line}", folder)
    assert len(list(Path("copies").glob("*.*py*"))) == len(list(NOTEBOOKS.glob("*.*py*")))
    assert results.load(Path("run"))["values"]["python"] == summary().python[0] == f"{home}/env"


def test_the_package_that_the_book_offers_is_the_one_that_was_installed(home, site):
    offered, built = (zipfile.ZipFile(*top.glob("*.whl")) for top in (site / "downloads", home))
    assert set(built.namelist()) - set(offered.namelist()) == {"helpers/data/lockdowns.csv"}
    assert set(offered.namelist()) <= set(built.namelist())
    assert offered.read("helpers/notebook.py") == (PACKAGE / "notebook.py").read_bytes()


def test_the_new_paper_reads_in_the_book_and_in_its_deck(site, origin, visit):
    page = visit(f"{origin}/site/notebooks/school.html")
    assert_typeset(page, "article.bd-article")
    expect(page.locator("article")).to_contain_text("Figure 1 shows the result, and equation (1)")
    expect(page.locator(".solution .shown")).to_contain_text("Correct")
    assert min(pixels for pixels, _ in smallest_labels(page).values()) >= 9
    for address in None, f"{origin}/site/slides/school.html":
        if address:
            visit(address).evaluate(
                "Reveal.slide(Reveal.getSlides().findIndex(s => s.querySelector('.live')))"
            )
        assert drawing(page)[1] == "I peaks at 231, on about day 7"  # at β = 1.54 and γ = 0.51
        page.get_by_role("slider").first.press("Home")
        assert drawing(page)[1] == "I never rises above its start of 1"
    headings = visit(f"{origin}/site/slides/elsewhere.html").locator(".page h2").all_text_contents()
    assert headings[-3:-1] == [
        f"{kind} 3.1: doubling, once more" for kind in ("Exercise", "Solution")
    ]


def test_the_copy_is_compared_with_the_paper(home, site, origin, visit):
    paper = shutil.copytree(NOTEBOOKS.parent / "outputs/03_france_27_march", home / "paper")
    said = command(home, f"epipapers compare {paper} course/elsewhere.py --out both").stdout
    assert "population: 65,000,000 → 9,000,000" in said
    assert re.search(
        r"moved\.\n- .* crosses 1\)\n- Basic reproduction number R₀: 2\.33 → 2\.", said
    )
    page = visit(f"{origin}/both/comparison.html")
    assert page.locator("h2").all_inner_texts()[:2] == ["Settings", "Results"]
    assert page.locator(".pair:has(img)").count() == 6
    assert page.get_by_alt_text("shared axes").count() == 6


@pytest.mark.filterwarnings("ignore:Object of type .* not in session")  # nbgrader's own SQL
def test_nbgrader_marks_by_the_teachers_keys_whatever_students_do_to_the_cells(folder, epipapers):
    assert epipapers("new course/mine")[0] == 0
    edit("course/mine.py", "# %% [markdown]\n# ## Checks", EXERCISE)
    edit("course/mine.py", "import Paper, about,", "import Paper, about, check,")
    assert epipapers("publish course --only nbgrader --out marking")[0] == 0

    def answered(cells, answer="0.6931 / rate"):
        at = next(i for i, cell in enumerate(cells) if "return ..." in cell.source)
        blank = deepcopy(cells[at])
        cells[at].source = blank.source.replace("...", answer)
        return at, blank

    with grader(course := folder / "marking") as nbgrader:
        assert nbgrader.generate_assignment("mine")["success"]
        with submission(course, "mine", "muddled") as notebook:  # copied, split and deleted
            at, blank = answered(notebook.cells)
            first, second = deepcopy(notebook.cells[at]), notebook.cells[at]
            first.source, second.source = second.source.split("\n\n", 1)
            notebook.cells[at : at + 2] = blank, first, second
        with submission(course, "mine", "cheat") as notebook:  # who declares a key to suit
            at, _ = answered(notebook.cells, "rate")
            own = 'paper.exercise("3.1", abs, trials=[1])\n'
            notebook.cells[at].source = own + notebook.cells[at].source
        for student in "muddled", "cheat":
            assert nbgrader.autograde("mine", student)["success"]
        with nbgrader.gradebook as book:
            assert [book.find_submission("mine", who).score for who in ("muddled", "cheat")] == [
                1,
                0,
            ]
