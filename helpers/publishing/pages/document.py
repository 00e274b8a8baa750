"""A run as Pandoc's tree, from which its page, chapter, deck and article are all written."""

import json
import os
import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from nbformat.v4 import new_markdown_cell

from helpers.locations import expanded
from helpers.paper.declaration import declarations
from helpers.paper.inputs import shown
from helpers.publishing.pages import pandoc
from helpers.publishing.pages.markdown import TOKENS
from helpers.publishing.pages.parts import PLACE, Part, parts
from helpers.publishing.pages.prose import Prose
from helpers.publishing.pages.references import Numbers, chapter_number
from helpers.publishing.runs import Run
from helpers.publishing.withholding import tags
from helpers.running.failures import cell_name
from helpers.running.injection import TAG as INJECTED
from helpers.text import about, literal, table

BIBLIOGRAPHY = "references.bib"
LOWEST_SECTION = 4  # a heading of a lower level is small print, and opens no section
MYST = re.compile(r"\{[a-z][\w:-]*\}(?=`)|^[ \t]*[`:]{3,}\{[\w:-]+\}", re.MULTILINE)
EXERCISES = re.compile(r"## Exercises$|### Exercise\b")


class Document:
    """`chapters` names the notebooks to which it may link. `warnings` say what its pages lack."""

    def __init__(self, run: Run, chapters: Collection[str] = ()) -> None:
        self.run, self.warnings = run, list[str]()
        pieces = [*_opening(run), *self._parts()]
        numbers = Numbers(pieces, reproduces=bool(run.source.paper.claims))
        pieces = list(_with_captions(pieces))
        for part in pieces:
            self._check(part, pieces)
        unread = [part for part in pieces if part.source]
        for part in unread:  # the author's own prose stays as it is
            if part.is_output or PLACE not in part.cell or part.role == "parameters":
                part.source = self._without_folders(part.source)
        bibliography = run.source.path.with_name(BIBLIOGRAPHY)
        entries = bibliography.read_text("utf-8", "replace") if bibliography.is_file() else ""
        keys = re.findall(r"@\w+\s*[{(]\s*([^,\s]+)\s*,", entries)
        Prose(numbers, self.warn, chapters, keys, run.folder).read(unread)
        if any(each["t"] == "Cite" for part in unread for each in pandoc.walk(part.blocks)):
            pieces.append(_cite(unread, str(bibliography)))
        default_title, *rest = (piece for part in pieces for piece in _split(part))
        first = next((part for part in rest if part.level and PLACE in part.cell), None)
        self.title = first if first and first.level == 1 else default_title
        self.parts = [part for part in rest if part is not self.title]

    def tagged(self, *wanted: str) -> list[Part]:
        return [part for part in self.parts if part.tags.intersection(wanted)]

    def warn(self, part: Part, what: str) -> None:
        cell = part.cell
        who = cell_name(cell[PLACE], cell.source) if PLACE in cell else "the record"
        if (warning := f"{self.run.name}: {who} {what}") not in self.warnings:
            self.warnings.append(warning)

    def warn_of_formulas(self, complaints: str) -> None:
        """Of each that Pandoc has said it could not convert."""
        said = "".join(complaints.split())
        for part in self.parts if said else ():
            for tex in (each["c"][1] for each in pandoc.walk(part.blocks) if each["t"] == "Math"):
                pieces = ("".join(piece.split()) for piece in (tex, *re.split(r"\\q?quad", tex)))
                if any(f"TeXmath{piece},renderingasTeX" in said for piece in pieces):
                    self.warn(part, f"has ${tex}$, which only the book and the deck can typeset.")

    @property
    def name(self) -> str:
        """Its title as plain text, with the number by which others cite it, and whose run it is."""
        run, words = self.run, self.title.words
        title = f"{number} · {words}" if (number := chapter_number(run.name)) else words
        if run.inputs.own_file and run.inputs.place:
            return f"{title} ({run.inputs.place})"
        return f"{title} ({run.name})" if run.name != run.source.paper.name else title

    @property
    def byline(self) -> list[Part]:
        """In a paper with an abstract, the words under the title say whose paper it is."""
        rest = [part for part in self.parts if part.cell is self.title.cell]
        return rest[:1] if self.tagged("abstract") and rest and rest[0].role == "text" else []

    @property
    def abstract(self) -> list[Part]:
        """Or else the run's own summary, which also stands in for an abstract that may be false."""
        return self.tagged("abstract" if self.run.abstract_holds else "in-short")

    @property
    def body(self) -> list[Part]:
        opening = self.tagged("abstract", "in-short", "changes", "warnings", "cautions", INJECTED)
        opening += self.byline
        return [part for part in self.parts if part not in opening]

    def article(self) -> Iterator[Part]:
        """The body without what belongs to a class, if it is a paper: its exercises and sliders."""
        is_class_work = False
        for part in _parameters_last(self.body):
            if part.level and self.run.source.calls_paper:
                heading = f"{'#' * part.level} {part.words}"
                is_section = is_class_work and heading.startswith("###")
                is_class_work = is_section or bool(EXERCISES.match(heading))
            is_question = is_class_work and part.cell.cell_type == "markdown"
            if not (is_question or part.tags & {"solution", "explorer"} or part.role == "live"):
                yield part

    def _parts(self) -> Iterator[Part]:
        for cell in self.run.notebook.cells:
            if "parameters" in tags(cell) and self.run.saved:
                yield Part("parameters", cell, _parameters(cell.source, self.run))
            for part in parts(cell):
                if part.blocks and part.role != "code":
                    part.blocks = [pandoc.listing(self._without_folders(part.blocks[0]["c"][1]))]
                yield part

    def _check(self, part: Part, pieces: Sequence[Part]) -> None:
        if part.lost:
            self.warn(part, f"shows {part.lost}, which the pages leave out.")
        if part.cell.cell_type != "markdown":
            return
        # Of a block of code only its opening line stays, and of any other only its first letter.
        prose = TOKENS.sub(lambda t: t[0].split("\n")[0] if t["fence"] else t[0][0], part.source)
        if found := MYST.search(prose):
            self.warn(part, f"has MyST's {found[0].strip()}, which is printed as it was typed.")
        for label in re.findall(r"^\[\^[^]]+\](?=:)", prose, re.MULTILINE):
            if sum(other.source.count(label) for other in pieces) < 2:
                what = f"has the footnote {label}, which nothing cites and so is left out."
                self.warn(part, what)

    def _without_folders(self, text: str) -> str:
        """The pages are for others, so they name a file without its folder."""
        for value in vars(self.run.inputs.parameters).values():
            if isinstance(value, str | os.PathLike):
                path = self.run.folder / expanded(value)
                if os.path.isfile(path):  # noqa: PTH113, as Path raises on text that is too long
                    for form in str(path.resolve()), str(path), str(value):
                        text = text.replace(literal(form), literal(path.name))
                        text = text.replace(form, path.name)
        home = expanded("~")  # which a library's warning would name
        return text.replace(f"{home}{os.sep}", f"~{os.sep}") if home.name else text


