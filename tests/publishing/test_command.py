"""`epipapers publish`: what it takes, what it refuses, and what it leaves alone."""

import json
import re
import shutil
from html import unescape
from pathlib import Path
from urllib.parse import unquote

import nbformat
import pytest
from nbformat import v3, v4

from helpers.locations import NOTEBOOKS
from helpers.publishing import output, typesetter, vendor
from helpers.running.source import find
from helpers.storage.trees import write
from tests import in_process
from tests.running.sweeping import contents, edit, grid, read

PLAIN = """\
# %% [markdown]
# # Notes on <b>x</b>
#
# ![A dot](dot.svg) See [the counts](cases.csv), and [more](more.py).

# %%
import mine, numpy
print("result", mine.X, open("cases.csv").readline().strip(), numpy.random.rand())
"""


@pytest.fixture(autouse=True)
def course(folder):
    files = {
        "notes.py": PLAIN,
        "more.py": "# %%\nimport numpy\nprint('result', numpy.random.rand())",
        "mine.py": "X = 41 + 1",
        "dot.svg": '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>',
        "cases.csv": "date,beside",
        "private.md": "# Marks",
    }
    write(Path("course"), {name: text.encode() for name, text in files.items()})


def test_plain_notebooks_make_a_book_and_a_failure_leaves_it_whole(epipapers):
    Path("site").mkdir()
    Path("site/CNAME").write_bytes(b"mine")
    status, said = epipapers("publish course --out site --include course/cases.csv")
    assert status == 0
    page, before = read("site/notebooks/notes.html"), contents("site")
    assert ("pdf/notes.pdf" in before, 'id="show-code" checked' in page) == (True, True)
    assert b"epipapers package" not in before["downloads/student/notes.ipynb"]  # it needs none
    assert "result 42 date,beside" in page  # from its own folder, though ours has such a file
    for link in '"../downloads/cases.csv"', '"more.html"', 'src="../_images/':
        assert link in page
    assert [name for name in before if re.search("private|mine|whl", name)] == []
    assert ("downloads/student/dot.svg" in before, "--include course/mine.py" in said) == (
        True,
        True,
    )

    edit("course/more.py", "numpy.random.rand()", "1 / 0")
    status, said = epipapers("publish course --out site")
    assert (status, "more.py failed: cell 1 raised ZeroDivisionError" in said) == (1, True)
    assert contents("site") == before

    Path("course/more.py").unlink()
    Path("course/index.md").write_text("# My course\n\n## Rules\n\n[Marks](private.md)", "utf-8")
    assert epipapers("publish course --out site")[0] == 0
    assert [name for name in contents("site") if re.search("more|cases", name)] == []
    assert "cases.csv" not in re.findall('href="(.*?)"', read("site/notebooks/notes.html"))
    assert (read("site/CNAME"), "Marks" in read("site/private.html")) == ("mine", True)
    assert re.search(r'caption-text">Rules<', read("site/index.html"))


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("course --out course", "holds the notebooks themselves"),
        ("course --out taken", "was not written by epipapers"),
        ("course --out cases.csv", "is a file"),
        ("taken --out site", "there is no notebook in"),
        ("cuorse --out site", "there is no notebook or file"),
        ("course gone.md --out site", "there is no page"),
        ("course other --out site", "have the same name"),
        ("course --out site --pyodide taken", "needs --only lite"),
        ("07_brief --out site --only slides", "a brief has no deck"),
        ("course/more.py --out site --only nbgrader", "nothing to mark"),
        (
            "course/notes.py other/twin.py --out o --only handouts --include course "
            "--include other",
            "their own cases.csv",
        ),
        ("course --out site --include mine.py", "did you mean course/mine.py"),
        ("course/more.py --out solved --only handouts", "more.ipynb' was not written by epipapers"),
        ("small.py --out site", "in small.py, population is -1"),
    ],
)
def test_what_cannot_be_published_is_refused_and_nothing_is_written(epipapers, line, message):
    twin = b"# %%\nopen('cases.csv')"
    write(
        Path(),
        {
            "taken/index.html": b"",
            "solved/more.ipynb": b"{}",
            "other/more.py": twin,
            "other/twin.py": twin,
        },
    )
    Path("other/cases.csv").write_bytes(b"another")
    edit("small.py", "population = 1e6", "population = -1")
    before = contents(".")
    status, said = epipapers(f"publish {line}")
    assert (status, message in said) == (2, True), said
    assert contents(".") == before


