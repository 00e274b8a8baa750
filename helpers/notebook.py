"""What notebooks use besides `helpers` itself. Users' copies rely on these names, so they stay.

`peak`, `france`, `wuhan`, `trend` and `brief` each hold the chosen names of one subject, and are
loaded only by the notebooks that ask for them.
"""

from importlib import import_module as _import_module

from helpers.classroom.paper import Paper
from helpers.classroom.selfcheck import ANSWERS as _ANSWERS
from helpers.classroom.selfcheck import check
from helpers.paper.live import show_errors_plainly as _show_errors_plainly
from helpers.paper.text import about, agreement, on, say, significant, table
from helpers.released.lookup import old_name as _old_name
from helpers.released.lookup import old_names as _old_names

_SUBJECTS = "peak", "france", "wuhan", "trend"
_FOLDERS = {"brief": "trend.brief"} | {subject: subject for subject in _SUBJECTS}
__all__ = ["Paper", "about", "agreement", "check", "on", "say", "significant", "table"]
# A star import also gives the names of release 0.1.0, which `__getattr__` loads only then.
__all__ += _old_names(__name__)

_show_errors_plainly()
for _subject in _SUBJECTS:
    _ANSWERS.update(_import_module(f"helpers.{_subject}.answers").ANSWERS)


def __getattr__(name: str) -> object:
    if name in _FOLDERS:
        return _import_module(f"helpers.{_FOLDERS[name]}.public")
    return _old_name(__name__, name)
