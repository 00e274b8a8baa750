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
# # Wuhan: a model with a lockdown compartment
#
# An executable version of the report by F. A. Fortunato Filho and N. C. Cassimiro de Oliveira on a
# compartmental model of COVID-19 in China, FGV EMAp, 2020.

# %% [markdown] slideshow={"slide_type": "notes"} tags=["abstract"]
# How fast did COVID-19 spread in Wuhan, and how much did the lockdown's date matter? The report
# proposes a model in which healthy people shelter in a compartment of their own, but does not solve
# it. We reproduce its equations, except one that lacks a factor in the copy that we read. Fitted to
# Wuhan's confirmed cases, the corrected model has a reproduction number $\mathcal{R}_0$ = 3.6, and
# a lockdown one week later brings 4.7 times the cases. Over eight combinations of assumptions about
# infection and testing, some of which fit much better, $\mathcal{R}_0$ ranges from **2.3 to 3.9**,
# and the delay multiplies cases by **3.4 to 4.9**. These estimates rest on a few early counts.

# %% [markdown]
# ## Parameters
#
# The default population and dates are the report's, but it gives no rates, so every rate is ours.
# The fit estimates its own contact and lockdown rates, so those two and the release rate serve only
# in Appendix A.

# %% tags=["hide-input"]
import warnings
from collections.abc import Iterator
from functools import cache
from itertools import product
from typing import Any

import numpy as np
import pandas as pd
import sympy as sp
from scipy.integrate import solve_ivp

from helpers import ModelWarning
from helpers.classroom.explorer import Axis, Explorer, Slider
from helpers.notebook import Paper, about, agreement, check, on, say, span, table
from helpers.plotting import canvas
from helpers.symbolic import (
    PERSONS,
    TIME,
    Fit,
    Flow,
    Model,
    disease_free_equilibrium,
    equations,
    latex,
    simulate,
    units,
)
from helpers.wuhan.algebra import matches, rate_for_growth, typeset
from helpers.wuhan.bulletins import bulletins, from_zero, spread_backlog, without_silent_days

# %% tags=["parameters"]
population = 11e6  # N, persons
contact_rate = 1.0  # βN, infecting contacts per day
latency_rate = 1 / 5.2  # ε, the rate of becoming infectious, per day
removal_rate = 1 / 2.9  # α, the rate of recovery or isolation, per day
lockdown_rate = 0.1  # η, the rate of entering lockdown until the reopening, per day
release_rate = 0.05  # δ, the rate of leaving it after the reopening, per day
birth_rate = 3.5e-5  # μ, births per person, per day
death_rate = 3.5e-5  # γ, natural deaths per person, per day
lockdown_date = "2020-01-23"  # the day on which the lockdown began
reopening_date = "2020-04-08"  # the day on which it was lifted
output_dir = None  # a folder for the figures and results.json; None writes nothing
# Optional: your own case counts
cases_file = None  # your CSV, TSV or xlsx file; None takes the shipped counts
region = None  # which place, if the file has several; "all" takes the whole file
cases_column = None  # which column, if several could hold the cases
counts = None  # "cumulative", "daily" or "rows" (a row per case), if the file does not tell
date_format = None  # such as "%d/%m/%Y", if the file does not tell
where = None  # which rows, as columns and the values that they must have
date_column = None  # which column, if several could hold the dates
start_date = None  # the date of the first row, if the file has day numbers
encoding = None  # such as "cp1250", if the names in the file look garbled

# %% [markdown] tags=["notebook-only"]
# Change any value and run all cells, and the numbers and figures will follow. You can also change
# or add a flow in the model below. A new rate then needs a symbol, and a value in the dictionary
# `numbers` further down. To follow an outbreak that is still going on, use `epipapers brief FILE`.

# %%
paper = Paper("05_wuhan_sleir", globals())
p = paper.parameters
lockdown_days = (p.reopening_date - p.lockdown_date).days

# %% [markdown] slideshow={"slide_type": "slide"}
# ## A lockdown as a compartment
#
# Wuhan, a city of 11 million, was closed from 23 January to 8 April 2020. The report asks how to
# model such a lockdown. In the usual SEIR model, the city's $N$ people are susceptible ($S$),
# exposed but not yet infectious ($E$), infectious ($I$) or removed ($R$). The report's SLEIR model
# adds $L$, the healthy people in lockdown, whom infection cannot reach.
#
# | Symbol | Rate of | Symbol | Rate of |
# |:--|:--|:--|:--|
# | $\beta$ | infection | $\eta$ | entering lockdown |
# | $\varepsilon$ | becoming infectious | $\delta$ | leaving lockdown |
# | $\alpha$ | removal | $\mu$, $\gamma$ | birth, natural death |

# %% [markdown] slideshow={"slide_type": "notes"}
# Most models represent a lockdown by a lower contact rate. This one, which the report bases on a
# model by Fosu, Opong and Appati, moves people out of the virus's reach instead. The lockdown
# therefore takes effect gradually, as $S$ drains into $L$, and those who shelter come out as
# susceptible as they went in. Infections occur at the rate $\beta SI$, so $\beta N$ is the number
# of infecting contacts that a case has in a day. Note that $\gamma$ is the death rate here, and not
# the recovery rate.
#
# A compartment model is a list of flows, each with a source, a target and a rate. We write that
# list once, and derive the diagram, the equations and the fit from it.

# %% tags=["model"]
S, L, E, I, R = compartments = sp.symbols("S L E I R", positive=True)
N, beta, epsilon, alpha, eta, delta, mu, gamma = sp.symbols("N β ε α η δ μ γ", positive=True)
infected = [E, I]

sleir = [
    Flow(None, S, mu * N),  # births; None is the world outside
    Flow(S, L, eta * S),
    Flow(L, S, delta * L),
    Flow(S, E, beta * S * I),
    Flow(E, I, epsilon * E),
    Flow(I, R, alpha * I),
    *(Flow(X, None, gamma * X) for X in compartments),  # deaths
]
system = equations(compartments, sleir)

# %% slideshow={"slide_type": "slide"} tags=["hide-input"]
names = ["susceptible", "locked down", "exposed", "infectious", "removed"]
paper.figure(
    "figure_1",
    Model(sleir).diagram(dict(zip("SLEIR", names, strict=True))),
    "The boxes are the compartments of the model, and the arrows are its flows.",
    f"Boxes {', '.join(map(str, compartments))}, joined by arrows labelled with their rates.",
)
say("The flows are in persons per day. An arrow with a loose end stands for births or deaths.")

