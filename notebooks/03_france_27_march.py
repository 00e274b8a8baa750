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
# # France, 27 March: how far must contacts fall?
#
# An executable version of N. Bacaër's model of the start of the coronavirus epidemic in France,
# [hal-02509142](https://hal.archives-ouvertes.fr/hal-02509142), with data to 27 March 2020.

# %% [markdown] slideshow={"slide_type": "notes"} tags=["abstract"]
# No lockdown stops all contacts. If it divides them by $q$, how large does the epidemic become?
# Bacaër shows that in an SEIR model the final size falls by orders of magnitude as $q$ passes the
# reproduction number $\mathcal{R}_0$, and gives a formula for each side. From 12 days of French
# counts he estimates $q$ = 1.7, short of $\mathcal{R}_0$ = 2.33, so that each case still caused
# 1.38 others. We reproduce his numbers, and prove one formula by bounding the final size. We also
# find that his verdict depends on the model. With less variable latent and infectious periods, each
# case causes only 0.93 others, although that model fits the last week's new cases worse.

# %% [markdown]
# ## Parameters
#
# These are the values that the calculations use. To learn whether an outbreak of your own is
# growing, give your file of counts to the command `epipapers brief FILE`.

# %% [markdown] tags=["notebook-only"]
# Change any value and run all cells: the numbers, figures and computed sentences will follow.
# Folded cells hold those sentences and figures, and you can edit them too.

# %% tags=["hide-input"]
from collections.abc import Iterator
from dataclasses import replace
from itertools import product

import numpy as np
from scipy.linalg import expm
from scipy.optimize import minimize_scalar

from helpers import attack_rate
from helpers.classroom.explorer import Axis, Explorer, Slider
from helpers.france import figures, statements, timing
from helpers.france.contact_reduction import ContactReductionFit, ends_the_search
from helpers.france.growth import is_one_wave, log_linear
from helpers.france.simulation import simulate
from helpers.models.early_growth import peak_delay
from helpers.notebook import Paper, about, check, on, say, significant, span, table
from helpers.plotting import canvas

# %% tags=["parameters"]
population = 65e6  # N, persons
latency_rate = 0.25  # b, the rate of becoming infectious, per day
removal_rate = 1.0  # c, the rate of isolation or recovery, per day
growth_rate = None  # λ, the early growth of cases, per day; None fits it to the counts
intervention_day = None  # T, days from the first case to the measures; None fits it to the count
intervention_date = "2020-03-15"  # the date of the measures
history_days = 19  # how far before that date figure 1 starts, days
growth_window_days = 9  # the period up to that date that gives λ, days
days_after = 12  # how far after that date figure 1 ends, days
fit_days = 12  # the period after that date over which contacts are fitted, days
contact_divisors = [1.5, 2, 2.5, 3]  # values of q, which divides contacts, for figure 4
output_dir = None  # a folder for the figures and results.json; None writes nothing
# Optional: a case file of your own, and how to read it
cases_file = None  # your CSV, TSV or xlsx file; None takes the shipped counts
region = None  # which place, if the file has several; "all" takes the whole file
cases_column = None  # which column, if several could hold the cases
counts = None  # "cumulative", "daily" or "rows" (a row per case), if the file does not tell
date_format = None  # such as "%d/%m/%Y", if the file does not tell
where = None  # which rows, as columns and the values that they must have
date_column = None  # which column, if several could hold the dates
start_date = None  # the date of the first row, if the file has day numbers
encoding = None  # such as "cp1250", if the names in the file look garbled

# %%
# `paper` reads the values above, loads the counts, and compares results with the printed ones.
paper = Paper("03_france_27_march", globals())
p = paper.parameters
cases = paper.counts  # cumulative cases; day 0 is the date of the measures
N, b, c = p.population, p.latency_rate, p.removal_rate

# %% [markdown] slideshow={"slide_type": "slide"}
# ## 1. The counts and the model
#
# France closed its schools and public places on 15 March 2020, and the growth of its epidemic
# slowed. Bacaër asks whether it slowed enough. He starts from the *growth rate* $\lambda$, the
# least-squares slope of the logarithm of the confirmed cases in the last days before the measures.

# %% [markdown] slideshow={"slide_type": "notes"}
# We follow his argument first, and keep his numbering of equations and figures. A tick marks a
# result that agrees with the value that he prints, and ≠ one that does not. We read a translation
# without its images, so we rebuilt his figures from their captions.

# %%
confirmed = cases.on(0)
overall = log_linear(*cases.between(-p.history_days, 0))  # least squares on ln(cases)
recent = log_linear(*cases.between(1 - p.growth_window_days, 0))
later = log_linear(*cases.between(1, p.days_after))

# λ is the recent slope to three significant digits, as in the paper, unless you gave one.
growth = significant(recent.rate, 3) if p.growth_rate is None else p.growth_rate

# %% slideshow={"slide_type": "slide"} tags=["hide-input"]
lines = [overall, recent, later]
shown = cases.between(min(-p.history_days, 1 - p.growth_window_days), p.days_after)
paper.figure(
    "figure_1",
    figures.growth_figure(paper.plain_place, cases, shown, lines),
    f"a) Cumulative confirmed cases, {paper.place}, {on(cases.date(shown.days[0]))} to "
    f"{on(cases.date(shown.days[-1]))}. b) Their natural logarithm, with a regression line for each period.",
    "Cumulative cases by date, and their logarithm with a straight line through each period.",
)
slopes = [
    f"From {on(cases.date(line.days[0]))[:-5]} to {on(cases.date(line.days[-1]))[:-5]} the slope is "
    f"{about(line.rate)} per day"
    + (f", a doubling time of {line.doubling_time:.1f} days." if line.rate > 0 else ".")
    for line in lines
    if line.days.size
]
paper.cite("first_count")
mark = paper.mark(
    growth_rate_overall=overall.rate,
    doubling_time_overall=overall.doubling_time,
    growth_rate=recent.rate,
    doubling_time=recent.doubling_time,
    growth_rate_after=later.rate,
    doubling_time_after=later.doubling_time,
)
say(*slopes, mark)
say(
    rf"We take $\lambda$ = {about(growth)} per day. On {on(cases.date(0))}, the day of the measures,",
    f"the official count was {confirmed:,.0f}.",
    paper.mark(cases_at_intervention=confirmed),
    role="notes",
)

