"""`check`: says whether an answer to an exercise is right, and if not, what is wrong with it."""

import inspect
import io
import math
import re
from collections.abc import Callable, Sequence
from contextlib import redirect_stdout, suppress
from typing import Any, NamedTuple

from helpers.classroom.replies import Slip, readings
from helpers.errors import InputError
from helpers.paper.text import literal, say, significant

TOLERANCE = 0.01  # three significant digits are enough
CORRECT, UNANSWERED = "✓ Correct.", "Not answered yet."

Formula = Callable[..., float]


class Answer(NamedTuple):
    right: Formula
    nudge: str
    mistakes: dict[str, Formula]  # advice, and the wrong answer that earns it
    trials: Sequence[tuple[float, ...]] = ((),)  # arguments to try a function on


ANSWERS: dict[str, Answer] = {}  # by exercise; `helpers.notebook` adds those of each subject
_latest: dict[str, str] = {}  # the last feedback on each exercise, in this kernel


def check(exercise: str | float, answer: Any = ..., *more: Any) -> None:
    """Say whether an answer to an exercise is right, and if not, what may be wrong with it.

    Parameters
    ----------
    exercise : str
        Its number, such as "2.1".
    answer : float, str or function
        A number, which must be within 1% of the right one, or the function that is asked for.
    """
    # A decimal comma splits one answer into two arguments.
    said = feedback(exercise, (answer, *more) if more else answer)
    _latest[_number(exercise)] = said
    say(said)


def assert_correct(exercise: str) -> None:
    """For a marking tool: fail unless the last `check` of `exercise` accepted its answer."""
    said = _latest.get(_number(exercise), f'No answer was passed to check("{exercise}", ...).')
    if not said.startswith(CORRECT):
        raise AssertionError(said)


def feedback(exercise: str | float, answer: Any) -> str:
    key = ANSWERS[_number(exercise)]
    if answer is ...:
        return UNANSWERED
    if answer is None:
        return f"{UNANSWERED} This is `None`: what `print` gives, or a function with no `return`."
    if key.trials[0]:
        return _on_function(key, answer)
    if callable(answer) and not getattr(answer, "free_symbols", None):
        return "✗ The answer should be a number. Call your function, and pass what it returns."
    try:
        number = _judge(key, (), answer)
    except Slip as slip:
        return f"✗ {str(slip)[0].upper()}{str(slip)[1:]}"
    return f"{CORRECT} It was read as {number:g}." if len(readings(answer)) > 1 else CORRECT


def _number(exercise: str | float) -> str:
    written = re.fullmatch(
        r"(?:ex[a-z]*\.?)?\s*0?(\d+)[.,_-](\d+)\W*", str(exercise).lower().strip()
    )
    if written and (number := ".".join(written.groups())) in ANSWERS:
        return number
    raise InputError(
        f"there is no self-check for exercise {exercise!r}. Give the exercise first and then your "
        'answer, as in check("2.1", 42). Open investigations have no check'
    )


def _on_function(key: Answer, answer: Any) -> str:
    if not callable(answer):
        return (
            "✗ The answer should be a function. Define it with `def`, and pass its name alone, "
            "with no brackets or quotes: the check calls it on values of its own."
        )
    count = len(key.trials[0])
    with suppress(ValueError):  # some built-in functions have no signature
        try:
            inspect.signature(answer).bind(*key.trials[0])
        except TypeError:
            arguments = "one argument" if count == 1 else f"{count} arguments, in the given order"
            return f"✗ Your function should take {arguments}."
    for trial in key.trials:
        try:
            value = _call(answer, trial)
            if value is ...:
                return UNANSWERED
            _judge(key, trial, value)
        except Slip as slip:
            return f"✗ For the argument{'s' * (count > 1)} {', '.join(map(str, trial))}: {slip}"
    return CORRECT


def _call(function: Callable[..., Any], trial: tuple[float, ...]) -> Any:
    printed = io.StringIO()
    try:
        with redirect_stdout(printed):
            value = function(*trial)
    except NotImplementedError:  # nbgrader's blank
        return ...
    except Exception as error:
        raise Slip(f"your function raised {literal(repr(error))}.") from None
    finally:
        if printed.getvalue():
            print(printed.getvalue(), end="")  # it may be how the student is debugging
    if value is None and printed.getvalue():
        raise Slip("your function prints, but returns nothing. Use `return` in place of `print`.")
    if value is None:
        raise Slip("your function returns nothing. Every path through it needs a `return`.")
    return value


def _judge(key: Answer, trial: tuple[float, ...], reply: Any) -> float:
    """The number in `reply` if it is right; otherwise a Slip says what is wrong."""
    right = key.right(*trial)
    number = min(readings(reply), key=lambda reading: abs(reading - right))
    if _close(number, right):
        return number
    known = {advice: mistake(*trial) for advice, mistake in key.mistakes.items()}
    if isinstance(reply, str) and "%" in reply:
        known["leave out the % sign."] = right / 100
    elif 0 < right < 1:
        known["give a share between 0 and 1, not a percentage."] = 100 * right
    known["check your signs."] = -right
    for advice, wrong in known.items():
        if _close(number, wrong):
            raise Slip(advice)
    if math.isclose(number, significant(right, 2)):
        raise Slip("that is rounded too far. Keep three significant digits.")
    raise Slip(f"that is too {'high' if number > right else 'low'}. {key.nudge}")


def _close(number: float, target: float) -> bool:
    # 0.33 is just 1% from a third, so the error of a simulated target must not decide.
    return math.isclose(number, target, rel_tol=1.001 * TOLERANCE, abs_tol=1e-6)
