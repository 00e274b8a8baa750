"""The committed pairs. nbval reruns them; these tests cover what it cannot see."""

import re

import jupytext
import nbformat
import pytest

from helpers.classroom.selfcheck import ANSWERS, UNANSWERED
from helpers.locations import NOTEBOOKS, notebook_names, paper_names

each_notebook = pytest.mark.parametrize("name", notebook_names())
each_paper = pytest.mark.parametrize("name", paper_names())


def committed(name):
    return nbformat.read(NOTEBOOKS / f"{name}.ipynb", as_version=4)


def tagged(notebook, tag):
    return [cell for cell in notebook.cells if tag in cell.metadata.get("tags", [])]


def shown(cells):
    return [o.data.get("text/markdown") for cell in cells for o in cell.get("outputs", [])]


def test_the_folder_holds_pairs_and_nothing_else():
    expected = {name + suffix for name in notebook_names() for suffix in (".py", ".ipynb")}
    assert {path.name for path in NOTEBOOKS.glob("[!._]*")} == expected


@each_notebook
def test_the_two_files_of_a_pair_agree(name):
    def content(notebook):
        return [
            (c.cell_type, c.source, c.metadata.get("tags"), c.metadata.get("slideshow"))
            for c in notebook.cells
        ]

    source = jupytext.read(NOTEBOOKS / f"{name}.py")
    assert content(committed(name)) == content(source), "run make refresh"


@each_notebook
def test_the_outputs_of_one_whole_clean_run_are_stored(name):
    cells = [cell for cell in committed(name).cells if cell.cell_type == "code"]
    assert [cell.execution_count for cell in cells] == list(range(1, len(cells) + 1))
    assert all(cell.outputs for cell in cells if re.search(r"\b(say|show\w*)\(", cell.source))
    outputs = [output for cell in cells for output in cell.outputs]
    assert {output.output_type for output in outputs} == {"display_data"}
    pictures = [output for output in outputs if "image/png" in output.data]
    assert pictures, "it has no figure"
    assert all(picture.metadata["image/png"]["alt"] for picture in pictures)


@each_paper
def test_exercises_have_hints_and_solutions_that_their_checks_accept(name):
    notebook = committed(name)
    exercises = [cell.source for cell in notebook.cells if cell.source.startswith("### Exercise")]
    assert len(exercises) >= 4
    assert all("<summary>Hint" in exercise for exercise in exercises)
    assert len(tagged(notebook, "solution")) == len(exercises)
    checks = sum(key.startswith(f"{int(name[:2])}.") for key in ANSWERS)
    assert all(cell.cell_type == "markdown" for cell in tagged(notebook, "solution"))
    assert shown(tagged(notebook, "answer")) == [UNANSWERED] * checks


@each_paper
def test_it_has_an_explorer_with_a_picture_for_readers_without_a_kernel(name):
    explorers = [cell for cell in committed(name).cells if cell.source.endswith(".show()")]
    assert [sorted(cell.outputs[0].data) for cell in explorers] == [["image/png", "text/plain"]]


@each_paper
def test_the_argument_comes_first_and_the_audit_last(name):
    notebook = committed(name)
    cells = notebook.cells
    assert tagged(notebook, "abstract") == [cells[1]]
    assert len(re.sub(r"\$.*?\$", "x", cells[1].source).split()) <= 120
    headings = "|".join(re.findall("^## (.*)", "\n".join(c.source for c in cells), re.M))
    ours = "" if name == "06_has_it_turned" else r"What we add\|"
    assert re.search(
        rf"\|{ours}Summary\|Discussion\|Exercises(\|Appendix[^|]*)*\|Checks\|References$", headings
    )
    argument = cells[: next(i for i, c in enumerate(cells) if "## Exercises" in c.source)]
    additions = "\n".join(cell.source for cell in argument).partition("## What we add")[2]
    assert len(re.findall("^### ", additions, re.M)) <= 2

    folded = tagged(notebook, "hide-input")
    visible = [c for c in argument if c.cell_type == "code" and c not in folded]
    (model,) = tagged(notebook, "model")
    assert model in visible
    bookkeeping = r"paper\.(?:claim|keep|cite|mark)|np\.nan|fmt: skip"
    assert not re.findall(bookkeeping, "\n".join(cell.source for cell in visible))


@each_paper
def test_prose_that_is_shown_without_the_code_names_none(name):
    cells = [c for c in committed(name).cells if c.cell_type == "markdown"]
    shown = [c.source for c in cells if "notebook-only" not in c.metadata.get("tags", [])]
    argument = "\n".join(shown).partition("## Exercises")[0]
    assert re.findall(r"`[^`]+`", argument.replace("`epipapers brief FILE`", "")) == []


@each_notebook
def test_every_equation_that_is_cited_is_displayed(name):
    cells = committed(name).cells
    prose = [cell.source for cell in cells if cell.cell_type == "markdown"]
    displayed = set(re.findall(r"\\tag\{(\d+)\}", " ".join(prose + list(map(str, shown(cells))))))
    words = re.sub(r"```.*?```|\$\$.*?\$\$|\$.*?\$", "", " ".join(prose), flags=re.S)
    assert set(re.findall(r"(?<!\w)\((\d\d?)\)", words)) <= displayed


@each_notebook
def test_it_imports_only_names_that_the_manual_lists(name):
    text = (NOTEBOOKS / f"{name}.py").read_text(encoding="utf-8")
    manual = (NOTEBOOKS.parent / "docs/python.md").read_text(encoding="utf-8")
    rows = dict(re.findall(r"^\| `(helpers[\w.]*)` \|(.*)", manual, re.M))
    for module, names in re.findall(r"^(?:# )?from (helpers\.\S+) import (\([^)]*|.*)", text, re.M):
        for each in re.findall(r"(\w+)(?: as \w+)?", names):
            if members := rows.get(f"{module}.{each}"):  # it is a module
                used = re.findall(rf"(?<![\w.]){each}\.([A-Za-z_]\w*)", text)
                assert set(used) <= set(re.findall(r"`(\w+)`", members)), each
            else:
                assert f"`{each}`" in rows.get(module, ""), (module, each)