# %% slideshow={"slide_type": "notes"} tags=["hide-input"]
before, one_wave = cases.pace(0), is_one_wave(cases, growth)
paper.keep(growth_rate_new_cases=before.rate, start_as_assumed=one_wave)
seen = (
    f"New cases went from {before.earlier:,.0f} to {before.new:,.0f} in the last two periods of "
    f"{before.span} days before the measures, which is a growth rate of {about(before.rate, 2)} per day."
)
if one_wave:
    say(seen, "That is close to $\\lambda$, as it should be in a single exponential wave.")
else:
    paper.warn(
        "The method assumes one exponential wave, counted from its start, but the new cases or",
        f"their total do not match such a wave with λ = {about(growth)} per day. {seen}",
        "So ℛ₀ and all that follows from it may not describe this outbreak. Notebook 07_brief",
        "estimates the trend without that assumption.",
    )

# %% [markdown] slideshow={"slide_type": "slide"}
# Of $N$ people, $S$ are susceptible, $E$ exposed (infected, but not yet infectious), $I$
# infectious, and $R$ removed and counted as cases, as if none were missed. The contact rate is $a$.
# On average, latency lasts $1/b$ days and infectiousness $1/c$:
#
# $$\frac{dS}{dt} = -aS\frac{I}{N}, \quad \frac{dE}{dt} = aS\frac{I}{N} - bE, \quad \frac{dI}{dt} = bE - cI, \quad \frac{dR}{dt} = cI.$$


# %% tags=["model"]
def seir(t: float, y: np.ndarray, a: float) -> list[float]:
    S, E, I, R = y
    infections = a * S * I / N
    return [-infections, infections - b * E, b * E - c * I, c * I]


# %% [markdown] tags=["notebook-only"]
# This function is the model. If you edit it and run all cells, every simulated curve will follow,
# while the formulas stay as printed.

# %% [markdown] slideshow={"slide_type": "slide"}
# Bacaër assumes 4 days of latency, and 1 day until a patient is isolated. While $S \simeq N$ the
# equations are linear, and cases grow at the rate that solves $(\lambda + b)(\lambda + c) = ab$.
# This fixes $a$, and with it the *basic reproduction number*, the number of people whom one early
# case infects:
#
# $$\mathcal{R}_0 = \frac{a}{c} = \left(1 + \frac{\lambda}{b}\right)\left(1 + \frac{\lambda}{c}\right).$$
#
# With no measures, the share $z$ ever infected solves the *final-size equation*,
# $1 - z = e^{-\mathcal{R}_0 z}$.

# %%
a = (growth + c) * (1 + growth / b)
r0 = a / c
share_infected = attack_rate(r0)  # the root z of the final-size equation

# %% slideshow={"slide_type": "fragment"} tags=["hide-input"]
paper.cite("population", "latency_rate", "removal_rate")
paper.keep(growth_rate_used=growth, contact_rate=a)
say(
    f"With $b$ = {about(b)} and $c$ = {about(c)} per day, a growth rate of {about(growth, 6)} gives",
    rf"$\mathcal{{R}}_0$ = {about(r0)}.",
    f"Left alone, the epidemic would infect {share_infected:.0%} of the population."
    if r0 > 1
    else "As that is not above 1, there is no epidemic.",
    paper.mark(r0=r0, attack_rate=share_infected),
)

# %% [markdown] slideshow={"slide_type": "slide"}
# ## 2. The best case: all contacts stop
#
# During exponential growth, $I = \lambda R/c$ and $E = (\lambda + c)I/b$, so the number infected so
# far is $E + I + R = \mathcal{R}_0 R$. If all contacts stop on day $T$, these people are all
# counted in the end and nobody joins them. The *final size* then follows the rule
#
# $$R(\infty) \simeq \mathcal{R}_0\,R(T).$$

# %% [markdown] slideshow={"slide_type": "notes"}
# This rule is the result of Bacaër's first version, which we rebuild in notebook 02. To test it, he
# simulates the model from one exposed person, and stops all contacts when $R$ reaches the official
# count, to the nearest tenth of a day. The rule holds on a *plateau* of days $T$ (figure 2b), after
# the count has outgrown the first case and before susceptibles are depleted.

# %% slideshow={"slide_type": "notes"}
final_count = r0 * confirmed
epidemic = simulate(seir, N, a, b, c)
matching_day = epidemic.day_of_count(confirmed)
T = timing.day_of_measures(matching_day, p.intervention_day, otherwise=p.history_days)
stopped = epidemic.with_measures(T, q=np.inf)  # from day T on, contacts are divided by q = ∞

# %% slideshow={"slide_type": "fragment"} tags=["hide-input"]
applies = r0 > 1 and final_count < N
rule = (
    f"Had all contacts stopped on {on(cases.date(0))}, the rule would take {confirmed:,.0f} "
    f"confirmed cases to {about(final_count)}."
    if applies
    else "The rule does not apply here: it needs growth, and fewer infections than people."
)
say(rule, paper.mark(final_size_no_contacts=final_count if applies else np.nan))

# %% slideshow={"slide_type": "slide"} tags=["hide-input"]
paper.figure(
    "figure_2",
    figures.no_contacts_figure(stopped),
    "a) The simulation from one exposed person; $S$ is not drawn. b) The final size as a multiple of "
    "the count on day $T$, when the experiment is repeated for every $T$.",
    "Exposed, infectious and removed persons, and the final count as a multiple against T.",
)
simulated_count = stopped.after(0).R
matched = bool(p.intervention_day or np.isfinite(matching_day))
multiple = stopped.final_size() / stopped.after(0).R
say(
    f"Contacts stop on day $T$ = {T:g} of the simulation, which has then counted",
    f"{about(simulated_count, 4)} cases.",
    "" if matched else "It never reaches the official count, so that day is only an illustration.",
    f"It ends with {about(multiple)} times as many, and the rule says {about(r0)}."
    if np.isfinite(multiple)
    else "It reaches no final size, because infection goes on for years or people leave $R$.",
    paper.mark(
        intervention_day=T if matched else np.nan,
        simulated_cases_at_intervention=simulated_count,
        final_size_ratio=multiple,
    ),
)
if stopped.edited:
    paper.warn(
        "The model has been edited. The simulated curves, the day T and any fitted q follow it.",
        "The formulas stay as printed, and so do the contact rate a and the ℛ₀ that they give.",
        "To keep the observed growth rate, change a to suit your model.",
    )