# %% [markdown] slideshow={"slide_type": "slide"}
# Each compartment gains what flows in and loses what flows out. We number the equations as the
# report does.

# %% slideshow={"slide_type": "fragment"} tags=["hide-input"]
say(typeset(system, first=1))

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Conservation and units
#
# The report departs from these equations in one place. We could read only a transcription of it, in
# which equation (4) has $E$ where the flow from $E$ to $I$ gives $\varepsilon E$:
#
# $$\frac{dI}{dt} = E - (\gamma + \alpha)I.$$
#
# How could you tell that this is wrong without seeing the diagram?

# %% [markdown] slideshow={"slide_type": "notes"}
# We have not seen the typeset original, so the slip may not be the authors'. It is instructive all
# the same, because the report makes two claims that expose it, and both can be tested on any model.

# %% [markdown] slideshow={"slide_type": "slide"}
# The first claim is that the population is constant when births balance deaths, $\mu = \gamma$. The
# rates of change must then add up to zero.

# %%
as_printed = system | {I: system[I].subs(epsilon, 1)}


def total_change(changes: dict) -> sp.Expr:
    return sp.expand(sum(changes.values()).subs({N: sum(compartments), mu: gamma}))


# %% slideshow={"slide_type": "fragment"} tags=["hide-input"]
say(
    f"With the transcribed equation, they add up to ${latex(total_change(as_printed))}$.",
    f"With the correction, they add up to ${latex(total_change(system))}$.",
)

# %% [markdown] slideshow={"slide_type": "slide"}
# The second claim is that the units agree. The report writes $M$ for mass, which here means
# persons, and $T$ for time, so every term must have the unit $M/T$. In (3), for example,
# $\varepsilon E$ has that unit if $\varepsilon$ is in $1/T$. A bare $E$ is in persons, and no
# choice of units can make it a flow.

# %%
unit = units(system.values(), counts=[*compartments, N]) or {}
unit_as_printed = units(as_printed.values(), counts=[*compartments, N])

# %% slideshow={"slide_type": "fragment"} tags=["hide-input"]
if unit:
    row = ["Unit", *(f"${latex(each)}$" for each in unit.values())]
    say(table(["Rate", *(f"${latex(rate)}$" for rate in unit)], [row]))
say(
    f"{'These' if unit else 'No'} units make the corrected equations consistent.",
    f"With the transcribed equation, there is {'a' if unit_as_printed else 'no'} solution.",
)

# %% [markdown] slideshow={"slide_type": "notes"}
# The report's words also differ from its equations. Its text says that the exposed can spread the
# virus, but its infection term $\beta SI$ leaves them out. We follow the equations, and later
# measure how much that choice matters.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## The dimensionless model
#
# The report next counts people as shares of the population, $S_1 = S/N$ and so on, and sets
# $\beta_1 = \beta N$. This removes the unit of mass, so that one solution serves a town and a city
# that start from the same shares.

# %%
shares = {X: sp.Symbol(f"{X}1") for X in compartments}
scaling = {X: N * share for X, share in shares.items()} | {beta: sp.Symbol("β1") / N}
in_shares = {shares[X]: sp.expand(change.subs(scaling) / N) for X, change in system.items()}

# %% slideshow={"slide_type": "fragment"} tags=["hide-input"]
say(typeset(in_shares, first=6))
same = all(matches(paper.record, in_shares, first=6).values())
say(
    "These are the report's equations." if same else "These differ from the report's equations.",
    "Its own (9) has the factor that its (4) lacks.",
    role="notes",
)

# %% [markdown] slideshow={"slide_type": "slide"}
# Counting time in infectious periods, $t_1 = \alpha t$, removes the unit of time. By the chain rule
# each equation is divided by $\alpha$, so that only ratios of rates remain.

# %%
dimensionless = {share: change / alpha for share, change in in_shares.items()}

# %% slideshow={"slide_type": "fragment"} tags=["hide-input"]
say(typeset(dimensionless, first=11, time="t_1"))
same = all(matches(paper.record, dimensionless, first=11).values())
say(
    "These are the report's equations." if same else "These differ from the report's equations.",
    "It ends here, without solving the model.",
    role="notes",
)

# %% [markdown] slideshow={"slide_type": "slide"}
# ## What we add
#
# We fit the corrected model to the confirmed cases, and ask what the date of the lockdown was
# worth. We then ask how much the answers depend on our assumptions. The figures that we add are
# numbered A1, A2 and so on, and the equations after (15) are ours too.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### A fit to the confirmed cases
#
# Before the lockdown nearly everyone is susceptible, and the epidemic grows like $e^{\lambda t}$.
# We estimate this growth rate $\lambda$ in place of $\beta$, since it is what the counts show.
# Putting $S = N$ and that growth into the equations of the infected then gives $\beta$. The basic
# reproduction number $\mathcal{R}_0$ is the number of people whom one case infects at that time. It
# is roughly $\beta N$ times the mean infectious period, and we derive it by the next-generation
# method (Diekmann, Heesterbeek and Roberts).

# %%
model = Model(sleir, infected)
growth = sp.Symbol("growth")
beta_for_growth = rate_for_growth(model, infected, {S: N}, beta, growth)
reproduction = model.reproduction_number()
basic_reproduction = reproduction.subs(dict.fromkeys(compartments, 0) | {S: N})

# %% slideshow={"slide_type": "fragment"} tags=["hide-input"]
contacts = sp.factor(N * beta_for_growth).subs(growth, sp.Symbol("λ"))
say(
    rf"$$\beta N = {latex(contacts)}, \qquad",
    rf"\mathcal{{R}}_0 = {latex(basic_reproduction)}. \tag{{16}}$$",
)

# %% [markdown] slideshow={"slide_type": "slide"}
# We assume that every case is confirmed when it passes from $I$ to $R$, and appears in an official
# bulletin $d$ days later. The bulletin of day $t_i$ should then bring $m_i$ new cases. Its actual
# count $y_i$ is negative binomial with a dispersion $k$, so that busy days are noisier than quiet
# ones:
#
# $$m_i = \int_{t_{i-1} - d}^{t_i - d} \alpha I \, dt, \qquad \operatorname{Var} y_i = m_i + \frac{m_i^2}{k}. \tag{17}$$
#
# We estimate five parameters by maximum likelihood: $\lambda$, the lockdown rate $\eta$, the
# reporting delay $d$, the number exposed at the start, and the dispersion $k$.

