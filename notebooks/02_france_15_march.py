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
# # France, 15 March: what if all contacts stopped?
#
# An executable version of N. Bacaër's model of the start of the coronavirus epidemic in France,
# [hal-02509142](https://hal.archives-ouvertes.fr/hal-02509142), with data to 15 March 2020.

# %% [markdown] slideshow={"slide_type": "notes"} tags=["abstract"]
# On 15 March 2020 France closed its schools and public places. If such measures stopped all
# contacts, how high would the count climb as those already infected were diagnosed? Bacaër matches
# an SEIR model to the growth of the confirmed cases, and finds a simple rule: multiply that day's
# count by the reproduction number $\mathcal{R}_0$. For France, $\mathcal{R}_0$ = 2.33 turns 5,423
# cases into 12,600. We reproduce his numbers, and ask when the rule holds. In his differential
# equations it is accurate to 1% for counts from about 43 to 560,000. Random variation adds a
# standard deviation of 1.6% in this model, and roughly 4.4% with strong superspreading.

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

import numpy as np
from scipy.integrate import solve_ivp

from helpers import TwoPhaseSEIR, attack_rate
from helpers.classroom.explorer import Axis, Explorer, Slider
from helpers.france import figures, statements, timing
from helpers.france.growth import is_one_wave, log_linear
from helpers.france.simulation import simulate
from helpers.models.early_growth import peak_delay
from helpers.notebook import Paper, about, agreement, check, on, say, significant, table
from helpers.plotting import canvas
from helpers.symbolic import Flow, Model

# %% tags=["parameters"]
population = 65e6  # N, persons
latency_rate = 0.25  # b, the rate of becoming infectious, per day
removal_rate = 1.0  # c, the rate of isolation or recovery, per day
growth_rate = None  # λ, the early growth of cases, per day; None fits it to the counts
intervention_day = None  # T, days from the first case to the measures; None fits it to the count
intervention_date = "2020-03-15"  # the date of the measures
history_days = 19  # how far before that date figure 1 starts, days
growth_window_days = 9  # the period up to that date that gives λ, days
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
paper = Paper("02_france_15_march", globals())
p = paper.parameters
cases = paper.counts  # cumulative cases; day 0 is the date of the measures
N, b, c = p.population, p.latency_rate, p.removal_rate

# %% [markdown] slideshow={"slide_type": "slide"}
# ## 1. How fast were cases growing?
#
# Confirmed cases lag behind infections, so a count keeps rising even after perfect measures. Bacaër
# asks by how much. His answer needs only two things from the data: the count on the day of the
# measures, and the *growth rate* $\lambda$.
#
# A count that grows like $e^{\lambda t}$ doubles every $\ln 2/\lambda$ days, and its logarithm
# follows a straight line of slope $\lambda$.

# %% [markdown] slideshow={"slide_type": "notes"}
# Bacaër fits two such lines by least squares, one through the whole series and one through its last
# days. He keeps the second, because many of France's first cases were caught abroad and say little
# about spread at home.
#
# We follow his argument first, and keep his numbering of equations and figures. A tick marks a
# result that agrees with the value that he prints, and ≠ one that does not. We read a translation
# without its images, so we rebuilt his figures from their captions.

# %%
confirmed = cases.on(0)
overall = log_linear(*cases.between(-p.history_days, 0))  # least squares on ln(cases)
recent = log_linear(*cases.between(1 - p.growth_window_days, 0))

# λ is the recent slope to three significant digits, as in the paper, unless you gave one.
growth = significant(recent.rate, 3) if p.growth_rate is None else p.growth_rate

# %% slideshow={"slide_type": "slide"} tags=["hide-input"]
lines = [overall, recent]
shown = cases.between(min(-p.history_days, 1 - p.growth_window_days), 0)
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
)
say(*slopes, mark)
say(
    rf"We take $\lambda$ = {about(growth)} per day. On {on(cases.date(0))}, the day of the measures,",
    f"the official count was {confirmed:,.0f}.",
    paper.mark(cases_at_intervention=confirmed),
    role="notes",
)