# %% [markdown] slideshow={"slide_type": "slide"}
# ## 3. If contacts are divided by $q$
#
# From day $T$ on, let the contact rate be $a/q$, so that a case causes $\mathcal{R}_0/q$ others.
# Dividing $dS/dt$ by $dR/dt$ and integrating to the end gives an exact equation for the final size:
#
# $$\ln\frac{N - R(\infty)}{S(T)} = -\frac{\mathcal{R}_0}{q}\,\frac{R(\infty) - R(T)}{N}.$$
#
# Before reading on, guess: does the final size fall in proportion to the contacts?

# %% [markdown] slideshow={"slide_type": "slide"}
# If $q > \mathcal{R}_0$, the epidemic stays small. The $(\mathcal{R}_0 - 1)R(T)$ people who are
# infected but not yet counted each start a chain that shrinks by the factor $\mathcal{R}_0/q$ in
# every generation. Summing this geometric series gives Bacaër's formula:
#
# $$R(\infty) \simeq R(T) + \frac{(\mathcal{R}_0 - 1)\,R(T)}{1 - \mathcal{R}_0/q} = R(T)\,\mathcal{R}_0\,\frac{1 - 1/q}{1 - \mathcal{R}_0/q}. \tag{14}$$

# %% [markdown] slideshow={"slide_type": "slide"}
# If $q < \mathcal{R}_0$, the chains grow until susceptibles are depleted. The epidemic then ends
# like one that had the reproduction number $\mathcal{R}_0/q$ all along:
#
# $$1 - \frac{R(\infty)}{N} \simeq \exp\left(-\frac{\mathcal{R}_0}{q}\,\frac{R(\infty)}{N}\right). \tag{15}$$

# %% [markdown] slideshow={"slide_type": "notes"}
# So the final size is a multiple of today's count above the threshold $q = \mathcal{R}_0$, and a
# share of the whole population below it. Near that threshold, a small error in $q$ changes the
# final size by orders of magnitude. Bacaër also warns that fewer contacts need not mean a smaller
# epidemic when transmission is seasonal (Bacaër and Gomes). The same can happen for another reason,
# when measures end before immunity has built up (Handel and colleagues).

# %%
R_T = stopped.after(0).R  # R(T), from the simulated state 0 days after T


def small_epidemic(q: np.ndarray) -> np.ndarray:  # formula (14)
    return R_T * r0 * (1 - 1 / q) / (1 - r0 / q)


def large_epidemic(q: np.ndarray) -> np.ndarray:  # equation (15)
    return N * attack_rate(r0 / q)


# %% slideshow={"slide_type": "slide"} tags=["hide-input"]
paper.figure(
    "figure_3",
    figures.final_size_figure(stopped, small_epidemic, large_epidemic, equations=(14, 15)),
    "The logarithm of the share ever infected (−7 is about 0.1%), against $q$: the simulation (line), formula (14) "
    "(circles) and equation (15) (diamonds). Both approximations fail close to the threshold.",
    "The logarithm of the final size against the contact divisor, with two approximations.",
)
divisors = np.array([max(0.75 * r0, 1), max(1.25 * r0, 1)])  # a quarter below and above
cuts, sizes = 1 - 1 / divisors, epidemic.with_measures(T, divisors).final_size()
if r0 > 1 and np.isfinite(sizes).all():
    cliff = (
        f"A lasting cut in contacts of {cuts[0]:.0%} leaves {about(sizes[0])} people infected in the "
        f"simulation, whereas a cut of {cuts[1]:.0%} leaves {about(sizes[1])}."
    )
    say(
        "Dividing contacts by $q$ cuts them by the share $1 - 1/q$, so the threshold is a cut of",
        f"{1 - 1 / r0:.0%}. {cliff}",
    )
else:
    cliff = ""
    say("There is no threshold to show: the epidemic does not grow, or reaches no final size.")

# %% [markdown] slideshow={"slide_type": "slide"} tags=["explorer"]
# **Try it.** The curve shows a year of new cases after contacts are divided by $q$. Move $q$ slowly
# across $\mathcal{R}_0$, and watch the final size in the title. What do new cases do just at the
# threshold?


# %% slideshow={"slide_type": "fragment"} tags=["hide-input", "explorer"]
def explorer() -> Explorer:
    year = np.arange(366.0)
    critical = c * epidemic.with_measures(T, r0).after(year).I

    def frames(divisors: np.ndarray) -> Iterator[tuple]:
        slowed = epidemic.with_measures(T, divisors[:, None])
        for q, I, size in zip(
            divisors, slowed.after(year).I, slowed.final_size().flat, strict=True
        ):
            found = "no final size" if np.isnan(size) else f"{about(size)} infected in the end"
            yield f"ℛ₀/q = {r0 / q:.2f}: {found}", [(year, c * I), (year, critical)]

    return Explorer(
        frames,
        [Slider("Contact divisor q", 1, max(5, np.ceil(2 * r0)), 0.01, 0.85 * r0)],
        {"this q": "I", "q = ℛ₀": "guide"},
        Axis("days after the measures", 0, year[-1]),
        Axis("new cases per day", 0.1, max(N / 10, 10), log=True),
        "New cases per day for a year, for one q and at the threshold.",
    )


explorer().show()

# %% [markdown] slideshow={"slide_type": "slide"}
# ## 4. An estimate of $q$
#
# Bacaër starts the model on the first of the days that gave $\lambda$, with $E$, $I$ and $R$ in the
# proportions of section 2, and scaled so that $R(T)$ is the official count. He then divides
# contacts by $q$, draws the curves for four values, and reads his estimate between them. We use
# least squares instead. With $C_t$ for the cumulative count $t$ days after the measures, $q$
# minimises
#
# $$\sum_{t \ge 1} \left(\ln R(T + t) - \ln C_t\right)^2.$$

