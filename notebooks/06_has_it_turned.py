# ---
# jupyter:
#   jupytext:
#     cell_metadata_filter: tags,slideshow,-all
#     formats: ipynb,py:percent
#     notebook_metadata_filter: epipapers,-jupytext.text_representation.jupytext_version
#     text_representation:
#       extension: .py
#       format_name: percent
#       format_version: '1.3'
#   kernelspec:
#     display_name: Python 3 (ipykernel)
#     language: python
#     name: python3
# ---

# %% [markdown] slideshow={"slide_type": "slide"}
# # Has it turned? A method on trial
#
# In 2020 Nicolas Bacaër fitted an epidemic model to France's confirmed cases of COVID-19, in three
# versions of [hal-02509142](https://hal.archives-ouvertes.fr/hal-02509142). This paper is our own.
# It tests his method against the counts that came later, and then revises it.

# %% [markdown] tags=["abstract"]
# A month into a lockdown, can case counts tell whether an epidemic has turned? Bacaër's method fits
# one fall in contacts to the cumulative count. On 15 April 2020 it puts France's reproduction
# number at 1.33, and its curve, which we extrapolate, gives 571,000 more cases by 11 May. Only
# 33,313 were reported. We change its assumptions one at a time and arrive at a simple Bayesian
# method, which estimates 0.90 and forecasts 78,300 cases, still too many. Over 49 lockdowns, which
# also guided our changes, the median forecast error falls from a factor of 4.65 to 1.49. In our one
# independent test, a season of influenza, we do worse than the CDC's ensemble forecast.

# %% [markdown]
# ## Parameters
#
# The defaults describe France in the spring of 2020. The fit stops a month after the measures, so
# that later counts can test it.

# %% tags=["hide-input"]
from collections.abc import Iterator

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from scipy.integrate import solve_ivp

from helpers import InputError, estimate_trend
from helpers.classroom.explorer import Axis, Explorer, Slider
from helpers.models.moving import SEIR
from helpers.notebook import Paper, about, agreement, check, on, say, table
from helpers.plotting import canvas
from helpers.trend import scores
from helpers.trend.baselines import Extrapolation, naive_forecasts, papers_method
from helpers.trend.estimate import trend_of
from helpers.trend.fit import ReproductionFit, random_walk
from helpers.trend.holdout import split, steady_reproduction
from helpers.trend.reports import as_published, tidied
from helpers.trend.result import Trend, fitted_reproduction

# %% tags=["parameters"]
population = 65e6  # N, persons
latency_rate = 0.25  # b, the rate of becoming infectious, per day
removal_rate = 1.0  # c, the rate of removal, per day
intervention_date = "2020-03-15"  # the date of the measures
fit_days = 31  # how much is fitted after that date, days
forecast_days = 26  # how much is forecast after the last fitted day, days
incomplete_days = None  # last fitted days that are still filling in; None checks for them
output_dir = None  # a folder for the figures and results.json; None writes nothing
# Optional: your own case file, and how to read it
cases_file = None  # your CSV, TSV or xlsx file; None takes the shipped counts
region = None  # which place, if the file has several
cases_column = None  # which column, if several could hold the cases
counts = None  # "cumulative" or "daily", if the file does not tell
date_format = None  # such as "%d/%m/%Y", if the file does not tell
where = None  # which rows to keep, such as "state=California,county=Orange"
date_column = None  # which column, if several could hold the dates
start_date = None  # the date of the first row, if time is a day number
encoding = None  # such as "cp1250", if the names in the file look garbled

# %%
paper = Paper("06_has_it_turned", globals())
p = paper.parameters
N, b, c = p.population, p.latency_rate, p.removal_rate

# %% [markdown] slideshow={"slide_type": "slide"}
# ## The question
#
# Some weeks after measures such as a lockdown begin, a government must decide whether they are
# enough. Is the epidemic still growing, and how many more cases should we expect? In April 2020,
# Bacaër concluded that France's measures seemed insufficient.
#
# A model can fit the past closely and still answer both questions badly. So we split the counts in
# two. Every method is fitted to the earlier part, and judged on the later, *held-out* part.

# %% [markdown] tags=["notebook-only"]
# Below, `holdout.known` holds the cumulative counts that a fit may see. To learn what your own outbreak
# is doing now, with nothing held out, run `epipapers brief FILE` or open notebook 07.

# %%
holdout = split(paper.counts, p.fit_days)
outcome = holdout.outcome(p.forecast_days)  # the new cases that each method tries to forecast

# %% slideshow={"slide_type": "fragment"} tags=["hide-input"]
end = holdout.last_date + pd.Timedelta(days=p.forecast_days)
observed = f"The held-out counts give {outcome:,.0f} new cases for that period."
if np.isnan(outcome):
    observed = "The counts end too soon to give the outcome."
say(
    f"We fit the counts of {paper.place} from {on(holdout.first_date)} to {on(holdout.last_date)},",
    f"and forecast the new cases from then until {on(end)}. {observed}",
)
paper.keep(
    last_fitted_day=holdout.last_day, observed_cases=outcome, observed_change=holdout.change()
)

# %% tags=["hide-input"]
# What the figures and sentences below have in common
HELD_OUT = {"ls": "", "marker": "o", "ms": 3.5, "color": canvas.INK, "zorder": 3}
FITTED = HELD_OUT | {"mfc": "white", "mew": 0.8}
RT = r"$\mathcal{R}$"
reports, later = holdout.published, holdout.later(p.forecast_days)


def draw_band(axes: Axes, rows: pd.DataFrame, colour: str, label: str) -> None:
    axes.plot(rows.estimate, color=colour, label=label)
    canvas.band(axes, rows.index, [rows.low, rows.high], colour, "_90% interval")


def draw_new_cases(axes: Axes, title: str, fit: Trend | Extrapolation, name: str = "model") -> None:
    """A method's expected cases, with the reports that it saw and those that it did not."""
    if isinstance(fit, Trend):
        draw_band(axes, fit.new_cases, canvas.GREEN, name)
    else:
        axes.plot(fit.confirmed.diff(), color=canvas.RED, label=name)
    for shown, label, look in (reports, "counts fitted", FITTED), (later, "held out", HELD_OUT):
        axes.plot(
            shown.middles[shown.cases >= 0], shown.per_day[shown.cases >= 0], label=label, **look
        )
    axes.set_yscale("symlog", linthresh=1, linscale=0.4)  # logarithmic, but with room for zeros
    seen = np.append(reports.per_day, later.per_day[later.cases >= 0])
    axes.set_ylim(seen.min() / 2 - 0.1, 10 * seen.max())
    axes.minorticks_off()
    canvas.counted(axes)
    canvas.dated(axes)
    canvas.finish(axes, title, "date", "new cases per day", "upper left")