# %% [markdown] slideshow={"slide_type": "notes"}
# A cumulative count grows at the same rate as its new cases only if growth has been exponential
# from the start. We check this on the new cases, comparing whole weeks so that the effects of
# weekdays cancel.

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
# ## 2. The model
#
# Of $N$ people, $S$ are susceptible, $E$ exposed (infected, but not yet infectious), $I$
# infectious, and $R$ removed by isolation, recovery or death. We take $R$ to be the count of
# confirmed cases, as if none were missed.
#
# $$S \xrightarrow{\;aSI/N\;} E \xrightarrow{\;bE\;} I \xrightarrow{\;cI\;} R$$
#
# Here $a$ is the contact rate. On average, latency lasts $1/b$ days and infectiousness $1/c$.

# %% [markdown] slideshow={"slide_type": "slide"}
# Each compartment gains what flows in, and loses what flows out.
#
# $$\frac{dS}{dt} = -aS\frac{I}{N} \tag{1}$$
#
# $$\frac{dE}{dt} = aS\frac{I}{N} - bE \tag{2}$$
#
# $$\frac{dI}{dt} = bE - cI \tag{3}$$
#
# $$\frac{dR}{dt} = cI \tag{4}$$


# %% tags=["model"]
def seir(t: float, y: np.ndarray, a: float) -> list[float]:
    S, E, I, R = y
    infections = a * S * I / N
    return [-infections, infections - b * E, b * E - c * I, c * I]


# %% [markdown] tags=["notebook-only"]
# This function is the model. If you edit it and run all cells, every simulated curve will follow,
# while the formulas stay as printed.

# %% [markdown] slideshow={"slide_type": "notes"}
# For the latent period Bacaër borrows the incubation period, which Guan and colleagues put near 4
# days. He guesses an infectious period of 1 day, which is short because it counts only the time
# until a patient is isolated. The contact rate cannot be observed, but it follows from the growth
# rate.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### From the growth rate to $\mathcal{R}_0$
#
# Early on $S \simeq N$, so (2) and (3) are linear in $(E, I)$, with the matrix
#
# $$\begin{pmatrix} -b & a \cr b & -c \end{pmatrix}. \tag{5}$$
#
# Cases grow at the rate of its larger eigenvalue, which solves $(\lambda + b)(\lambda + c) = ab$:
#
# $$\lambda = \frac{-(b + c) + \sqrt{(b - c)^2 + 4ab}}{2}. \tag{7}$$
#
# We know $\lambda$ and want $a$:
#
# $$a = (\lambda + c)\left(1 + \frac{\lambda}{b}\right). \tag{8}$$

# %% [markdown] slideshow={"slide_type": "slide"}
# One early case infects $a$ people a day for $1/c$ days. That makes the *basic reproduction
# number*
#
# $$\mathcal{R}_0 = \frac{a}{c} = \left(1 + \frac{\lambda}{b}\right)\left(1 + \frac{\lambda}{c}\right).$$
#
# With no measures, the share $z$ that is ever infected solves the *final-size equation*,
# $1 - z = e^{-\mathcal{R}_0 z}$.

# %% [markdown] slideshow={"slide_type": "notes"}
# To see why, divide (1) by (4). Time drops out and leaves $dS/dR = -\mathcal{R}_0 S/N$, so that
# $S = S(0)\,e^{-\mathcal{R}_0 R/N}$ all along the epidemic. At its end everyone is in $S$ or in
# $R$, and $z = R/N$. Cases cannot grow unless $a > c$, so $\mathcal{R}_0$ is also the number by
# which contacts must be divided to halt the epidemic.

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
# ## 3. If all contacts stop
#
# Now let $a = 0$ from day $T$ on. Nobody else is infected, but everyone in $E$ or $I$ will still be
# counted, so the *final size* is
#
# $$R(\infty) = R(T) + I(T) + E(T).$$
#
# Only $R(T)$ is observed. Before reading on, guess: will the count rise by a tenth, by half, or by
# more?

# %% [markdown] slideshow={"slide_type": "slide"}
# During exponential growth each compartment changes at $\lambda$ times its own size. So (4) reads
# $\lambda R = cI$, and (3) reads $\lambda I = bE - cI$. The unobserved compartments therefore
# follow from the count:
#
# $$I(T) \simeq \frac{\lambda}{c}R(T), \qquad E(T) \simeq \frac{\lambda + c}{b}\,I(T).$$

# %% [markdown] slideshow={"slide_type": "fragment"}
# Add these two to $R(T)$, and the sum factorises into Bacaër's rule:
#
# $$R(\infty) \simeq \left(1 + \frac{\lambda}{b}\right)\left(1 + \frac{\lambda}{c}\right)R(T) = \mathcal{R}_0\,R(T).$$

