"""A value as a paper prints it, and whether a computed one rounds to it."""

import math
import re
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Context, Decimal
from functools import cached_property

from helpers.errors import InputError

SCALES = {"%": -2, "": 0, "thousand": 3, "million": 6, "billion": 9}  # powers of ten
PLAIN = str.maketrans("−–⁻⁰¹²³⁴⁵⁶⁷⁸⁹\xa0\u2009\u202f", "---0123456789   ")
NUMBER = re.compile(
    r"(?P<sign>[-+]?) ?(?=\.?\d)(?P<whole>[1-9]\d{0,2}(?:[, ']\d{3})+|\d*)"
    r"(?:[.,](?P<decimals>\d+))?"
    r"(?:(?:[eE]| ?[×x·*] ?10\^?)(?P<power>[-+]?\d{1,3}))? ?(?P<scale>%|thousand|million|billion|)"
)
FRACTION = re.compile(r"(-?\d+)/([1-9]\d*)")
MEANT_AS_NUMBER = re.compile(
    r"(?:about|around|approx\S*|roughly|nearly|over|under|[~≈≃<>≤≥$€£(])? ?[-+±]? ?[.,]?\d", re.I
)


@dataclass(frozen=True)
class Printed:
    """A claim's entry in a record, under `[claims.NAME]`."""

    what: str
    printed: str
    where: str = ""
    digits: int = 0  # how many are significant, if not all: 3 for a rounded "12 600"
    statement: bool = False  # words, though they start like a number
    input: bool = False  # assumed or cited by the paper, so not ours to reproduce
    formula: bool = False
    routine: bool = False  # arithmetic on inputs, or a look-up in the data: no real check
    same_as: str = ""  # the claim of which this one is a repeat or a consequence
    differs: str = ""  # the recorded reason; {braces} quote the notebook's values

    def __post_init__(self) -> None:
        if not self.printed.strip():
            raise InputError("printed is empty; give the number or the statement")
        exempt = self.input or self.formula or self.statement
        if not (exempt or self.is_number) and MEANT_AS_NUMBER.match(self._plain):
            raise InputError(
                f"printed is {self.printed!r}, which is not one number. Write it as in '2.33', "
                "'12,600', '87%', '1/4', '6.5e7' or '1.2 million', with its unit under what; or "
                "set statement = true, and claim True or False"
            )
        if self.digits and not (
            self._decimal is not None
            and len(self._decimal.normalize().as_tuple().digits)
            <= self.digits
            <= len(self._decimal.as_tuple().digits)
        ):
            raise InputError(
                f"digits is {self.digits}, but can only leave out zeros at the end of the number "
                f"printed, which is {self.printed!r}"
            )

    @property
    def is_number(self) -> bool:
        readable = self._decimal is not None or FRACTION.fullmatch(self._plain)
        return bool(readable) and not (self.formula or self.statement)

    def is_met_by(self, computed: float | None) -> bool:
        """Whether `computed` rounds to this number. Every printed digit counts, zeros too."""
        if computed is None or not math.isfinite(computed):
            return False
        if self._decimal is None:  # a fraction is exact
            top, bottom = map(int, self._plain.split("/"))
            return math.isclose(computed, top / bottom)
        # A float's last digits would decide on which side of a half it lies.
        value = Decimal(computed if isinstance(computed, int) else f"{computed:.14g}")
        if self.digits:
            return Context(self.digits, ROUND_HALF_UP).create_decimal(value) == self._decimal
        return value.quantize(self._decimal, context=Context(2000, ROUND_HALF_UP)) == self._decimal

    @property
    def _plain(self) -> str:
        return self.printed.translate(PLAIN).strip()

    @cached_property
    def _decimal(self) -> Decimal | None:
        """The number, with the place of its last printed digit as its exponent."""
        if not (parts := NUMBER.fullmatch(self._plain)):
            return None
        whole, power = re.sub(r"\D", "", parts["whole"]), int(parts["power"] or 0)
        decimals = parts["decimals"] or ""
        return Decimal(f"{parts['sign']}{whole}.{decimals}e{power + SCALES[parts['scale']]}")


def with_commas(printed: str) -> str:
    """For a sentence, in which "12 600" could break across lines."""
    return re.sub(r"(?<=\d) (?=\d{3}\b)", ",", printed)