@pytest.mark.parametrize(
    ("only", "told"),
    [
        ("", "python -m pip install 'myst-parser>=4.0' 'sphinx-book-theme>=1.1'"),
        ("--only slides", 'the extra "book"'),
        ("--only lite", "'jupyterlite-core<0.7,>=0.6.4'"),
        ("--only pdf", ""),
        ("--only handouts", ""),
    ],
)
def test_each_part_names_what_it_lacks_and_needs_no_more(epipapers, monkeypatch, only, told):
    monkeypatch.setattr(vendor, "_is_installed", lambda _: False)
    status, said = epipapers(f"publish course/more.py --out site {only}")
    assert (status, told in said) == (2 if told else 0, True)


def test_a_failure_of_sphinx_is_passed_on_and_no_site_is_written(epipapers, monkeypatch):
    monkeypatch.setattr(typesetter, "SCRIPT", "raise SystemExit('no such theme')")
    status, said = epipapers("publish course/more.py --out site")
    assert (status, "Sphinx could not build the book:\nno such theme" in said) == (1, True), said
    assert not Path("site").exists()


def test_a_solution_cannot_change_the_papers_results_and_a_wrong_one_is_warned_of(epipapers):
    assert epipapers("new own/school --model")[0] == 0
    solution = '# rates["beta"], gamma = 0, 99\n# check("1", 0.25)\n# nonsense'
    edit("own/school.py", '# check("1", 1 - 1 / 4)', solution)
    edit("own/school.py", "paper.save()", 'paper.save()\nassert rates["beta"] > 0 and gamma < 1')
    status, said = epipapers("publish own --out decks --only slides")
    assert status == 0
    for cause in "That is the share who may stay", "The solution raised NameError":
        assert f"The solution under “Exercise 1: herd immunity” fails. {cause}" in said
    edit("own/school.py", "assert rates", "assert not rates")
    told = (
        epipapers(f"{how} own/school.py --out x")[1] for how in ("run", "publish --only slides")
    )
    assert len({re.search(r"cell \d+", text)[0] for text in told}) == 1  # the author's cells count


def test_a_file_from_outside_the_folder_is_not_handed_out(epipapers):
    edit("course/more.py", "import numpy", "import numpy\nopen('../cases.csv')")
    status, said = epipapers("publish course/more.py --out class --only handouts")
    assert (status, "looks for cases.csv outside its own folder" in said) == (0, True)
    assert contents("class").keys() == {"more.ipynb", ".epipapers-handouts"}
    before = contents("class")
    edit("course/more.py", "print('result', numpy.random.rand())", "")
    for _ in range(2):
        assert epipapers("publish course/more.py --out class --only handouts")[0] == 0
        before, earlier = contents("class"), before
    assert before == earlier  # the same notebook gives the same bytes


LESSON = r"""# %% [markdown]
# # Lesson
#
# <img src="dot.svg"> [Read this](gone.pdf), and see \eqref{one}: $$x = 1 \label{one}$$

# %%
from helpers.symbolic import Flow, Model
waves = [open(f"data/wave{i}.csv").read() for i in (1, 2)]
open("answers.csv", "w").close()
open("answers.csv").read()
Model([Flow("S", "I", "b*S")]).diagram()

# %% tags=["Solution"]
half_life = len(open("key.csv").read())  # SECRET
open("answers.csv", "w").write("SEC" + "RET");

# %%
open("answers.csv").read()

# %% [markdown]
# ### Exercise 2: in words

# %% [markdown]
# <details><summary>Solution</summary>SECRET</details>

# %% [markdown]
# Why? <details><summary>Solution</summary>In the open</details>

# %%
print(half_life)
"""