# %% [markdown] slideshow={"slide_type": "notes"}
# The model starts six weeks before the lockdown, with some people in $E$ and all the others in $S$.
# People enter $L$ from the day of the lockdown on, and nobody leaves it, so $\delta = 0$. The fit
# ends at the reopening. A bulletin with no new case is merged with the next, and any backlog is
# spread over earlier days (Appendix B).
#
# We fix the rates of birth and death, which hardly matter, and also $\varepsilon$ and $\alpha$. Our
# default periods, 5.2 days in $E$ and 2.9 days in $I$, come from Kucharski and colleagues' model of
# Wuhan. Their 5.2 days is the time from infection to symptoms, so by using it we assume that nobody
# transmits earlier.

# %%
numbers = {
    N: p.population,
    beta: p.contact_rate / p.population,
    epsilon: p.latency_rate,
    alpha: p.removal_rate,
    eta: p.lockdown_rate,
    delta: p.release_rate,
    mu: p.birth_rate,
    gamma: p.death_rate,
}
LEAD = 42  # days from the start of the model to the lockdown
lockdown = pd.Timestamp(p.lockdown_date)
day_0 = lockdown - pd.Timedelta(days=LEAD)

published = bulletins(paper.counts, lockdown_days)  # cumulative cases, by date
spread, backlog = spread_backlog(published)
totals = without_silent_days(from_zero(spread, day_0))

# %% [markdown] tags=["notebook-only"]
# The next cell is the whole fit, and you can reuse it for another model. It makes `size`, which is
# roughly the number exposed at the lockdown, a free value in place of the number at the start,
# because the latter is too strongly correlated with the growth rate. Any `options` go to
# `Model.fit`. If your model removes cases by another flow than `I->R`, add that to `counted`.

# %%
seed = {E: f"size*exp(-{LEAD}*growth)", S: f"N - size*exp(-{LEAD}*growth)"}


@cache
def rates_of(model: Model) -> dict:
    """The rates before the lockdown, with β as a formula in the growth rate."""
    used = {N}.union(*(flow.rate.free_symbols for flow in model.flows))
    before = numbers | {eta: 0, delta: 0}
    before[beta] = rate_for_growth(model, infected, {S: N}, beta, growth)
    return {rate: value for rate, value in before.items() if rate in used}


def fit_to(
    totals: pd.Series, model: Model, guess: dict, counted: str = "(I->R)", **options: Any
) -> Fit:
    """Fit the rises of `totals`. By default, every value in `guess` is estimated."""
    first = totals.index[0]
    return model.fit(
        seed,
        rates_of(model) | guess | {"lag": f"{(first - day_0).days} - delay"},
        observed=totals.diff().iloc[1:].to_frame(counted),
        noise="negative binomial",
        changes={LEAD: {eta: "lockdown_rate"}},
        origin=first,
        shift="lag",  # a bulletin shows the model as it was `delay` days before
        gaps="accumulate",
        **{"free": list(guess)} | options,
    )


cases = totals.iloc[-1] - totals.iloc[0]
fit = fit_to(totals, model, {"growth": 0.2, "lockdown_rate": 0.2, "size": cases / 4, "delay": 7})
best = fit.estimates.to_dict()
expected = fit.predict(totals.index[1:])["(I->R)"]
residuals = fit.residuals["(I->R)"]
autocorrelation = (residuals * residuals.shift()).sum() / (residuals**2).sum()

# %% slideshow={"slide_type": "slide"} tags=["hide-input"]
spans = totals.index.to_series().diff().dt.days.iloc[1:]
shown = spans.index > published.index[0]  # the first count covers an unknown time
daily = (totals.diff().iloc[1:] / spans)[shown]
curves = expected.div(spans, axis=0)[shown]
with paper.drawing(
    "fit",
    "The model is fitted to the bulletins. a) New cases per day, with the fitted mean and the band "
    "that should hold 95% of the counts; a bulletin that covers several days is averaged over "
    "them, and the scale is logarithmic above 1. b) Each count less its mean, in standard "
    "deviations, with a band at ±2.",
    "New cases per day on a logarithmic scale, with the fitted curve, and the residuals by date.",
    panels=2,
) as (left, right):
    canvas.band(left, curves.index, [curves.count_low, curves.count_high], canvas.SKY, "95% band")
    left.plot(curves.estimate, color=canvas.BLUE, label="fitted mean")
    left.plot(daily, label="counts", ms=3.5, **canvas.CIRCLES)
    left.set_yscale("symlog", linthresh=1, linscale=0.3)
    left.set_ylim(0, 4 * max(daily.max(), curves.count_high.max()))
    canvas.counted(left)
    right.axhspan(-2, 2, color=canvas.SKY, alpha=0.15, lw=0)
    right.axhline(0, color=canvas.INK, lw=0.8)
    right.plot(residuals, label="_Pearson residual", **canvas.CIRCLES)
    right.margins(y=0.12)
    right.sharex(left)
    for axes in left, right:
        canvas.mark(axes, "lockdown", x=lockdown)
        canvas.dated(axes)
    canvas.finish(left, f"a) {paper.plain_place}", "date of the bulletin", "new cases per day")
    canvas.finish(right, "b) Residuals", "date of the bulletin", "Pearson residual")
say(
    rf"The estimates are $\lambda$ = {about(best['growth'])} and $\eta$ = {about(best['lockdown_rate'], 2)}",
    f"per day, $d$ = {best['delay']:.1f} days and $k$ = {about(fit.dispersion, 2)}, with",
    f"{about(fit.solve([0]).E.item(), 2)} people exposed at the start.",
)
chance = 2 / np.sqrt(len(residuals))
correlated = autocorrelation > chance
say(
    f"Successive residuals have a correlation of {about(autocorrelation, 2)}. Independent noise",
    f"would rarely give more than {about(chance, 2)}, so",
    "the intervals and tests below, which assume independence, overstate the evidence."
    if correlated
    else "this test finds no runs above or below the curve.",
    f"Of the {len(residuals)} residuals, {(residuals.abs() > 2).sum()} exceed two standard",
    f"deviations. The largest is {about(residuals.abs().max(), 2)},",
    f"on {on(residuals.abs().idxmax())}.",
    role="notes",
)

