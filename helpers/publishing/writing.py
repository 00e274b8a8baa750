"""Keep a folder of generated files up to date, and touch none that a user wrote or edited."""

import hashlib
import json
import shutil
from collections.abc import Collection, Iterable, Mapping
from contextlib import suppress
from pathlib import Path

from helpers.errors import InputError
from helpers.paper.folder import refuse_foreign, reserved

RECORD = ".epipapers-hashes"  # each file as we last wrote it

Content = bytes | Path  # a file that may be large stays on the disk
Tree = Mapping[str, Content]  # by path within a folder


def update(
    folder: Path,
    files: Tree,
    record: str = RECORD,
    *,
    unrecorded: Mapping[str, str] = {},
    overwrite: bool = False,
    prune: bool = False,
) -> dict[Path, bool]:
    """Give the edited files, and for each whether what it started from is out of date.

    `unrecorded` has the hashes to assume for files that the folder has no record of. With `prune`,
    what we wrote earlier and no longer make is deleted. All is written before any is replaced.
    """
    written, edited = {**unrecorded, **_read(folder / record)}, {}
    fresh = {name: digest(content) for name, content in files.items()}
    found = {name: digest(path) for name in {*files, *written} if (path := folder / name).is_file()}
    differing = [name for name in files if found.get(name) != fresh[name]]
    refuse_others(folder, differing, found if overwrite else written)
    drafts = {}
    with reserved(folder):
        try:
            for name in differing:
                path = folder / name
                if name in found and written.get(name, found[name]) != found[name]:
                    edited[path] = written[name] != fresh.pop(name)
                else:
                    drafts[path] = path.with_name(f".{path.name}.partial")
                    write(drafts[path].parent, {drafts[path].name: files[name]})
            write(folder, {f"{record}.partial": json.dumps(written | fresh, indent=1).encode()})
            drafts[folder / record] = folder / f"{record}.partial"
            for path, draft in drafts.items():
                draft.replace(path)
        finally:
            for draft in drafts.values():
                draft.unlink(missing_ok=True)
        for name in found.keys() - files.keys() if prune else ():
            if found[name] == written[name]:
                _delete(folder, name)
    return edited


def refuse_others(folder: Path, names: Iterable[str], ours: Collection[str]) -> None:
    for name in names:
        path = folder / name
        refuse_foreign(path.parent, [])
        if path.is_dir() or ((path.exists() or path.is_symlink()) and name not in ours):
            raise InputError(
                f"{str(path)!r} was not written by this command and would be replaced; move it, "
                "choose another folder, or give --overwrite"
            )


def recorded(folder: Path, record: str) -> Collection[str]:
    return _read(folder / record).keys()


def write(folder: Path, files: Tree) -> None:
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        if isinstance(content, Path):
            shutil.copyfile(content, folder / name)
        else:
            (folder / name).write_bytes(content)


def tree(folder: Path) -> dict[str, Content]:
    paths = sorted(path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path for path in paths}


def under(folder: str, files: Tree) -> dict[str, Content]:
    return {f"{folder}/{name}": content for name, content in files.items()}


def digest(content: Content) -> str:
    return hashlib.sha256(
        content.read_bytes() if isinstance(content, Path) else content
    ).hexdigest()[:16]


def _read(record: Path) -> dict[str, str]:
    try:
        hashes = dict(json.loads(record.read_bytes()))
    except (OSError, TypeError, ValueError):
        return {}  # then whatever differs counts as the user's, and is kept
    return {name: hashes[name] for name in hashes if not {"..", "/"} & set(Path(name).parts)}


def _delete(folder: Path, name: str) -> None:
    (folder / name).unlink()
    with suppress(OSError):  # a folder stays if it holds anything
        for parent in Path(name).parents[:-1]:
            (folder / parent).rmdir()
