"""A rebuild keeps the files that differ only in late digits, and writes those that really do."""

from pathlib import Path

import pytest

from helpers.france.contact_reduction import ContactReductionFit
from helpers.running.unchanged import unchanged
from tools import in_process

NAME = "03_france_27_march"


def built(folder, nudge):
    def nudged(*arguments, real=ContactReductionFit.confirmed, **options):
        return real(*arguments, **options) * (1 + nudge)

    def nudged_fit(*arguments, real=ContactReductionFit.fit, **options):
        return real(*arguments, **options) * (1 + nudge)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(ContactReductionFit, "confirmed", nudged)
        patch.setattr(ContactReductionFit, "fit", nudged_fit)
        in_process.run(NAME, draw=True, output_dir=folder)
    return {path.name: path.read_bytes() for path in folder.glob("[!.]*")}


@pytest.fixture(scope="module")
def stored(tmp_path_factory):
    folder = tmp_path_factory.mktemp("stored")
    return folder, built(folder, 0)


def test_late_digits_change_no_file(stored, tmp_path):
    folder, before = stored
    files = built(tmp_path, 1e-7)
    assert files["results.json"] != before["results.json"]
    assert unchanged(folder, files) == before


def test_one_percent_changes_the_files_that_it_reaches(stored, tmp_path):
    folder, _ = stored
    files = built(tmp_path, 0.01)
    written = files.keys() - unchanged(folder, files)
    assert {"results.json", "figure_4.csv", "figure_4.svg", "figure_4.png"} <= written
    assert not [name for name in written if name.startswith("figure_1")]


@pytest.mark.parametrize(
    ("name", "old", "new", "written"),
    [
        ("figure_1.svg", b">date<", b">day<", "png svg"),  # a new label
        ("figure_1.svg", b"#d55e00", b"#000000", "png svg"),
        ("figure_1.svg", b'd="M 0 ', b'd="M -9 ', "png svg"),
        ("figure_1.svg", b"<svg", b"<<<<", "png svg"),
        ("figure_1.csv", b"2020-03-01", b"2020-03-02", "csv png svg"),
        ("figure_1.csv", b"ln cases", b"logarithm", "csv png svg"),
        ("figure_1.png", b"IEND", b"", "png"),
        ("figure_1.png", None, None, "png"),
    ],
)
def test_a_file_that_is_missing_damaged_or_redrawn_is_written(
    stored, tmp_path, name, old, new, written
):
    files = {key: content for key, content in stored[1].items() if key.startswith("figure_1.")}
    for key, content in files.items():
        Path(tmp_path, key).write_bytes(
            content.replace(old, new) if key == name and old else content
        )
    if not old:
        Path(tmp_path, name).unlink()
    files = {key: content + b"\n" for key, content in files.items()}  # so that none is identical
    stale = files.keys() - unchanged(tmp_path, files)
    assert sorted(Path(key).suffix[1:] for key in stale) == written.split()
