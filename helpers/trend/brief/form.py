"""The brief with no typed Python: choose a file, answer the reader's questions, and download it."""

import tempfile
from base64 import b64encode
from contextlib import suppress
from html import escape
from pathlib import Path
from typing import Any

from IPython.display import display

from helpers.errors import InputError
from helpers.paper.declaration import declarations
from helpers.paper.document import FILE_OPTIONS, document
from helpers.paper.intake import Inputs, checked_inputs, shown
from helpers.plotting import canvas
from helpers.trend.brief.brief import NAME, QUANTILES_FILE, Brief
from helpers.trend.brief.charts import charts
from helpers.trend.brief.page import page

FIELDS = {  # parameter: its label, and what a blank means
    "place": ("Name of the place", "from the file"),
    "generation_mean": ("Generation time: mean (days)", "5, for COVID-19"),
    "generation_sd": ("Generation time: SD (days)", "4.1, for COVID-19"),
    "incomplete_days": ("Last days still incomplete", "checked for you"),
}
RARER_FIELDS = "as_of", "population", *FILE_OPTIONS
LOOK = {"style": {"description_width": "17em"}, "layout": {"width": "36em", "max_width": "98%"}}
WITHOUT_WIDGETS = "*The form appears here when this cell runs in Jupyter, with ipywidgets.*"


def show_form() -> None:
    """Display a form that turns a file of counts into a brief, with a button to download it."""
    data = {"text/markdown": WITHOUT_WIDGETS, "text/plain": "The form"}
    if canvas.drawing:
        with suppress(ImportError):  # ipywidgets is an extra
            data = Form().box._repr_mimebundle_() | data
    display(data, raw=True)


class Form:
    def __init__(self) -> None:
        import ipywidgets as widgets

        self._widgets, self._folder = widgets, tempfile.TemporaryDirectory(prefix="epipapers-")
        self.upload = widgets.FileUpload(description="Choose a file", layout={"width": "14em"})
        self.read, self.result = widgets.HTML(), widgets.HTML()
        self.questions = widgets.VBox()  # a list to choose from, for each question of the reader
        self.fields = {
            name: widgets.Text(description=label, placeholder=blank, **LOOK)
            for name, (label, blank) in FIELDS.items()
        }
        declared = declarations(document(NAME).cell)
        rarer = {
            name: widgets.Text(description=name, placeholder=declared[name].comment, **LOOK)
            for name in RARER_FIELDS
        }
        more = widgets.Accordion([widgets.VBox([*rarer.values()])], titles=["More options"])
        self.button = widgets.Button(description="Write the brief", button_style="primary")
        parts = self.upload, self.questions, self.read, *self.fields.values(), more, self.button
        self.box = widgets.VBox([*parts, self.result])
        self.fields |= rarer
        self.upload.observe(self._take_file, "value")
        self.button.on_click(self._write)
        for field in self.fields.values():  # a brief must not outlive the settings that gave it
            field.observe(lambda _: setattr(self.result, "value", ""), "value")

    @property
    def _path(self) -> Path:
        return Path(self._folder.name, Path(self.upload.value[0].name).name)

    def _take_file(self, _: object) -> None:
        if self.upload.value:
            self._path.write_bytes(self.upload.value[0].content)
            self.questions.children = ()
            self._inputs()

    def _answer(self, change: Any) -> None:
        """Later questions followed from the earlier answer, so they go."""
        lists = self.questions.children
        self.questions.children = lists[: lists.index(change.owner) + 1]
        self._inputs()

    def _inputs(self) -> Inputs | None:
        """Read the file, and show what was read or what stands in the way."""
        self.result.value = ""
        given: dict[str, Any] = {"cases_file": str(self._path)}
        for question in self.questions.children:
            given |= _as_parameters(question.value or {})
        given |= {
            name: text for name, field in self.fields.items() if (text := field.value.strip())
        }
        try:
            inputs = checked_inputs(document(NAME), given)
        except InputError as error:
            if error.choices and all(question.value for question in self.questions.children):
                self._ask(error.choices)
            self.read.value = self._problem(error)
            return None
        self.read.value = _paragraph(" ".join([*inputs.notes, *inputs.warnings]), canvas.BLUE)
        return inputs

    def _ask(self, choices: list[dict[str, Any]]) -> None:
        options = [(shown(_as_parameters(choice)), choice) for choice in choices]
        question = self._widgets.Dropdown(
            options=[("choose…", None), *options], description="Which should be read?", **LOOK
        )
        question.observe(self._answer, "value")
        self.questions.children += (question,)

    def _write(self, _: object) -> None:
        if not self.upload.value:
            self.read.value = _paragraph("Choose a file of counts first.", canvas.RED)
        elif inputs := self._inputs():
            self.result.value = "Fitting the counts…"
            try:
                self.result.value = _downloads(Brief.of(inputs))
            except InputError as error:
                self.result.value = self._problem(error)

    def _problem(self, error: InputError) -> str:
        message = str(error).replace(repr(str(self._path)), repr(self._path.name))
        return _paragraph(message.replace("cannot read", "Cannot read", 1), canvas.RED)


def _as_parameters(options: dict[str, Any]) -> dict[str, Any]:
    return {"cases_column" if name == "column" else name: value for name, value in options.items()}


def _paragraph(text: str, colour: str) -> str:
    look = (
        f"margin: 0.5em 0; padding-left: 0.7em; border-left: 4px solid {colour}; line-height: 1.5"
    )
    return (
        f'<p class="tex2jax_ignore mathjax_ignore" role="status" style="{look}">{escape(text)}</p>'
    )


def _downloads(brief: Brief) -> str:
    html = page(brief, charts(brief))
    files = {
        "Download the brief": (f"{NAME}.html", "text/html", html),
        "Download the forecast": (QUANTILES_FILE, "text/csv", brief.quantiles()),
    }
    look = "display: inline-block; margin: 0.5em 1em 0.5em 0; padding: 0 1em; color: white"
    buttons = "".join(
        f'<a download="{name}" href="data:{kind};base64,{b64encode(content).decode()}" '
        f'style="{look}; background: {canvas.BLUE}">{label}</a>'
        for label, (name, kind, content) in files.items()
    )
    frame = 'sandbox title="The brief" style="width: 100%; height: 80em; border: 1px solid #ccc"'
    return f'{buttons}<iframe {frame} srcdoc="{escape(html.decode())}"></iframe>'
