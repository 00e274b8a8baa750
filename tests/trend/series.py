"""Made-up epidemics."""

import numpy as np
import pandas as pd

DAYS = np.arange(50)
FALLING = 2000 * np.exp(-0.05 * DAYS)


def totals(new, old=0):
    dates = pd.date_range("2021-03-01", periods=len(new))  # from a Monday
    return pd.Series(old + np.cumsum(new).round(), dates)


def changed(new, **days):
    new = np.array(new, float)
    for day, cases in days.items():
        new[int(day[1:])] = cases
    return new


def bent(top, before, after, day, days):
    t = np.arange(days) - day
    return top * np.exp(np.where(t < 0, before, after) * t)


def without_weekends(series):
    return series.where(series.index.day_of_week < 5).ffill()


def reproduction(growth):
    return (1 + 4 * growth) * (1 + growth)


def noisy(means, seed=1):
    """Counts that scatter by 10% beyond chance."""
    return np.random.default_rng(seed).negative_binomial(100, 100 / (100 + np.asarray(means)))
