"""The search for every optimum of a fit, and for the ends of a profile likelihood around one."""

from collections.abc import Callable
from itertools import combinations

import numpy as np
from scipy.optimize import least_squares

from helpers.models.arrays import Booleans, Floats, Numbers

STEP = 1e-5  # of the finite differences
REACH = np.log(1e6)  # how far a coordinate may go from home
STIFFNESS = 1e4  # of the spring that holds a margin above 0, in residuals for each unit
DRAG = 3e-3  # of a far weaker one, which stops a drift along a valley that is level
MOST_STEPS = 100  # of one descent
PRECISION = 1e-3  # of an end of a profile, as a share of its distance from the best
STARTS = 12  # the most random first guesses from which to descend
POOR, LOST = 0.1, 0.5  # shares of the variance of the counts' square roots that a fit leaves
NARROW = 8  # times as long as it is wide
SCAN = np.arange(-21, 22.0)  # in logarithms, so that a guess in the wrong units is mended

Function = Callable[[Floats], Numbers]


class Surface:
    """The misfit around `home`: the sum of the squared residuals, where no margin is negative.

    `residuals(x, anchor)` gives those at `x`, with the noise's size as it is fitted at `anchor`.
    Slopes are taken with that size held, which leaves the misfit's own slope as it is.
    """

    def __init__(
        self, residuals: Callable[[Floats, Floats], Floats], margins: Function, home: Floats
    ) -> None:
        self.home, self._residuals, self._margins = home, residuals, margins
        self.visited: list[Floats] = []  # each point at which a search has ended

    def misfit(self, x: Floats) -> float:
        return np.sum(self._residuals(x, x) ** 2)

    def slopes(self, x: Floats) -> Floats:
        return _jacobian(lambda y: self._residuals(y, x), x)

    def least(self, start: Floats, pull: Function = lambda _: 0, ftol: float = 1e-7) -> Floats:
        """The point of least misfit, once the square of any `pull` is added to it."""
        found = [self._descend(start, pull, ftol)]
        # A rate that has drifted to where it no longer matters feels no slope to bring it back.
        idle = np.linalg.norm(self.slopes(found[0]), axis=0) < 0.3 * self._scale(found[0])
        idle &= abs(found[0] - self.home) > 1
        if idle.any():
            found.append(self._descend(np.where(idle, self.home, found[0]), pull, ftol))
        self.visited += found
        return min(found, key=lambda x: self.misfit(x) + pull(x) ** 2)

    def highest(self, height: Function, best: Floats, limit: float, top: float) -> Floats:
        """Where the profile of `height` crosses the misfit `limit`, or else passes `top` or stops.

        Each step pulls the height towards a target while all else is refitted, which lands on the
        profile. The root of the rise in misfit is nearly linear along it, and so sizes the next.
        """
        least, base = self.misfit(best), height(best)

        def rise(x: Floats) -> float:
            return np.sqrt(max(self.misfit(x) - least, 0) / (limit - least))

        slopes, tilt = self.slopes(best), _jacobian(height, best)
        way = np.linalg.solve(slopes.T @ slopes / (limit - least) + np.eye(len(best)), tilt)
        step = first = np.sqrt(tilt @ way) or 0.1
        inside, heading, force = best, way / step**2, 0.0
        for _ in range(80):
            here = height(inside)
            if here >= top or step < 1e-5 * (here - base + first):
                break
            weight = 10 * np.sqrt(limit - least) / max(step, (here - base) / 1000)
            target = here + step + force / weight**2  # further, by as much as the spring will give
            start = inside + np.clip(step * heading, -2, 2)
            x = self.least(start, lambda x, w=weight, t=target: w * (height(x) - t))  # type: ignore[misc]
            force = weight**2 * (target - height(x))
            gained, risen = height(x) - here, rise(x) - rise(inside)
            if not gained > step / 100:
                step, heading = step / 4, 0 * heading
                continue
            if abs(rise(x) - 1) < PRECISION:
                return x
            heading = (x - inside) / gained
            inside = x if rise(x) < 1 else inside
            step = gained * np.clip((1 - rise(inside)) / max(risen, 1e-9), 0.1 * (rise(x) > 2), 2)
        return inside

    def along_the_valley(self, best: Floats) -> list[Floats]:
        """Optima reached from both sides of `best`, if it lies in a narrow valley."""
        _, steepness, directions = np.linalg.svd(self.slopes(best), full_matrices=False)
        if steepness[0] <= NARROW * steepness[-1]:
            return []
        return [self.least(best + step * directions[-1]) for step in (-0.3, 0.3, -1, 1)]

    def distinct(self, points: list[Floats], ridge: float) -> list[Floats]:
        """Those `points` that a rise of over `ridge` in misfit parts from all earlier ones."""
        misfit, kept = self.misfit, list[Floats]()
        for x in points:
            if all(misfit((x + y) / 2) > max(misfit(x), misfit(y)) + ridge for y in kept):
                kept.append(x)
        return kept

    def _scale(self, x: Floats) -> float:
        """The size of a residual."""
        return np.sqrt(np.mean(self._residuals(x, x) ** 2))

    def _descend(self, start: Floats, pull: Function, ftol: float) -> Floats:
        scale = min(self._scale(start), self._scale(self.home))

        def penalised(x: Floats, anchor: Floats) -> Floats:
            margins = np.append(self._margins(x), REACH - np.abs(x - self.home))
            springs = np.append(STIFFNESS * np.minimum(margins, 0), DRAG * (x - start))
            return np.hstack([self._residuals(x, anchor), pull(x), scale * springs])

        # It goes by steps from the start, so that its first trust region is one unit wide.
        found = least_squares(
            lambda step: penalised(start + step, start + step),
            0 * start,
            lambda step: _jacobian(lambda x: penalised(x, start + step), start + step),
            ftol=ftol,
            xtol=1e-9,
            gtol=None,
            max_nfev=MOST_STEPS,
        )
        return start + found.x