# %%
infectious = growth / c * confirmed
exposed = (growth + c) / b * infectious
final_count = confirmed + infectious + exposed

# %% slideshow={"slide_type": "slide"} tags=["hide-input"]
applies = r0 > 1 and final_count < N
rule = (
    f"Had all contacts stopped on {on(cases.date(0))}, the rule would take {confirmed:,.0f} "
    f"confirmed cases to {about(final_count)}."
    if applies
    else "The rule does not apply here: it needs growth, and fewer infections than people."
)
say(rule, paper.mark(final_size_no_contacts=final_count if applies else np.nan))

# %% [markdown] slideshow={"slide_type": "notes"}
# Bacaër compares his rule with Keyfitz's population momentum, by which a country keeps growing for
# decades after its families shrink to replacement size. Real measures leave some contacts, so the
# rule is a lower bound on the final size. No contacts at all is always best. Between two other
# levels, however, he warns that the lower need not give fewer cases if transmission is seasonal
# (Bacaër and Gomes).

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The rule against a simulation
#
# The rule assumes pure exponential growth. To test it, Bacaër solves the full equations from one
# exposed person, and stops all contacts on the day $T$ when $R$ reaches the official count, to the
# nearest tenth of a day. So $T$ counts days from the model's first case, and is not a date in the
# real epidemic.

# %% slideshow={"slide_type": "fragment"}
epidemic = simulate(seir, N, a, b, c)
matching_day = epidemic.day_of_count(confirmed)
T = timing.day_of_measures(matching_day, p.intervention_day, otherwise=p.history_days)
stopped = epidemic.with_measures(T, q=np.inf)  # from day T on, contacts are divided by q = ∞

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

# %% [markdown] slideshow={"slide_type": "notes"}
# Figure 2b has three stretches. If contacts stop very early, hardly anyone has been counted and the
# ratio is huge. If they stop very late, the epidemic is already over and the ratio is 1. In between
# lies a *plateau* at the height $\mathcal{R}_0$, where the rule holds.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### When do new cases peak?
#
# New cases are counted at the rate $cI$, which rises for as long as $bE > cI$. Without contacts the
# equations are linear, and $t$ days after $T$,
#
# $$I(T+t) = I(T)\,e^{-ct} + bE(T)\,\frac{e^{-bt} - e^{-ct}}{c - b}.$$

# %%
_, E_T, I_T, _ = stopped.after(0)  # the simulated state on day T
delay = peak_delay(E_T, I_T, b, c)  # the t at which that formula is largest

# %% slideshow={"slide_type": "fragment"} tags=["hide-input"]
say(
    f"When contacts stop, {about(E_T, 4)} people are exposed and {about(I_T, 4)} are infectious.",
    f"By the formula, new cases go on rising for {about(delay, 2)} days."
    if delay
    else "By the formula, new cases are already falling.",
    paper.mark(exposed_at_intervention=E_T, infectious_at_intervention=I_T, peak_delay=delay),
)

# %% [markdown] slideshow={"slide_type": "slide"}
# ## What we add
#
# Bacaër leaves a rigorous proof of his rule for later. We ask how accurate the rule is, first in
# the differential equations and then when infections are random. Appendix A also corrects his
# account of when the plateau starts. The figures that we add are numbered A1, A2 and so on.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Why there is a plateau
#
# Up to day $T$, $S = (N-1)\,e^{-\mathcal{R}_0 R/N}$. After it, $S$ stays constant and everyone else
# ends in $R$. This gives the ratio exactly, and we expand it for $R(T) \ll N$:
#
# $$\frac{R(\infty)}{R(T)} = \frac{N - (N-1)\,e^{-\mathcal{R}_0 R(T)/N}}{R(T)} \simeq \mathcal{R}_0 + \frac{1}{R(T)} - \frac{\mathcal{R}_0^2\,R(T)}{2N}.$$

# %% [markdown] slideshow={"slide_type": "slide"}
# So the rule has two corrections. The term $1/R(T)$ comes from the first case, whom nobody
# infected, and the last term from the depletion of susceptibles. Choose a tolerance $\varepsilon$,
# such as 1%. Both terms are below $\varepsilon\mathcal{R}_0$ as long as $R(T)$ lies between
# $1/(\varepsilon\mathcal{R}_0)$ and $2\varepsilon N/\mathcal{R}_0$. Growing from the one count to
# the other takes $\ln(2\varepsilon^2 N)/\lambda$ days, so the plateau widens like $\ln N$, as
# Bacaër expects.


