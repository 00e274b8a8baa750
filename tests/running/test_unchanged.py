"""A rebuild keeps the files that differ only in late digits, and writes those that really do."""

from pathlib import Path

import numpy as np
import pytest

from helpers.france.contact_reduction import ContactReductionFit
from helpers.paper import results
from helpers.plotting import canvas, export, series
from helpers.running.drawings import same_svg
from helpers.running.unchanged import unchanged
from helpers.storage.trees import write
from tests import in_process

NAME = "03_france_27_march"
# Figure 1, which a nudge to the fit does not reach, and the cells that it does
CELLS = '"figure_1"', '"figure_4"', "verdict_holds=", "paper.save("


def built(folder, nudge):
    def nudged(*arguments, real=ContactReductionFit.confirmed, **options):
        return real(*arguments, **options) * (1 + nudge)

    def nudged_fit(*arguments, real=ContactReductionFit.fit, **options):
        return real(*arguments, **options) * (1 + nudge)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(ContactReductionFit, "confirmed", nudged)
        patch.setattr(ContactReductionFit, "fit", nudged_fit)
        in_process.run(NAME, only=CELLS, draw=True, output_dir=folder)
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
        ("figure_1.csv", b"panel,", b"\xef\xbb\xbfpanel,", "csv png svg"),
        ("figure_1.csv", b"\n", b"\r\n", "csv png svg"),
        ("figure_1.png", b"IDAT", b"", "png"),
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


def drawn(draw, nudge=0.0):
    """The files of a figure whose shapes have no label, and so are not in its CSV."""
    with canvas.styled():
        figure, axes = canvas.panels()
        draw(axes, np.array([1, 5, 3, 2, 2.5, 1.5]) * (1 + nudge))
        axes.set(xlim=(-1, 6), ylim=(0, 6))
    files = {f"figure.{kind}": export.image(figure, kind) for kind in ("png", "svg")}
    return files | {"figure.csv": series.table(figure)[0]}


SHAPES = {
    "histogram": lambda axes, y: axes.stairs(y, fill=True),
    "band": lambda axes, y: axes.fill_between(range(6), y, y + 0.5, alpha=0.22),
    "line": lambda axes, y: axes.plot(
        np.linspace(0, 5, 999), np.interp(np.linspace(0, 5, 999), range(6), y)
    ),
    "bars": lambda axes, y: axes.bar(range(6), y),
    "points": lambda axes, y: axes.scatter(range(6), y),
    "image": lambda axes, y: axes.imshow([y], extent=(0, 5, 0, 5)),
}


@pytest.mark.parametrize("shape", SHAPES.values(), ids=SHAPES)
def test_a_mirrored_shape_is_written_and_a_nudged_one_is_not(tmp_path, shape):
    before, mirrored = drawn(shape), drawn(lambda axes, y: shape(axes, y[::-1]))
    write(tmp_path, before)
    assert unchanged(tmp_path, mirrored).keys() == {"figure.csv"}
    for nudge in 1e-7, 5e-4:
        assert unchanged(tmp_path, drawn(shape, nudge)) == before

    write(tmp_path, {"figure.png": mirrored["figure.png"]})  # its SVG is still the right one
    assert unchanged(tmp_path, before).keys() == {"figure.csv", "figure.svg"}


def test_a_path_may_drop_a_vertex_but_not_take_another_course():
    def svg(path):
        return f'<svg><path d="{path}"/></svg>'.encode()

    corner = svg("M 0 0 L 50 0 L 100 0 L 100 100")
    assert same_svg(corner, svg("M 0 0 L 100 0.1 L 100 100"))
    assert not same_svg(corner, svg("M 100 0 L 50 0 L 0 0 L 100 100"))
    assert not same_svg(corner, svg("M 0 0 L 50 0 M 100 0 L 100 100"))


@pytest.mark.parametrize(
    ("key", "kept"), [("python", True), ("packages", True), ("epipapers", False), ("inputs", False)]
)
def test_other_libraries_alone_change_no_results(stored, key, kept):
    folder, files = stored
    record = results.decode(files["results.json"])
    record["provenance"][key] = "other"
    assert bool(unchanged(folder, {"results.json": results.dump(record)})) == kept