# %%
# `anchored` starts with the growth window, and meets the count on the day of the measures.
lead_days = p.growth_window_days - 1
anchored = ContactReductionFit(
    N, growth, b, c, confirmed, lead_days, equations=seir, a=a, intervention_day=T
)
observed = cases.between(1, p.fit_days)  # days and counts
q = anchored.fit(*observed)

# %% slideshow={"slide_type": "slide"} tags=["hide-input"]
paper.figure(
    "figure_4",
    figures.fit_figure(paper.plain_place, cases, p.fit_days, anchored, p.contact_divisors, q),
    f"The logarithm of the confirmed cases, {paper.place} (circles), and the model's curves for "
    "several values of $q$. The black line is our least-squares fit.",
    "The logarithm of cumulative cases by date, with simulations for several values of q.",
)
fitted = np.isfinite(r0 / q) and not ends_the_search(q)
if fitted:
    estimate = (
        f"Least squares on {len(observed.days)} counts gives a contact divisor of {about(q)}."
    )
else:
    estimate = (
        "The counts do not determine the contact divisor. The fit needs growth before the "
        "measures, three counts after them, and far more people than infections."
    )
paper.keep(days_fitted=len(observed.days))
say(estimate, paper.mark(contact_divisor_fit=q))

# %% [markdown] slideshow={"slide_type": "slide"}
# The measures suffice if $q > \mathcal{R}_0$. But a curve can stay close to a cumulative count
# while it misses the latest new cases, so we compare those too, and distrust a fit that is more
# than a quarter off, or that grows at another pace.

# %% slideshow={"slide_type": "fragment"} tags=["hide-input"]
latest = cases.pace(p.fit_days)
modelled = anchored.pace(q, latest)
follows = anchored.follows(q, cases, p.fit_days)
decided = fitted and one_wave and not anchored.edited
compared = (
    f"In the last two periods of {latest.span} days up to {on(cases.date(latest.day))} there were "
    f"{latest.earlier:,.0f} and {latest.new:,.0f} new cases, where the fitted curve has "
    f"{about(modelled.earlier)} and {about(modelled.new)}."
)
if decided:
    reading = "the measures fall short" if q < r0 else "the measures suffice"
    reading = reading if abs(r0 / q - 1) > 0.1 else "it is too close to call whether they suffice"
    verdict = (
        f"In Bacaër's model as fitted, a case causes {about(r0 / q)} others after the measures"
    )
    unsound = f". That would mean that {reading}, but the fit misses the latest new cases, and cannot be trusted."
    verdict += f", so {reading}." if follows else unsound
else:
    verdict = (
        "No verdict on the measures is possible. That needs a fit, the printed model and one "
        "exponential wave before the measures."
    )
paper.keep(
    reproduction_after=r0 / q if fitted and not anchored.edited else np.nan,
    verdict_holds=decided and follows,
    growth_rate_latest=latest.rate,
    fit_follows_new_cases=follows,
)
say(compared if decided and follows else "", verdict)
if decided and not follows:
    paper.warn(
        "Do not forecast with this model. It assumes that contacts stay constant after the measures,",
        f"and our fit of it misses the latest new cases. {compared} Notebook 07_brief estimates",
        "the trend without that assumption.",
    )

# %% [markdown] slideshow={"slide_type": "slide"}
# ## What we add
#
# Bacaër ends on two open questions. Can one prove that formula (14) becomes exact in a large
# population? And would other distributions of the latent and infectious periods change the
# estimate? The figures that we add are numbered A1, A2 and so on.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Bounds on the final size
#
# Write $x = R(\infty) - R(T)$ for the cases to come, $h = E(T) + I(T)$ for those exposed or
# infectious on day $T$, $s = S(T)/N$ and $\rho = \mathcal{R}_0/q$. For every $q$, $T$ and $N$, we
# have $x_- \le x \le x_+$, where the bounds are the positive roots of
#
# $$\frac{s\rho^2}{2N}\,x_-^2 + (1 - \rho s)\,x_- = h, \qquad \frac{\rho}{2N}\,x_+^2 + \left(1 - \rho s - \frac{\rho h}{2N}\right)x_+ = h.$$

# %% [markdown] slideshow={"slide_type": "notes"}
# To see this, note that $x - h$ people are infected after day $T$. By the exact equation,
# $x - h = Ns\,(1 - e^{-u})$ with $u = \rho x/N$. The inequalities
# $u - u^2/2 \le 1 - e^{-u} \le u/(1 + u/2)$ then give the two quadratics. Appendix B shows that
# both bounds tend to formula (14) if $q > \mathcal{R}_0$.


# %%
def bounds(q: np.ndarray) -> tuple[np.ndarray, np.ndarray]:  # on the final size, R(T) + x
    S, E, I, R = stopped.after(0)
    rho, s, h = r0 / q, S / N, E + I

    def root(A: np.ndarray, B: np.ndarray) -> np.ndarray:  # of A x² + B x = h
        return 2 * h / (B + np.sqrt(B**2 + 4 * A * h))

    least = root(s * rho**2 / (2 * N), 1 - rho * s)
    most = root(rho / (2 * N), 1 - rho * s - rho * h / (2 * N))
    return R + least, R + most


