"""The brief with no typed Python. Each setting has one control, which is read for every brief."""

import re
import tempfile
from base64 import b64encode
from contextlib import suppress
from html import escape
from pathlib import Path
from typing import Any

from IPython.display import Javascript, display

from helpers.brief.brief import GENERATION_TIMES, NAME, QUANTILES_FILE, Brief, as_parameters
from helpers.brief.charts import charts
from helpers.brief.page import page
from helpers.cases.words import fold
from helpers.classroom.explorer import LOOK
from helpers.errors import InputError
from helpers.paper.inputs import checked_inputs, shown
from helpers.paper.record import find_record
from helpers.plotting import canvas

OTHER = "another disease"
OF_ANOTHER_DISEASE = {  # parameter: its field's label, and the hint in a blank one
    "disease": ("Name of the disease", ""),
    "generation_mean": ("Generation time: mean (days)", "from one infection to the next"),
    "generation_sd": ("Generation time: SD (days)", ""),
}
OF_THE_FILE = {
    "place": ("Name of the place", "from the file"),
    "incomplete_days": ("Last days still incomplete", "how many; 0 if all are complete"),
    "as_of": ("Last date to use", "the last report, or such as 2024-03-31"),
    "start_date": ("Date of the first row", "only if days or weeks are numbered"),
}
FIELDS = OF_ANOTHER_DISEASE | OF_THE_FILE
PLAINLY = {"cumulative": "running totals", "daily": "new on each date", "all": "the whole file"}
PLAINLY |= {"rows": "one case in each row", "None": "leave it blank"}
# Advice on an option that the form asks from a list: in brackets, or to the end of its sentence
LISTED = r"set (region|where|counts|sheet|encoding)\b|\b(date_format|date_column|cases_column)\b"
CLAUSE = rf"([;,] [^;,.']*?|\. If [^,.]*, |\. Try )({LISTED}).*?(?=\. [A-Z]|\.?$)"
ADVICE = re.compile(rf" \(set \w+=.*?\)(?=[.;]|$)|{CLAUSE}")
SCRIPT = Path(__file__).with_name("form.js")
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
        diseases = "not known", *GENERATION_TIMES, OTHER
        self.disease = widgets.Dropdown(options=diseases, description="Disease", **LOOK)
        self.fields = {
            name: widgets.Text(description=label, placeholder=hint, **LOOK)
            for name, (label, hint) in FIELDS.items()
        }
        self.read, self.result = widgets.HTML(), widgets.HTML()
        fields, self.questions, script = widgets.VBox(), widgets.VBox(), widgets.Output()
        script.append_display_data(Javascript(SCRIPT.read_text(encoding="utf-8")))
        button = widgets.Button(description="Write the brief", button_style="primary")
        parts = self.upload, self.disease, fields, self.questions, self.read, button, self.result
        self.box = widgets.VBox([*parts, script]).add_class("brief-form")
        link = (self.disease, "value"), (fields, "children")
        widgets.dlink(*link, lambda _: list(self._shown.values()))
        self.upload.observe(self._take_file, "value")
        button.on_click(lambda _: self._update(write=True))
        for control in self.disease, *self.fields.values():  # a brief must not outlive its settings
            control.observe(lambda _: setattr(self.result, "value", ""), "value")

    @property
    def _shown(self) -> dict[str, Any]:
        names = FIELDS if self.disease.value == OTHER else OF_THE_FILE
        return {name: self.fields[name] for name in names}

    def _settings(self) -> dict[str, Any]:
        listed = self.disease.value if self.disease.value in GENERATION_TIMES else None
        given = {"cases_file": self._path, "disease": listed}
        for question in self.questions.children:
            given |= question.children[-1].value
        return given | {name: field.value.strip() or None for name, field in self._shown.items()}

    def _take_file(self, change: Any) -> None:
        if change.new:
            self._path = Path(self._folder.name, Path(change.new[0].name).name)
            self._path.write_bytes(change.new[0].content)
            for name in OF_THE_FILE if change.old else []:
                self.fields[name].value = ""
            self.questions.children = []
            self._update(write=False)

    def _answer(self, change: Any, *, write: bool) -> None:
        """Later questions followed from the earlier answer, so they go."""
        lists = [question.children[-1] for question in self.questions.children]
        position, typed = lists.index(change.owner), change.new.keys() & FIELDS.keys()
        for name in typed:  # the field is this setting's control, and takes the list's place
            self.fields[name].value = "" if change.new[name] is None else str(change.new[name])
        if change.old.keys() & {"region", "where", "sheet"} and not write:
            self.fields["place"].value = ""
        self.questions.children = self.questions.children[: position if typed else position + 1]
        self._update(write=write)

    def _update(self, *, write: bool) -> None:
        """Show what was read and, if asked to, the brief; or else what stands in the way."""
        self.questions.children = [q for q in self.questions.children if q.children[-1].value]
        self.result.value = ""
        if not self.upload.value:
            self.read.value = _paragraph(["Choose a file of counts first."], canvas.RED)
            return
        try:
            inputs = checked_inputs(find_record(NAME), self._settings())
            self.read.value = _paragraph([*inputs.notes, *inputs.warnings], canvas.BLUE)
            if write:
                self.result.value = "Fitting the counts…"
                self._show(Brief.of(inputs))
        except InputError as error:
            cause = str(error).removeprefix(f"cannot read {str(self._path)!r}: ")
            self.read.value = self.result.value = ""
            if error.choices:
                answers = {_plainly(choice): choice for choice in error.choices}
                self._ask([f"About {self._path.name}: {cause}"], answers, write=False)
            else:
                self.read.value = _paragraph([f"Cannot use {self._path.name}: {cause}"], canvas.RED)

    def _show(self, brief: Brief) -> None:
        if brief.trend.questions:
            text, outcomes, _ = brief.question or brief.trend.questions[-1]
            answers = {outcome.answer: outcome.choice for outcome in outcomes}
            self._ask([text, *map(str, outcomes)], answers, write=True)
            self.result.value = "The brief depends on your answer to the question above."
        else:
            self.result.value = _downloads(brief)

    def _ask(self, lines: list[str], answers: dict[str, Any], *, write: bool) -> None:
        labels = sorted(answers, key=fold) if len(answers) > 8 else answers
        options = [("choose…", {}), *((label, as_parameters(answers[label])) for label in labels)]
        choices = self._widgets.Dropdown(options=options, description="Your answer", **LOOK)
        choices.observe(lambda change: self._answer(change, write=write), "value")
        asking = self._widgets.HTML(_paragraph(lines, canvas.ORANGE))
        self.questions.children += (self._widgets.VBox([asking, choices]),)


