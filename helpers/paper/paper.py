"""`Paper`: one run of one notebook, from its parameters to its saved results."""

import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from itertools import count
from pathlib import Path
from typing import TYPE_CHECKING, Any

from IPython.display import Image, Markdown, display

from helpers.cases.counts import Counts
from helpers.classroom import selfcheck
from helpers.classroom.keys import TOLERANCE, key_of
from helpers.locations import expanded
from helpers.paper import claims, live, local_files, parameters_cell, provenance, results, verdicts
from helpers.paper.declaration import tagged_cell
from helpers.paper.inputs import checked_inputs, shown
from helpers.paper.numerals import with_commas
from helpers.paper.record import CARRIED, find_record, running_notebook
from helpers.paper.reported import Origin, Reported
from helpers.storage.writer import write_folder
from helpers.text import anchor, literal, number_of, say, table

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from helpers.compartments.model import Model

SCREEN_DPI = 90  # figures are rendered sharper than they are shown


class Paper:
    """One run of a paper's notebook: its checked parameters, its claims and its saved results.

    Parameters
    ----------
    name : str
        The paper's record is `name.toml`: a shipped one, or your own beside the notebook.
    namespace : mapping
        The notebook's `globals()`, from which the values of the parameters cell are read.

    Attributes
    ----------
    parameters : SimpleNamespace
        Those values, converted from text where needed and checked against the record's ranges.
    place, plain_place : str
        Where the counts are from, escaped for Markdown and as plain text.

    Raises
    ------
    InputError
        If a parameter, the case file or the record cannot be used.
    """

    def __init__(self, name: str, namespace: Mapping[str, Any]) -> None:
        self._notebooks = list(running_notebook(namespace))
        ran, carried = namespace.get("In", ()), namespace.get(CARRIED, {}).get(name)
        near = self._notebooks or [Path(name)]  # papermill does not tell where the notebook is
        self.record = find_record(name, near, ran=ran, carried=carried)
        given, injected = parameters_cell.given(namespace, self.record)
        self.inputs = checked_inputs(self.record, given, injected)
        self.parameters = self.inputs.parameters
        self.place = literal(self.inputs.place)  # for Markdown
        self.plain_place = self.inputs.place  # for figures
        self._reported = Reported(self.record, self.warn, comparable=not self.inputs.changed)
        self._figures: dict[str, dict[str, Any]] = {}
        self._drawn_in: dict[str, Origin] = {}
        self._reported_in: dict[str, int] = {}  # the number of the cell, for each claim
        self._files: dict[str, bytes] = {}
        self._warnings: list[str] = []
        self._summary: list[str] = []
        self._declared_in: dict[str, Origin] = {}
        self._namespace = namespace
        self._read = provenance.declared_files(self.record, vars(self.parameters))
        live.pass_model_warnings_to(self.warn)
        live.PlainErrors.model = tagged_cell(self.record.notebook, "model") or ""
        selfcheck.belong_to(name, self.warn)
        self._introduce()

    @property
    def counts(self) -> Counts:
        """The cumulative cases, by days since the record's `day_zero` and as a dated `series`."""
        return self.inputs.counts

    def keep(self, **values: Any) -> None:
        """Store results in results.json, where a sweep's table finds them.

        Parameters
        ----------
        **values : float, int, bool, str or None
            One value under each name.
        """
        self._reported.keep(values)

    def claim(self, **values: Any) -> None:
        """Keep results that the paper prints, judge each against the record, and show the verdicts.

        A number is reproduced if it rounds to the printed digits. Nothing is compared, or shown,
        once a parameter differs from the paper's. If a key is claimed twice, the worse verdict
        stands, unless the same cell was run again.

        Parameters
        ----------
        **values : float, sequence of float or bool
            Under each claim's key in the record: the computed number, those of a table's row, or
            for a statement whether its test holds.
        """
        if judged := self._compare(values):
            lines = (verdicts.in_line(self.record, claim) for claim in judged)
            say("> " + "<br>\n> ".join(lines), role="verdict")

    def mark(self, **values: Any) -> str:
        """Judge results as `claim` does, and return a short mark to put beside a sentence.

        Returns
        -------
        str
            Markdown: a tick with the printed values if all agree, the recorded reason if one
            differs, and nothing if this run is not comparable with the paper.
        """
        judged = self._compare(values)
        return verdicts.short_mark(self.record, judged) if judged else ""

    def cite(self, *keys: str) -> None:
        """List the record's inputs with these `keys`: values that the paper assumes or cites."""
        self._reported.cite(*keys)
        self._note_cell(keys)

    def printed(self, key: str) -> str:
        """The paper's value of the claim `key`, in brackets, to stand beside this run's."""
        whose = " for its own setting" if self.inputs.changed else ""
        return f"(the paper has {with_commas(self.record.claims[key].text)}{whose})"

    def attach(self, name: str, content: bytes) -> None:
        """Have `save` write a file called `name` beside results.json."""
        self._files[name] = content

    def warn(self, *sentences: str) -> None:
        """Show plain sentences as one warning, and keep it for the terminal and results.json."""
        warning = " ".join(filter(None, sentences))
        if warning not in self._warnings:  # a cell may be run again
            self._warnings.append(warning)
        say(f"> ⚠ **Warning.** {literal(warning)}", role="warning")

    def conclude(self, *points: str) -> None:
        """Show the run's answer as a list, and keep it likewise. Points are plain, or **bold**."""
        self._summary = [point.replace("**", "") for point in points if point]
        listed = (literal(point).replace(literal("**"), "**") for point in points if point)
        say("\n".join(f"- {point}" for point in listed), role="summary")

    def figure(self, name: str, figure: "Figure", caption: str, alt: str) -> None:
        """Show a Matplotlib `figure` with its `caption`, and its `alt` text for a screen reader.

        `save` writes it as `name.png` and `name.svg`, and all that has a label as `name.csv`.
        A name such as "figure_2" gives the caption that number.
        """
        from matplotlib.figure import Figure  # slow to import

        from helpers.plotting import canvas, export, phone, series

        if isinstance(figure, Figure) and (pyplot := sys.modules.get("matplotlib.pyplot")):
            pyplot.close(figure)  # or Jupyter would show it again at the end of the cell
        if not canvas.drawing:
            return
        png = export.image(figure)
        self._make_way_for(name)
        if self.parameters.output_dir:
            self._files[f"{name}.png"] = png
            self._files[f"{name}.svg"] = export.image(figure, "svg")
            self._files[f"{name}.csv"], left_out = series.table(figure)
            if left_out:
                self.warn(
                    f"{name}.csv leaves out {', '.join(map(repr, left_out))}. It can hold lines,",
                    "points, bars and bands that were given label=… when they were drawn.",
                )
        if name.startswith("figure_"):
            caption = f"**Figure {name.removeprefix('figure_')}.** {caption}"
        panels = series.panels(figure)
        self._figures[name] = {"name": name, "caption": caption, "alt": alt, "panels": panels}
        picture = Image(png, alt=alt, width=round(figure.get_figwidth() * SCREEN_DPI))
        for_phone = {"phone": phone.for_phone(figure)} if phone.wanted else {}
        display(picture, metadata={"figure": name, **for_phone})
        say(caption, role="caption")

    @contextmanager
    def drawing(self, name: str, caption: str, alt: str, panels: int = 1) -> Iterator[Any]:
        """Give axes in the project's style to a `with` block, and then pass them to `figure`."""
        from matplotlib import rc_context

        from helpers.plotting import canvas

        with canvas.styled(), rc_context({"text.parse_math": True}):  # the words are the author's
            figure, axes = canvas.panels(panels)
            yield axes
        self.figure(name, figure, caption, alt)

    def exercise(
        self,
        number: str,
        answer: Any,
        hint: str = "",
        mistakes: Mapping[str, Any] | None = None,
        trials: Iterable[Any] | None = None,
        tolerance: float = TOLERANCE,
    ) -> None:
        """Declare what `check(number, ...)` accepts. This wins over a shipped paper's own key.

        Parameters
        ----------
        number : str
            The exercise's number or name, such as "3.7".
        answer : float or function
            The right number, or a function that the student's must match on the `trials`.
        hint : str
            Markdown that follows "too high" or "too low".
        mistakes : mapping, optional
            From a piece of advice to the wrong answer that earns it: a number, or a function.
        trials : list of tuple, optional
            The arguments on which a function is tried.
        tolerance : float
            The relative error that is accepted: 0 for an exact answer, such as a year.
        """
        key = key_of(number, answer, hint, mistakes or {}, trials, tolerance)
        name = selfcheck.declare(number, key)
        earlier, self._declared_in[name] = self._declared_in.get(name), Origin.now()
        if earlier and not self._declared_in[name].repeats(earlier):
            self.warn(
                f"Exercise {number} is declared twice, so a right answer to the first will be",
                "marked against the second. Give each its own name.",
            )

    def explore(
        self,
        model: "Model",
        start: Mapping[Any, Any],
        rates: Mapping[Any, Any],
        days: Any,
        sliders: Mapping[Any, Sequence[float]],
        changes: Mapping[Any, Any] | None = None,
        show: Iterable[Any] | None = None,
    ) -> None:
        """Show a `Model`'s curves with sliders, which also work in the book and in the deck.

        Parameters
        ----------
        model, start, rates, days, changes
            As for `Model.solve`. The sliders begin at these values.
        sliders : mapping
            From a rate, or a compartment's starting count, to its lowest and its highest value.
        show : list of str, optional
            The compartments to draw; by default all. The title gives the peak of one of them.
        """
        from helpers.classroom.model_explorer import explorer  # SymPy is slow to import

        explorer(model, start, rates, days, sliders, changes, show).show()

    def claims_table(self) -> None:
        """Show the tally, each claim with its verdict, and the reason for each difference."""
        ordered = list(self._reported.claims().values())
        counts = verdicts.tally_of_rows(self.record, ordered)
        tally = f"Of the {number_of(len(ordered), 'claim')}: **{counts}**."
        needs_key = set(map(claims.counted_as, ordered)) - {"reproduced", "differs"}
        say(tally, verdicts.RERUN_KEY if self.inputs.changed else verdicts.KEY if needs_key else "")
        rows = Markdown(verdicts.claims_table(self.record, ordered, anchors=True))
        display(rows, metadata={"role": "verdict", "cells": self._reported_in})
        if explained := verdicts.differences(self.record, ordered):
            say(explained)

    def save(self) -> None:
        """Write the figures and results.json to `output_dir`, if there is one."""
        if not self.parameters.output_dir:
            return
        read = local_files.files_read() | self._read
        for notebook in *self._notebooks, *map(self.record.path.with_suffix, [".py", ".ipynb"]):
            read.pop(notebook.absolute(), None)
        saved = results.encode(
            self.record.name,
            vars(self.parameters),
            self._reported.values,
            self._reported.claims().values(),
            self._figures.values(),
            self._warnings,
            self._summary,
            provenance.of(read, self._namespace),
            None if self.record.installed else self.record.glossary(self._reported.values),
        )
        origin = provenance.origin(next(iter(self._notebooks), self.record.notebook), self.inputs)
        files = self._files | {results.RESULTS: saved}
        with local_files.paused():  # the writer reads the earlier results, which are no input
            notes = write_folder(expanded(self.parameters.output_dir), files, origin=origin)
        for note in notes:
            say(literal(note))

    def _compare(self, values: Mapping[str, Any]) -> list[claims.Claim]:
        judged = self._reported.claim(values)
        self._note_cell(values)
        return [] if self.inputs.changed else judged

    def _note_cell(self, keys: Iterable[str]) -> None:
        if isinstance(cells := self._namespace.get("In"), list):  # IPython's, counted from 1
            self._reported_in |= {anchor("claim", key): len(cells) - 1 for key in keys}

    def _make_way_for(self, name: str) -> None:
        """Store another cell's figure of this name under a new one, rather than lose it."""
        earlier, self._drawn_in[name] = self._drawn_in.get(name), Origin.now()
        if earlier is None or self._drawn_in[name].repeats(earlier):
            return
        moved = next(new for n in count(1) if (new := f"{name}-{n}") not in self._figures)
        self._figures[moved] = self._figures.pop(name) | {"name": moved}
        for kind in "png", "svg", "csv":
            if f"{name}.{kind}" in self._files:
                self._files[f"{moved}.{kind}"] = self._files[f"{name}.{kind}"]
        self.warn(
            f"Two figures are called {name!r}, so the earlier is stored as {moved!r}.",
            "Give each a name of its own.",
        )

    def _introduce(self) -> None:
        if changed := self.inputs.changed:
            rows = (
                [f"`{name}`", "not set" if own is None else shown(own), literal(shown(used))]
                for name, (own, used) in changed.items()
            )
            say(
                "**This run differs from the paper.** Its results follow the values below, so "
                "they neither confirm nor refute the printed ones."
                if self.record.claims
                else "**This run differs from the defaults.** Its results follow the values below."
            )
            say(table(["Parameter", "Default", "This run"], rows))
        elif self.record.claims:
            say("This run has the default settings, so its results are compared with the paper's.")
        else:
            say("This run has the default settings.")
        for warning in self.inputs.warnings:
            self.warn(warning)
        if self.inputs.notes:
            say("**About the counts.**", *map(literal, self.inputs.notes))
