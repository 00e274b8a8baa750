"""Which of the user's files go out: only those that `--include` names, and the pictures on show."""

import os
import shlex
from collections.abc import Iterable, Iterator, Mapping, Sequence
from mimetypes import guess_type
from pathlib import Path

from nbformat import NotebookNode

from helpers.errors import InputError
from helpers.locations import DATA
from helpers.publishing.pages.markdown import linked_files
from helpers.publishing.runs import Run
from helpers.running import pairs
from helpers.running.source import SUFFIXES, Source
from helpers.storage.trees import Content, Tree, content_of, stays_inside
from helpers.terminal import remark

OUTSIDE = (
    "looks for {} outside its own folder, where a copy will not find it. "
    "Move it beside the notebook."
)


def absolute(path: Path) -> Path:
    """With no "..", and with its links left as they are, as a notebook knows a file by those."""
    return Path(os.path.abspath(path))  # noqa: PTH100


class Shared:
    """What the author has declared with `--include`."""

    def __init__(self, include: Sequence[Path], sources: Sequence[Source], out: Path) -> None:
        self._named = set(map(absolute, include))
        self._halves = {
            source.name: {absolute(half) for half in pairs.halves(source.path, source.notebook)}
            | {absolute(source.path.with_suffix(".ipynb"))}
            for source in sources
        }
        self._files: dict[Path, str] = {}  # each with its name, if it lies in no notebook's folder
        for path in include:
            if not path.exists():
                near = [own for s in sources if (own := s.path.parent / path).exists()]
                advice = f"did you mean {_typed(near[0])}?" if near else "give its path from here"
                raise InputError(f"there is no {str(path)!r} to include; {advice}")
            top = absolute(path)
            for file in _files_in(top, out) if top.is_dir() else [top]:
                self._files[file] = file.relative_to(top.parent).as_posix()

    def __contains__(self, path: Path) -> bool:
        """A published notebook goes out in its own editions, and not as the file that it is."""
        is_published = any(absolute(path) in halves for halves in self._halves.values())
        return absolute(path) in self._files and not is_published

    def names_notebook(self, run: Run) -> bool:
        return bool(self._named & self._halves[run.name])

    def needed_by(self, run: Run, runs: Sequence[Run]) -> dict[str, Content]:
        """By their paths from the notebook: its record, its pictures and the shared files.

        A shared file that only other notebooks use is left to them.
        """
        own = set(used_by(run))
        others = {path for other in runs for path in used_by(other)} - own
        files: dict[str, Content] = {}
        for path, name in self._files.items():
            if (path in self and path not in others) or (path in own and path in self._named):
                files[_within(path, run, *runs) or name] = path
        for name in _pictures(run):
            if (run.folder / name).is_file() and stays_inside(name):
                files[Path(name).as_posix()] = run.folder / name
        if (record := run.source.paper.path.name) in run.source.own_record:
            files[record] = run.source.own_record[record]
        return files

    def report(self, run: Run) -> None:
        """Name the files that a copy of the notebook will lack, and how to share them."""
        provided, missing = {absolute(run.folder / name) for name in _pictures(run)}, []
        for name in linked(run.notebook.cells):
            path = absolute(run.folder / name)
            if path.suffix in SUFFIXES and path.stem in self._halves:
                provided.add(path)
            elif not path.exists():
                missing.append(f"links to {name}, which is not published, as it is not there.")
        used = [path for path in used_by(run) if path not in provided]
        held = [path for path in used if path not in self and path not in self._named]
        outside = [OUTSIDE.format(_typed(path)) for path in used if not _within(path, run)]
        warnings = *held_back("reads or links to", held), *missing, *outside
        remark("warning", [f"{run.name} {warning}" for warning in warnings])


def used_by(run: Run) -> list[Path]:
    """The files that it read or links to."""
    paper = run.source.paper
    names = [*run.read, *linked(run.notebook.cells)]
    if paper.cases and paper.cases_path.parent != DATA and not run.inputs.own_file:
        names.append(str(paper.cases_path))
    paths = dict.fromkeys(absolute(run.folder / name) for name in names)
    own = absolute(paper.path), absolute(run.source.path)
    return [path for path in paths if path.is_file() and path not in own]


def _pictures(run: Run) -> list[str]:
    """The names of those that its Markdown shows."""
    return [name for name in linked(run.notebook.cells, shown=True) if is_picture(Path(name))]


def held_back(who: str, paths: Iterable[Path]) -> Iterator[str]:
    for path in dict.fromkeys(paths):
        typed = _typed(path)
        yield f"{who} {typed}, which was held back. To share it, add --include {typed}"


def together(by_notebook: Mapping[str, Tree]) -> dict[str, Content]:
    """Their files in one folder, where no two may differ under one name."""
    files, owners = dict[str, Content](), dict[str, str]()
    for notebook, needed in by_notebook.items():
        for name, file in needed.items():
            other, first = owners.setdefault(name, notebook), files.setdefault(name, file)
            if first != file and content_of(first) != content_of(file):
                raise InputError(f"{other} and {notebook} each have their own {name}; rename one")
    return files


def is_picture(path: Path) -> bool:
    return (guess_type(path.name)[0] or "").startswith("image/")


def _files_in(folder: Path, out: Path) -> Iterator[Path]:
    """But for what its owner may not know of: hidden files, caches, and links that lead outside."""
    for path in sorted(folder.rglob("*")):
        parts, target = path.relative_to(folder).parts, path.resolve()
        is_hidden = any(part.startswith(".") or part == "__pycache__" for part in parts)
        is_inside = target.is_relative_to(folder.resolve())
        if path.is_file() and is_inside and not (is_hidden or target.is_relative_to(out.resolve())):
            yield path


def _within(path: Path, *runs: Run) -> str:
    """Its path from where one of these notebooks looks for files, if it lies there."""
    for run in runs:
        for folder in map(absolute, [run.folder, run.source.path.parent, run.source.paper.folder]):
            if path.is_relative_to(folder):
                return path.relative_to(folder).as_posix()
    return ""


def linked(cells: Sequence[NotebookNode], *, shown: bool = False) -> list[str]:
    texts = (cell.source for cell in cells if cell.cell_type == "markdown")
    return [name for text in texts for name in linked_files(text, shown=shown)]


def _typed(path: Path) -> str:
    """As the user would give it to a command in the current folder."""
    path, here = absolute(path), Path.cwd()
    return shlex.quote(str(path.relative_to(here) if path.is_relative_to(here) else path))
