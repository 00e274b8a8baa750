"""The sixth notebook's explorer: how fast contacts may move, and how many days the fit sees."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from helpers.classroom.explorer import Explorer, Frame, Slider
from helpers.models import moving
from helpers.models.arrays import Values
from helpers.plotting.live import Axis
from helpers.trend.contacts import ContactFit, Paths, random_walk

MOST_HIDDEN, DAYS_AHEAD = 21, 7


def explorer(fit: ContactFit, best: Paths) -> Explorer:
    reports, rates = fit.reports, (fit.latency_rate, fit.removal_rate)
    count = len(reports.dates)
    days = np.arange(count + DAYS_AHEAD) - count + 1
    points = days[reports.last] - (reports.spans - 1) / 2, reports.per_day

    def frames(powers: Values, hidden: Values) -> Iterator[Frame]:
        for power, withheld in zip(powers, hidden, strict=True):
            seen = reports.only(reports.last <= max(count - 1 - withheld, reports.last[0]))
            length = seen.last[-1] + 1
            path = replace(
                fit,
                reports=seen._replace(dates=seen.dates[:length]),
                changes=random_walk(length),
                paces=[best.pace.item() * 2**power],
                noises=best.noise,
            ).best()
            frozen = np.tile(path.reproduction[-1], (len(days) - length, 1))
            ahead = moving.new_cases(frozen, path.end, *rates)[0]
            yield (
                f"Pace ×{2**power:.2g}, {count - length} days hidden: "
                f"the latest ℛ is {frozen[0, 0]:.2f}",
                [(days[:length], path.cases[:, 0]), (days[length:], ahead[:, 0]), points],
            )

    return Explorer(
        frames,
        [
            Slider("pace, as a power of two", -5, 5, 0.5, 0, page_step=1),
            Slider("last days hidden", 0, MOST_HIDDEN, 1, 0, page_step=3),
        ],
        {"fitted": "R", "carried on": "guide", "reports": "data"},
        Axis("days after the last fitted one", days[0], days[-1]),
        Axis("new cases per day", 0, 1.3 * reports.per_day.max()),
        "New cases per day, with the curve fitted at one pace and carried on.",
    )
