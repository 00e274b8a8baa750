"""`epipapers compare`: two runs side by side, in the terminal and on one page."""

import difflib
import re
from collections.abc import Collection, Iterable, Iterator, Sequence, Set
from contextlib import suppress
from html import escape, unescape
from pathlib import Path

import nbformat
from nbformat import NotebookNode

from helpers.cases.words import listed
from helpers.errors import InputError
from helpers.locations import expanded, notebook_names
from helpers.paper import results
from helpers.paper.provenance import in_words
from helpers.plotting import export, phone
from helpers.plotting.overlay import overlaid
from helpers.publishing import differences, edits
from helpers.publishing.differences import Change, Side
from helpers.publishing.pages import html
from helpers.publishing.pages.page import whole_page
from helpers.publishing.pages.parts import Part
from helpers.publishing.pages.prose import Prose
from helpers.publishing.pages.references import Numbers, figure_numbers
from helpers.publishing.withholding import edition
from helpers.running import loop
from helpers.running.execute import Job
from helpers.running.source import find
from helpers.running.unchanged import TOLERANCE, same_figure
from helpers.running.working_folder import working_folder
from helpers.storage.lock import reserved
from helpers.storage.writer import refuse_foreign, write_folder
from helpers.terminal import remark, tell
from helpers.text import anchor, literal, number_of, table

PAGE = "comparison.html"
LATER = re.compile("<markdown>(.*?)</markdown>", re.DOTALL)
FIRST = 10  # results that are shown at once; the page folds the others


def compare(a: str, b: str, out: Path, timeout: float | None = None) -> int:
    with reserved(out):
        refuse_foreign(out, [PAGE], "comparison")
        one, other = _sides([a, b], timeout)
        _compare(one, other, out)
    return 0


def _compare(one: Side, other: Side, out: Path) -> None:
    settings, code = differences.settings(one, other), _code_changes(one, other)
    moved = differences.moved(one, other, differences.NOISE if settings or code else TOLERANCE)
    cautions, figures = list(_cautions(one, other)), dict(_changed_figures(one, other))
    counts, of_figures = _counts(one, other, moved), _figure_counts(one, other, figures)
    link = '<a href="#{}">Figure {}</a>'
    links = [link.format(anchor("figure", n), escape(n)) for n, _ in figures.values()]
    body = [
        *map(_warning, cautions),
        "<h2>Settings</h2>",
        _table(settings, "Parameter") or "<p>The parameters are the same.</p>",
        _folded("The code differs", code and f"<pre>{escape(code)}</pre>"),
        f"<h2>Results</h2><p>{escape(counts)}</p>{_table(moved[:FIRST], 'Result')}",
        _folded(f"{len(moved) - FIRST} more that moved", _table(moved[FIRST:], "Result")),
        f"<h2>In their own words</h2>{_pair(map(_summary, (one, other)))}",
        "<h2>Figures</h2>",
        f"<p>{escape(of_figures)}</p><p>{' · '.join(links)}</p>",
        *(text for _, text in figures.values()),
    ]
    remark("note", write_folder(out, {PAGE: _page(one, other, "\n".join(body))}, "comparison"))

    remark("warning", cautions)
    print(f"A is {one.label}, and B is {other.label}.")
    print("The settings that differ:" if settings else "The parameters are the same.")
    tell(f"{change.name}: {change.a} → {change.b}" for change in settings)
    print(f"The code differs.\n{counts}" if code else counts)
    tell(f"{c.meaning}: {c.a} → {c.b}{c.size and f' ({c.size})'}" for c in moved[:FIRST])
    print(f"{of_figures}\nRead it in {out / PAGE}")