# %% [markdown] slideshow={"slide_type": "notes"} tags=["commentary"]
# For Wuhan the model follows the rise and the peak, but not the end of the epidemic. Even with no
# new infections, its cases can fall no faster than $E$ empties, which is more slowly than $I$ does.
# The real counts fell faster in March, so the curve compromises by passing below them in late
# February, and above them afterwards.

# %% [markdown] slideshow={"slide_type": "slide"}
# The 95% interval of $\lambda$ comes from its profile likelihood: it holds every value that, with
# the other parameters refitted, is not significantly worse than the best. Equation (16) turns it
# into an interval for $\mathcal{R}_0$.
#
# To find what a week's delay costs, we solve the fitted model with the lockdown moved, and compare
# the numbers in $R$ on the real day of reopening. Would a week's delay add a tenth to the cases,
# double them, or more?


# %%
def r0_of(model: Model, rate: float) -> float:
    return model.reproduction_number({S: N}, rates_of(model) | {"growth": rate})


def factors_of(model: Model, estimates: dict) -> tuple[float, float]:
    """By how much a lockdown a week earlier, and one a week later, multiply the cases."""
    rates = rates_of(model) | {
        name: estimates[name] for name in ("growth", "lockdown_rate", "size")
    }
    earlier, actual, later = (
        model.solve(seed, rates, [LEAD + lockdown_days], {day: {eta: "lockdown_rate"}}).R.item()
        for day in (LEAD - 7, LEAD, LEAD + 7)
    )
    return earlier / actual, later / actual


slowest, fastest = fit.interval("growth")
fitted_r0 = r0_of(model, best["growth"])
r0_low, r0_high = (r0_of(model, x) if x < np.inf else x for x in (slowest, fastest))
week_earlier, week_later = factors_of(model, best)

# %% slideshow={"slide_type": "slide"} tags=["hide-input"]
r0_interval = f"{fitted_r0:.1f} (95% interval {r0_low:.1f} to {r0_high:.1f})".replace("inf", "∞")
say(
    f"Cases doubled every {about(np.log(2) / best['growth'], 2)} days, and the interval of the growth",
    rf"rate is {span([slowest, fastest])} per day. This gives $\mathcal{{R}}_0$ = {r0_interval}.",
)
with np.errstate(over="ignore"):
    weekly = np.exp(7 * np.array([best["growth"], slowest, fastest]))
say(
    f"A lockdown a week later multiplies the cases by {about(week_later, 2)}, which would turn",
    f"the {cases:,.0f} confirmed into {about(cases * week_later, 2)}. One a week earlier multiplies",
    f"them by {about(week_earlier, 2)}. If the epidemic stays small and ends by the reopening,",
    r"the delay only scales it by a week of growth, $e^{7\lambda}$. This shortcut gives",
    f"{about(weekly[0], 2)} (95% interval {span(weekly[1:])}).",
)
if best["delay"] < 0.05:
    paper.warn(
        "The fit finds no reporting delay. The counts probably slowed before a lockdown on this date",
        "could have acted, so the model credits it with the effect of earlier changes.",
    )
paper.keep(
    fitted_growth_rate=best["growth"],
    fitted_growth_rate_lowest=slowest,
    fitted_growth_rate_highest=fastest,
    fitted_r0=fitted_r0,
    fitted_r0_lowest=r0_low,
    fitted_r0_highest=r0_high,
    fitted_delay=best["delay"],
    fitted_lockdown_rate=best["lockdown_rate"],
    fit_dispersion=fit.dispersion,
    fit_noise_carried=autocorrelation,
    cases_as_it_was=cases,
    cases_a_week_earlier=cases * week_earlier,
    cases_a_week_later=cases * week_later,
)

# %% [markdown] slideshow={"slide_type": "slide"} tags=["explorer"]
# Try it: the curve is the model, fitted to the new cases confirmed each day. Move the lockdown a
# week later, and then raise the rate at which people enter it. Can a stricter lockdown make up for
# the delay?

# %% slideshow={"slide_type": "fragment"} tags=["hide-input", "explorer"]
removals = sum(flow.rate for flow in model.flows if (flow.source, flow.target) == (I, R))
counting = Model([*sleir, Flow(None, "confirmed", removals)], infected)


def confirmed_by(days: np.ndarray, later: float, entry: np.ndarray) -> np.ndarray:
    times, position = np.unique(np.maximum(LEAD + days - best["delay"], 0), return_inverse=True)
    rates = rates_of(model) | {
        "growth": best["growth"],
        "size": best["size"],
        "lockdown_rate": entry,
    }
    solved = counting.solve(seed, rates, times, {LEAD + later: {eta: "lockdown_rate"}})
    return solved.confirmed.to_numpy().reshape(len(entry), -1)[:, position]


def explorer() -> Explorer:
    reported = (daily.index - lockdown).days.to_numpy(), daily.to_numpy()
    days = np.arange(reported[0][0] - 1, reported[0][-1] + 1)

    def frames(later: np.ndarray, entry: np.ndarray) -> Iterator[tuple]:
        # The model takes an array of lockdown rates, but only one date at a time.
        solved = {day: iter(confirmed_by(days, day, entry[later == day])) for day in set(later)}
        for curve in (next(solved[day]) for day in later):
            lines = [(days[1:], np.diff(curve)), reported]
            yield f"{about(curve[-1])} cases by day {days[-1]}", lines

    return Explorer(
        frames,
        [
            Slider("Lockdown, days later", -14, 21, 1, 0),
            Slider("Lockdown rate η (per day)", 0, 1, 0.01, best["lockdown_rate"], page_step=0.025),
        ],
        {"model": "R", "counts fitted": "data"},
        Axis("days after the date of the lockdown", days[0], days[-1]),
        Axis("new cases per day", 0.5, max(p.population / 10, 10), log=True),
        "New cases per day, and the model with the lockdown moved.",
    )


explorer().show()

# %% [markdown] slideshow={"slide_type": "slide"}
# ### How much depends on the assumptions?
#
# An interval allows for noise in the counts, but takes the model as true. We therefore refit under
# every combination of three changes:
#
# - *Two stages.* People pass through $E$ and $I$ in two equal stages each, so that the periods keep
#   their means but vary less.
# - *The exposed transmit*, as the report's text says. Infections occur at the rate
#   $\beta S(I + E/2)$.
# - *Detection triples.* The share of cases that is confirmed rises linearly from 1/3 to 1, from the
#   bulletin of a week before the lockdown to that of 12 days after. It multiplies $\alpha I$ in (17).

