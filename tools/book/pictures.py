"""A stored figure as HTML: whole on a wide screen, and panel under panel on a phone."""

import io
from base64 import b64decode
from html import escape
from itertools import combinations

import numpy as np
from matplotlib.image import imread
from nbformat import NotebookNode

Box = tuple[int, int, int, int]  # left, top, right and bottom, in pixels
MARGIN = 5  # pixels kept around a box, which is less than the gap between panels


def png(output: NotebookNode) -> bytes:
    return b64decode(output.data["image/png"])


def size(output: NotebookNode) -> tuple[int, int]:
    header = png(output)
    return int.from_bytes(header[16:20]), int.from_bytes(header[20:24])


def pieces(output: NotebookNode) -> list[Box]:
    """The panels in reading order, with any title above them and any shared legend below.

    There are none if the figure is better left whole: it has one panel, or they overlap.
    """
    width, height = size(output)
    shares = np.reshape(output.metadata.get("panels", []), (-1, 4)).clip(0, 1)
    boxes = [tuple(box) for box in (shares * (width, height, width, height)).round().astype(int)]
    if len(boxes) < 2 or any(_overlap(*pair) for pair in combinations(boxes, 2)):
        return []
    ink = imread(io.BytesIO(png(output)))[..., :3].min(axis=2) < 0.9
    for left, top, right, bottom in map(_padded, boxes):
        ink[top:bottom, left:right] = False
    highest, lowest = min(box[1] for box in boxes), max(box[3] for box in boxes)
    if ink[highest:lowest].any():  # something beside or between the panels would be lost
        return []
    return [*_inked(ink, 0, highest), *boxes, *_inked(ink, lowest, height)]


def html(output: NotebookNode, url: str) -> str:
    (width, height), shown = size(output), output.metadata["image/png"]
    alt, boxes = escape(shown["alt"]), list(map(_padded, pieces(output)))
    whole = f'<img class="dark-light" src="{url}" alt="{alt}" width="{shown["width"]}">'
    if not boxes:
        return f'<div class="picture">{whole}</div>'
    cut = "".join(
        f'<svg viewBox="{left} {top} {right - left} {bottom - top}" '
        f'width="{(right - left) * shown["width"] / width:.0f}">'
        f'<image href="{url}" width="{width}" height="{height}"/></svg>'
        for left, top, right, bottom in boxes
    )
    panels = f'<div class="panels" role="img" aria-label="{alt}">{cut}</div>'
    return f'<div class="picture">{whole}{panels}</div>'


def _overlap(a: Box, b: Box) -> bool:
    return min(a[2], b[2]) > max(a[0], b[0]) and min(a[3], b[3]) > max(a[1], b[1])


def _padded(box: Box) -> Box:
    return max(box[0] - MARGIN, 0), max(box[1] - MARGIN, 0), box[2] + MARGIN, box[3] + MARGIN


def _inked(ink: np.ndarray, top: int, bottom: int) -> list[Box]:
    """The box around whatever is drawn between two heights, if anything is."""
    rows, columns = np.nonzero(ink[top:bottom])
    if not rows.size:
        return []
    return [(columns.min(), top + rows.min(), columns.max() + 1, top + rows.max() + 1)]