# %%
def exact_ratio(R: np.ndarray) -> np.ndarray:
    return (N - (N - 1) * np.exp(-r0 * R / N)) / R


def three_terms(R: np.ndarray) -> np.ndarray:
    return r0 + 1 / R - r0**2 * R / (2 * N)


first_day, last_day = timing.plateau(
    N, a, b, c, share=0.01
)  # where the exact ratio is within 1% of ℛ₀

# %% slideshow={"slide_type": "slide"} tags=["hide-input"]
stops = timing.stopping_days(stopped)
scenarios = epidemic.with_measures(stops, np.inf)
counted_by = scenarios.after(0).R
with paper.drawing(
    "plateau",
    r"Figure 2b in close-up. The grey band holds the ratios within 1% of $\mathcal{R}_0$.",
    "The exact ratio, the simulation and the three-term formula against the day T.",
) as axes:
    axes.axhspan(0.99 * r0, 1.01 * r0, color=canvas.GREY, alpha=0.18, lw=0, label="ℛ₀ ± 1%")
    axes.plot(stops, exact_ratio(counted_by), color=canvas.GREEN, label="exact formula")
    axes.plot(stops, three_terms(counted_by), "--", color=canvas.RED, label="expansion")
    ratios = scenarios.final_size() / counted_by
    axes.plot(stops, ratios, markevery=4, label="simulation", **canvas.CIRCLES)
    for edge in filter(np.isfinite, [first_day, last_day]):
        canvas.mark(axes, f"day {edge:.1f}", x=edge)
    axes.set_ylim((0.92 * r0, 1.08 * r0) if r0 > 1 else (0, 4))
    axes.set_xlim(0, np.fmin(1.4 * last_day, stops[-1]))
    canvas.finish(axes, "The plateau", "day T on which contacts stop", "R(∞)/R(T)", "lower center")

width = np.log(2e-4 * N) / growth if growth > 0 and N > 5000 else np.nan
paper.keep(plateau_days_formula=width)
if np.isfinite(last_day - first_day):
    fewest, most = TwoPhaseSEIR(N, a, b, c, 0, 1).at([first_day, last_day]).R
    accuracy = (
        "In Bacaër's differential equations, the rule holds to 1% if contacts stop at a count "
        f"between {about(fewest, 2)} and {about(most, 2)}."
    )
    lasting = f"That lasts {last_day - first_day:.1f} days, and our expansion gives {width:.1f}."
    say(accuracy, lasting if np.isfinite(width) else "")
else:
    say(accuracy := "With growth this slow the ratio has no plateau, and falls straight to 1.")

# %% [markdown] slideshow={"slide_type": "slide"} tags=["explorer"]
# **Try it.** The curve shows the final count as a multiple of the count on the day $T$ when all
# contacts stop. Move $T$ along it, then shrink the population. How small can a town be and still
# have a plateau?


# %% slideshow={"slide_type": "fragment"} tags=["hide-input", "explorer"]
def explorer() -> Explorer:  # to vary N, it solves the printed equations
    note, last = "Printed equations, " if stopped.edited else "", stops[-1]

    def frames(day: np.ndarray, power: np.ndarray) -> Iterator[tuple]:
        sizes, which = np.unique(10**power, return_inverse=True)
        curves = timing.ratio(TwoPhaseSEIR(sizes[:, None], a, b, c, 0, 1), stops)
        chosen = TwoPhaseSEIR(10**power, a, b, c, day, np.inf)
        for i, (now, final) in enumerate(zip(chosen.after(0).R, chosen.final_size(), strict=True)):
            found = f"{about(now)} cases on day {day[i]:.4g} become {about(final)}"
            lines = [(stops, curves[which[i]]), ([day[i]], [final / now]), ([0, last], [r0, r0])]
            yield f"{note}N = {about(10 ** power[i], 2)}: {found}", lines

    return Explorer(
        frames,
        [
            Slider("Day T", 0.5, last, 0.1, T, page_step=1),
            Slider("Population N", 2, 9, 0.1, np.log10(N), page_step=0.25, base=10),
        ],
        {"R(∞) / R(T)": "R", "this T": "point", "ℛ₀": "guide"},
        Axis("day T on which contacts stop", 0, last),
        Axis("R(∞) / R(T)", 0, 2 * max(r0, 1)),
        "The ratio of final to present cases against T, one T marked.",
    )