# %% [markdown] slideshow={"slide_type": "notes"}
# Kucharski and colleagues use two stages with the periods that we borrowed. The factors 1/2 and 1/3
# are illustrations, not estimates. We compare the fits by Akaike's criterion (AIC), for which lower
# is better and a difference under 2 means little. We derive (16) afresh for each model.


# %%
nearby = best | {"delay": max(best["delay"], 1)}  # a search cannot leave a delay of 0


def refit(totals: pd.Series, model: Model, guess: dict = nearby, **options: Any) -> Fit:
    """A quick fit from nearby estimates, without repeating the main fit's warnings."""
    with warnings.catch_warnings(action="ignore", category=ModelWarning):
        return fit_to(totals, model, guess, search="local", **options)


infectious_early = [
    flow._replace(rate=flow.rate.subs(I, I + E / 2)) if flow.target == E else flow
    for flow in model.flows
]
transmission = {False: sleir, True: infectious_early}
if system[S].has(E):  # the model has been edited, and its exposed transmit already
    del transmission[True]
detected = f"min(1, max(1/3, 1/3 + 2/3*(t + delay - {LEAD - 7})/19))"
detection = {False: "(I->R)", True: f"{detected}*(I->R)"}

rows = {}
for stages, early in product([1, 2], transmission):
    variant = Model(transmission[early], infected).with_stages(E=stages, I=stages)
    for rising, counted in detection.items():
        other = refit(totals, variant, counted=counted)
        found = other.estimates.to_dict()
        earlier, later = factors_of(variant, found)
        rows[stages == 2, early, rising] = found | {
            "r0": r0_of(variant, found["growth"]),
            "earlier": earlier,
            "later": later,
            "aic": other.aic,
        }
fits = pd.DataFrame(rows).T

# %% slideshow={"slide_type": "slide"} tags=["hide-input"]
changes = "two stages", "exposed transmit", "detection triples"
labels = [",\n".join(np.compress(made, changes)) or "no change" for made in fits.index]
labels = [label.replace("stages,\ne", "stages, e") for label in labels]
panels = {
    "a) ℛ₀": (fits.r0, "before the lockdown", "{:.1f}"),
    "b) A week's delay": (fits.later, "factor on the cases", "{:.1f}"),
    "c) Lack of fit": (fits.aic - fits.aic.min(), "AIC above the best", "{:.0f}"),
}
with paper.drawing(
    "estimates",
    "Each row is a fit under one combination of assumptions, with a) its ℛ₀, b) the factor by which "
    "a lockdown a week later multiplies the cases, and c) its AIC, where a shorter bar is a better "
    "fit. The top row is the model without any of the changes.",
    "Bars for ℛ₀, the cost of a week and the AIC, with a row for each combination of assumptions.",
    panels=3,
) as row:
    for axes, (title, (values, quantity, digits)) in zip(row, panels.items(), strict=True):
        places = np.arange(len(fits))
        colours = [canvas.BLUE if any(made) else canvas.INK for made in fits.index]
        bars = axes.barh(places, values, 0.6, color=colours, label=f"_{quantity}")
        axes.bar_label(bars, fmt=digits, padding=3)
        axes.set_yticks(places, labels)
        axes.set(xlim=(0, 1.25 * max(values.max(), 1)), ylim=(len(fits) - 0.5, -0.5))
        axes.grid(False, axis="y")
        canvas.finish(axes, title, quantity, "", None)
    for axes in row[1:]:
        axes.sharey(row[0])
        axes.tick_params(labelleft=False)
    row[0].figure.set_size_inches(8, 4.2)
say(
    rf"Over these {len(fits)} fits, $\mathcal{{R}}_0$ ranges from {span(fits.r0)}, and a week's",
    f"delay multiplies the cases by {span(fits.later)}.",
)
staged = fits.loc[True, False, False]
paper.keep(
    alternative_r0_lowest=fits.r0.min(),
    alternative_r0_highest=fits.r0.max(),
    week_earlier_lowest=fits.earlier.min(),
    week_earlier_highest=fits.earlier.max(),
    week_later_lowest=fits.later.min(),
    week_later_highest=fits.later.max(),
    two_stage_r0=staged.r0,
    two_stage_delay=staged.delay,
    two_stage_aic_change=staged.aic - fit.aic,
)

# %% [markdown] slideshow={"slide_type": "notes"} tags=["commentary"]
# For Wuhan, the counts clearly prefer two stages, which lower the AIC by 27. With two stages the
# fitted reporting delay falls from 9.7 to 4.2 days, so neither value can be taken for the real
# delay. The counts cannot tell whether the exposed transmit, or whether detection rose, yet each of
# those changes lowers $\mathcal{R}_0$. Transmission by the exposed shortens the time between
# generations, so the same growth takes fewer infections per case, and the cost of a week hardly
# moves. Rising detection means that infections grew more slowly than the counts, which lowers both
# $\mathcal{R}_0$ and the cost of a week.

# %% [markdown] slideshow={"slide_type": "slide"}
# Could the epidemic have grown twice as fast as we estimate? Once the lockdown may be acting,
# faster growth can be offset by a stricter lockdown or a shorter delay, so the answer may rest on
# the few earlier bulletins. We hold $\lambda$ at twice its estimate in the unchanged model, and
# refit the other parameters, with and without those bulletins. A likelihood-ratio test rejects that
# $\lambda$ at the 5% level if twice the loss in log likelihood exceeds about 4.


# %%
def loss_from_doubling(totals: pd.Series) -> float:
    """The fall in twice the log likelihood when the growth rate is held at twice `best`."""
    twice = nearby | {"growth": 2 * best["growth"]}
    doubled = refit(totals, model, twice, free=["lockdown_rate", "size", "delay"])
    return 2 * (refit(totals, model).log_likelihood - doubled.log_likelihood)


last_early = totals[:lockdown].index.max()
later_totals = totals[last_early:] if last_early > totals.index[0] else totals[:0]
testable = len(later_totals) > 10
losses = [loss_from_doubling(x) for x in (totals, later_totals)] if testable else []

