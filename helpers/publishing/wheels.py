"""Wheels packed from this environment with no network: for Pyodide, and for a reader."""

import io
import zipfile
from importlib.metadata import distribution, version

import jupytext
import nbformat

from helpers.locations import DATA, PACKAGE, notebook_names
from helpers.paper.record import find_record
from helpers.publishing import copies, withholding
from helpers.storage.trees import Tree, content_of, digest
from helpers.trend import scores

THIRD_PARTY = "chardet", "comm", "epiweeks", "ipywidgets", "openpyxl", "et_xmlfile"  # not Pyodide's
CODE = ".py", ".css", ".html", ".js", ".mplstyle", ".txt", ".typ"
COMMAND_LINE = "__main__.py", "cli.py", "commands", "publishing", "running"
NOT_IN_A_WHEEL = {"INSTALLER", "REQUESTED", "RECORD", "direct_url.json"}


def for_browser() -> dict[str, bytes]:
    """Ours is the students', without the requirements, which the browser cannot resolve."""
    number = version("epipapers")
    about = f"Metadata-Version: 2.1\nName: epipapers\nVersion: {number}\n"
    ours = _ours(with_solutions=False) | {f"epipapers-{number}.dist-info/METADATA": about.encode()}
    contents = {name: _installed(name) for name in THIRD_PARTY} | {"epipapers": ours}
    return dict(_wheel(name, files) for name, files in contents.items())


def installable(*, with_solutions: bool) -> tuple[str, bytes]:
    """The name and the content of the package."""
    return _wheel("epipapers", _ours(with_solutions=with_solutions))


def zipped(files: Tree) -> bytes:
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name in sorted(files):  # undated, so that the same files give the same bytes
            archive.writestr(zipfile.ZipInfo(name), content_of(files[name]), zipfile.ZIP_DEFLATED)
    return packed.getvalue()


def _installed(name: str) -> dict[str, bytes]:
    return {
        path.as_posix(): path.read_binary()
        for path in distribution(name).files or ()
        if not {"..", "__pycache__", "tests", *NOT_IN_A_WHEEL} & set(path.parts)
        and path.suffix not in (".so", ".pyd")  # chardet also runs without its compiled modules
    }


def _ours(*, with_solutions: bool) -> dict[str, bytes]:
    """The package's own files, and none that a user has put among them in a checkout.

    Without the solutions it also lacks the commands, which need those and have some of their own.
    """
    left_out = {"data", "notebooks", *([] if with_solutions else COMMAND_LINE)}
    code = {path.relative_to(PACKAGE): path for path in PACKAGE.rglob("*") if path.suffix in CODE}
    files = {
        f"helpers/{name.as_posix()}": path.read_bytes()
        for name, path in code.items()
        if name.parts[0] not in left_out and not any(part[0] == "." for part in name.parts)
    }
    records = [find_record(name) for name in notebook_names()]
    data = [*scores.TABLES, DATA / "README.md", *(record.path for record in records)]
    data += [DATA / record.cases for record in records if record.cases]
    files |= {f"helpers/data/{path.name}": path.read_bytes() for path in data}
    for name, notebook in copies.shipped().items():
        notebook.cells = withholding.edition(notebook.cells, solutions=with_solutions)
        files[f"helpers/notebooks/{name}.py"] = jupytext.writes(notebook, "py:percent").encode()
        if with_solutions:
            files[f"helpers/notebooks/{name}.ipynb"] = nbformat.writes(notebook).encode()
    about = {name: file for name, file in _installed("epipapers").items() if ".dist-info/" in name}
    return files | {n: file for n, file in about.items() if with_solutions or "entry_" not in n}


def _wheel(name: str, files: dict[str, bytes]) -> tuple[str, bytes]:
    stem = f"{name}-{version(name)}"
    record = f"{stem}.dist-info/RECORD"
    files[record] = "".join(f"{path},,\n" for path in sorted([*files, record])).encode()
    packed = zipped(files)
    # The hash, as a build tag, keeps a browser from using its copy of an older one.
    return f"{stem}-0{digest(packed)[:8]}-py3-none-any.whl", packed
