"""Days on which a backlog of old cases was reported at once."""

import numpy as np

from helpers.models.arrays import Floats


def spread_backlog(days: Floats, counts: Floats) -> tuple[Floats, int | None]:
    """Cumulative `counts` with their backlog moved to earlier days, and its position if any.

    The largest daily figure is a backlog if it holds a tenth of all the cases and is five times
    the median of the seven reports on either side. That day keeps the mean of its two
    neighbours. The rest goes to the days up to it, in proportion to their own cases.

    Parameters
    ----------
    days, counts : array
        The day of each report, and the cumulative cases.
    """
    counts = np.asarray(counts, float)
    spans = np.diff(days)
    daily = np.diff(counts) / spans
    i = int(daily.argmax())
    if not 0 < i < len(daily) - 1:
        return counts, None
    around = np.append(daily[max(i - 7, 0) : i], daily[i + 1 : i + 8])
    if daily[i] <= max(counts[-1] / 10, 5 * np.median(around)) or counts[i] <= 0:
        return counts, None
    usual = max((daily[i - 1] + daily[i + 1]) / 2, 0) * spans[i]
    spread = counts.copy()
    spread[: i + 1] *= counts[i + 1] / (counts[i] + usual)
    return spread, i + 1
