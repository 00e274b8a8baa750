"""What every notebook uses besides `helpers` itself."""

from typing import NoReturn

from IPython.core.getipython import get_ipython

from helpers.classroom.selfcheck import ANSWERS, check
from helpers.errors import InputError
from helpers.france import answers as france_answers
from helpers.paper import local_files
from helpers.paper.live import PlainErrors
from helpers.paper.paper import Paper
from helpers.peak import answers as peak_answers
from helpers.text import about, agreement, on, say, significant, span, table
from helpers.trend import answers as trend_answers
from helpers.wuhan import answers as wuhan_answers

__all__ = ["Paper", "about", "agreement", "check", "on", "say", "significant", "span", "table"]

if shell := get_ipython():
    PlainErrors(shell)
    local_files.watch()
for subject in peak_answers, france_answers, wuhan_answers, trend_answers:
    ANSWERS.update(subject.ANSWERS)


def __getattr__(name: str) -> NoReturn:
    if name in ("peak", "france", "wuhan", "trend", "brief"):
        raise InputError(
            "this notebook is a copy from release 0.3.0 or before. Make a new one with 'epipapers "
            "init', and carry your edits over, as CHANGELOG.md describes"
        )
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