def test_a_class_gets_what_is_shared_and_no_solution_and_the_teacher_is_warned(epipapers):
    names = "data/wave1.csv", "data/wave2.csv", "data/wave3.csv", "key.csv"
    write(Path("course"), dict.fromkeys(names, b"1") | {"lesson.py": LESSON.encode()})
    line = "publish course/lesson.py --include course/data"
    status, said = epipapers(f"{line} --only nbgrader --out marking")
    for warning in "links to gone.pdf", "uses half_life", "--include course/key.csv":
        assert (status, warning in said) == (0, True), said
    assert contents("marking/source/lesson").keys() == {"lesson.ipynb", "dot.svg", *names[:3]}
    assert "answers.csv" not in said  # which it wrote
    assert "exercise_2_words" in read("marking/source/lesson/lesson.ipynb")
    assert epipapers(f"{line} --only handouts --out class")[0] == 0
    handout = read("class/lesson.ipynb")
    assert ["SECRET" in handout, "see (1)" in handout, "image/png" in handout] == [
        False,
        True,
        True,
    ]


def test_names_may_have_spaces_accents_and_apostrophes(epipapers):
    lesson = (
        "# %% [markdown]\n# # Rates\n# Notebook 02, [a map](<é 1.svg>), $\\Ro$, [web](https://a.b)"
    )
    files = {"02 Taux d'attaque.py": lesson, "index.md": "![A map](<é 1.svg>)", "é 1.svg": "<svg/>"}
    write(Path("cours <b>"), {name: text.encode() for name, text in files.items()})
    status, said = epipapers("publish 'cours <b>' --out site")
    assert (status, "not readable" in said) == (0, False)
    (picture,) = re.findall('src="(_images/.*?)"', read("site/index.html"))
    assert read(f"site/{unquote(picture)}") == "<svg/>"
    assert "<b>" not in read("site/search.html")
    page = read("site/notebooks/02 Taux d'attaque.html")
    assert """pagename = "notebooks/02 Taux d'attaque";""" in page
    assert ("02 · Rates" in page, '.html">Notebook 02</a>' in page) == (True, True)
    assert r"has $\Ro$, which only the book and the deck can typeset" in said


def test_links_between_chapters_keep_their_place_and_no_script_runs(epipapers):
    scripts = '<script>go()</script> <b onclick="go()">x</b>'
    texts = {
        "one": f"# One {scripts}\n\n## 2. The fit\n\n## $a<b$ {scripts}\n\n{scripts}",
        "two": "# Two\n\n[fit](one.ipynb#2.-The-fit), [later](nine.ipynb), [top](#Two)",
    }
    Path("weeks").mkdir()
    for name, text in texts.items():
        nbformat.write(v4.new_notebook(cells=[v4.new_markdown_cell(text)]), f"weeks/{name}.ipynb")
    status, said = epipapers("publish weeks --out site")
    assert (status, re.findall("links to (.*), which is not pub", said)) == (0, ["nine.ipynb"])
    one, two = (read(f"site/notebooks/{name}.html") for name in texts)
    assert ('id="2.-The-fit"' in one, "\\(a&lt;b\\)" in one) == (True, True)
    for part in 'href="one.html#2.-The-fit"', 'href="#Two"', 'id="Two"':
        assert part in two
    assert 'href="notebooks/one.html#2.-The-fit"' in read("site/index.html")
    assert re.findall('<a href="(.*?)"', read("site/slides/two.html")) == ["one.html"]
    pages = (file for name, file in contents("site").items() if name.endswith(".html"))
    assert not any(re.search(b"<script>go|<b onclick", page) for page in pages)