def _sides(names: Sequence[str], timeout: float | None) -> list[Side]:
    """A notebook is run as it stands, once both names are known to be good."""
    for name in names:
        if name not in notebook_names() and not expanded(name).exists():
            advice = "give a run's folder, a notebook or a shipped name"
            raise InputError(f"there is no {name!r}; {advice}")
        if name.endswith(".json"):
            raise InputError(f"give the run's folder, and not its file {name!r}")
    folders = {n: _stored(n) for n in names if n not in notebook_names() and expanded(n).is_dir()}
    sources = {name: find(name) for name in names if name not in folders}
    jobs = {n: Job(s, working_folder(s, beside=True), timeout=timeout) for n, s in sources.items()}
    if jobs:
        with loop.running(list(map(loop.planned, jobs.values()))) as ended:
            for run in ended:
                name = next(name for name, job in jobs.items() if job is run.job)
                folders[name] = Side(name, run.saved, run.files)
    return [folders[name] for name in names]


def _stored(name: str) -> Side:
    folder = expanded(name)
    if not (stored := folder / results.RESULTS).is_file():
        inner = next(folder.glob(f"*/{results.RESULTS}"), None)
        inner = inner or next(folder.glob(f"runs/*/{results.RESULTS}"), None)
        advice = f"such as {inner.parent}" if inner else "or a notebook"
        raise InputError(f"{name!r} has no {results.RESULTS}; give the folder of one run, {advice}")
    try:
        saved = results.load(folder)
        wanted = [figure["name"] for figure in saved["figures"]]
        if not saved.keys() >= {"notebook", "parameters", "values", "claims"}:
            raise KeyError
    except InputError:
        raise
    except (ValueError, KeyError, TypeError):
        raise InputError(f"{stored} is damaged; run that notebook again") from None
    paths = (path for path in folder.iterdir() if path.stem in wanted or path.suffix == ".ipynb")
    files = {path.name: path.read_bytes() for path in paths if path.is_file()}
    return Side(name, saved, {name: file for name, file in files.items() if file}, folder)


def _cautions(a: Side, b: Side) -> Iterator[str]:
    if a.saved["notebook"] != b.saved["notebook"]:
        yield (
            f"A is a run of {a.saved['notebook']} and B of {b.saved['notebook']}, so results "
            "and figures of the same name may mean different things."
        )
    made = [(side.saved["provenance"] or {}).get("epipapers", "0.2.0 or before") for side in (a, b)]
    if made[0] != made[1]:
        yield (
            f"A was made by epipapers {made[0]} and B by {made[1]}, so a change may be the "
            "release's, and not the settings'."
        )


def _counts(a: Side, b: Side, moved: Sequence[Change]) -> str:
    one, other = a.saved["values"].keys(), b.saved["values"].keys()
    counts = f"Of the {number_of(len(one & other), 'result')} that both have, {len(moved)} moved."
    if slight := len(differences.moved(a, b)) - len(moved):
        counts += (
            f" That leaves out {number_of(slight, 'difference')} of under {TOLERANCE:.1%}, "
            "which another processor can give with the same settings."
        )
    return counts + _unmatched(one, other)


def _unmatched(one: Set[str], other: Set[str]) -> str:
    sides = {"A": sorted(one - other), "B": sorted(other - one)}
    return "".join(f" Only {side} has {listed(names)}." for side, names in sides.items() if names)


def _figure_counts(a: Side, b: Side, changed: Collection[str]) -> str:
    one, other = ({name[:-4] for name in side.files if name.endswith(".png")} for side in (a, b))
    if not one & other:
        return "No figure was compared, as the two folders have none in common as a file."
    both = number_of(len(one & other), "figure")
    which = f": {', '.join(changed)}" if changed else ""
    return f"Of the {both} that both have, {len(changed)} changed{which}.{_unmatched(one, other)}"


def _code_changes(a: Side, b: Side) -> str:
    """As a diff. It is empty if either run has kept no notebook."""
    lines = []
    for side in a, b:
        kept = [file for name, file in side.files.items() if name.endswith(".ipynb")]
        with suppress(ValueError):  # there is none, or several, or it is damaged
            (notebook,) = kept
            lines.append(edits.argument(edition(nbformat.reads(notebook.decode(), 4).cells)))
    if len(lines) < 2:
        return ""
    return "\n".join(difflib.unified_diff(lines[0], lines[1], "A", "B", n=2, lineterm=""))


