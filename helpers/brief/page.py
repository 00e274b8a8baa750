"""The brief as one sheet of HTML, built with only what a browser's Python has."""

import math
from base64 import b64encode
from collections.abc import Callable
from html import escape
from pathlib import Path

import numpy as np

from helpers.brief.brief import Brief
from helpers.brief.charts import Charts
from helpers.paper.provenance import in_words
from helpers.plotting import export
from helpers.text import on

POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"
# On A4, in a wide typeface: the points of height beside the charts, the letters in a line of
# one-point type, and the lines that the headings and the key figures take
TEXT_HEIGHT, LINE_WIDTH, FIXED_LINES = 570, 1000, 20


def page(brief: Brief, charts: Charts, reworded: Callable[[str], str] = str) -> bytes:
    """Sentences that may name a parameter are `reworded`, as the form has labels for them."""
    place, day = escape(brief.inputs.place), on(brief.trend.last_report)
    disease = escape(_shortened(brief.inputs.parameters.disease or "Disease not stated", 60))
    cautions = [_shortened(reworded(w), 600) for w in brief.warnings if w != str(brief.question)]
    warnings = "".join(f"<p><b>Warning.</b> {escape(text)}</p>" for text in cautions)
    lead = "".join(f'<p class="chance">{escape(_shortened(text, 400))}</p>' for text in brief.lead)
    figures = "".join(
        f"<p><strong>{escape(figure)}</strong> {escape(words)}</p>"
        for figure, words in brief.key_figures.items()
    )
    pictures = "".join(
        f'<img src="data:image/svg+xml;base64,{b64encode(export.image(figure, "svg")).decode()}" '
        f'alt="{escape(description)}">'
        for figure, description in charts.values()
    )
    if brief.without_reproduction:
        pictures += f'<p class="absent">{escape(reworded(brief.without_reproduction))}</p>'
    header, *weeks = brief.forecast
    rows = "".join(f"<tr>{''.join(f'<td>{cell}</td>' for cell in week)}</tr>" for week in weeks)
    table = (
        f"<h2>New {brief.counted} in the next {f'{len(weeks)} weeks' if weeks[1:] else 'week'}</h2>"
        f"<table><tr>{''.join(f'<th>{title}</th>' for title in header)}</tr>{rows}</table>"
        f'<p class="turn">{escape(brief.reversal)}</p>'
    )
    small = {
        title: _shortened(" ".join(map(reworded, sentences)), 1200)
        for title, sentences in brief.small_print.items()
    }
    small_print = "".join(
        f"<section><h2>{title}</h2><p>{escape(text)}</p></section>" for title, text in small.items()
    )
    size = _type_size([*brief.lead, *cautions, *small.values(), brief.reversal, place], len(weeks))
    tone = brief.trend.direction if brief.answers else ""
    return f"""<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="{POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{place}: outbreak brief, {day}</title>
<style>{Path(__file__).with_name("page.css").read_text(encoding="utf-8")}
@media print {{ html {{ font-size: {size:g}pt; }} }}</style>
<main class="{"ended" if brief.trend.ended else tone}">
<p class="subject"><b>{place}</b> · {disease} · {brief.counted.title()} to {day}</p>
<h1>{escape(brief.headline)}</h1>
{lead}
<div class="warnings">{warnings}</div>
<div class="key">{figures}</div>
<div class="charts">{pictures}</div>
{table if brief.answers else ""}
<div class="small">{small_print}</div>
<footer>{escape(in_words(brief.provenance))}</footer>
</main>
</html>
""".encode(errors="replace")


def _shortened(text: str, most: int) -> str:
    return text if len(text) <= most else f"{text[:most]}…"


def _type_size(paragraphs: list[str], weeks: int) -> float:
    """The largest type, in points, at which the page fills no more than one sheet."""
    for size in np.arange(11, 5, -0.25):
        wrapped = sum(math.ceil(len(text) * size / LINE_WIDTH) + 0.6 for text in paragraphs)
        if 1.45 * size * (FIXED_LINES + 1.2 * weeks + 0.9 * wrapped) <= TEXT_HEIGHT:
            break
    return float(size)