explorer().show()

# %% [markdown] slideshow={"slide_type": "slide"}
# ### How much stochastic variation moves the rule
#
# In the stochastic version of the model, infections and removals occur one at a time, at the rates
# $aI$ and $cI$ while $S \simeq N$. The next event is an infection, and not a removal, with
# probability $\mathcal{R}_0/(\mathcal{R}_0 + 1)$, whatever $I$ is. So the number of infections
# between two removals is geometric, with mean $\mathcal{R}_0$.
#
# If contacts stop at the $n$th removal, the final size is the first case plus $n$ such independent
# numbers. Its mean is $1 + \mathcal{R}_0 n$, which is the rule again.

# %% [markdown] slideshow={"slide_type": "slide"}
# Real cases differ more than this in how many people they infect. The usual model of such
# *superspreading* is a negative binomial distribution, with variance
# $\mathcal{R}_0 + \mathcal{R}_0^2/k$ (Lloyd-Smith and colleagues), where a smaller $k$ means more
# superspreading. A sum of $n$ such numbers has this standard deviation (SD), relative to its mean
# $\mathcal{R}_0 n$:
#
# $$\sqrt{\frac{1/k + 1/\mathcal{R}_0}{n}}.$$
#
# The geometric distribution of the SEIR model has $k = 1$. For any other $k$ the formula is only a
# rough guide, as it credits each case with all its infections at the moment of its removal. For
# COVID-19, Endo and colleagues estimated $k \simeq 0.1$.

# %% [markdown] slideshow={"slide_type": "notes"}
# This classical argument ignores outbreaks that die out before their $n$th removal, which matters
# for small $n$. We test it for $k = 1$ on 500 simulations from one exposed person, in which each
# event is drawn at random. The test is approximate, as the runs all stop their contacts on one day,
# when they have a few hundred cases on average, and not at one count. We leave out those that have
# died out or counted fewer than 20 cases.


# %%
def relative_sd(n: np.ndarray, k: float = 1) -> np.ndarray:
    return np.sqrt((1 / k + 1 / r0) / n)


flows = [Flow("S", "E", "a*S*I/N"), Flow("E", "I", "b*E"), Flow("I", "R", "c*I")]
model, rates = Model(flows, infected=["E", "I"]), {"N": N, "a": a, "b": b, "c": c}

# The day on which the runs that take off have some 300 cases, or day 0 if there is none
day = 0 if epidemic.edited or r0 <= 1 else epidemic.day_of_count(300 * (1 - 1 / r0))
runs = model.sample({"S": round(N) - 1, "E": 1}, rates, [day if np.isfinite(day) else 0], runs=500)
runs = runs[(runs.E + runs.I > 0) & (runs.R >= 20)]
multiples = (runs.E + runs.I + runs.R) / runs.R

# %% slideshow={"slide_type": "slide"} tags=["hide-input"]
usual, superspreading = (relative_sd(confirmed, k) if r0 > 1 else np.nan for k in (1, 0.1))
paper.keep(rule_relative_sd=usual, rule_relative_sd_superspreading=superspreading)
if len(runs) < 30:
    chance = ""
    say("The stochastic runs need the printed model, and an epidemic that often takes off.")
else:
    with paper.drawing(
        "chance",
        "Each point is one stochastic run of the SEIR model. The band is the rule ± 1.96 SD for "
        "that model, and the dashed lines are the same limits for $k$ = 0.1.",
        "The final size over the count, against the count, inside a band that narrows.",
    ) as axes:
        n = np.geomspace(20, 3 * max(confirmed, runs.R.max()), 100)
        margin, wider = (1.96 * r0 * relative_sd(n, k) for k in (1, 0.1))
        axes.fill_between(n, r0 - margin, r0 + margin, alpha=0.2, lw=0, label="95% range, SEIR")
        axes.plot(n, r0 + wider, "--", color=canvas.INK, lw=1, label="with superspreading")
        axes.plot(n, np.fmax(r0 - wider, 1), "--", color=canvas.INK, lw=1, label="_its lower limit")
        axes.plot(runs.R, multiples, ".", color=canvas.RED, label="stochastic runs")
        canvas.mark(axes, f"{confirmed:,.0f} cases", x=confirmed)
        canvas.counted(axes, "x", log=True)
        axes.set_ylim(1, 2 * r0)
        counted = "cases counted when contacts stop, n (logarithmic scale)"
        canvas.finish(
            axes, "The rule gets safer as the count grows", counted, "R(∞)/n", "lower right"
        )
    inside = np.mean(abs(multiples / r0 - 1) < 1.96 * relative_sd(runs.R))
    paper.keep(rule_runs_inside=inside)
    chance = (
        f"At {confirmed:,.0f} cases, the formula gives the final size a standard deviation of "
        f"{usual:.1%} in the SEIR model, and of roughly {superspreading:.1%} with superspreading (k = 0.1)."
    )
    say(
        f"Of the {len(runs)} runs kept, {inside:.0%} lie in the band, which should hold about 95%.",
        chance,
    )

