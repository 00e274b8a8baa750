"""The explorer of notebook 01: how the peak moves with N and R₀."""

from collections.abc import Iterator

import numpy as np

from helpers.classroom.explorer import Explorer, Frame, Slider
from helpers.models import sir
from helpers.models.arrays import Values
from helpers.paper.text import about
from helpers.plotting.live import Axis


def peak(N: float, a: float, b: float) -> Explorer:
    days = np.linspace(0, 60 / b, 400)

    def frames(power: Values, r0: Values) -> Iterator[Frame]:
        size, rate = 10**power, r0 * b
        T, estimate = sir.sir_peak_time(size, rate, b), sir.asymptotic(size, rate, b)
        infected = 100 * sir.simulate(size, rate, b, 1, days[:, None]).I / size
        height = 100 * sir.simulate(size, rate, b, 1, T).I / size
        for i, day in enumerate(T):
            outcome = f"peak on day {day:.1f}" if day else "no rise"
            yield (
                f"N = {about(size[i], 2)}, R₀ = {r0[i]:.2f}: {outcome}",
                [(days, infected[:, i]), ([day], [height[i]]), ([estimate[i]] * 2, [0, 50])],
            )

    return Explorer(
        frames,
        [
            Slider("N, as a power of ten", 1, 9, 0.1, np.log10(N), page_step=0.25),
            Slider("R₀", 0.8, 5, 0.05, a / b, page_step=0.1),
        ],
        {"infected": "I", "peak, by integral (1)": "point", "ln N / (a − b)": "guide"},
        Axis("time t (days)", 0, days[-1]),
        Axis("infected (% of the population)", 0, 50),
        "The share infected over time, with its peak marked.",
    )