def draw_reproduction(axes: Axes, fit: Trend) -> None:
    rows = fit.reproduction
    draw_band(axes, rows, canvas.BLUE, "_ℛ")
    axes.axhline(1, color=canvas.INK, lw=0.8)
    if rows.index[0].date() <= p.intervention_date:
        canvas.mark(axes, "measures", x=p.intervention_date)
    axes.set_ylim(0, 1.15 * max(min(rows.high.max(), 2 * rows.estimate.max()), 1.2))
    canvas.dated(axes)
    canvas.finish(axes, "b) The reproduction number", "date", "reproduction number", legend=None)


def latest(fit: Trend) -> str:
    return "{:.2f} ({:.2f} to {:.2f})".format(*fitted_reproduction(fit).iloc[-1])


def forecast(fit: Trend) -> str:
    return "{} ({} to {})".format(*map(about, fit.forecast.iloc[-1].round()))


def percent(chance: float) -> str:
    return "over 99%" if chance > 0.99 else "under 1%" if chance < 0.01 else f"{chance:.0%}"


# %% [markdown] slideshow={"slide_type": "slide"}
# ## The model
#
# In a population of $N$, susceptible people ($S$) become exposed ($E$), then infectious ($I$), and
# are finally removed ($R$), which is when a case can be confirmed. The contact rate is $a$, the
# mean latent period is $1/b$, and the mean infectious period is $1/c$:
#
# $$\frac{dS}{dt} = -\frac{aSI}{N}, \quad \frac{dE}{dt} = \frac{aSI}{N} - bE, \tag{1}$$
#
# $$\frac{dI}{dt} = bE - cI, \quad \frac{dR}{dt} = cI. \tag{2}$$

# %% [markdown] slideshow={"slide_type": "slide"}
# Each case infects $\mathcal{R}$ others, where $\mathcal{R}$ is the effective *reproduction number*.
# While it stays constant, new cases settle into exponential growth at a rate $\lambda$ per day:
#
# $$\mathcal{R} = \frac{a}{c}\,\frac{S}{N} = \left(1 + \frac{\lambda}{b}\right)\left(1 + \frac{\lambda}{c}\right). \tag{3}$$
#
# We say that an epidemic has turned when $\mathcal{R}$ has fallen below 1.

# %% [markdown] slideshow={"slide_type": "notes"}
# The counts measure $\lambda$. To convert it to $\mathcal{R}$ we must assume a *generation time*,
# the delay from one infection to the next, whose mean here is $G = 1/b + 1/c$ (Wallinga and
# Lipsitch, 2007). The counts also cannot distinguish fewer contacts from fewer susceptible people.
# Our revision therefore takes $\mathcal{R}$ as its input, so that $S$ cancels.


# %% tags=["model"]
def seir(t: float, y: np.ndarray, reproduction: float) -> list[float]:
    S, E, I, _ = y
    a = c * reproduction * N / S
    return [-a * S * I / N, a * S * I / N - b * E, b * E - c * I, c * I]


def growth_rate(reproduction: float) -> float:
    return (np.sqrt((b - c) ** 2 + 4 * b * c * reproduction) - b - c) / 2


# %% [markdown] tags=["notebook-only"]
# The fits need thousands of solutions, so they use `SEIR`, an exact solution of these equations. It
# does not follow an edit of `seir`, and the Checks will tell you if the two differ.

# %%
model = SEIR(b, c)
before = steady_reproduction(holdout.whole, p.intervention_date, b, c)  # reads no later count
growth_before = growth_rate(before.estimate)

# %% slideshow={"slide_type": "notes"} tags=["hide-input"]
say(
    f"We assume that $1/b$ = {1 / b:.3g} and $1/c$ = {1 / c:.3g}, both in days.",
    f"In the two to four weeks up to the measures of {on(p.intervention_date)},",
    f"new cases give $\\lambda$ = {about(growth_before)} per day, so {RT} = {before.estimate:.2f}."
    if np.isfinite(growth_before)
    else f"there are too few reports or cases to estimate {RT}.",
)
paper.keep(reproduction_before=before.estimate, growth_rate_before=growth_before)

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Bacaër's method
#
# 1. Estimate $\lambda$, and so $a$, from the cumulative count of the nine days up to the measures.
# 2. Divide $a$ by a factor $q$ on the day of the measures, and keep it there.
# 3. Choose the $q$ that best fits the cumulative count since that day.
#
# His aim is mainly theoretical, and he makes no forecast. The extrapolation of his curve is ours.

# %% [markdown] slideshow={"slide_type": "notes"}
# We fit both $\lambda$ and $q$ by least squares on the logarithm of the count. The model starts in
# steady exponential growth, at the level that meets the count on the day of the measures. Like him,
# we assume that only half of those removed are confirmed. His model keeps the depletion of
# susceptibles, and for it we report the reproduction number just after the measures, $a/(qc)$.

# %%
original = papers_method(paper.counts, holdout, model, N, p.forecast_days)

# %% slideshow={"slide_type": "slide"} tags=["hide-input"]
with paper.drawing(
    "figure_1",
    f"Bacaër's method is fitted to the open circles for {paper.place}, and extrapolated over the "
    "filled ones. The same curve and counts are shown a) cumulatively and b) as new cases.",
    "Cumulative and new cases by date, with the fitted curve and the held-out counts.",
    panels=2,
) as (left, right):
    left.plot(original.confirmed, color=canvas.RED, label="model")
    left.plot(holdout.known, label="counts fitted", **FITTED)
    left.plot(holdout.whole[holdout.last_date : end].iloc[1:], label="held out", **HELD_OUT)
    canvas.counted(left, log=True)
    canvas.dated(left)
    canvas.finish(left, "a) Cumulative cases", "date", "cumulative cases", "upper left")
    draw_new_cases(right, "b) New cases", original)
if np.isfinite(original.forecast):
    say(
        f"The method finds {RT} = {original.reproduction:.2f} after the measures, and its curve gives",
        f"{about(round(original.forecast))} new cases by {on(end)}.",
    )
else:
    say(
        "The method gives no forecast here. It needs a rising total on three of the nine days up to",
        "the measures, three reports after them, and a population that can hold the infections.",
    )
