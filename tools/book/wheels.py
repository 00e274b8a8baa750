"""The pure-Python packages that Pyodide lacks, packed from this environment with no network."""

import io
import zipfile
from importlib.metadata import distribution, version

import jupytext

from helpers.locations import DATA, PACKAGE
from helpers.running.copies import handouts
from tools.editable import digest

THIRD_PARTY = "comm", "epiweeks", "ipywidgets", "openpyxl", "et_xmlfile"
NOT_IN_A_WHEEL = {"INSTALLER", "REQUESTED", "RECORD", "direct_url.json"}


def for_browser() -> dict[str, bytes]:
    contents = {name: _installed(name) for name in THIRD_PARTY} | {"epipapers": _ours()}
    return dict(_wheel(name, files) for name, files in contents.items())


def _installed(name: str) -> dict[str, bytes]:
    return {
        path.as_posix(): path.read_binary()
        for path in distribution(name).files
        if not {"..", "__pycache__", "tests", *NOT_IN_A_WHEEL} & set(path.parts)
    }


def _ours() -> dict[str, bytes]:
    """The package, without its command line, their requirements or the solutions."""
    files = {
        f"{inside}/{path.relative_to(folder).as_posix()}": path.read_bytes()
        for inside, folder in (("helpers", PACKAGE), ("helpers/data", DATA))
        for path in folder.rglob("*")
        if path.is_file() and not {"__pycache__", "running"} & set(path.relative_to(folder).parts)
    }
    for name, handout in handouts().items():
        script = jupytext.writes(jupytext.reads(handout.decode(), "ipynb"), "py:percent")
        files[f"helpers/notebooks/{name.removesuffix('.ipynb')}.py"] = script.encode()
    number = version("epipapers")
    about = {
        "METADATA": f"Metadata-Version: 2.1\nName: epipapers\nVersion: {number}\n",
        "WHEEL": "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n",
        "LICENSE": (PACKAGE.parent / "LICENSE").read_text(encoding="utf-8"),
    }
    return files | {f"epipapers-{number}.dist-info/{k}": text.encode() for k, text in about.items()}


def _wheel(name: str, files: dict[str, bytes]) -> tuple[str, bytes]:
    stem, packed = f"{name}-{version(name)}", io.BytesIO()
    record = f"{stem}.dist-info/RECORD"
    files[record] = "".join(f"{path},,\n" for path in sorted([*files, record])).encode()
    with zipfile.ZipFile(packed, "w") as archive:
        for path in sorted(files):
            archive.writestr(zipfile.ZipInfo(path), files[path], zipfile.ZIP_DEFLATED)
    # The hash, as a build tag, keeps a browser from using its copy of an older one.
    return f"{stem}-0{digest(packed.getvalue())[:8]}-py3-none-any.whl", packed.getvalue()