# %% slideshow={"slide_type": "fragment"} tags=["hide-input"]
doubled = ""
if testable:
    faster = about(r0_of(model, 2 * best["growth"]), 2)
    rejected = ["rejected" if loss > 3.84 else "not rejected" for loss in losses]
    either = " either" if max(losses) <= 3.84 else " too" if min(losses) > 3.84 else ""
    early = f"the {len(published[:lockdown])} bulletins up to the lockdown"
    doubled = f"Twice the growth rate (ℛ₀ = {faster}) is {rejected[0]} by all the counts. Without {early}, it is {rejected[1]}{either}."
    say(doubled, f"Twice the loss is {losses[0]:z.1f} with them, and {losses[1]:z.1f} without.")
else:
    say("These counts have too few bulletins before the lockdown, or after it, for that test.")

# %% [markdown] slideshow={"slide_type": "notes"} tags=["commentary"]
# For Wuhan, then, the upper limit on $\mathcal{R}_0$ rests on the city's first 11 bulletins, from a
# time when it had confirmed only a few hundred cases. Several of them brought no new case, and so
# have no point of their own in figure A1. The later counts alone would allow a far faster epidemic.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Summary

# %% slideshow={"slide_type": "fragment"} tags=["hide-input"]
paper.conclude(
    "" if paper.inputs.own_file else "In our transcription, the report's (4) lacks a factor ε.",
    f"Fitted to the counts, the epidemic grew at {about(best['growth'], 2)} per day before the "
    f"lockdown. With {about(1 / p.latency_rate, 2)} days exposed and "
    f"{about(1 / p.removal_rate, 2)} days infectious, that gives ℛ₀ = {r0_interval}.",
    "The residuals are correlated, so that interval is too narrow." if correlated else "",
    f"In the model, a lockdown a week later multiplies the cases by {about(week_later, 2)}, and one "
    f"a week earlier by {about(week_earlier, 2)}.",
    f"Over {len(fits)} combinations of assumptions, ℛ₀ ranges from **{span(fits.r0)}**, and a "
    f"week's delay multiplies the cases by **{span(fits.later)}**.",
    f"The combination that fits best gives ℛ₀ = {fits.r0[fits.aic.idxmin()]:.1f}.",
    doubled,
)

# %% [markdown]
# ## Discussion
#
# Counts give a growth rate. To turn it into $\mathcal{R}_0$ we need the time between one infection
# and the next (Wallinga and Lipsitch), which has to come from contact tracing. For a contained
# epidemic, the cost of a week needs little more than the growth rate, so it depends less on the
# course of infection. If testing was expanding, however, both estimates are too high. Our range
# covers only the changes that we tried. It leaves out other mean periods, other ways to prepare the
# counts (Appendix B), and the noise around each fit.
#
# The model credits one lockdown with every change in behaviour, and it has no imported cases. Its
# counterfactuals therefore show why timing matters during exponential growth. They do not measure
# what a particular order achieved.

# %% [markdown] tags=["commentary"]
# For Wuhan, Hao and colleagues estimate $\mathcal{R}_0$ = 3.54, which is within our range, and that
# 87% of infections went unconfirmed. A constant share of missed cases would not change our growth
# rate, as long as few of the city's people were infected. The report quotes 4.27 for China from
# Ivorra and colleagues, above our range. Both come from other data and other models, so they give
# context and are no test of our fit.

# %% [markdown]
# ## Exercises
#
# Exercise 5.4 uses the counts above, and the others give their own values.

# %% [markdown] tags=["notebook-only"]
# Replace `...` with your answer, and run the cell: `check` will say whether it is right.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Exercise 5.1: a leaky lockdown
#
# People enter lockdown at $\eta = 0.12$ per day and leave it at $\delta = 0.03$. With no disease,
# births or deaths, what share of them is out of lockdown in the long run?
#
# <details><summary>Hint</summary>
#
# Set $dL/dt = \eta S - \delta L$ to zero, with $S + L = N$.
#
# </details>

# %% tags=["answer"]
check("5.1", ...)

# %% [markdown] slideshow={"slide_type": "skip"} tags=["solution"]
# <details><summary>Solution</summary>
#
# $\eta S = \delta L$ gives $S/N = \delta/(\delta + \eta)$, one fifth. Such a lockdown holds back
# any disease with $\mathcal{R}_0 < 5$.
#
# ```python
# check("5.1", 0.03 / (0.03 + 0.12))
# ```
#
# </details>

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Exercise 5.2: the wait for control
#
# A lockdown begins while nearly everyone is susceptible, and nobody leaves it. Write a function
# that gives the days until a case no longer replaces itself.
#
# <details><summary>Hint</summary>
#
# A case causes $\mathcal{R}_0 S/N$ others, and $dS/dt \simeq -\eta S$.
#
# </details>


# %% tags=["answer"]
def my_days(r0: float, eta: float) -> float:
    return ...


check("5.2", my_days)

# %% [markdown] slideshow={"slide_type": "skip"} tags=["solution"]
# <details><summary>Solution</summary>
#
# $S/N = e^{-\eta t}$, so $\mathcal{R}_0 S/N = 1$ after $\ln\mathcal{R}_0/\eta$ days. Many pairs of
# $\mathcal{R}_0$ and $\eta$ give the same wait, which is one reason why a fit finds it hard to
# separate them.
#
# ```python
# def my_days(r0: float, eta: float) -> float:
#     return np.log(r0) / eta
#
# check("5.2", my_days)
# ```
#
# </details>

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Exercise 5.3: people from nowhere
#
# Take (4) as transcribed, $dI/dt = E - \alpha I$, with $\varepsilon = 0.2$ per day and no births or
# deaths. By how many people does the population grow for each person who is exposed?
#
# <details><summary>Hint</summary>
#
# Integrate the change in the total population over one person's stay in $E$.
#
# </details>

# %% tags=["answer"]
check("5.3", ...)

# %% [markdown] slideshow={"slide_type": "skip"} tags=["solution"]
# <details><summary>Solution</summary>
#
# The total grows at $(1 - \varepsilon)E$, and a stay in $E$ lasts $1/\varepsilon$ days, so each
# infection adds $(1 - \varepsilon)/\varepsilon = 4$ people. Count time in hours and the answer
# changes: the mark of an error in units.
#
# ```python
# check("5.3", (1 - 0.2) / 0.2)
# ```
#
# </details>

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Exercise 5.4: what did we assume?
#
# Refit with the infectious period doubled. How much do the growth rate, $\mathcal{R}_0$ and the AIC
# change? What other data would tell you which period is right?
#
# <details><summary>Hint</summary>
#
# Make a `Model` whose flows have `alpha / 2` in place of `alpha`, and give it to `fit_to`. Then
# `r0_of` turns its growth rate into $\mathcal{R}_0$.
#
# </details>