# %% [markdown] slideshow={"slide_type": "notes"} tags=["commentary"]
# For France's parameters the plateau starts at 43 cases. There the rule is accurate to 1% in the
# differential equations, but the stochastic SD is 18%, or 49% with superspreading. At small counts,
# stochastic variation is by far the larger error.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Summary

# %% slideshow={"slide_type": "fragment"} tags=["hide-input"]
doubt = "" if one_wave else " It is in doubt, as the counts are not one exponential wave."
growth_point = (
    f"Before the measures, a growth rate of {about(growth)} per day gives ℛ₀ = {about(r0)} "
    f"{paper.printed('r0')}.{doubt}"
)
paper.conclude(growth_point, rule if one_wave else "", accuracy, chance)

# %% [markdown]
# ## Discussion
#
# The rule needs only a growth rate and two mean periods, which is its appeal. The errors that we
# have measured are probably small beside the uncertainty in $\mathcal{R}_0$ itself, which rests on
# assumed periods and on counts that miss cases. Other distributions of those periods would give
# another $\mathcal{R}_0$ for the same growth rate (Wallinga and Lipsitch). And since no measure
# stops all contacts, the rule is best read as the count that is already unavoidable on the day of
# the measures. Bacaër's next version, which we rebuild in notebook 03, asks how far contacts must
# fall.

# %% [markdown] tags=["commentary"]
# For France, an infectious period of two days in place of one would raise $\mathcal{R}_0$, and the
# final size, by 18%.

# %% [markdown]
# ## Exercises

# %% [markdown] tags=["notebook-only"]
# Replace `...` with your answer, and `check` will tell you whether it is right.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Exercise 2.1: doubling
#
# The logarithm of a count rises by 0.1 a day. In how many days does the count double?
#
# <details><summary>Hint</summary>
#
# When a count doubles, by how much does its logarithm rise?
#
# </details>

# %% tags=["answer"]
check("2.1", ...)

# %% [markdown] slideshow={"slide_type": "skip"} tags=["solution"]
# <details><summary>Solution</summary>
#
# $e^{\lambda t} = 2$ gives $t = \ln 2/\lambda$, about a week.
#
# ```python
# check("2.1", np.log(2) / 0.1)
# ```
#
# </details>

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Exercise 2.2: from growth to reproduction
#
# Write a function that gives $\mathcal{R}_0$ from the growth rate and the rates $b$ and $c$. Two
# diseases grow equally fast and are infectious equally long: is the one with the longer latent
# period easier or harder to stop?
#
# <details><summary>Hint</summary>
#
# Start from equation (8).
#
# </details>


# %% tags=["answer"]
def my_r0(growth: float, b: float, c: float) -> float:
    return ...


check("2.2", my_r0)

# %% [markdown] tags=["answer"]
# *Your answer in words:*

# %% [markdown] slideshow={"slide_type": "skip"} tags=["solution"]
# <details><summary>Solution</summary>
#
# Divide (8) by $c$. A longer latent period means a smaller $b$ and a larger $\mathcal{R}_0$: with
# fewer generations in a month, each case must infect more people. It is harder to stop.
#
# ```python
# def my_r0(growth: float, b: float, c: float) -> float:
#     return (1 + growth / b) * (1 + growth / c)
#
# check("2.2", my_r0)
# ```
#
# </details>

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Exercise 2.3: still to come
#
# A large city has 200 confirmed cases, growing at $\lambda = 0.2$ per day. Latency lasts 4 days
# and infectiousness 2. All contacts stop tonight. How many *more* cases will be confirmed?
#
# <details><summary>Hint</summary>
#
# Turn the two periods into rates. The rule gives the final total.
#
# </details>

# %% tags=["answer"]
check("2.3", ...)