paper.keep(paper_reproduction_after=original.reproduction, paper_forecast_cases=original.forecast)
if not p.cases_file and str(p.intervention_date) == "2020-03-15":
    paper.keep(paper_total_printed_divisor=original.total_as_printed)

# %% [markdown] slideshow={"slide_type": "notes"} tags=["commentary"]
# For France, the fit looks respectable in figure 1a. Figure 1b shows what the totals conceal: new
# cases stopped rising around the end of March, while the model's go on climbing. The extrapolation
# is 17 times too high. It would be higher still with the $q$ = 1.7 that Bacaër prints, in place of
# our 1.76.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Step 1: fit the new cases
#
# A cumulative count contains every old case, so it responds slowly to a change, and rises even as an
# epidemic fades. We therefore fit each day's new cases $y_t$, as Poisson counts with the mean
#
# $$\mu_t = R(t) - R(t - 1). \tag{4}$$
#
# In step 1a we change nothing else, and estimate $q$ by maximum likelihood from the days after the
# measures. In step 1b we also let the new cases decide the starting level and the growth before the
# measures.

# %% [markdown] slideshow={"slide_type": "notes"}
# Step 1a keeps his assumption that half the cases are confirmed, and so halves (4). From step 1b
# on, the fitted starting level absorbs that fraction. The fit is then Bayesian, and every range is
# a 90% interval. Appendix A gives the priors.

# %%
step_1a = papers_method(paper.counts, holdout, model, N, p.forecast_days, new_cases=True)

uncounted = N - holdout.known.iloc[-1]  # no forecast may exceed this
poisson = {"overdispersions": [0.001], "weekday_sd": 0}
one_change = (holdout.published.dates.date > p.intervention_date)[:, None]
fit_1 = ReproductionFit(holdout.published, model, one_change, step_sds=[0.2], **poisson)
step_1b = trend_of(fit_1, p.forecast_days, uncounted)

# %% slideshow={"slide_type": "slide"} tags=["hide-input"]
with paper.drawing(
    "figure_2",
    f"One change in contacts is fitted to the new cases of {paper.place}, from Bacaër's starting "
    "point (step 1a) and from a fitted one (step 1b), whose 90% band is very narrow.",
    "New cases by date with two fitted curves, each carried on over the held-out counts.",
) as axes:
    axes.figure.set_figheight(3.2)
    axes.plot(step_1a.confirmed.diff(), "--", color=canvas.RED, label="step 1a")
    draw_new_cases(axes, "Step 1: one fall in contacts, fitted to new cases", step_1b, "step 1b")
say(f"After step 1b, {RT} is {latest(step_1b)} and the forecast is {forecast(step_1b)} new cases.")

# %% [markdown] slideshow={"slide_type": "notes"} tags=["commentary"]
# For France, step 1a alone lowers the forecast from 571,000 to 256,000, and step 1b lowers it further. Yet
# both curves still rise. A single $\mathcal{R}$ has to describe the growth of late March as well as
# the plateau of April, and it fits neither.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Step 2: let transmission change every day
#
# Measures take effect gradually, and people react both before and after them. So we replace the single
# change with a *random walk*, in which the $\varepsilon_t$ are independent standard normal variables:
#
# $$\ln\mathcal{R}_t = \ln\mathcal{R}_{t-1} + \sigma\,\varepsilon_t. \tag{5}$$
#
# The step size $\sigma$ sets how quickly $\mathcal{R}$ may change, and we discuss its prior below.
# The fit is no longer told the date of the measures, and its forecast holds $\mathcal{R}$ at the
# last day's value.

# %%
walk = random_walk(len(holdout.published.dates))
fit_2 = ReproductionFit(holdout.published, model, walk, **poisson)
step_2 = trend_of(fit_2, p.forecast_days, uncounted)

# %% slideshow={"slide_type": "slide"} tags=["hide-input"]
with paper.drawing(
    "figure_3",
    f"A random walk is fitted to the new cases of {paper.place}, with Poisson noise. Bands are 90% "
    "intervals. That in a) is for the expected cases, around which single reports scatter.",
    "New cases by date with the fit, its forecast and the held-out counts, and ℛ by date.",
    panels=2,
) as (left, right):
    draw_new_cases(left, "a) Step 2: a random walk", step_2)
    draw_reproduction(right, step_2)
say(f"The latest {RT} is now {latest(step_2)}, and the forecast is {forecast(step_2)} new cases.")

# %% [markdown] slideshow={"slide_type": "notes"} tags=["commentary"]
# For France, the forecast now falls, but the swings of $\mathcal{R}$ in figure 3b are not credible.
# Poisson noise is tiny for thousands of cases, so the fit mistakes the irregularity of the reports
# for changes in transmission. Its interval is too narrow for the same reason, and misses the
# outcome.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Step 3: model the reporting
#
# Real reports vary far more than Poisson counts do. In step 3a we make them *negative binomial*, with
# a mean $m_t = \mu_t$ and an unknown overdispersion $\kappa$:
#
# $$\text{var}(y_t) = m_t + \kappa^2 m_t^2. \tag{6}$$
#
# In step 3b we fit a factor $w$ for each day of the week, so that $m_t = w_t\,\mu_t$. In step 3c we
# clean the reports of backlogs and corrections, by the rules of appendix A.

# %%
fit_3a = ReproductionFit(holdout.published, model, walk, weekday_sd=0)
fit_3b = ReproductionFit(holdout.published, model, walk)
cleaned, left_out, _ = tidied(as_published(holdout.known))
fit_3 = ReproductionFit(cleaned, model, walk)

step_3a, step_3b, step_3c = (
    trend_of(fit, p.forecast_days, uncounted) for fit in (fit_3a, fit_3b, fit_3)
)
best = fit_3.best()  # the most probable path

# %% slideshow={"slide_type": "slide"} tags=["hide-input"]
with paper.drawing(
    "figure_4",
    f"The same random walk is fitted for {paper.place} with negative binomial noise, weekday effects "
    "and cleaned reports. The circles are the reports as published. They scatter beyond the band, "
    "which is for their expected value.",
    "New cases by date with the fit, its forecast and the held-out counts, and ℛ by date.",
    panels=2,
) as (left, right):
    draw_new_cases(left, "a) Step 3: realistic noise", step_3c)
    draw_reproduction(right, step_3c)
noise = best.overdispersion.item()
say(
    f"With a fitted $\\kappa$ of {noise:.2f}, the latest {RT} is {latest(step_3c)} and the forecast is",
    f"{forecast(step_3c)} new cases.",
)
if left_out:
    say(*left_out, role="notes")
