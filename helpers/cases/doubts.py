"""Questions for the user. One stops the reading, or is left as a doubt if an answer was taken."""

from collections.abc import Callable, Mapping
from typing import Any, TypedDict

from helpers.errors import InputError

Answers = Mapping[str, dict[str, Any]]  # each in plain words, with the options that give it
Ask = Callable[[str, Answers], None]


class Doubt(TypedDict):
    """The first answer is the one that was taken. As a plain dict, it can be stored in `attrs`."""

    question: str
    answers: list[str]
    choices: list[dict[str, Any]]


def doubt(question: str, answers: Answers) -> Doubt:
    return Doubt(question=question, answers=list(answers), choices=list(answers.values()))


def as_options(choice: Mapping[str, Any]) -> str:
    return " and ".join(f"{name}={value!r}" for name, value in choice.items())


def ask_to_set(cause: str, ways: Answers, mend: str = "") -> InputError:
    """An error that says how to `mend` the file, or which options to set and to what end."""
    options = ", or ".join(f"{as_options(choice)} {purpose}" for purpose, choice in ways.items())
    advice = ", or ".join(filter(None, [mend, options and f"set {options}"]))
    return InputError(f"{cause}; {advice}", choices=ways.values())


def in_words(doubt: Doubt) -> str:
    ways = zip(doubt["answers"], doubt["choices"], strict=True)
    taken, *others = (f"{answer} (set {as_options(choice)})" for answer, choice in ways)
    return f"{doubt['question']} The answer taken is: {taken}. It could be: {'; '.join(others)}."