def _changed_figures(a: Side, b: Side) -> Iterator[tuple[str, tuple[str, str]]]:
    """Each one's name, number and HTML: on shared axes if that can be done, and as drawn."""
    one, other = ({f["name"]: f for f in side.saved["figures"]} for side in (a, b))
    names = list(other | one)
    numbers = figure_numbers(names, reproduces=bool(b.saved["claims"]))
    for name, number in zip(names, numbers, strict=True):
        pair = [figures.get(name, {}) for figures in (one, other)]
        pictures = [side.files.get(f"{name}.png") for side in (a, b)]
        if not all(pictures) or same_figure(name, a.files, b.files):
            continue
        text = f'<h3 id="{anchor("figure", number)}">Figure {escape(number)}</h3>'
        tables = [side.files.get(f"{name}.csv", b"") for side in (a, b)]
        if all(tables) and (figure := overlaid(tables, [f.get("panels", {}) for f in pair])):
            about = {"alt": "Both runs on shared axes: A is dashed or hollow, and B is solid."}
            text += _picture(export.image(figure), about | {"phone": phone.for_phone(figure)})
        halves = (
            _picture(picture or b"", {"alt": about.get("alt")}) + _later(about.get("caption", ""))
            for picture, about in zip(pictures, pair, strict=True)
        )
        yield name, (number, text + _pair(halves))


def _picture(png: bytes, about: dict[str, object]) -> str:
    about = about | {"kind": "image/png", "picture": png}
    return html.figure(Part("figure", NotebookNode(), about=about))


def _later(source: str) -> str:
    """Markdown within HTML, which `_typeset` then has Pandoc convert all at once."""
    return f"<markdown>{escape(source)}</markdown>"


def _typeset(body: str) -> str:
    cell = nbformat.v4.new_markdown_cell()
    pieces = [Part("text", cell, unescape(source)) for source in LATER.findall(body)]
    Prose(Numbers([], reproduces=False), warn=lambda *_: None).read(pieces)
    written = iter(html.written(pieces, mathjax=False)[0])
    return LATER.sub(lambda _: next(written).html, body)


def _table(changes: Sequence[Change], kind: str) -> str:
    def words(meaning: str) -> str:  # a record is in Markdown, and a parameter's comment is not
        if kind == "Result":
            return " ".join(meaning.split()).replace("|", "&#124;")
        return literal(meaning)

    rows = (
        [f"{words(c.meaning)} <code>{literal(c.name)}</code>", *map(literal, c[2:])]
        for c in changes
    )
    header = [kind, "A", "B", *(["Change"] if any(change.size for change in changes) else [])]
    return f'<div class="changes">{_later(table(header, rows))}</div>' if changes else ""


def _summary(side: Side) -> str:
    points = "".join(f"<li>{escape(p)}</li>" for p in side.saved["summary"])
    warned = "".join(map(_warning, side.saved["warnings"]))
    return f"<ul>{points}</ul>{warned}" if points or warned else "No summary."


def _warning(text: str) -> str:
    return f'<p class="role-warning">{escape(text)}</p>'


def _pair(halves: Iterable[str]) -> str:
    sides = (f"<div><h4>{name}</h4>{half}</div>" for name, half in zip("AB", halves, strict=True))
    return f'<div class="pair">{"".join(sides)}</div>'


def _folded(summary: str, text: str) -> str:
    return text and f"<details><summary>{summary}</summary>{text}</details>"


def _page(a: Side, b: Side, body: str) -> bytes:
    """It is for others, so a folder appears by the last part of its path that tells it apart."""
    paths = [Path(side.label).absolute().parts for side in (a, b)]
    depth = next((n for n in (1, 2, 3) if paths[0][-n:] != paths[1][-n:]), 1)
    names = [escape("/".join(path[-depth:])) for path in paths]
    header = f"<h1>What changed</h1><p>From <b>A</b>, {names[0]}, to <b>B</b>, {names[1]}.</p>"
    made = ((name, side.saved["provenance"]) for name, side in zip("AB", (a, b), strict=True))
    footer = "".join(f"<p>{name}: {escape(in_words(each))}</p>" for name, each in made if each)
    return whole_page(f"{names[0]} and {names[1]}", header, _typeset(body), footer)