paper.keep(noise=noise)

# %% [markdown] slideshow={"slide_type": "notes"}
# None of these ingredients is new. EpiEstim (Cori et al., 2013) estimates a changing $\mathcal{R}$
# from new cases, over a sliding window. EpiNow2 (Abbott et al., 2020) has a random walk or Gaussian
# process for $\mathcal{R}$, overdispersion and weekday effects, and it also models the delay from
# infection to report. We omit that delay, so our $\mathcal{R}$ lags behind the contacts that cause it.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The prior on the step size
#
# Our prior gives equal probability to $\sigma/G$ = 0.004, 0.008 and 0.016 per day, and none to any
# larger value. We chose these values by forecasting in other countries. The upper bound is a real
# assumption: it says that transmission changes smoothly, which is doubtful when a lockdown begins.
# To see what it does, we repeat step 3 with 0.032 and 0.064 allowed as well.

# %%
fit_wide = ReproductionFit(cleaned, model, walk, step_sds=[0.004, 0.008, 0.016, 0.032, 0.064])
wide = trend_of(fit_wide, p.forecast_days, uncounted)

# %% slideshow={"slide_type": "slide"} tags=["hide-input"]
rows = [
    [max(fit.step_sds), percent(fit.step_probabilities()[-1]), latest(found), forecast(found)]
    for fit, found in [(fit_3, step_3c), (fit_wide, wide)]
]
say(table(["Bound on $\\sigma/G$", "Probability of that value", f"Latest {RT}", "Forecast"], rows))
paper.keep(
    chance_largest_step=fit_3.step_probabilities()[-1],
    wide_prior_reproduction=wide.reproduction.estimate.iloc[-1],
    wide_prior_reproduction_low=wide.reproduction.low.iloc[-1],
    wide_prior_reproduction_high=wide.reproduction.high.iloc[-1],
)

# %% [markdown] slideshow={"slide_type": "fragment"} tags=["commentary"]
# For France, nearly all the posterior lies on our bound, so it is the prior that limits $\sigma$.
# Relaxing it hardly moves the estimate of $\mathcal{R}$, but widens its interval and doubles the upper
# limit of the forecast. Our intervals are therefore narrower than the counts alone would justify.

# %% [markdown] slideshow={"slide_type": "slide"} tags=["explorer"]
# How quickly should $\mathcal{R}$ be allowed to change? With small steps the curve misses the bends in
# the counts, and with large ones it chases the noise. Hiding the last days shows how much the latest
# $\mathcal{R}$ depends on them.


# %% slideshow={"slide_type": "fragment"} tags=["hide-input", "explorer"]
def explorer() -> Explorer:
    count, step, noise = len(cleaned.dates), best.step_sd.item(), best.overdispersion.item()
    days = np.arange(count + 7) - count + 1
    points = days[cleaned.last] - (cleaned.spans - 1) / 2, cleaned.per_day
    week = later.only((later.last < 7) & (later.cases >= 0))
    held_out = 1 + (week.first + week.last) / 2, week.per_day

    def frames(powers: np.ndarray, hidden: np.ndarray) -> Iterator[tuple]:
        for factor, withheld in zip(2**powers, hidden, strict=True):
            seen = cleaned.only(cleaned.last <= max(count - 1 - withheld, cleaned.last[0]))
            n = seen.last[-1] + 1
            seen = seen._replace(dates=seen.dates[:n])
            path = ReproductionFit(seen, model, random_walk(n), [step * factor], [noise]).best()
            frozen = np.tile(path.reproduction[-1], (len(days) - n, 1))
            ahead = model.new_cases(frozen, path.end)[0]
            setting = f"Step size ×{factor:.2g}, {count - n} days hidden"
            lines = [(days[:n], path.cases[:, 0]), (days[n:], ahead[:, 0]), points, held_out]
            yield f"{setting}: the latest ℛ is {frozen[0, 0]:.2f}", lines

    return Explorer(
        frames,
        [
            Slider("Step size, times the fitted", -5, 5, 0.5, 0, page_step=1, base=2),
            Slider("Last days hidden", 0, 21, 1, 0, page_step=3),
        ],
        {"fitted": "R", "carried on": "guide", "reports": "data", "held out": "point"},
        Axis("days after the end of the fit", days[0], days[-1] + 1),
        Axis("new cases per day", 0, 1.3 * cleaned.per_day.max()),
        "New cases per day, with the curve fitted at one step size and carried on.",
    )


explorer().show()

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Step 4: let transmission change in the forecast
#
# So far every forecast has frozen $\mathcal{R}$, although neither surges nor steep declines tend to
# last. We now keep the fit and change the forecast. The walk continues, and is drawn towards
# $\mathcal{R} = 1$ with a half-life $h$ of about a week. That pull narrows the forecast, while the
# steps, which we tuned to $\sigma' = 0.02\,G$, widen it:
#
# $$\ln\mathcal{R}_t = 2^{-1/h}\,\ln\mathcal{R}_{t-1} + \sigma'\varepsilon_t. \tag{7}$$

# %% [markdown] slideshow={"slide_type": "notes"}
# The forecast is the median of 4,000 simulated trajectories, whose details are in appendix B. This is
# our full method. It also leaves out any last days that seem to be incomplete (appendix C).

# %%
answer = estimate_trend(
    holdout.known,
    start=holdout.first_date,
    forecast_days=p.forecast_days,
    population=N,
    latency_rate=b,
    removal_rate=c,
    incomplete_days=p.incomplete_days,
)
growth_latest = growth_rate(answer.reproduction.estimate.iloc[-1])
naive = naive_forecasts(holdout, p.forecast_days)

# %% slideshow={"slide_type": "slide"} tags=["hide-input"]
with paper.drawing(
    "figure_5",
    f"The full method's forecast for {paper.place} is set against the held-out counts, a) day by day "
    "and b) added up from the end of the fit. The 90% band in a) is for the expected cases, and "
    "that in b) is for the reported total.",
    "The forecast of daily and of cumulative cases, with its interval and the held-out counts.",
    panels=2,
) as (left, right):
    draw_new_cases(left, "a) Step 4: the full method", answer)
    draw_band(right, answer.forecast, canvas.GREEN, "forecast")
    right.plot(later.dates[later.last], later.cases.cumsum(), label="held out", **HELD_OUT)
    right.set_xlim(holdout.last_date, max(end, holdout.last_date + pd.Timedelta(days=5)))
    canvas.counted(right)
    canvas.dated(right)
    canvas.finish(right, "b) The forecast, added up", "date", "cases since the fit", "upper left")