# %% tags=["answer"]
# Your investigation

# %% [markdown] tags=["answer"]
# *Your answer in words:*

# %% [markdown] slideshow={"slide_type": "skip"} tags=["solution"]
# <details><summary>Solution</summary>
#
# At a given growth rate, a longer period means longer generations, and so a larger $\mathcal{R}_0$.
# The rise of the counts cannot tell the two periods apart. Only their fall can, since cases cannot
# decline faster than people leave $E$ and $I$, and that evidence depends on the model being right.
# Tracing who infected whom, and when, would measure the generation time directly.
#
# ```python
# slower = Model([f._replace(rate=f.rate.subs(alpha, alpha / 2)) for f in model.flows], infected)
# results = []
# for name, each in ("as above", model), ("doubled", slower):
#     other = refit(totals, each)
#     rate = other.estimates["growth"]
#     results.append([name, about(rate, 2), about(r0_of(each, rate), 2), f"{other.aic:.0f}"])
# say(table(["Infectious period", "Growth rate (per day)", "ℛ₀", "AIC"], results))
# ```
#
# </details>

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Exercise 5.5: the exposed transmit too
#
# Make the model follow the report's text: let the exposed be half as infectious as those in $I$.
# With $\beta N = 1$ per day, 5.2 days in $E$, 2.9 days in $I$ and no deaths, what is
# $\mathcal{R}_0$? Then make that edit in the model above, and fit again. Why does the *fitted*
# $\mathcal{R}_0$ move the other way?
#
# <details><summary>Hint</summary>
#
# Change the rate of the flow from $S$ to $E$, and ask a `Model` of the new list for its
# `reproduction_number`.
#
# </details>

# %% tags=["answer"]
check("5.5", ...)

# %% [markdown] slideshow={"slide_type": "skip"} tags=["solution"]
# <details><summary>Solution</summary>
#
# The infection term becomes $\beta S(I + E/2)$. A case still causes 2.9 infections in $I$, and now
# $5.2/2 = 2.6$ more in $E$, so $\mathcal{R}_0$ is 5.5. It nearly doubles because the latent period
# is the longer one. A fit, however, must keep the growth rate of the counts. Infections now come
# earlier, so generations are shorter, and the same growth takes fewer infections in each.
#
# ```python
# flows = [
#     Flow(S, E, beta * S * (I + E / 2)),
#     Flow(E, I, epsilon * E),
#     Flow(I, R, alpha * I),
# ]
# formula = Model(flows, infected).reproduction_number()
# check("5.5", formula.subs({S: 1, beta: 1, epsilon: 1 / 5.2, alpha: 1 / 2.9}))
# ```
#
# </details>

# %% [markdown]
# ## Appendix A: the model with illustrative rates
#
# What would the slip in (4) do to a simulation? We expose one person ten weeks before the lockdown,
# and solve both forms of the model with the rates listed under Parameters. People enter $L$ only
# during the lockdown, and leave it only afterwards. Nothing restrains the virus once they leave,
# and the rates are not the fitted ones, so these curves are not those of the real epidemic.

# %%
phases = {  # the day on which each begins, and its rates
    -70: numbers | {eta: 0, delta: 0},
    0: numbers | {delta: 0},
    lockdown_days: numbers | {eta: 0},
}
start, timeline = {S: p.population - 1, E: 1}, np.arange(-70, lockdown_days + 140)

printed = simulate(as_printed, start, phases, timeline)
corrected = simulate(system, start, phases, timeline)

# %% tags=["hide-input"]
dates = paper.counts.dates(timeline)
courses = {"a) As transcribed: E in (4)": printed, "b) Corrected: εE": corrected}
with paper.drawing(
    "printed_and_corrected",
    "The model is solved with illustrative rates, a) as transcribed and b) corrected. The dashed line "
    "is the whole population, and each panel has its own scale.",
    "The compartments and their total over time, for both forms of equation (4).",
    panels=2,
) as pair:
    for panel, (heading, course) in zip(pair, courses.items(), strict=True):
        for label, persons in course.items():
            panel.plot(
                dates, persons, color=canvas.COMPARTMENTS.get(label, canvas.GREY), label=label
            )
        panel.plot(dates, sum(course.values()), "--", color=canvas.INK, lw=1.2, label="total")
        panel.set_ylim(top=1.08 * panel.get_ylim()[1])
        canvas.counted(panel)
        canvas.dated(panel)
        canvas.mark(panel, "lockdown", x=paper.counts.dates(0))
        canvas.mark(panel, "reopening", x=paper.counts.dates(lockdown_days))
        canvas.finish(panel, heading, "date", "persons", None)
    panel.figure.legend(*panel.get_legend_handles_labels(), loc="outside lower center", ncols=7)
wrong, right = (sum(course.values())[-1] for course in courses.values())
say(
    f"A population of {about(p.population)} ends as {about(wrong)} with the transcribed equation, and",
    f"as {about(right)} with the corrected one.",
)
paper.keep(final_population_as_printed=wrong, final_population=right)

# %% [markdown]
# If people kept both entering and leaving the lockdown, $S$ would settle at a disease-free
# equilibrium below $N$. The reproduction number would fall with it, and an epidemic could grow only
# if that number stayed above 1.

# %%
r0 = float(basic_reproduction.subs(numbers))
lasting = reproduction.subs(disease_free_equilibrium(system, infected))
balanced = sp.cancel(lasting.subs(mu, gamma))  # births balance deaths
without_births = sp.factor(balanced.subs(gamma, 0))

# %% tags=["hide-input"]
held = balanced if p.birth_rate == p.death_rate else lasting
held = held.xreplace({rate: sp.Float(value) for rate, value in numbers.items()})
settles = held.is_number and held.is_finite
say(
    f"Without births and deaths, that number is ${latex(without_births)}$. With the illustrative"
    rf" rates, it is {about(float(held))}, against $\mathcal{{R}}_0$ = {r0:.2f} with no lockdown."
    if settles
    else "With these flows and rates, the model has no single equilibrium without the virus."
)
paper.keep(r0=r0, r0_lasting_lockdown=float(held) if settles else np.nan)