def in_labels(message: str) -> str:
    """A message with the form's labels for its parameters, and no advice to type any other."""
    message = ADVICE.sub("", message).replace("set disease", "set “Disease”")
    names = "|".join(name for name in FIELDS if "_" in name)
    return re.sub(rf"(?<![\w'])({names})\b(?!'| ?=)", lambda m: f"“{FIELDS[m[0]][0]}”", message)


def _plainly(choice: dict[str, Any]) -> str:
    said = ", ".join(PLAINLY.get(shown(value), shown(value)) for value in choice.values())
    said = re.sub("%[Yy]", "year", said).replace("%m", "month").replace("%d", "day")
    return said.replace("=*", ": all, added up").replace("!=", ": not ").replace("=", ": ")


def _paragraph(lines: list[str], colour: str) -> str:
    text = "<br>".join(escape(in_labels(line)) for line in lines)
    look = f"margin: 0.5em 0; padding: 0 0.7em; border-left: 4px solid {colour}; line-height: 1.5"
    return f'<p class="tex2jax_ignore mathjax_ignore" role="status" style="{look}">{text}</p>'


def _downloads(brief: Brief) -> str:
    html = page(brief, charts(brief), in_labels)
    stem = "_".join([*re.findall(r"\w+", brief.inputs.place), str(brief.trend.last_report.date())])
    files = {"Download the brief": (f"{stem}_brief.html", "text/html", html)}
    if brief.answers:
        files["Download the forecast"] = f"{stem}_{QUANTILES_FILE}", "text/csv", brief.quantiles()
    look = "display: inline-block; margin: 0.5em 1em 0.5em 0; padding: 0 1em; color: white"
    buttons = "".join(
        f'<a download="{name}" href="data:{kind};base64,{b64encode(content).decode()}" '
        f'style="{look}; background: {canvas.BLUE}">{label}</a>'
        for label, (name, kind, content) in files.items()
    )
    frame = 'sandbox title="The brief" style="width: 100%; height: 80vh; border: 1px solid #ccc"'
    return f'{buttons}<iframe {frame} srcdoc="{escape(html.decode())}"></iframe>'