# %% [markdown] slideshow={"slide_type": "skip"} tags=["solution"]
# <details><summary>Solution</summary>
#
# $\mathcal{R}_0 = 1.8 \times 1.4 = 2.52$, so the total will be 504, of which 304 are still to
# come. The count more than doubles under perfect measures.
#
# ```python
# check("2.3", 200 * ((1 + 0.2 * 4) * (1 + 0.2 * 2) - 1))
# ```
#
# </details>

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Exercise 2.4: the price of a week
#
# Take the paper's $N$ = 65 million, $a = 2.3275$, $b = 0.25$ and $c = 1$. By what factor does one
# week's hesitation multiply the final size? Investigate how the factor depends on $T$, and explain
# it.
#
# <details><summary>Hint</summary>
#
# `TwoPhaseSEIR(N, a, b, c, T, q)` is the printed model for any values. It takes an array
# for `T`, and has a method `final_size`.
#
# </details>

# %% tags=["answer"]
# Your investigation

# %% [markdown] tags=["answer"]
# *Your answer in words:*

# %% [markdown] slideshow={"slide_type": "skip"} tags=["solution"]
# <details><summary>Solution</summary>
#
# On the plateau the final size is proportional to $R(T)$, so a week multiplies it by
# $e^{7\lambda} \simeq 4.8$, whichever week it is. The factor falls as susceptibles run short, and
# by then the cost of a week is counted in millions.
#
# ```python
# decided = np.array([20, 40, 60, 70, 80, 90])
# prompt = TwoPhaseSEIR(65e6, 2.3275, 0.25, 1, decided, np.inf).final_size()
# hesitant = TwoPhaseSEIR(65e6, 2.3275, 0.25, 1, decided + 7, np.inf).final_size()
# rows = zip(decided, map(about, prompt), map(about, hesitant / prompt), strict=True)
# say(table(["T", "Final size", "A week later, times"], rows))
# ```
#
# </details>

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Exercise 2.5: change the model
#
# People can pass on this virus before they feel ill. Edit `seir` so that the exposed are half as
# infectious as those in $I$. What happens to figure 2? Then lower `a` until cases grow at the
# observed $\lambda$ again. Is the multiple still $\mathcal{R}_0$?
#
# <details><summary>Hint</summary>
#
# The infections become `a * S * (I + E / 2) / N`. Which equations did we use to find $I(T)$ and
# $E(T)$?
#
# </details>

# %% tags=["answer"]
# Your investigation

# %% [markdown] tags=["answer"]
# *Your answer in words:*

# %% [markdown] slideshow={"slide_type": "skip"} tags=["solution"]
# <details><summary>Solution</summary>
#
# With the same $a$, cases grow far faster: in the paper's setting $T$ falls to about 9 days, and the
# multiple rises to about 12. The growth rate is $\lambda$ again if $\lambda E = a(I + E/2) - bE$.
# The multiple then returns to its old value, because it came from (3) and (4) alone, which have
# not changed. But a case now infects $a/(2b) + a/c$ people, which is less than the multiple. So
# the rule is really about growth and delay, and it equals $\mathcal{R}_0$ only for some models.
#
# ```python
# from helpers.notebook import about, say
#
#
# def infectious_early(t: float, y: np.ndarray, a: float) -> list[float]:
#     S, E, I, R = y
#     infections = a * S * (I + E / 2) / N
#     return [-infections, infections - b * E, b * E - c * I, c * I]
#
#
# lower_a = (growth + b) / (1 / 2 + b / (growth + c))
# changed = simulate(infectious_early, N, lower_a, b, c).with_measures(T, q=np.inf)
# multiple, changed_r0 = changed.final_size() / changed.after(0).R, lower_a / (2 * b) + lower_a / c
# say(f"The multiple is {about(multiple)}, and ℛ₀ is {about(changed_r0)}.")
# ```
#
# </details>

# %% [markdown]
# ## Appendix A: when does the plateau start?
#
# Bacaër expects the plateau to start after a time of the order of 1/gap, where the gap is the
# difference between the two eigenvalues of (5). Our expansion says instead that $R$ must first grow
# to several cases. To tell the two apart, we speed up removal while holding $\lambda$ fixed, which
# widens the gap. Since the question is one of orders of magnitude, we here let the plateau start
# once the rule holds to 10%.

# %%
removal_rates = c * np.array([1, 10, 100])
gap_times, starts = timing.plateau_starts(
    N, growth, b, removal_rates
)  # in days, in the printed model