def test_an_old_notebook_with_a_widget_is_published_with_a_warning(epipapers):
    code = ["from ipywidgets import interact\ninteract(lambda x: print(x), x=(0, 5))", "6 * 7"]
    cells = [v3.new_code_cell(source, prompt_number=1) for source in code]
    old = v3.new_notebook(worksheets=[v3.new_worksheet(cells=cells)])
    Path("old.ipynb").write_text(v3.writes_json(old), "utf-8")
    status, said = epipapers("publish old.ipynb --only slides --out decks")
    assert (status, said.count("shows a widget, which the pages leave out")) == (0, 1), said
    assert "<pre>42</pre>" in read("decks/old.html")


def test_a_cell_of_a_later_format_is_taken_as_raw():
    later = {"cell_type": "future", "metadata": {}}
    notebook = {"cells": [later], "metadata": {}, "nbformat": 4, "nbformat_minor": 99}
    Path("later.ipynb").write_text(json.dumps(notebook), "utf-8")
    assert find("later.ipynb", any_notebook=True).notebook.cells[0].cell_type == "raw"


def test_an_error_that_is_meant_is_shown_and_the_run_goes_on(epipapers):
    failing = '# %% tags=["raises-exception"]\n[1][4]\n\n# %%\nimport os,'
    edit("small.py", "# %%\nimport os,", failing)
    assert epipapers("run small.py --out out")[0] == 0
    assert "IndexError" in read("out/small.html")
    assert epipapers(f"sweep small.py {grid('population: 1e4')} --values-only --out s")[0] == 0


def test_an_edited_model_or_an_unchecked_claim_is_not_held_against_the_paper(epipapers):
    assert epipapers("new own/mine")[0] == 0
    with Path("own/mine.toml").open("a", encoding="utf-8") as record:
        record.write('\n[claims.never]\nwhat = "Lost"\nwhere = "1"\nprinted = "77"\n')
    copy = shutil.copy(NOTEBOOKS / "01_sir_peak.py", "own/careful.py")
    edit(copy, "    infections = a * S * I / N\n", "    infections = a * S * I / (N + 10 * I)\n")
    edit(copy, "# Textbooks say", "# For our course. Textbooks say")
    status, said = epipapers("publish own --out site")
    assert (status, "careful: its summary replaces its abstract" in said) == (0, True)
    front = unescape(read("site/index.html"))
    cautions = {"careful": "code was changed", "mine": "not check 1 printed claim"}
    for name, caution in cautions.items():
        for text in said, front, unescape(read(f"site/notebooks/{name}.html")):
            assert caution in text
    assert "differ" not in re.search("papers print: <strong>(.*?)<", front)[1]
    peak = (
        in_process.run(copy, until="peak_fraction", strict=False)
        .namespace["paper"]
        ._reported.values
    )
    assert f"{peak['peak_fraction']:.1%} of the people" in front  # and not the formula's 15.3%


@pytest.mark.parametrize("order", [("book", "lite"), ("lite", "book")], ids="-".join)
def test_links_to_jupyterlite_wake_once_both_are_built(order):
    page = (output.link_to_lite("one --> 1") + output.link_to_lite("two")).encode()
    parts = {
        "book": ({"page.html": page, "other": b""}, Path("site")),
        "lite": ({"files/one --> 1.ipynb": b""}, Path("site/lite")),
    }
    for part in order:
        output.install(part, *parts[part])
    shown = re.sub("<!--.*?-->", "", read("site/page.html"))
    assert re.findall(r'path=(.*?)"', shown) == ["one%20%2D%2D%3E%201.ipynb"]
    output.install("book", {}, Path("site"))  # the joined page is still ours, and so is the other
    assert (Path("earlier").exists(), list(Path("site").glob("[!.]*"))) == (
        False,
        [Path("site/lite")],
    )