# %% slideshow={"slide_type": "slide"} tags=["hide-input"]
if r0 > 1 and not stopped.edited:
    near = r0 * np.exp(np.arange(-35, 21) / 100)
    above, below = near > r0, near < r0
    exact = epidemic.with_measures(T, near).final_size()
    with paper.drawing(
        "bounds",
        "How far each approximation of the final size is from the simulation. Ours are bounds, "
        "so one is always too low and the other too high.",
        "The errors of two bounds and two approximations, against q around the threshold.",
    ) as axes:
        least, most = bounds(near)
        for label, where_valid, sizes, look in (
            ("our upper bound", near > 0, most, {"color": canvas.GREEN}),
            ("our lower bound", near > 0, least, {"color": canvas.PURPLE}),
            ("formula (14)", above, small_epidemic(near[above]), {"c": canvas.BLUE, "ls": "--"}),
            ("equation (15)", below, large_epidemic(near[below]), {"c": canvas.RED, "ls": ":"}),
        ):
            axes.plot(
                near[where_valid], 100 * (sizes / exact[where_valid] - 1), label=label, **look
            )
        canvas.mark(axes, "", x=r0)
        axes.text(r0, 26, "threshold, q = ℛ₀  ", ha="right")
        axes.set_ylim(-30, 30)
        title = "The bounds also hold at the threshold"
        canvas.finish(
            axes, title, "contact divisor q", "error in the final size (%)", "lower right"
        )
    least, most = bounds(r0 * np.geomspace(1, 100, 50))
    at_threshold = exact[near == r0].item()
    paper.keep(final_size_at_threshold=at_threshold, bounds_apart=max(most / least - 1))
    bounded = (
        "At the threshold, where both of Bacaër's formulas fail, our bounds put the final size "
        f"between {least[0]:,.0f} and {most[0]:,.0f}."
    )
    say(bounded, f"The simulation ends at {at_threshold:,.0f}.")
else:
    bounded = ""
    say("The bounds need the printed model, with a threshold above $q = 1$.")

# %% [markdown] slideshow={"slide_type": "notes"} tags=["commentary"]
# For France's count, the bounds are within 0.4% of each other from the threshold up. They loosen as
# the count grows, and are 1% apart at the threshold once $R(T)$ reaches 47,000. They also loosen
# below the threshold: at Bacaër's $q$ = 1.7 they are 37% apart, relative to the lower one, and
# equation (15) is the better guide.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### How firm is the verdict on the measures?
#
# Constant rates make the times that people spend in $E$ and $I$ exponentially distributed, and so
# very variable. We replace each of these compartments by $k$ stages in series, which people leave
# at the rates $kb$ and $kc$. This keeps the mean times, and divides their standard deviations by
# $\sqrt{k}$.
#
# We set $S = N$, start on day $T$ in the proportions of growth at the same $\lambda$, and fit as
# before. Since $\mathcal{R}_0$ changes with $k$, we report $\mathcal{R}_0/q$, which decides the
# verdict. We repeat each fit with a *later cut*, in which growth goes on for two more days, as
# France's confinement began only on 17 March. We also repeat them all with 19 more days of counts.


# %%
def staged_counts(k: int, lag: int, after: float, days: np.ndarray) -> np.ndarray:
    """The cases on `days`, if the reproduction number falls to `after` on day `lag`."""
    leaving = np.repeat([k * b, k * c, 0], [k, k, 1])  # the stages of E and of I, and then R
    flows = np.diag(leaving[:-1], -1) - np.diag(leaving)
    flows[0, k:-1] += after * c
    growing = np.cumprod(np.append(1, leaving[:-1] / (growth + leaving[1:])))  # the proportions
    state, one_day = confirmed * growing / growing[-1], expm(flows)
    totals = [confirmed]
    for day in range(days.max()):
        state = np.exp(growth) * state if day < lag else one_day @ state
        totals.append(state[-1])
    return np.array(totals)[days]


def staged_fit(k: int, lag: int, days: np.ndarray, counts: np.ndarray) -> float:  # the best ℛ₀/q
    def sum_of_squares(after: float) -> float:
        return np.sum(np.log(staged_counts(k, lag, after, days) / counts) ** 2)

    return minimize_scalar(sum_of_squares, bounds=(0, 3 * r0), options={"xatol": 1e-5}).x


# %% slideshow={"slide_type": "slide"} tags=["hide-input"]
stages, longer = [1, 2, 4, 10], cases.between(1, p.fit_days + 19)
# The staged model is linear, so it needs nearly everyone to be susceptible.
ends = sorted({w.days[-1] for w in (observed, longer) if fitted and r0 * w.counts[-1] < N / 20})
shape = ""
if ends and q > 0.5 and not anchored.edited and ends[0] > 2:
    fits, last_week = {}, {}
    for end, lag, k in product(ends, (0, 2), stages):
        after, week = staged_fit(k, lag, *cases.between(1, end)), np.array([max(end - 7, 0), end])
        inside = 1e-3 < after < 2.99 * r0  # and not merely an end of the search
        fits[end, lag, k] = after if inside else np.nan
        last_week[end, lag, k] = np.ptp(staged_counts(k, lag, after, week)) if inside else np.nan
    weekly = {end: max(cases.on(end) - cases.on(max(end - 7, 0)), 1) for end in ends}
    miss = {key: new / weekly[key[0]] for key, new in last_week.items()}
    with paper.drawing(
        "stages",
        "a) The fitted reproduction number after the measures, with more stages in each period. "
        "b) Each fit's new cases in the last week of its data, divided by those counted. A fit in "
        "the grey band is within a quarter of them.",
        "The fitted reproduction number and the last week's new cases, against the stages.",
        panels=2,
    ) as (left, right):
        for (end, colour), lag in product(zip(ends, ["C0", "C1"], strict=False), (0, 2)):
            label = f"fitted to {cases.date(end):%d %b}" + (", later cut" if lag else "")
            look = {"color": colour, "marker": "o", "ls": "--" if lag else "-", "label": label}
            left.plot(stages, [fits[end, lag, k] for k in stages], **look)
            right.plot(stages, [miss[end, lag, k] for k in stages], **look)
        right.axhspan(0.8, 1.25, color=canvas.GREY, alpha=0.18, lw=0)
        right.set(title="b) New cases in the last week", ylabel="fitted ÷ counted", ylim=(0, None))
        left.set(title="a) After the measures", ylabel="reproduction number ℛ₀/q", ylim=(0, None))
        left.axhline(1, color=canvas.INK, lw=0.8)
        for axes in left, right:
            axes.set(xlabel="stages in each period, k", xticks=stages)
        left.figure.legend(handles=left.lines[:-1], loc="outside lower center", ncols=2)
    first, last = ends[0], ends[-1]
    paper.keep(
        **{f"reproduction_after_stages_{k}": fits[first, 0, k] for k in stages},
        reproduction_later_lowest=min(fits[last, 0, k] for k in stages),
        reproduction_later_delayed=fits[last, 2, 10],
        staged_last_week=last_week[first, 0, 10],
        staged_last_week_later=last_week[last, 0, 10],
    )
    for lag in 1, 2:  # in the full model, with one stage
        delayed = replace(anchored, delay_days=lag).fit(*observed)
        paper.keep(**{f"reproduction_after_delay_{lag}": r0 / delayed})
    every = np.round([*fits.values()], 2)
    close = every[[0.8 < ratio < 1.25 for ratio in miss.values()]]
    shape = (
        f"Over {len(fits)} fits with other periods, a later cut or more counts, the reproduction "
        f"number after the measures runs from {span(every, 3)}. Of those fits, {len(close)} come "
        "within a quarter of their last week's new cases"
    )
    shape += f", and they give {span(close, 3)}." if len(close) else "."
    say(shape)