def candidates(
    expected: Callable[[Floats], Floats],
    counts: Floats,
    margins: Function,
    guess: Floats,
    logarithmic: Booleans,
) -> tuple[Floats, list[Floats]]:
    """The centre of the search, and points near its optima, with the most promising first.

    Square roots of the counts lead to the right region from afar, under any noise.
    """
    roots, size = np.sqrt(np.maximum(counts, 0)), len(guess)
    variation = len(roots) * roots.var()

    def around(home: Floats) -> Surface:
        return Surface(lambda x, _: np.sqrt(np.maximum(expected(x), 0)) - roots, margins, home)

    surface = around(guess)
    misfit, found = surface.misfit, [surface.least(guess, ftol=1e-2)]
    if misfit(found[0]) > LOST * variation:
        lines = (min(guess + np.outer(SCAN, axis), key=misfit) for axis in np.eye(size))
        descents = ((home, around(home).least(home, ftol=1e-2)) for home in lines)
        home, x = min(descents, key=lambda descent: misfit(descent[1]))
        if misfit(x) < misfit(found[0]) / 2:
            surface, found = around(home), [x]
    count = STARTS if misfit(found[0]) > POOR * variation else min(size * (size - 1) // 2, STARTS)
    tries = surface.home + np.random.default_rng(0).uniform(-2.5, 2.5, (6 * count, size))
    found += [surface.least(x, ftol=1e-2) for x in sorted(tries, key=misfit)[:count]]
    # Counts often cannot tell which of two periods is the longer, so the rates trade places too.
    best = min(found, key=misfit)
    for pair in map(list, combinations(np.flatnonzero(logarithmic), 2)):
        swapped = best.copy()
        swapped[pair] = best[pair[::-1]]
        possible = np.ptp(best[pair]) < 3 and np.min(margins(swapped), initial=0) >= 0
        if possible and (size > 2 or misfit(swapped) < variation):  # a third may make up for it
            found.append(surface.least(swapped, ftol=1e-2))
    least = min(map(misfit, found))
    near = [x for x in found if misfit(x) <= (2 + 10 / len(roots)) * least + 1]
    # Of fits that are as good as each other, the one from the user's guess stays first.
    near.sort(key=lambda x: max(misfit(x), 1.01 * least))
    return surface.home, surface.distinct(near, least / len(roots) / 10)


def _jacobian(function: Function, x: Floats) -> Floats:
    return (np.array([function(y) for y in x + STEP * np.eye(len(x))]) - function(x)).T / STEP
