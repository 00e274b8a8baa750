"""Time each paper's explorer, from the move of a slider to the finished PNG."""

from collections.abc import Iterator
from contextlib import redirect_stdout
from functools import partial
from unittest.mock import patch

import numpy as np

from helpers.classroom.explorer import Explorer
from helpers.locations import paper_names
from helpers.running.source import shipped
from tools.bench.measures import Row, median_and_slowest, timed


def sliders() -> Iterator[Row]:
    for name in paper_names():
        with patch.object(Explorer, "show", autospec=True) as show, redirect_stdout(None):
            exec("\n".join(shipped(name).code({})), {})
        (explorer,) = show.call_args.args
        seconds = []
        for slider in explorer.widget(explorer.draw(*explorer.start)).children[:-1]:
            start, positions = slider.value, np.linspace(slider.min, slider.max, 12)
            moves = [partial(slider.set_trait, "value", position) for position in positions]
            seconds.extend(timed(*moves, repeats=1))
            slider.value = start
        yield f"Slider redraw, `{name}`", median_and_slowest(seconds), "150 ms"