else:
    say("This part needs the printed model, a fitted $q$ above 1/2, and a small share infected.")

# %% [markdown] slideshow={"slide_type": "notes"} tags=["commentary"]
# For France, with the counts to 27 March, Bacaër's model gives 1.38. Ten stages give 0.93, and the
# later cut with one stage gives 0.91, so either change alone reverses his verdict. Those counts do
# not favour the changes, however. His model has 87% of the last week's new cases, and the two
# others have only about 70%.
#
# With the counts to 15 April, his model has over twice the last week's new cases. Ten stages give
# 1.17, and also miss, with 36,800 against 24,158. The closest fits have the later cut, with four or
# ten stages, and give 1.03 and 0.98. So even a month of counts leaves the verdict open.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Summary

# %% slideshow={"slide_type": "fragment"} tags=["hide-input"]
doubt = "" if one_wave else " It is in doubt, as the counts are not one exponential wave."
growth_point = (
    f"Before the measures, a growth rate of {about(growth)} per day gives ℛ₀ = {about(r0)} "
    f"{paper.printed('r0')}.{doubt}"
)
ours = [bounded, shape] if one_wave else []
paper.conclude(growth_point, cliff if one_wave else "", estimate, verdict, *ours)

# %% [markdown]
# ## Discussion
#
# Bacaër's mathematics is firm: his formula for a contained epidemic is a true limit, and our bounds
# also hold at the threshold, where that formula fails. The estimate of $q$ is much less certain, as
# he himself warns. A growth rate gives a reproduction number only once the course of an infection
# is known (Wallinga and Lipsitch), and the distributions of the periods matter as well as their
# means (Wearing and colleagues). All our variants also keep the assumption that a single $q$ holds
# after the measures. Notebook 04 tests it against the later counts.

# %% [markdown] tags=["commentary"]
# In France, confirmed cases in fact peaked in the week to 1 April, and then fell. So the growth
# that his estimate implies did not last.

# %% [markdown]
# ## Exercises

# %% [markdown] tags=["notebook-only"]
# Replace `...` with your answer, and `check` will tell you whether it is right.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Exercise 3.1: the threshold
#
# A disease has $\mathcal{R}_0 = 2.5$. What share of all contacts must be cut to stop its growth?
# Give a number between 0 and 1.
#
# <details><summary>Hint</summary>
#
# Dividing contacts by $q$ leaves a share $1/q$ of them.
#
# </details>

# %% tags=["answer"]
check("3.1", ...)

# %% [markdown] slideshow={"slide_type": "skip"} tags=["solution"]
# <details><summary>Solution</summary>
#
# Growth stops at $q = \mathcal{R}_0$, which leaves $1/2.5$ of the contacts. The other 60% must go.
#
# ```python
# check("3.1", 1 - 1 / 2.5)
# ```
#
# </details>

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Exercise 3.2: aim for a target
#
# A government wants the final count to be a given multiple of today's. Write a function that gives
# the $q$ needed. Which multiples are out of reach?
#
# <details><summary>Hint</summary>
#
# Set $R(\infty)/R(T)$ in formula (14) equal to the multiple, and solve for $q$.
#
# </details>


# %% tags=["answer"]
def my_divisor(r0: float, multiple: float) -> float:
    return ...


check("3.2", my_divisor)

# %% [markdown] tags=["answer"]
# *Your answer in words:*

# %% [markdown] slideshow={"slide_type": "skip"} tags=["solution"]
# <details><summary>Solution</summary>
#
# With $M$ for the multiple, $M = \mathcal{R}_0(q-1)/(q-\mathcal{R}_0)$, so
# $q = \mathcal{R}_0(M-1)/(M-\mathcal{R}_0)$. No $q$ reaches $M \le \mathcal{R}_0$: those people
# are infected already.
#
# ```python
# def my_divisor(r0: float, multiple: float) -> float:
#     return r0 * (multiple - 1) / (multiple - r0)
#
# check("3.2", my_divisor)
# ```
#
# </details>

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Exercise 3.3: exactly five days
#
# In the model of appendix A, everyone is infectious for exactly 5 days, and cases grow at
# $\lambda = 0.2$ per day. What is $(I + R)/R$?
#
# <details><summary>Hint</summary>
#
# $I + R$ counts everyone infected so far. When were the people now in $R$ infected?
#
# </details>

# %% tags=["answer"]
check("3.3", ...)

# %% [markdown] slideshow={"slide_type": "skip"} tags=["solution"]
# <details><summary>Solution</summary>
#
# Today's $R$ is the $I + R$ of five days ago, so the ratio is five days' growth,
# $e^{5\lambda} \simeq 2.72$. Yet with a constant contact rate
# $\mathcal{R}_0 = 1/(1 - e^{-1}) \simeq 1.58$: the rule of section 2 would fall well short.
#
# ```python
# check("3.3", np.exp(5 * 0.2))
# ```
#
# </details>

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Exercise 3.4: fewer contacts, more cases
#
# Take $N$ = 65 million, $a = 2.3275$, $b = 0.25$ and $c = 1$, with one exposed person on day 0.
# Contacts are divided by $q$ from day 40.1, but only for 180 days. What share of the people is
# infected in the end with $q = 2$? Compare $q = 1.5$, and explain.
#
# <details><summary>Hint</summary>
#
# `helpers.TwoPhaseSEIR(N, a, b, c, T, q).after(180)` is the state when the measures end. Pass it
# as `start` to a second model, which has no measures.
#
# </details>

# %% tags=["answer"]
check("3.4", ...)