# %% [markdown]
# ## Appendix B: preparing the counts
#
# We use the bulletins from three weeks before the lockdown, or from the first case, to the
# reopening. Cases that were later withdrawn are subtracted from the days just before. The first
# count is taken to cover everything since the model's start, unless it takes over three weeks to
# double. It then belongs mostly to an earlier wave.
#
# On 12 February 2020 Wuhan's province began to count clinical diagnoses, and added thousands of old
# cases at once. We treat the busiest day as such a backlog if it holds a tenth of all the cases and
# five times the median of the seven bulletins on either side. We replace its count by the mean of
# its two neighbours, and spread the excess over the days up to it, in proportion to their counts.
#
# A day with no new case may only mean that nobody was tested or nothing was reported, so we merge
# it with the next. To see what that choice does, we refit with such days as true zeros.

# %%
with_zeros = refit(from_zero(spread, day_0), model)
r0_with_zeros = r0_of(model, with_zeros.estimates["growth"])

# %% tags=["hide-input"]
say(
    rf"Keeping those days gives $\mathcal{{R}}_0$ = {about(r0_with_zeros, 2)}, where merging them",
    f"gives {about(fitted_r0, 2)}.",
)
say(
    f"Both fits spread a backlog on {on(backlog)}, which multiplies the earlier counts by "
    f"{about(spread[:backlog].iloc[-2] / published[:backlog].iloc[-2], 2)}."
    if backlog
    else "No day in these counts stands out as a backlog.",
    "" if totals.iloc[0] == 0 else f"The first {totals.iloc[0]:,.0f} cases are an earlier wave.",
)
paper.keep(r0_with_empty_bulletins=r0_with_zeros)

# %% [markdown]
# ## Checks
#
# The report's claims are algebraic, so they need no tolerance. We subtract each printed equation
# from ours, and ask whether the difference expands to zero. We also test what the report says about
# who transmits, the size of the population and the units. Its $\beta_1 = \beta N$ has no unit of
# mass, but is still a rate per unit of time.

# %% tags=["hide-input"]
beta1_unit = (beta * N).subs(unit | {N: PERSONS})
paper.mark(
    **matches(paper.record, system, first=1),
    **matches(paper.record, in_shares, first=6),
    **matches(paper.record, dimensionless, first=11),
    exposed_transmit=system[S].has(E),
    conserved_as_printed=total_change(as_printed) == 0,
    conserved=total_change(system) == 0,
    units_agree_as_printed=unit_as_printed is not None,
    rate_units=all(unit.get(rate) == 1 / TIME for rate in (mu, gamma, eta, delta, epsilon, alpha)),
    beta_units=unit.get(beta) == 1 / (PERSONS * TIME),
    beta1_has_no_mass=not beta1_unit.has(PERSONS),
    lockdown_days=lockdown_days,
    age_classes=len(range(0, 75, 5)) + 1,  # bands of five years, and one from 75 up
    asymptomatic_cases=400_000 - 51_000,
)
paper.cite("sars_cases", "mers_cases", "population", "first_cases", "first_critical_cases")
paper.cite("mild_share", "hospital_share", "cited_r0", "cited_infections", "cited_symptomatic")
paper.keep(beta1_is_dimensionless=beta1_unit == 1)
paper.claims_table()

# %% [markdown]
# To check our own solver, we solve the corrected equations of Appendix A again with SciPy, before,
# during and after the lockdown. We compare the two solutions on the last day.

# %%
state = [start.get(X, 0) for X in compartments]
for values, length in zip(phases.values(), np.diff([*phases, timeline[-1]]), strict=True):
    rates = sp.lambdify(["t", compartments], [change.subs(values) for change in system.values()])
    state = solve_ivp(rates, (0, length), state, "LSODA", rtol=1e-10, atol=1e-30).y[:, -1]
solver_gap = np.abs(state - [persons[-1] for persons in corrected.values()]).max() / p.population

# %% tags=["hide-input"]
say(agreement(solver_gap))
paper.keep(solvers_agree=solver_gap < 1e-6)
paper.save()

# %% [markdown]
# ## References
#
# - F. A. Fortunato Filho and N. C. Cassimiro de Oliveira (2020). *Modelagem compartimental da
#   transmissão do COVID-19 na China*. Fundação Getulio Vargas, Escola de Matemática Aplicada. We
#   read a transcription, without its figure.
# - Wuhan's counts are those of the city, provincial and national health commissions, as gathered in
#   [canghailan/Wuhan-2019-nCoV](https://github.com/canghailan/Wuhan-2019-nCoV).
# - O. Diekmann, J. A. P. Heesterbeek and M. G. Roberts (2010). The construction of next-generation
#   matrices for compartmental epidemic models. *J. R. Soc. Interface* 7:873–885.
#   [doi:10.1098/rsif.2009.0386](https://doi.org/10.1098/rsif.2009.0386). We read the abstract.
# - G. Fosu, J. Opong and J. Appati (2020). Construction of compartmental models for COVID-19 with
#   quarantine, lockdown and vaccine interventions.
#   [doi:10.2139/ssrn.3574020](https://doi.org/10.2139/ssrn.3574020). We know it only through the
#   report.
# - X. Hao and others (2020). Reconstruction of the full transmission dynamics of COVID-19 in Wuhan.
#   *Nature* 584:420–424. [doi:10.1038/s41586-020-2554-8](https://doi.org/10.1038/s41586-020-2554-8).
#   We read the abstract.
# - B. Ivorra and others (2020). Mathematical modeling of the spread of the coronavirus disease 2019
#   (COVID-19) taking into account the undetected infections. The case of China.
#   [doi:10.1016/j.cnsns.2020.105303](https://doi.org/10.1016/j.cnsns.2020.105303). We know it, and
#   the other studies in the table of claims, only through the report.
# - A. J. Kucharski and others (2020). Early dynamics of transmission and control of COVID-19: a
#   mathematical modelling study. *Lancet Infect. Dis.*
#   [doi:10.1016/S1473-3099(20)30144-4](https://doi.org/10.1016/S1473-3099%2820%2930144-4). The two
#   periods and their two stages are from [their code](https://github.com/adamkucharski/2020-ncov).
# - J. Wallinga and M. Lipsitch (2007). How generation intervals shape the relationship between
#   growth rates and reproductive numbers. *Proc. R. Soc. B* 274:599–604.
#   [doi:10.1098/rspb.2006.3754](https://doi.org/10.1098/rspb.2006.3754). We read the abstract.
