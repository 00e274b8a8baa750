"""The least and the greatest of many predictions, among all the fits within a limit of misfit.

That is each prediction's profile-likelihood interval. The searches for their ends take Gauss-Newton
steps side by side, so that each step solves the model for all of them at once.
"""

from collections.abc import Callable

import numpy as np

from helpers.compartments.optima import STEP
from helpers.models.arrays import Floats, Integers

ALIKE = 0.99  # the cosine between two predictions' slopes, above which one search serves both
MOST_SEARCHES, MOST_STEPS = 60, 40
SLACK = 0.02  # of the room below the limit: how far past it a fit may be, and still count

# From a row of coordinates for each fit, to a row of residuals and a row of predictions for each.
Evaluation = Callable[[Floats], tuple[Floats, Floats]]


def envelope(evaluate: Evaluation, best: Floats, limit: float, room: float) -> tuple[Floats, bool]:
    """The lows and the highs around the optimum `best`, and whether every search came to rest."""
    _, slopes, heights, tilts = _linearised(evaluate, best[None])
    band, unit = np.repeat(heights, 2, axis=0), np.eye(len(best))
    chosen = _unlike(slopes[0] @ slopes[0].T / room + unit, tilts[0])
    target, side = np.tile(chosen, 2), np.repeat([-1, 1], len(chosen))
    centre, x = heights[0, target], np.tile(best, (len(target), 1))
    inside, damping = x.copy(), np.full(len(x), room)
    going, gain = np.arange(len(x)), np.zeros(0)
    for _ in range(MOST_STEPS):
        if not going.size:
            break
        residuals, slopes, heights, tilts = _linearised(evaluate, x[going])
        excess = (np.sum(residuals**2, axis=1) - limit) / room
        allowed, lost = excess < SLACK, ~(excess < 30)
        band[0] = np.fmin.reduce([band[0], *heights[allowed]])
        band[1] = np.fmax.reduce([band[1], *heights[allowed]])
        inside[going[allowed]] = x[going[allowed]]
        damping[going] *= np.where(excess < 0.3, 0.5, 4)

        # The step that gains most, while the damped misfit of the linearised model stays in bounds.
        slopes[lost], residuals[lost], each = 0, 0, np.arange(len(going))
        curvature = slopes @ slopes.mT + damping[going, None, None] * unit
        pull = np.einsum("fpr,fr->fp", slopes, residuals)
        tilt = side[going, None] * tilts[each, :, target[going]]
        solved = np.linalg.solve(curvature, np.stack([-pull, tilt], axis=2))
        back, onward = solved[..., 0], solved[..., 1]
        spare = np.maximum(-excess * room - np.vecdot(pull, back), 0)
        step = back + np.sqrt(spare / (np.vecdot(tilt, onward) + 1e-300))[:, None] * onward
        step /= np.maximum(np.linalg.norm(step, axis=1, keepdims=True), 1)
        x[going] = np.where(lost[:, None], (x[going] + inside[going]) / 2, x[going] + step)
        gain = np.vecdot(tilt, step) / (abs(heights[each, target[going]] - centre[going]) + 1e-300)
        resting = allowed & (gain < 0.004)
        going, gain = going[~resting], gain[~resting]
    return band, not (gain > 0.02).any()


def _linearised(evaluate: Evaluation, x: Floats) -> list[Floats]:
    """For each fit: the residuals, their slopes by coordinate, the predictions and their slopes."""
    nudged = x[:, None] + 10 * STEP * np.eye(x.shape[1] + 1, x.shape[1], -1)
    found = []
    for values in evaluate(nudged.reshape(-1, x.shape[1])):
        values = values.reshape(*nudged.shape[:2], -1)
        found += [values[:, 0], np.nan_to_num(values[:, 1:] - values[:, :1]) / (10 * STEP)]
    return found


def _unlike(curvature: Floats, tilts: Floats) -> Integers:
    """A few predictions, such that each of the others has its ends near those of one of them."""
    ways = np.linalg.solve(np.linalg.cholesky(curvature), tilts)
    lengths = np.linalg.norm(ways, axis=0)
    ways /= np.where(lengths > 0, lengths, 1)
    likeness, chosen = np.where(lengths > 0, 0.0, 1.0), list[int]()
    while likeness.min() < ALIKE and len(chosen) < MOST_SEARCHES:
        chosen.append(int(likeness.argmin()))
        likeness = np.maximum(likeness, abs(ways[:, chosen[-1]] @ ways))
    return np.array(chosen, int)
