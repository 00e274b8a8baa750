"""`Paper`: one run of one notebook, from its parameters to its saved results."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
from IPython.display import Image, display

from helpers.cases.counts import Counts
from helpers.errors import InputError
from helpers.locations import expanded
from helpers.paper import claims, history, results
from helpers.paper.document import document
from helpers.paper.folder import publish
from helpers.paper.intake import checked_inputs, shown
from helpers.paper.text import literal, say, table

if TYPE_CHECKING:
    from matplotlib.figure import Figure

SCREEN_DPI = 90  # figures are rendered sharper than they are shown


class Paper:
    """Checks the parameters in a notebook's `namespace`, and says which are not the paper's."""

    def __init__(self, name: str, namespace: Mapping[str, Any]) -> None:
        self.document = document(name)
        given = history.given(namespace, self.document.parameters)
        self._inputs = checked_inputs(self.document, given)
        self.parameters = self._inputs.parameters
        self.place = literal(self._inputs.place)  # for Markdown
        self.plain_place = self._inputs.place  # for figures
        self._values: dict[str, Any] = {}
        self._claims: dict[str, claims.Claim] = {}
        self._figures: dict[str, dict[str, str]] = {}
        self._files: dict[str, bytes] = {}
        self._warnings: list[str] = []
        self._summary: list[str] = []
        self._introduce()

    @property
    def counts(self) -> Counts:
        if self._inputs.counts is None:
            raise InputError(f"{self.document.name} uses no case counts")
        return self._inputs.counts

    def keep(self, **values: Any) -> None:
        """Put values in results.json."""
        self._values |= {key: np.asarray(value).item() for key, value in values.items()}

    def claim(self, **values: Any) -> None:
        """Keep values that the paper prints, or the outcomes of its statements, and judge them."""
        self.keep(**values)
        judged = self._judge(*values)
        if judged and not self._inputs.changed:
            lines = (claims.in_line(self.document, claim) for claim in judged)
            say("> " + "<br>\n> ".join(lines), role="verdict")

    def cite(self, *keys: str) -> None:
        """List values that the paper assumes, or takes from elsewhere."""
        self._judge(*keys)

    def printed(self, key: str) -> str:
        """The paper's value, to stand beside this run's in a sentence."""
        whose = " for its own setting" if self._inputs.changed else ""
        return f"(the paper has {self.document.claims[key].printed.replace(' ', ',')}{whose})"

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
        from helpers.plotting import (
            canvas,
            export,  # Matplotlib is slow to import
        )

        if not canvas.drawing:
            return
        png = export.image(figure)
        if self.parameters.output_dir:
            self._files[f"{name}.png"] = png
            self._files[f"{name}.svg"] = export.image(figure, "svg")
            self._files[f"{name}.csv"] = export.series(figure)
        if name.startswith("figure_"):
            caption = f"**Figure {name.removeprefix('figure_')}.** {caption}"
        self._figures[name] = {"name": name, "caption": caption, "alt": alt}
        picture = Image(png, alt=alt, width=round(figure.get_figwidth() * SCREEN_DPI))
        display(picture, metadata={"figure": name, "panels": export.panel_boxes(figure)})
        say(caption, role="caption")

    def claims_table(self) -> None:
        """Show every claim."""
        ordered = self._ordered_claims()
        say(
            f"Of the {len(ordered)} claims: **{claims.tally(ordered)}**.",
            "Each is worded for the paper's own setting. The computed value is its counterpart "
            "in this run, for the parameters and dates above."
            if self._inputs.changed
            else "",
        )
        say(claims.claims_table(self.document, ordered), role="verdict")
        if explained := claims.differences(self.document, ordered):
            say(explained)

    def save(self) -> None:
        """Write the figures and results.json to `output_dir`, if there is one."""
        if self.parameters.output_dir:
            record = results.encode(
                self.document.name,
                vars(self.parameters),
                self._values,
                self._ordered_claims(),
                self._figures.values(),
                self._warnings,
                self._summary,
            )
            folder = expanded(self.parameters.output_dir)
            publish(folder, self._files | {results.RESULTS: record})

    def _ordered_claims(self) -> list[claims.Claim]:
        return [self._claims[key] for key in self.document.claims if key in self._claims]

    def _judge(self, *keys: str) -> list[claims.Claim]:
        keys = tuple(key for key in keys if key in self.document.claims)  # a copy may add its own
        for key in keys:
            self._claims[key] = claims.judge(
                key, self.document.claims[key], self._values, comparable=not self._inputs.changed
            )
        return [self._claims[key] for key in keys]

    def _introduce(self) -> None:
        if changed := self._inputs.changed:
            rows = (
                [f"`{name}`", "not set" if own is None else shown(own), literal(shown(used))]
                for name, (own, used) in changed.items()
            )
            say(
                "**This run differs from the paper.** Its results follow the values below, and "
                "are not compared with the printed ones."
                if self.document.claims
                else "**This run differs from the defaults.** Its results follow the values below."
            )
            say(table(["Parameter", "Default", "This run"], rows))
        elif self.document.claims:
            say("This run has the default settings, so its results are compared with the paper's.")
        else:
            say("This run has the default settings.")
        for warning in self._inputs.warnings:
            self.warn(warning)
        if self._inputs.notes:
            say("**About the counts.**", *map(literal, self._inputs.notes))