def _opening(run: Run) -> Iterator[Part]:
    """What the pages say of the run itself, after a title for a notebook that has none."""
    warning = "**⚠ Warning.** "
    for role, tag, sources in (
        ("text", "default-title", [f"# {literal(run.source.paper.title)}"]),
        ("changes", "changes", [run.changes()]),
        ("caution", "warnings", [warning + literal(w) for w in run.saved.get("warnings", [])]),
        ("caution", "cautions", [warning + literal(w) for w in run.cautions]),
        ("text", "in-short", [run.in_short()]),
    ):
        cell = new_markdown_cell(metadata={"tags": [tag]})
        yield from (Part(role, cell, source) for source in sources if source)


def _parameters_last(body: Sequence[Part]) -> list[Part]:
    """A paper that has checks lists its parameters before them, although that cell runs first."""
    sections: list[list[Part]] = [[]]
    for part in body:
        if part.level in (1, 2):
            sections.append([])
        sections[-1].append(part)
    titles = [section[0].words if section else "" for section in sections]
    if "Parameters" in titles and "Checks" in titles[titles.index("Parameters") :]:
        sections.insert(titles.index("Checks") - 1, sections.pop(titles.index("Parameters")))
    return [part for section in sections for part in section]


def _parameters(cell: str, run: Run) -> str:
    """A table of those that are set. One that was changed is bold, with its default beside it."""
    values, changed, rows = vars(run.inputs.parameters), run.inputs.changed, []
    for name, declared in declarations(cell).items():
        if (value := values.get(name)) is not None and name != "output_dir":
            is_fraction = isinstance(value, float) and value % 1
            words = literal(about(value, 4) if is_fraction else shown(value))
            if isinstance(value, str) and value not in declared.default and name not in changed:
                words = literal(declared.default)  # as the text that it computes may be a password
            if name in changed and (default := changed[name][0]) is not None:
                words = f"**{words}** (default: {literal(shown(default))})"
            elif name in changed:
                words = f"**{words}**"
            rows.append([f"`{name}`", words, literal(declared.comment)])
    return table(["Parameter", "Value", "Meaning"], rows) if rows else ""


def _with_captions(pieces: Sequence[Part]) -> Iterator[Part]:
    """Each figure that has a number is followed by a caption that opens with it."""
    for before, part, after in zip([None, *pieces], pieces, [*pieces[1:], None], strict=False):
        if not (part.role == "caption" and before and "number" in before.about):
            yield part
        if number := part.about.get("number"):
            words = after.source if after and after.role == "caption" else ""
            words = re.sub(r"^\*\*Figure \S+\.\*\*", "", words).strip()
            yield Part("caption", part.cell, f"**Figure&nbsp;{number}.** {words}", is_output=True)


def _cite(pieces: Sequence[Part], bibliography: str) -> Part:
    """Have Pandoc write out the citations in these parts, and give the list of references."""
    blocks = [pandoc.marked("Div", "", part.blocks) for part in pieces]
    options = "--citeproc", f"--bibliography={bibliography}", "--metadata=link-citations"
    *cited, references = json.loads(pandoc.write(blocks, "json", *options)[0])["blocks"]
    for part, division in zip(pieces, cited, strict=True):
        part.blocks = division["c"][1]
    heading = pandoc.node("Header", [2, ["", [], []], [pandoc.text("References")]])
    has_own = pieces[-1].source.strip().lstrip("# ").lower() in ("references", "bibliography")
    blocks = [references] if has_own else [heading, references]
    return Part("text", new_markdown_cell(), blocks=blocks)


def _split(part: Part) -> Iterator[Part]:
    """Each heading becomes a part of its own, and so does the code of a folded solution."""
    if not part.blocks and part.role in ("figure", "live"):
        yield part
    is_solution = "solution" in part.tags and part.source and not part.is_output
    role, kind = ("listing", "CodeBlock") if is_solution else ("heading", "Header")

    def stands_alone(block: pandoc.Node) -> bool:
        return block["t"] == kind and bool(is_solution or block["c"][0] <= LOWEST_SECTION)

    for is_alone, blocks in groupby(part.blocks, stands_alone):
        if is_alone:
            yield from (replace(part, role=role, blocks=[block]) for block in blocks)
        else:
            yield replace(part, blocks=list(blocks))