verdict = (
    f"On {on(fitted_reproduction(answer).index[-1])} we estimate the reproduction number at {latest(answer)}, "
    f"and the probability that it is below 1 at {percent(1 - answer.chance_growing)}. "
    "The probability that new cases were lower than a week earlier is "
    f"{percent(1 - answer.chance_rising)}, and we report their direction as **{answer.direction}**."
)
if answer.ended:
    verdict = "There have been no recent cases, so we take the outbreak to have ended."
say(verdict)
for warning in answer.warnings:
    paper.warn(warning)
kept = {"reproduction_latest": fitted_reproduction(answer), "forecast_cases": answer.forecast}
for name, rows in kept.items():
    paper.keep(**dict(zip([name, f"{name}_low", f"{name}_high"], rows.iloc[-1], strict=True)))
paper.keep(
    verdict=answer.verdict,
    chance_growing=answer.chance_growing,
    direction=answer.direction,
    chance_rising=answer.chance_rising,
    growth_rate_latest=growth_latest,
)

# %% [markdown] slideshow={"slide_type": "slide"}
# We call new cases *rising* or *falling* when that is at least 95% probable, add *likely* from 75%,
# and otherwise call the direction *unclear*. The table gathers all the steps, beside two naive
# forecasts. One repeats the last week's count, and the other assumes that each week changes by the
# same ratio as the last one did.

# %% slideshow={"slide_type": "slide"} tags=["hide-input"]
steps = {
    "1b. A free start": step_1b,
    "2. A random walk": step_2,
    "3a. Overdispersion": step_3a,
    "3b. Weekday effects": step_3b,
    "3c. Cleaned reports": step_3c,
    "4. A walk in the forecast": answer,
}
rows = [
    [name, f"{fit.reproduction:.2f}", about(round(fit.forecast))]
    for name, fit in {"Bacaër's method": original, "1a. New cases": step_1a}.items()
    if np.isfinite(fit.forecast)
]
rows += [[name, latest(fit), forecast(fit)] for name, fit in steps.items()]
rows += [["Last week's count", "–", about(round(naive.level))]]
rows += [["Last week's growth", "–", about(round(naive.growth))]]
rows += [["Held-out counts", "–", f"{outcome:,.0f}"]] if np.isfinite(outcome) else []
say(table(["Method", f"Latest {RT}", f"New cases by {on(end)}"], rows))
for number, fit in enumerate([step_1b, step_2, step_3c], 1):
    names = ["forecast_cases", "forecast_cases_low", "forecast_cases_high"]
    kept = dict(zip(names, fit.forecast.iloc[-1], strict=True))
    kept |= {"reproduction": fit.reproduction.estimate.iloc[-1]}
    kept |= {"verdict": fit.verdict, "direction": fit.direction}
    paper.keep(**{f"step_{number}_{name}": value for name, value in kept.items()})
paper.keep(
    step_1a_reproduction=step_1a.reproduction,
    step_1a_forecast_cases=step_1a.forecast,
    naive_level_forecast_cases=naive.level,
    naive_growth_forecast_cases=naive.growth,
    naive_weekly_ratio=naive.weekly_ratio,
)

# %% [markdown] slideshow={"slide_type": "notes"} tags=["commentary"]
# For France, steps 1 and 2 move the forecast, overdispersion widens its interval, and the rest of
# step 3 changes little. Step 4 does harm here, because the decline did last: the forecast is more
# than twice the outcome, which lies just below its interval. Salje et al. (2020), who used hospital
# data, put $\mathcal{R}$ at 0.67 during the lockdown. Wider testing may have kept the confirmed
# cases up.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## One outbreak proves nothing
#
# We therefore repeat the comparison on many lockdowns of 2020, and score each forecast against its
# outcome $x$. We divide the larger of the two numbers by the smaller, and call the median of these
# ratios the *error*. The *coverage* is the share of outcomes inside the interval $[l, u]$. The
# *interval score*, which we average, adds a penalty for a miss to the interval's width, so lower is
# better:
#
# $$\ln\frac{u}{l} + 20\max\left(0,\ \ln\frac{l}{x},\ \ln\frac{x}{u}\right). \tag{8}$$

# %% [markdown] slideshow={"slide_type": "notes"}
# The factor 20 makes the true 5% and 95% quantiles the limits that score best (Bracher et al.,
# 2021), and the logarithms make small and large countries count alike (Bosse et al., 2023). We take
# each country's first national stay-at-home order up to June 2020 (Hale et al., 2021), if it had
# 100 cases by then, leaving out France. We fit Johns Hopkins University's counts up to 31 days
# after the order, and forecast the next 28. If the next fortnight's cases differed from the last
# fortnight's by a factor of over 1.18, we call that a clear change, and check whether the estimate
# of $\mathcal{R}$ was above 1 for a rise and below 1 for a fall.
#
# Bacaër's method and the naive ones have no interval. We give each the 5% and 95% quantiles of its
# errors in the other countries, so its coverage is near 90% by construction. All these scores are
# stored, and do not follow this notebook's parameters.

# %%
study = scores.stored()  # a row for each lockdown and method
card = scores.scorecard(study)

# %% slideshow={"slide_type": "slide"} tags=["hide-input"]
METHODS = {
    "paper": "Bacaër's method",
    "step_1": "Step 1b",
    "step_2": "Steps 1 and 2",
    "step_3": "Steps 1 to 3",
    "step_4": "The full method",
    "level": "Last week's count",
    "growth": "Last week's growth",
}
ours = card.loc["step_4"]
with paper.drawing(
    "figure_6",
    f"Each dot is the forecast for one of {ours.forecasts:.0f} lockdowns. Those in the shaded strip "
    "are within a factor of 2 of the outcome, and a bar marks each method's median.",
    "For each method, a row of dots that shows how far each forecast was from its outcome.",
) as axes:
    axes.figure.set_figheight(3)
    for row, (method, label) in enumerate(METHODS.items()):
        ratios = study.forecast[study.method == method]
        colour = {"paper": canvas.RED, "step_4": canvas.GREEN}.get(method, canvas.GREY)
        heights = row + 0.25 * np.sin(2.4 * np.arange(len(ratios)))
        axes.plot(ratios, heights, "o", color=colour, alpha=0.7, mew=0, label=f"_{label}")
        axes.plot(ratios.median(), row, "|", color=canvas.INK, ms=16, mew=2)
    axes.axvspan(0.5, 2, color=canvas.GREY, alpha=0.15, lw=0)
    canvas.counted(axes, "x", log=True)
    axes.set_yticks(range(len(METHODS)), METHODS.values())
    axes.invert_yaxis()
    axes.set(title="Forecasts against outcomes", xlabel="forecast ÷ outcome", ylabel="method")