# %% tags=["hide-input"]
header = "Removal rate $c$, per day", "1/gap, days", "First day on which the rule holds to 10%"
rows = zip(removal_rates, gap_times, starts, strict=True)
say(table(header, ([about(x, 2) for x in row] for row in rows)))

# %% [markdown] tags=["commentary"]
# For France's growth rate, the start hardly moves while 1/gap shrinks more than fiftyfold. The gap
# does govern how soon $E$ and $I$ settle into their proportions. But $R$ accumulates the whole
# past, and the effect of its starting at zero fades only on the time scale $1/\lambda$.

# %% [markdown]
# ## Checks
#
# A printed number counts as reproduced if ours rounds to it. The paper gives no tolerances for its
# statements in words, so those below are ours. A result marked *repeat* restates one that is
# already counted.
#
# **The solver.** We solve the model again in plain SciPy, up to day $T$ and for five days without
# contacts. It must agree with the solution that drew the figures to one part in a million.

# %%
precise = {"method": "LSODA", "rtol": 1e-10, "atol": 1e-14}
on_day_T = solve_ivp(seir, (0, T), [N - 1, 1, 0, 0], args=(a,), **precise).y[:, -1]
five_days_on = solve_ivp(seir, (T, T + 5), on_day_T, args=(0,), **precise).y[:, -1]
difference = np.abs(five_days_on - stopped.after(5)) / (five_days_on + 1e-6)
say(agreement(difference.max()))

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
# **The peak with some contacts.** With a tenth of the contacts left, $I$ must still be rising on
# the day when it would have peaked with none.
#
# **A single wave.** New cases must grow from week to week within 0.03 a day of $\lambda$, and the
# total must be within a factor of 1.25 of what one such wave would reach. Otherwise we warn.

# %%
leaky = epidemic.with_measures(T, q=10).after(delay)
paper.claim(peak_later_with_contacts=b * leaky.E > 1.001 * c * leaky.I, r0_abstract=r0)

# %% [markdown]
# ### The paper's claims

# %% tags=["hide-input"]
paper.claims_table()
paper.save()

# %% [markdown]
# ## References
#
# - N. Bacaër (2020). A model of the start of the coronavirus epidemic in France,
#   [hal-02509142](https://hal.archives-ouvertes.fr/hal-02509142), the first of three versions, with
#   data to 15 March. It writes $\tau$ for our $T$. We worked from a translation without its images,
#   so the figures are rebuilt from their captions. A later form, which prints 5,423 cases for 15
#   March, is in *Mathematical Modelling of Natural Phenomena* 15, 29,
#   [doi:10.1051/mmnp/2020015](https://doi.org/10.1051/mmnp/2020015).
# - Known to us through that paper: N. Keyfitz's momentum, which it takes from R. Pressat (1995),
#   *Éléments de démographie mathématique*; and W. J. Guan and colleagues (2020), *New England
#   Journal of Medicine*, for the incubation period.
# - N. Bacaër and M. G. M. Gomes (2009). On the final size of epidemics with seasonality. *Bulletin
#   of Mathematical Biology* 71, 1954–1966.
#   [doi:10.1007/s11538-009-9433-7](https://doi.org/10.1007/s11538-009-9433-7). We read the
#   abstract.
# - A. Endo and colleagues (2020). Estimating the overdispersion in COVID-19 transmission using
#   outbreak sizes outside China. *Wellcome Open Research* 5, 67.
#   [doi:10.12688/wellcomeopenres.15842.3](https://doi.org/10.12688/wellcomeopenres.15842.3). We
#   read the abstract.
# - J. O. Lloyd-Smith, S. J. Schreiber, P. E. Kopp and W. M. Getz (2005). Superspreading and the
#   effect of individual variation on disease emergence. *Nature* 438, 355–359.
#   [doi:10.1038/nature04153](https://doi.org/10.1038/nature04153). We read the abstract and the
#   opening paragraphs.
# - J. Wallinga and M. Lipsitch (2007). How generation intervals shape the relationship between
#   growth rates and reproductive numbers. *Proceedings of the Royal Society B* 274, 599–604.
#   [doi:10.1098/rspb.2006.3754](https://doi.org/10.1098/rspb.2006.3754). We read the abstract.
# - The shipped counts are those of Santé publique France and the health ministry, as gathered by
#   the contributors of [opencovid19-fr](https://github.com/opencovid19-fr/data).
