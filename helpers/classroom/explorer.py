"""A figure with sliders, defined once for Jupyter, for a still picture and for the web pages."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar, NamedTuple

import numpy as np
from IPython.display import Image, display

from helpers.plotting.live import Axis, LivePlot, Series
from helpers.text import about, significant

WIDTH = 648  # pixels on screen
LOOK = {  # of a labelled widget. On a phone it wraps below its label
    "style": {"description_width": "17em"},
    "layout": {"width": "39em", "max_width": "95%", "flex_flow": "row wrap", "height": "auto"},
}

Frame = tuple[str, Sequence[Series]]  # a title, and a series for each line


class Slider(NamedTuple):
    label: str
    low: float
    high: float
    step: float
    start: float
    page_step: float | None = None  # a web page stores every position, so it may step further
    base: float | None = None  # if given, the positions are exponents, shown as base ** position

    @property
    def decimals(self) -> int:
        """As many as its steps have."""
        steps = map(np.format_float_positional, (self.step, self.page_step or self.step))
        return max(len(step.partition(".")[2]) for step in steps)

    def as_labelled(self, position: float) -> float:
        """The position that stands for just the value that its label shows."""
        if self.base:
            return math.log(significant(self.base**position, 2), self.base)
        return round(position, self.decimals)

    def reading(self, position: float, decimals: int = 0) -> str:
        """What a position stands for, in the slider's real units."""
        if self.base:
            return about(self.base**position, 2)
        return f"{position:z.{decimals}f}".replace("-", "−")


@dataclass(frozen=True)
class Explorer:
    """`frames` takes an array of positions for each slider, and gives a frame for each position.

    A widget asks for one position at a time, and a web page for all of them at once.
    """

    frames: Callable[..., Iterable[Frame]]
    sliders: Sequence[Slider]
    lines: Mapping[str, str]  # label -> look
    x: Axis
    y: Axis
    alt: str
    for_pages: ClassVar[Callable[["Explorer"], dict[str, str]] | None] = None  # set for publishing

    @property
    def start(self) -> list[float]:
        return [float(np.clip(slider.start, slider.low, slider.high)) for slider in self.sliders]

    @cached_property
    def plot(self) -> LivePlot:
        return LivePlot(self.lines, self.x, self.y)

    def frame(self, *values: float) -> Frame:
        (frame,) = self.frames_at([values])
        return frame

    def frames_at(self, positions: Sequence[Sequence[float]]) -> Iterable[Frame]:
        """For each position of the sliders, computed at the values on their labels."""
        exact = [list(map(Slider.as_labelled, self.sliders, values)) for values in positions]
        return self.frames(*np.array(exact, float).T)

    def draw(self, *values: float) -> bytes:
        """The PNG for a value of each slider."""
        title, series = self.frame(*values)
        return self.plot.png(title, *series)

    def widget(self, png: bytes) -> Any:
        import ipywidgets as widgets

        picture = widgets.Image(value=png, layout={"width": f"{WIDTH}px", "max_width": "100%"})
        controls = [
            widgets.FloatSlider(
                value,
                min=s.low,
                max=s.high,
                step=s.step,
                readout=not s.base,
                readout_format=f".{s.decimals}f",
                **LOOK,
            )
            for s, value in zip(self.sliders, self.start, strict=True)
        ]

        def label() -> None:
            for s, control in zip(self.sliders, controls, strict=True):
                # A widget's own readout would be the exponent.
                control.description = (
                    f"{s.label}: {s.reading(control.value)}" if s.base else s.label
                )

        def redraw(_: object) -> None:
            label()
            picture.value = self.draw(*(control.value for control in controls))

        label()
        for control in controls:
            control.observe(redraw, "value")
        return widgets.VBox([*controls, picture])

    def show(self) -> None:
        """One output with both forms; the front end picks the richest that it can show."""
        png = self.draw(*self.start)
        data, metadata = Image(png, alt=self.alt, width=WIDTH)._repr_mimebundle_()
        if Explorer.for_pages:
            metadata["for_pages"] = Explorer.for_pages(self)
        else:
            with suppress(ImportError):  # ipywidgets is an extra
                data |= self.widget(png)._repr_mimebundle_()
        metadata["role"] = "explorer"  # by which a page knows it
        display(data | {"text/plain": self.alt}, metadata=metadata, raw=True)