say(
    f"The median error falls from a factor of {card.error['paper']:.2f} to {ours.error:.2f}. Our",
    f"intervals are wide, however: the upper limit is typically {ours.width:.0f} times the lower.",
)
rows = [
    [
        METHODS[row.Index],
        "–" if np.isnan(row.right) else f"{row.right:.0f} of {row.clear:.0f}",
        *(f"×{row.error:.2f}", f"{row.coverage:.0%}", f"{row.interval_score:.1f}"),
    ]
    for row in card.itertuples()
]
say(table(["Method", "Right direction", "Error", "Coverage", "Interval score"], rows))
say(
    f"Of the {ours.clear:.0f} lockdowns with a clear change, we were 95% sure in {ours.called:.0f}, and",
    f"right in {ours.called_right:.0f} of those.",
)

# %% [markdown] slideshow={"slide_type": "slide"}
# Step 1 halves the error. The random walk helps only once the noise is modelled too, and step 4
# improves the intervals but not the typical error. By the interval score, simply repeating last
# week's count beats every step but the last.
#
# Our errors are smaller than those of last week's growth (Wilcoxon's signed-rank test, p = 0.012).
# Our lead on direction, 36 against 33, could well be chance (McNemar's exact test, p = 0.375), and
# always answering "falling" would score 23. These lockdowns also guided our choice of steps, so
# they flatter us. On the same countries' later waves, forecast every third month up to January
# 2022, our error is a factor of 1.32 and that of the better naive forecast, last week's count, is
# 1.46. In 150 large simulated outbreaks, last week's growth beats us, by 1.47 to 1.53.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Against the forecast hubs
#
# A forecast hub combines many teams' forecasts into an *ensemble*. We compare ourselves with
# Europe's hub for COVID-19 (Sherratt et al., 2023) and with FluSight, the hub of the US Centers for
# Disease Control and Prevention (CDC) for influenza admissions. We use the counts as they were
# known at the time, and for influenza a generation time of 3.2 days.
#
# The hubs' own measure is the *weighted interval score* (WIS), which combines the error of the
# median with the scores of 11 intervals. It is computed on raw counts, and so is dominated by the
# largest waves. Only the table's last row uses it. Ratios below 1 favour us.

# %%
europe, flu = scores.stored(scores.HUB), scores.stored(scores.FLUSIGHT)
relative = {
    "Europe 2021–22, score (8)": scores.over_ensemble(europe, "tuning"),
    "Europe 2022–23, score (8)": scores.over_ensemble(europe, "test"),
    "FluSight 2023–25, score (8)": scores.over_ensemble(flu, "tuning"),
    "FluSight 2025–26, score (8)": scores.over_ensemble(flu, "test"),
    "FluSight 2025–26, WIS": scores.over_ensemble(flu, "test", "weighted_interval_score"),
}

# %% slideshow={"slide_type": "slide"} tags=["hide-input"]
rows = [[name, *ratios.map("{:.2f}".format)] for name, ratios in relative.items()]
say(table(["Our score ÷ the ensemble's", "1 week ahead", "2 weeks", "3 weeks", "4 weeks"], rows))
*_, by_ours, by_wis = (f"{each.min():.2f} to {each.max():.2f}" for each in relative.values())
raw = scores.over_ensemble(europe, "test", "raw_interval_score")
say(
    "We tuned our method on the first three periods, so only FluSight 2025–26 is an independent test,",
    f"and we lose it. Our score (8) is {by_ours} times the ensemble's, and our WIS {by_wis} times.",
)
say(
    "We have not computed the WIS for the other periods. But on raw counts, our interval score in",
    f"Europe in 2022–23 is {raw.min():.1f} to {raw.max():.1f} times the ensemble's, depending on the",
    "horizon. So the near tie in that row hides a loss on the largest waves.",
    role="notes",
)

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Summary

# %% slideshow={"slide_type": "fragment"} tags=["hide-input"]
paper.conclude(
    verdict + (" See the warnings." if answer.warnings else ""),
    f"We forecast {forecast(answer)} new cases by {on(end)}. {observed}",
    f"Our refit of Bacaër's model, extrapolated, gives {about(round(original.forecast))}."
    if np.isfinite(original.forecast)
    else "",
    f"Over {ours.forecasts:.0f} lockdowns, which guided our method, our median error is a factor of {ours.error:.2f}, against "
    f"{card.error['paper']:.2f} for his method and {card.error['growth']:.2f} for last week's growth.",
    f"In our one independent test, our weighted interval score is {by_wis} times that of the CDC's "
    "ensemble, where lower is better.",
)

# %% [markdown]
# ## Discussion
#
# We kept Bacaër's compartments and periods throughout, so most of our gain comes from how they are
# fitted. The main trouble lies in fitting a single change of contacts to a cumulative count, which
# gives little weight to the latest weeks. A better fit brings wide intervals with it, and near a
# turn the right answer is often "unclear".
#
# Case counts cannot say why an epidemic turned, since caution, immunity and the season all lower
# $\mathcal{R}$ as measures do. More testing looks like growth, and late reports can imitate a decline.
# Our forecast's pull towards $\mathcal{R} = 1$ describes past epidemics and has no mechanism behind it,
# so the forecast will be too low when a new wave grows unchecked. Where a hub's ensemble exists we would
# use it first, and where the reporting delays are known we would use EpiNow2.

# %% [markdown]
# ## Exercises
#
# The last exercise uses the counts above, and the others give their own values.

# %% [markdown] tags=["notebook-only"]
# Replace `...` with your answer, and run the cell to have it checked.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Exercise 6.1: from halving to ℛ
#
# New cases halve every 14 days. With $b = 0.25$ and $c = 1$ per day, what is $\mathcal{R}$?
#
# <details><summary>Hint</summary>
#
# Find $\lambda$ first, with its sign. Then use (3).
#
# </details>

# %% tags=["answer"]
check("6.1", ...)