# %% [markdown] tags=["answer"]
# *Your answer in words:*

# %% [markdown] slideshow={"slide_type": "skip"} tags=["solution"]
# <details><summary>Solution</summary>
#
# The stricter measures end at 84%, and the milder at 62%. With $q = 1.5$ the wave runs its course
# under the measures, and leaves too few susceptibles for another. With $q = 2$ it is only put off,
# and then runs at full speed, far past the share that gives herd immunity. Handel and colleagues
# study this effect.
#
# ```python
# from helpers import TwoPhaseSEIR
#
#
# def share_in_the_end(q: float) -> float:
#     lifted = TwoPhaseSEIR(65e6, 2.3275, 0.25, 1, 40.1, q).after(180)
#     return TwoPhaseSEIR(65e6, 2.3275, 0.25, 1, 0, 1, start=lifted).final_size() / 65e6
#
#
# check("3.4", share_in_the_end(2))
# ```
#
# </details>

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Exercise 3.5: change the model
#
# Suppose that contact tracing finds exposed people at the rate $k = 0.1$ per day, and isolates
# them before they become infectious. Edit `seir` to add that flow from $E$ to $R$. Where does the
# threshold of figure 3 move to, and why do the circles and diamonds stay behind?
#
# <details><summary>Hint</summary>
#
# Subtract `0.1 * E` from the second rate, and add it to the fourth. What share of the exposed
# still reach $I$?
#
# </details>

# %% tags=["answer"]
# Your investigation

# %% [markdown] tags=["answer"]
# *Your answer in words:*

# %% [markdown] slideshow={"slide_type": "skip"} tags=["solution"]
# <details><summary>Solution</summary>
#
# Only a share $b/(b + k)$ of the exposed become infectious, so the threshold falls to
# $\mathcal{R}_0\,b/(b + k)$. Any $q$ between the two thresholds now contains an epidemic that was
# large before. The circles and diamonds stay behind because they are formulas for the printed
# model, which has no tracing.
#
# ```python
# from helpers.notebook import about, say, table
#
#
# def with_tracing(t: float, y: np.ndarray, a: float) -> list[float]:
#     S, E, I, R = y
#     infections, traced = a * S * I / N, 0.1 * E
#     return [-infections, infections - b * E - traced, b * E - c * I, c * I + traced]
#
#
# tried = np.array([1.2, 1.5, 1.8, 2, 3])
# changed = simulate(with_tracing, N, a, b, c).with_measures(T, tried).final_size()
# unchanged = epidemic.with_measures(T, tried).final_size()
# rows = zip(tried, map(about, unchanged), map(about, changed), strict=True)
# say(table(["q", "Final size", "With tracing"], rows))
# ```
#
# </details>

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Appendix A: other infectious periods
#
# The rule $R(\infty) \simeq \mathcal{R}_0 R(T)$ assumes a constant removal rate. Bacaër's appendix
# drops this assumption, in a model without latency. People infected $x$ days ago make contacts at
# the rate $a(x)$, and a share $\ell(x)$ of them is still infectious. During exponential growth
# their number is proportional to $e^{-\lambda x}\ell(x)$, where $\lambda$ solves the *Euler–Lotka
# equation*
#
# $$1 = \int_0^\infty a(x)\,e^{-\lambda x}\,\ell(x)\,dx, \qquad \text{while} \quad \mathcal{R}_0 = \int_0^\infty a(x)\,\ell(x)\,dx.$$

# %% [markdown] slideshow={"slide_type": "slide"}
# For each new infection a day, $\int e^{-\lambda x}\ell(x)\,dx$ people are infectious, and
# $-\int e^{-\lambda x}\ell'(x)\,dx$ are removed a day. Those removals also equal $\lambda R$, so
# stopping all contacts multiplies the count by
#
# $$\frac{I + R}{R} \simeq 1 + \frac{\lambda\int_0^\infty e^{-\lambda x}\,\ell(x)\,dx}{-\int_0^\infty e^{-\lambda x}\,\ell'(x)\,dx}.$$
#
# Bacaër notes that this need not equal $\mathcal{R}_0$, although it does if the rates are constant.

# %% [markdown] slideshow={"slide_type": "slide"}
# He gives no example, so we add one. Let $a$ be constant, and let the infectious period $X$ have
# the mean $m$. With $\mathbb{E}$ for an expected value, integration by parts gives
#
# $$\frac{I + R}{R} = \frac{1}{\mathbb{E}[e^{-\lambda X}]}, \qquad \mathcal{R}_0 = \frac{\lambda m}{1 - \mathbb{E}[e^{-\lambda X}]}.$$
#
# The table takes $m$ = 4 days, and a gamma distribution of shape $k$ is that of $k$ stages. The
# less variable the period, the more the rule underestimates the final size.

# %%
by_shape = {
    shape: statements.gamma_integrals(growth, 4, shape) for shape in (1, 2, 4)
}  # (ratio, ℛ₀)

# %% slideshow={"slide_type": "fragment"} tags=["hide-input"]
discount = np.exp(-4 * growth) if growth > 0 else np.nan  # the expectation, for a fixed period
fixed = 1 / discount, 4 * growth / (1 - discount)
paper.keep(age_ratio_fixed=fixed[0], age_r0_fixed=fixed[1])
for k, (ratio, reproduction) in by_shape.items():
    paper.keep(**{f"age_ratio_shape_{k}": ratio, f"age_r0_shape_{k}": reproduction})
names = "Exponential", "Gamma, shape 2", "Gamma, shape 4", "Fixed"
rows = zip(names, [*by_shape.values(), fixed], strict=True)
header = "Infectious period", "$(I + R)/R$", r"$\mathcal{R}_0$"
say(table(header, ([name, *map(about, pair)] for name, pair in rows)))

