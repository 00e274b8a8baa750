"""What the self-checks of notebook 01 compare with.

They simulate or search, so that no formula is given away here.
"""

from collections.abc import Sequence

import numpy as np

from helpers.classroom.keys import Answer
from helpers.models.arrays import Floats
from helpers.models.final_size import attack_rate
from helpers.models.sir import sir_peak_time
from helpers.peak.simulation import Epidemic

HUGE = 1e12  # a population in which nobody runs short of susceptibles


def _at_peak(a: float, b: float) -> dict[str, float]:
    """The SIR state at the peak, in shares."""
    state = Epidemic.printed().simulate(HUGE, a, b, sir_peak_time(HUGE, a, b))
    return {name: float(persons) / HUGE for name, persons in state.items()}


def _cautious_peak(caution: float) -> float:
    """The share infected at the peak, when contacts are divided by 1 + caution I/N."""

    def equations(t: float, y: Floats, N: float, a: float, b: float) -> Sequence[Floats]:
        return Epidemic.printed().equations(t, y, N, a / (1 + caution * y[1] / N), b)

    return float(Epidemic(equations).peak(1e6, 0.5, 0.25).infected) / 1e6


ANSWERS = {
    "1.1": Answer(
        lambda: _at_peak(0.6, 0.2)["S"],
        "At the peak, infections and removals balance.",
        {
            "that is the share no longer susceptible.": lambda: 1 - _at_peak(0.6, 0.2)["S"],
            "that is the share left at the very end, not at the peak.": lambda: 1 - attack_rate(3),
        },
    ),
    "1.2": Answer(
        lambda: float(np.ptp(sir_peak_time([1e7, 1e9], 0.5, 0.25))),
        "Only the ratio of the two populations matters.",
        {
            "use the natural logarithm.": lambda: 8,
            "infections grow more slowly than the contact rate alone.": lambda: np.log(100) / 0.5,
        },
    ),
    "1.3": Answer(
        lambda r0: _at_peak(r0, 1)["I"] if r0 > 1 else 0,
        "Mind the case in which there is no epidemic.",
        {"that counts the removed as well.": lambda r0: 1 - 1 / r0},
        [(2,), (1.2,), (5,), (0.8,)],
    ),
    "1.5": Answer(
        lambda: _cautious_peak(10),
        "Divide the infections by 1 + 10 I/N, both where they leave S and where they enter I.",
        {"that is the peak of the unchanged model.": lambda: _cautious_peak(0)},
    ),
}