# %% [markdown] slideshow={"slide_type": "skip"} tags=["solution"]
# <details><summary>Solution</summary>
#
# From $e^{14\lambda} = 1/2$, $\lambda$ is about $-0.05$ per day. A fall that is plain to see in a
# month of counts needs $\mathcal{R}$ only a quarter below 1.
#
# ```python
# rate = -np.log(2) / 14
# check("6.1", (1 + rate / 0.25) * (1 + rate / 1))
# ```
#
# </details>

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Exercise 6.2: the memory of a total
#
# New cases have been level for weeks, at 1,000 a day, and the total has reached 20,000. Someone
# takes today's slope of the logarithm of the total for $\lambda$. With $b = 0.25$ and $c = 1$, what
# $\mathcal{R}$ do they report?
#
# <details><summary>Hint</summary>
#
# The slope of $\ln R$ is $(dR/dt)/R$.
#
# </details>

# %% tags=["answer"]
check("6.2", ...)

# %% [markdown] slideshow={"slide_type": "skip"} tags=["solution"]
# <details><summary>Solution</summary>
#
# The slope is 0.05 per day, although the true $\lambda$ is 0 and $\mathcal{R}$ is 1. A total grows
# at the rate of its new cases only if they have grown at that rate since the start. Read this way,
# no total can ever give $\mathcal{R} < 1$.
#
# ```python
# slope = 1000 / 20000
# check("6.2", (1 + slope / 0.25) * (1 + slope / 1))
# ```
#
# </details>

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Exercise 6.3: the price of confidence
#
# Write score (8) as a function. The outcome is 300 cases: which forecast scores better, 100 to
# 1,000 or 200 to 250?
#
# <details><summary>Hint</summary>
#
# At most one of the two logarithms in the penalty is positive. A lower score is better.
#
# </details>


# %% tags=["answer"]
def my_score(low: float, high: float, outcome: float) -> float:
    return ...


check("6.3", my_score)

# %% [markdown] tags=["answer"]
# *Your answer in words:*

# %% [markdown] slideshow={"slide_type": "skip"} tags=["solution"]
# <details><summary>Solution</summary>
#
# The wide interval scores 2.3, and the narrow one 3.9, although it misses by only a fifth. The factor
# 20 is 1/0.05, so it pays to move a limit outwards until one outcome in 20 lies beyond it.
#
# ```python
# def my_score(low: float, high: float, outcome: float) -> float:
#     return np.log(high / low) + 20 * max(0, np.log(low / outcome), np.log(outcome / high))
#
#
# check("6.3", my_score)
# ```
#
# </details>

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Exercise 6.4: another disease's generation time
#
# Suppose that the same counts were of influenza (a generation time of 2.6 days, with an SD of 1.5) or
# of measles (14.9 and 3.9). Which moves more, the latest $\mathcal{R}$ or the direction? Why?
#
# <details><summary>Hint</summary>
#
# Give `estimate_trend` a `generation_mean` and a `generation_sd`. It then replaces (1) and (2) with
# the *renewal equation* (Cori et al., 2013): a day's cases are $\mathcal{R}$ times those of the
# earlier days, weighted by the generation time.
#
# </details>

# %% tags=["answer"]
# Your investigation

# %% [markdown] tags=["answer"]
# *Your answer in words:*

# %% [markdown] slideshow={"slide_type": "skip"} tags=["solution"]
# <details><summary>Solution</summary>
#
# The direction compares two points of a curve that must follow the counts, whichever model draws it.
# $\mathcal{R}$ compares today's cases with those of a generation ago. So a longer generation puts
# $\mathcal{R}$ further from 1 in steady growth, and keeps it high for longer after a peak.
#
# ```python
# rows = []
# for disease, mean, sd in ("Influenza", 2.6, 1.5), ("Measles", 14.9, 3.9):
#     other = estimate_trend(holdout.known, generation_mean=mean, generation_sd=sd, incomplete_days=0)
#     rows.append([disease, latest(other), other.direction, percent(other.chance_rising)])
# say(table(["Generation time of", "Latest ℛ", "Direction", "Chance of a rise"], rows))
# ```
#
# </details>

# %% [markdown]
# ## Appendix A: the priors and the fit
#
# We hold $\mathcal{R}$ constant within each day, and start $E$ and $I$ in the proportions of steady
# growth. Near $\mathcal{R} = 1$, (3) gives $\ln\mathcal{R} \simeq G\lambda$, so we scale the priors
# by $G$. On the first day, $\ln(cI) \sim \mathcal{N}(0, 20^2)$ and
# $\ln\mathcal{R} \sim \mathcal{N}(0, (0.2\,G)^2)$. The single change of $\ln\mathcal{R}$ in step 1b
# is also $\mathcal{N}(0, (0.2\,G)^2)$. Weekday $j$ has the factor
# $w_j = 7 e^{0.3 z_j} / \sum_i e^{0.3 z_i}$, where each $z_j$ is standard normal. A report that
# covers $n$ days is negative binomial, with the sum of their $m_t$ as its mean and $n/\kappa^2$ as
# its size parameter.
#
# Let $\theta$ hold all these unknowns and the $\varepsilon_t$, each divided by its prior standard
# deviation. For given $\sigma$ and $\kappa$, the most probable path $\hat\theta$ minimises
#
# $$\Phi(\theta) = -\sum_t \ln P(y_t \mid \theta) + \frac{1}{2}\sum_j \theta_j^2. \tag{9}$$
#
# In Laplace's approximation the posterior is normal around $\hat\theta$ with covariance $H^{-1}$, where
# $H$ is the Gauss–Newton Hessian of $\Phi$, and the marginal likelihood is proportional to
# $e^{-\Phi(\hat\theta)} / \sqrt{\det H}$. We try each $\sigma$ with $\kappa = 2.5/1.5^i$ for $i$ from 0
# to 12, and weight each pair by its marginal likelihood times the prior $\exp(-\ln^2(\kappa/0.3)/2)$.
# We then draw 4,000 paths from this mixture.
#
# Step 3c cleans the reports by three rules. A day with no cases, or with under a quarter of the
# daily mean of both neighbouring weeks, is merged with the next report. A fall in the total is left
# out as a correction. A day with over three times the cases of every other day within a week of it,
# apart from a second such spike, is left out as a backlog.
#
# ## Appendix B: the forecast
#
# Each path is continued by (7), with its own half-life, $\ln h \sim \mathcal{N}(\ln 7, 1)$, and its
# reports are drawn by (6). Small outbreaks are often contained. So after $C$ cases in all, with
# $s = e^{-C/1500}$, a share $0.35\,s$ of the trajectories is drawn towards $\mathcal{R} = 0.05$ instead
# of 1. In each trajectory the reported fraction of cases also shifts once, by a log-normal factor whose
# logarithm has the standard deviation $\min(\kappa,\ 0.15 + s)$.
#
# Two further rules are meant for endemic diseases. If the logarithm of weekly cases has typically
# changed by $v < 0.7$ in four weeks, we multiply $\sigma'$ by $v/0.7$, but by no less than a
# quarter. And if a series has had cases in over 26 weeks, $\mathcal{R}$ is drawn towards the value
# that would return weekly cases to their geometric mean, with a time constant of 70 days.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Appendix C: the trap of incomplete days
#
# Cases are often dated by the onset of symptoms, but reported days later. The last days of such a series
# always look low, which is called *right truncation*. We simulate an epidemic that grows by 3% a day,
# with an exponential reporting delay whose mean is 3 days.