# %% [markdown]
# ## Appendix B: formula (14) as a limit
#
# This proof is ours. Up to day $T$, dividing $dS/dt$ by $dR/dt$ gives
# $S = (N - 1)\,e^{-\mathcal{R}_0 R/N}$ exactly. Since $h = N - S(T) - R(T)$,
#
# $$h = (\mathcal{R}_0 - 1)\,R(T) + 1 + O\left(R(T)^2/N\right).$$
#
# Now let $R(T) \to \infty$ and $R(T)/N \to 0$. Then $s \to 1$ and $h/R(T) \to \mathcal{R}_0 - 1$.
# For a fixed $q > \mathcal{R}_0$ the quadratic terms become negligible, so both $x_-/R(T)$ and
# $x_+/R(T)$ tend to $(\mathcal{R}_0 - 1)/(1 - \rho)$, which is (14). A large $N$ alone is not
# enough, because the 1 in $h$, which is the first case, matters at small counts. At the threshold
# both bounds grow like $\sqrt{2Nh}$. Martin-Löf treats the harder, stochastic case near the
# threshold.

# %% [markdown] tags=["commentary"]
# With France's $\mathcal{R}_0$, $q$ = 3 and a count of only 10, the final size is 73.7 where (14)
# gives 69.2.

# %% [markdown]
# ## Checks
#
# A printed number counts as reproduced if ours rounds to it. The paper gives no tolerances for its
# statements in words, so those below are ours. A result marked *repeat* restates one that is
# already counted.

# %% [markdown]
# **The plateau.** The ratio of figure 2b must grow a hundredfold as $T$ falls from 0.01 to 0.0001
# days, and be within $10^{-6}$ of 1 after a very long wait. With 100 times the people, the plateau
# must lengthen by $\ln(100)/\lambda$, to 1%. The paper ties its start to 1/gap, where the gap is
# the difference between the two eigenvalues of the linear model, so the two must stay in proportion
# within a factor of ten as $c$ varies. In an SIR model the rule must hold to 1%. We also compute
# $\mathcal{R}_0$ from the next-generation matrix.

# %%
verdicts, values = statements.plateau_statements(stopped, growth)
paper.keep(**values)
paper.claim(
    **verdicts,
    rule_holds_for_sir=abs(statements.sir_multiple(N, growth, c) / (1 + growth / c) - 1) < 0.01,
    r0_next_generation=statements.next_generation_r0(a, b, c),
)

# %% [markdown]
# **The peak of new cases.** The paper solves the equations without contacts to find when $I$ peaks.
# With a tenth of the contacts left, $I$ must still be rising on that day.

# %%
_, E_T, I_T, _ = stopped.after(0)
delay = peak_delay(E_T, I_T, b, c)
paper.claim(exposed_at_intervention=E_T, infectious_at_intervention=I_T, peak_delay=delay)
leaky = epidemic.with_measures(T, q=10).after(delay)
paper.claim(peak_later_with_contacts=b * leaky.E > 1.001 * c * leaky.I)

# %% [markdown]
# **The threshold.** Every $q$ tried must leave a larger epidemic than no contacts at all. Each
# approximation must be within 1% of the simulation far from the threshold, and more than 50% off a
# thousandth away from it. From a quarter below the threshold to a quarter above, the final size
# must fall a hundredfold.
#
# **The appendix.** We integrate its formulas numerically for gamma-distributed periods. The ratio
# must equal $\mathcal{R}_0$ to $10^{-8}$ for a constant removal rate, and differ by over 1% for
# shapes 2 and 4.

# %%
paper.claim(**statements.threshold_statements(stopped, small_epidemic, large_epidemic))
paper.claim(**statements.appendix_statements(by_shape))

# %% [markdown]
# **The method's assumptions.** Up to the measures, new cases must grow from week to week within
# 0.03 a day of $\lambda$, and the total must be within a factor of 1.25 of what one such wave would
# reach. Otherwise we give no verdict. At the end of the fit, curve and new cases must move the same
# way, at rates within 0.05 a day and levels within that factor. Otherwise we warn.

# %%
paper.claim(measures_fall_short=q < r0 if decided else np.nan, best_fit_between_drawn=1.5 < q < 2)
paper.claim(r0_abstract=r0, cases_at_end=cases.on(p.days_after))

# %% [markdown]
# ### The paper's claims

# %% tags=["hide-input"]
paper.claims_table()
paper.save()

# %% [markdown]
# ## References
#
# - N. Bacaër (2020). A model of the start of the coronavirus epidemic in France,
#   [hal-02509142](https://hal.archives-ouvertes.fr/hal-02509142), the second of three versions,
#   with data to 27 March. We worked from a translation without its images, so the figures are
#   rebuilt from their captions. A later form, which prints 5,423 cases for 15 March, is in
#   *Mathematical Modelling of Natural Phenomena* 15, 29,
#   [doi:10.1051/mmnp/2020015](https://doi.org/10.1051/mmnp/2020015).
# - N. Bacaër and M. G. M. Gomes (2009). On the final size of epidemics with seasonality. *Bulletin
#   of Mathematical Biology* 71, 1954–1966.
#   [doi:10.1007/s11538-009-9433-7](https://doi.org/10.1007/s11538-009-9433-7). We read the
#   abstract.
# - A. Handel, I. M. Longini and R. Antia (2007). What is the best control strategy for multiple
#   infectious disease outbreaks? *Proceedings of the Royal Society B* 274, 833–837.
#   [doi:10.1098/rspb.2006.0015](https://doi.org/10.1098/rspb.2006.0015). We read the abstract.
# - A. Martin-Löf (1998). The final size of a nearly critical epidemic, and the first passage time
#   of a Wiener process to a parabolic barrier.
#   [doi:10.1239/jap/1032265215](https://doi.org/10.1239/jap/1032265215). We read the abstract.
# - H. J. Wearing, P. Rohani and M. J. Keeling (2005). Appropriate models for the management of
#   infectious diseases. *PLoS Medicine* 2, e174.
#   [doi:10.1371/journal.pmed.0020174](https://doi.org/10.1371/journal.pmed.0020174). We read the
#   abstract.
# - J. Wallinga and M. Lipsitch (2007). How generation intervals shape the relationship between
#   growth rates and reproductive numbers. *Proceedings of the Royal Society B* 274, 599–604.
#   [doi:10.1098/rspb.2006.3754](https://doi.org/10.1098/rspb.2006.3754). We read the abstract.
# - The shipped counts are those of Santé publique France and the health ministry, as gathered by
#   the contributors of [opencovid19-fr](https://github.com/opencovid19-fr/data).