# %% [markdown] slideshow={"slide_type": "notes"}
# Its true $\mathcal{R}$ is 1.15 throughout, for the default periods. To detect truncation, our
# method refits without the last week and predicts that week's reports. It leaves out the closing
# days if their share of the cases is below the 0.5% quantile of the prediction and cases drop by
# over 40% from two days to the next two. A sudden real decline looks the same, so a warning then
# gives the answer with those days too.

# %%
days = np.arange(42)
onsets = pd.Series(100 * np.exp(0.03 * days), pd.date_range("2021-03-01", periods=len(days)))
onsets[:] = np.random.default_rng(6).poisson(onsets)
known = (onsets * (1 - np.exp(-(len(days) - days) / 3))).round()

trusting = estimate_trend(known.cumsum(), forecast_days=1, incomplete_days=0)
checked = estimate_trend(known.cumsum(), forecast_days=1)

# %% slideshow={"slide_type": "slide"} tags=["hide-input"]
with paper.drawing(
    "figure_7",
    "A simulated epidemic, whose last days are still being reported, is fitted with and without them.",
    "Counts that rise and then drop in their last days. One fit follows the drop, and one does not.",
) as axes:
    axes.figure.set_figheight(3)
    axes.plot(known, label="reported so far", **FITTED)
    axes.plot(onsets[onsets != known], label="final count, if higher", **HELD_OUT)
    axes.plot(trusting.new_cases.estimate.iloc[:-1], color=canvas.RED, label="all days fitted")
    axes.plot(checked.new_cases.estimate.iloc[:-1], color=canvas.GREEN, label="last days left out")
    canvas.dated(axes)
    canvas.finish(
        axes, "Late reports look like a fall", "date of onset", "new cases per day", "upper left"
    )
say(
    f"Taken as complete, the counts are {trusting.direction}, with {RT} = {latest(trusting)}. The check",
    f"leaves out the last {checked.incomplete_days} days, and then finds cases {checked.direction}, with",
    f"{RT} = {latest(checked)}.",
)

# %% [markdown]
# ## Checks
#
# This paper has no printed values to reproduce, but we can check that the fits solve the model that we
# wrote down. We integrate (1) and (2) numerically along the most probable path of step 3, and compare
# the new cases with those of the fit.

# %%
E, I = best.start[:, 0]
states = [[N - E - I, E, I, 0]]
if seir(0, states[0], 1) is None:  # on which SciPy would never end
    raise InputError("The model returns nothing. End `seir` with `return` and its rates.")
for today in best.reproduction[:, 0]:
    states.append(solve_ivp(seir, (0, 1), states[-1], args=(today,), rtol=1e-9, atol=1e-9).y[:, -1])
new_cases = np.diff([R for S, E, I, R in states])
gap = np.max(np.abs(new_cases - best.cases[:, 0])) / best.cases.max()
say(agreement(gap))

# %% tags=["hide-input"]
paper.save()

# %% [markdown]
# ## References
#
# We read Bacaër's version of 15 April in a Dutch translation. For EpiNow2, EpiEstim and the weighted interval
# score we read the documentation of the R packages, and of the other articles the abstracts.
#
# - S. Abbott et al. (2020). Estimating the time-varying reproduction number of SARS-CoV-2 using national
#   and subnational case counts. *Wellcome Open Research*.
#   [doi:10.12688/wellcomeopenres.16006.1](https://doi.org/10.12688/wellcomeopenres.16006.1)
# - N. Bacaër (2020). A model of the start of the coronavirus epidemic in France,
#   [hal-02509142](https://hal.archives-ouvertes.fr/hal-02509142). France's counts are those of Santé
#   publique France and the health ministry, as gathered in
#   [opencovid19-fr/data](https://github.com/opencovid19-fr/data).
# - N. I. Bosse et al. (2023). Scoring epidemiological forecasts on transformed scales. *PLOS
#   Computational Biology*. [doi:10.1371/journal.pcbi.1011393](https://doi.org/10.1371/journal.pcbi.1011393)
# - J. Bracher, E. L. Ray, T. Gneiting and N. G. Reich (2021). Evaluating epidemic forecasts in an
#   interval format. *PLOS Computational Biology* 17, e1008618.
#   [doi:10.1371/journal.pcbi.1008618](https://doi.org/10.1371/journal.pcbi.1008618)
# - A. Cori et al. (2013). A new framework and software to estimate time-varying reproduction numbers
#   during epidemics. *American Journal of Epidemiology*.
#   [doi:10.1093/aje/kwt133](https://doi.org/10.1093/aje/kwt133)
# - T. Hale et al. (2021). A global panel database of pandemic policies (Oxford COVID-19 Government
#   Response Tracker). *Nature Human Behaviour* 5, 529–538.
#   [doi:10.1038/s41562-021-01079-8](https://doi.org/10.1038/s41562-021-01079-8)
# - H. Salje et al. (2020). Estimating the burden of SARS-CoV-2 in France. *Science* 369, 208–211.
#   [doi:10.1126/science.abc3517](https://doi.org/10.1126/science.abc3517)
# - K. Sherratt et al. (2023). Predictive performance of multi-model ensemble forecasts of COVID-19
#   across European nations. *eLife*. [doi:10.7554/eLife.81916](https://doi.org/10.7554/eLife.81916)
# - J. Wallinga and M. Lipsitch (2007). How generation intervals shape the relationship between
#   growth rates and reproductive numbers. *Proceedings of the Royal Society B* 274, 599–604.
#   [doi:10.1098/rspb.2006.3754](https://doi.org/10.1098/rspb.2006.3754)
