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
# # France, 15 April: the cases that nobody counts
#
# An executable version of N. Bacaër's model of the start of the coronavirus epidemic in France,
# [hal-02509142](https://hal.archives-ouvertes.fr/hal-02509142), with data to 15 April 2020.

# %% [markdown] slideshow={"slide_type": "notes"} tags=["abstract"]
# Many infected people are never tested. If only a fraction $f$ are confirmed, what can the counts
# still tell us? Bacaër adds unconfirmed cases to an SEIR model, and shows that a constant $f$
# changes neither the reproduction number, $\mathcal{R}_0$ = 2.33, nor the final count of confirmed
# cases in a contained epidemic. A month of counts suggests that France's measures divided contacts
# by 1.7, too little to stop growth. We reproduce this approximately: least squares gives 1.76. We
# then show that new cases had already stopped rising while the fitted curve still climbed. Bacaër
# makes no forecast, but our fit, run on to 11 May, reaches 704,000 cases where 139,519 were
# counted.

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

from helpers import attack_rate
from helpers.classroom.explorer import Axis, Explorer, Slider
from helpers.france import figures, statements, timing
from helpers.france.contact_reduction import ContactReductionFit, ends_the_search
from helpers.france.growth import is_one_wave, log_linear
from helpers.france.simulation import simulate
from helpers.notebook import Paper, about, check, on, say, significant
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
days_after = 14  # how far after that date figure 1 ends, days
fit_days = 31  # the period after that date over which contacts are fitted, days
contact_divisors = [1.5, 1.7, 2, 2.5]  # values of q, which divides contacts, for figure 4
detected_fraction = 0.5  # f, the share of cases that are confirmed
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
paper = Paper("04_france_15_april", globals())
p = paper.parameters
cases = paper.counts  # cumulative cases; day 0 is the date of the measures
N, b, c = p.population, p.latency_rate, p.removal_rate
f = p.detected_fraction

# %% [markdown] slideshow={"slide_type": "slide"}
# ## 1. Counts that miss cases
#
# France closed its schools and public places on 15 March 2020. By April it was clear that its
# statistics missed many mild cases, and many deaths in care homes. Bacaër asks how large an
# epidemic becomes after such measures, and whether incomplete counts can tell us.
#
# He starts from the *growth rate* $\lambda$, the least-squares slope of the logarithm of the
# confirmed cases in the last days before the measures.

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
paper.keep(growth_rate_after=later.rate)
mark = paper.mark(
    growth_rate_overall=overall.rate,
    doubling_time_overall=overall.doubling_time,
    growth_rate=recent.rate,
    doubling_time=recent.doubling_time,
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
# ### The model
#
# Of $N$ people, $S$ are susceptible, $E$ exposed (infected, but not yet infectious), $I$
# infectious, and $R$ removed by isolation, recovery or death. The contact rate is $a$. On average,
# latency lasts $1/b$ days and infectiousness $1/c$:
#
# $$\frac{dS}{dt} = -aS\frac{I}{N}, \quad \frac{dE}{dt} = aS\frac{I}{N} - bE, \quad \frac{dI}{dt} = bE - cI, \quad \frac{dR}{dt} = cI.$$
#
# A constant fraction $f$ of the removed are confirmed, so the statistics show only $R_1 = fR$. The
# other $R_2 = (1 - f)R$ are never counted, although they transmit like the rest.


# %% tags=["model"]
def seir(t: float, y: np.ndarray, a: float) -> list[float]:
    S, E, I, R = y
    infections = a * S * I / N
    return [-infections, infections - b * E, b * E - c * I, c * I]


# %% [markdown] tags=["notebook-only"]
# This function is the model. If you edit it and run all cells, every simulated curve will follow,
# while the formulas stay as printed.

# %% [markdown] slideshow={"slide_type": "notes"}
# Bacaër assumes 4 days of latency, a little under the incubation period of 5 to 6 days, since
# people can infect others before they feel ill. He assumes 1 day until isolation, and takes
# $f = 0.5$ only as an illustration.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### A constant $f$ leaves $\mathcal{R}_0$ unchanged
#
# If half the cases are missed, does each case infect twice as many people as we thought?

# %% [markdown] slideshow={"slide_type": "fragment"}
# It does not, because a constant factor leaves the slope of a logarithm alone. While $S \simeq N$
# the equations are linear, and all cases, confirmed or not, grow at the rate that solves
# $(\lambda + b)(\lambda + c) = ab$. This fixes $a$, and with it the *basic reproduction number*,
# the number of people whom one early case infects:
#
# $$\mathcal{R}_0 = \frac{a}{c} = \left(1 + \frac{\lambda}{b}\right)\left(1 + \frac{\lambda}{c}\right).$$

# %% [markdown] slideshow={"slide_type": "slide"}
# Dividing $dS/dt$ by $dR/dt$ gives $S \simeq N e^{-\mathcal{R}_0 R/N}$. In the end everyone is in
# $S$ or in $R$. So with no measures, the share $z$ ever infected solves the *final-size equation*,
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
# ## 2. If all contacts stop
#
# During exponential growth each compartment changes at $\lambda$ times its own size, so
# $I = \lambda R/c$ and $E = (\lambda + c)I/b$. The number infected so far is then
# $E + I + R = \mathcal{R}_0 R$. If all contacts stop on day $T$, nobody joins these people, and a
# fraction $f$ of them is confirmed in the end. So $f$ cancels from Bacaër's rule for the final
# count:
#
# $$R_1(\infty) \simeq \mathcal{R}_0\,R_1(T).$$

# %%
infectious = growth / c * confirmed / f
exposed = (growth + c) / b * infectious
infected = confirmed / f + infectious + exposed
final_count = f * infected

# %% slideshow={"slide_type": "fragment"} tags=["hide-input"]
paper.cite("incubation_days", "detected_fraction")
applies = r0 > 1 and infected < N
rule = (
    f"Had all contacts stopped on {on(cases.date(0))}, the rule would take {confirmed:,.0f} "
    f"confirmed cases to {about(final_count)}."
    if applies
    else "The rule does not apply here: it needs growth, and fewer infections than people."
)
say(rule, paper.mark(final_size_no_contacts=final_count if applies else np.nan))

# %% [markdown] slideshow={"slide_type": "slide"}
# What $f$ does change is the epidemic's true size, and therefore how long ago it began. Bacaër
# simulates the model from one exposed person until $R_1$ reaches the official count, to the nearest
# tenth of a day. That takes $\ln(1/f)/\lambda$ days longer than if every case were confirmed. He
# then stops all contacts.

# %% slideshow={"slide_type": "fragment"}
epidemic = simulate(seir, N, a, b, c)
matching_day = epidemic.day_of_count(confirmed / f)
T = timing.day_of_measures(matching_day, p.intervention_day, otherwise=p.history_days)
stopped = epidemic.with_measures(T, q=np.inf)  # from day T on, contacts are divided by q = ∞

# %% slideshow={"slide_type": "slide"} tags=["hide-input"]
paper.figure(
    "figure_2",
    figures.no_contacts_figure(stopped, f),
    f"a) The simulation from one exposed person, with $f$ = {f:g}. $S$ is not drawn, and $R_1$ "
    "and $R_2$ coincide if $f$ is a half. b) The final count as a multiple of the count on day $T$, "
    "for every $T$. The rule holds on the plateau at ℛ₀, "
    "after the count has outgrown the first case and before susceptibles are depleted.",
    "Exposed, infectious and removed persons, and the final count as a multiple against T.",
)
simulated_count = f * stopped.after(0).R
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
# Real measures leave a contact rate $a/q$, so that a case causes $\mathcal{R}_0/q$ others. If
# $q < \mathcal{R}_0$, the epidemic grows until susceptibles are depleted, and ends like one that
# had this reproduction number all along:
#
# $$1 - \frac{R(\infty)}{N} \simeq \exp\left(-\frac{\mathcal{R}_0}{q}\,\frac{R(\infty)}{N}\right). \tag{19}$$

# %% [markdown] slideshow={"slide_type": "slide"}
# If $q > \mathcal{R}_0$, the epidemic stays small. The $(\mathcal{R}_0 - 1)R(T)$ people in $E$ and
# $I$ each start a chain that shrinks by the factor $\mathcal{R}_0/q$ in every generation, and
# summing this geometric series gives
#
# $$R(\infty) \simeq R(T) + \frac{(\mathcal{R}_0 - 1)\,R(T)}{1 - \mathcal{R}_0/q} = R(T)\,\mathcal{R}_0\,\frac{1 - 1/q}{1 - \mathcal{R}_0/q}. \tag{20}$$

# %% [markdown] slideshow={"slide_type": "notes"}
# Formula (20) is proportional to $R(T)$, so it holds for confirmed cases too, and we can use it
# without knowing $f$. Equation (19) gives the true number infected, and we would need $f$ to say
# how many of them will be confirmed. Bacaër also warns that fewer contacts need not mean a smaller
# epidemic when transmission is seasonal (Bacaër and Gomes).

# %%
R_T = stopped.after(0).R  # R(T), from the simulated state 0 days after T


def large_epidemic(q: np.ndarray) -> np.ndarray:  # equation (19)
    return N * attack_rate(r0 / q)


def small_epidemic(q: np.ndarray) -> np.ndarray:  # formula (20)
    return R_T * r0 * (1 - 1 / q) / (1 - r0 / q)


# %% slideshow={"slide_type": "slide"} tags=["hide-input"]
paper.figure(
    "figure_3",
    figures.final_size_figure(stopped, small_epidemic, large_epidemic, equations=(20, 19)),
    "The logarithm of the share ever infected (−7 is about 0.1%), against $q$: the simulation (line), formula (20) "
    "(circles) and equation (19) (diamonds). Both approximations fail close to the threshold.",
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

# %% [markdown] slideshow={"slide_type": "slide"}
# ## 4. An estimate of $q$
#
# So the outcome depends on whether $q$ exceeds $\mathcal{R}_0$. Bacaër starts the model on the
# first of the days that gave $\lambda$, with $E$, $I$ and $R$ in the proportions of section 2, and
# scaled so that $R_1(T)$ is the official count. He then divides contacts by $q$, draws the curves
# for four values, and picks one. We use least squares instead. With $C_t$ for the cumulative count
# $t$ days after the measures, $q$ minimises
#
# $$\sum_{t \ge 1} \left(\ln R_1(T + t) - \ln C_t\right)^2.$$

# %%
# `anchored` starts with the growth window, and meets the count on the day of the measures.
lead_days = p.growth_window_days - 1
anchored = ContactReductionFit(
    N, growth, b, c, confirmed, lead_days, f, equations=seir, a=a, intervention_day=T
)
observed = cases.between(1, p.fit_days)  # days and counts
q = anchored.fit(*observed)
best_drawn = anchored.best_of(p.contact_divisors, *observed)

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
paper.keep(days_fitted=len(observed.days), contact_divisor_fit=q)
if fitted:
    paper.keep(
        last_count=observed.counts[-1],
        last_count_modelled=anchored.confirmed(best_drawn, observed.days[-1]),
    )
say(estimate, f"Of the other curves, $q$ = {about(best_drawn, 6)} fits best." if fitted else "")

# %% [markdown] slideshow={"slide_type": "notes"} tags=["commentary"]
# For France, Bacaër reports $q$ = 1.7. That is the best of its four curves, but our optimum of 1.76
# does not round to it, so the estimate is only approximately reproduced. Both values are below
# $\mathcal{R}_0$, and he concludes that the measures seem insufficient. He also sees the last
# counts fall below his curve, and suggests that $f$ may be wrong or may have changed, or that the
# model is too simple. A wrong but constant $f$ would bend the curve only if it were small enough
# for hidden infections to deplete the susceptibles.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## What we add
#
# Bacaër's aim is mainly theoretical, and he makes no forecast. We test our fit of his model against
# the new cases, and against the counts that came later. The figures that we add are numbered A1, A2
# and so on.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Does the fit follow the new cases?
#
# Each cumulative count contains all the earlier ones, so it is slow to show a turn. We therefore
# take the differences between reports, for both the counts and the fitted curve, and run the curve
# on for 26 days. We also fit $q$ to the logarithms of these new cases, over the same days, leaving
# out any day that had none.

# %%
days, totals = cases.between(-lead_days, p.fit_days + 26)
new_counted = np.diff(totals) / np.diff(days)  # per day
curve = anchored.confirmed(q, days)
new_modelled = np.diff(curve) / np.diff(days)
q_new = anchored.fit_to_new_cases(*cases.between(0, p.fit_days))

# %% slideshow={"slide_type": "slide"} tags=["hide-input"]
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
with paper.drawing(
    "new_cases",
    f"New confirmed cases, {paper.place}, and those of the curve that was fitted to the "
    "cumulative counts. The weekly mean is centred, and downward corrections are not drawn.",
    "New cases by date with their weekly mean, against the fitted curve and its extrapolation.",
) as axes:
    dates, used, beyond = cases.dates(days[1:]), days[1:] <= latest.day, days[1:] >= latest.day
    means = [(cases.on(day + 3) - cases.on(day - 4)) / 7 for day in days[1:]]
    axes.plot(
        dates, np.where(new_counted < 0, np.nan, new_counted), label="counted", **canvas.CIRCLES
    )
    axes.plot(dates, means, color=canvas.INK, lw=1.2, label="weekly mean")
    if fitted:
        axes.plot(dates[used], new_modelled[used], color=canvas.BLUE, label="fitted")
        axes.plot(dates[beyond], new_modelled[beyond], "--", c=canvas.RED, label="extrapolated")
    canvas.mark(axes, "measures", x=cases.dates(0))
    canvas.mark(axes, "end of fit", x=cases.dates(latest.day))
    canvas.dated(axes)
    canvas.counted(axes)
    axes.set_ylim(0, 2.5 * max(new_counted.max(), 1))
    canvas.finish(
        axes, "New cases, counted and modelled", "date", "new cases per day", "center right"
    )
say(verdict)

# %% slideshow={"slide_type": "notes"} tags=["hide-input"]
paper.keep(contact_divisor_new_cases=q_new)
if decided and not follows:
    paper.warn(
        "Do not forecast with this model. It assumes that contacts stay constant after the measures,",
        f"and our fit of it misses the latest new cases. {compared} Notebook 07_brief estimates",
        "the trend without that assumption.",
    )
elif fitted:
    say(compared)
if fitted and q_new > 0 and not ends_the_search(q_new):
    say(f"Fitting the new cases, in place of the cumulative counts, gives $q$ = {about(q_new)}.")

# %% [markdown] slideshow={"slide_type": "notes"} tags=["commentary"]
# In France new cases had peaked in the week to 1 April, two weeks before the fit ends, although
# figure 4 shows only a slight bend. The fit to the new cases misses that turn too: 1.91 is still
# below $\mathcal{R}_0$, so its curve also keeps rising. The fault lies in the model: with a
# constant $q$ and $f$, its new cases cannot rise for two weeks and then fall while nearly everyone
# is still susceptible.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Does the estimate settle as counts arrive?
#
# If the model were right, the fitted $q$ would settle as counts arrive, and the curve would pass
# through the later ones. We refit $q$ to the cumulative counts known on each day.

# %%
known = cases.between(1, p.fit_days + 26)
refits = anchored.refits(*known)  # a q for each day, fitted to the counts up to it

# %% slideshow={"slide_type": "slide"} tags=["hide-input"]
weekly = {day: x for day, x in zip(known.days, refits, strict=True) if day % 7 == 0}
paper.keep(**{f"contact_divisor_day_{day}": x for day, x in weekly.items()})
hindsight = ""
if fitted and days[-1] > latest.day:
    with paper.drawing(
        "hindsight",
        "a) The $q$ fitted to the counts known on each day; a fit to very few can be off the "
        "scale. b) The fit of figure 4, run on against the later counts.",
        "The fitted contact divisor by date, and the extrapolation beside the confirmed cases.",
        panels=2,
    ) as (left, right):
        finite = np.where(np.isfinite(refits), refits, np.nan)
        left.plot(
            cases.dates(known.days), finite, "o-", ms=3, lw=1, label="q fitted up to that day"
        )
        canvas.mark(left, f"ℛ₀ = {about(r0)}", y=r0)
        left.set(title="a) q, refitted each day", xlabel="last day of counts")
        left.set(ylabel="contact divisor q", ylim=(0.7 * min(r0, q), 1.2 * max(r0, min(q, 10))))
        right.plot(cases.dates(days), curve, "--", color=canvas.RED, label="model")
        right.plot(cases.dates(days), totals, label="confirmed cases", ms=3, **canvas.CIRCLES)
        canvas.mark(right, "end of fit", x=cases.dates(latest.day))
        canvas.counted(right)
        right.set(title="b) The extrapolation", xlabel="date", ylabel="cumulative cases")
        right.legend(loc="upper left", bbox_to_anchor=(0, 0.92))
        for axes in left, right:
            canvas.dated(axes)
    paper.keep(
        forecast_fitted=curve[-1],
        forecast_best_drawn=anchored.confirmed(best_drawn, days[-1]),
        forecast_outcome=totals[-1],
    )
    hindsight = (
        f"Our extrapolation of the fit to {on(cases.date(days[-1]))} gives "
        f"{about(curve[-1])} cases, and {totals[-1]:,.0f} were counted."
    )
    say(hindsight, f"By then the refitted $q$ is {about(refits[-1])}.")
else:
    say("This test needs a fitted $q$, and counts beyond the end of the fit.")

# %% [markdown] slideshow={"slide_type": "notes"} tags=["commentary"]
# For France, our estimate rises on every day from early April to the end. Bacaër published three
# versions of his paper. On 15 March there was nothing to fit, and he only asked what would follow
# if all contacts stopped. He then gave the same $q$ on 27 March and on 15 April. That looks like
# stability, but our daily estimate was falling on the first of those dates and rising on the
# second.

# %% [markdown] slideshow={"slide_type": "slide"} tags=["explorer"]
# **Try it.** The slider sets how many days of counts after the measures are known. The model is
# refitted to them, and run on against the new cases that came. With France's counts, days 0, 12 and
# 31 replay Bacaër's three versions. Does any day give a good forecast?


# %% slideshow={"slide_type": "fragment"} tags=["hide-input", "explorer"]
def explorer() -> Explorer:
    last, x = max(known.days, default=1), days[1:]
    counted = np.where(new_counted > 0, new_counted, np.nan)  # the scale is logarithmic
    most = np.nanmax(np.append(counted, 1))
    y = Axis("new cases per day", most / 200, 30 * most, log=True)

    def frames(until: np.ndarray) -> Iterator[tuple]:
        divisors = np.append(np.nan, refits)[np.searchsorted(known.days, until, "right")]
        curves = anchored.confirmed(np.where(np.isnan(divisors), np.inf, divisors)[:, None], days)
        for day, q, curve in zip(until, divisors, curves, strict=True):
            new = np.maximum(np.diff(curve) / np.diff(days), y.low / 10)
            found = "no fit yet, so all contacts stop" if np.isnan(q) else f"q = {about(q)}"
            title = f"Counts to {on(cases.date(day))}: {found if anchored.possible else 'no model'}"
            parts = [(x[part], new[part]) for part in (x <= day, x >= day)]
            yield title, [(x, counted), *parts, ([day, day], [y.low, y.high])]

    return Explorer(
        frames,
        [Slider("Counts known up to day", 0, last, 1, p.fit_days)],
        {"counted": "data", "fitted": "S", "extrapolated": "I", "last day known": "guide"},
        Axis("date", days[0], last, day_zero=cases.day_zero),
        y,
        "New cases by date, with the model fitted to the counts up to one day and then run on.",
    )


explorer().show()

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Summary

# %% slideshow={"slide_type": "fragment"} tags=["hide-input"]
doubt = "" if one_wave else " It is in doubt, as the counts are not one exponential wave."
growth_point = (
    f"Before the measures, a growth rate of {about(growth)} per day gives ℛ₀ = {about(r0)} "
    f"{paper.printed('r0')}.{doubt}"
)
cancels = "Neither the growth rate nor ℛ₀ depends on the confirmed fraction f, if f is constant."
paper.conclude(growth_point, cancels, estimate, verdict, hindsight)

# %% [markdown]
# ## Discussion
#
# A constant share of missed cases does not affect a growth rate, or anything that follows from one.
# It matters only where the true number infected does: in the date on which the epidemic began, and
# in how soon susceptibles are depleted. The harder case is a share that changes, as it does when
# testing is rationed or widened. Confirmed counts alone cannot distinguish that from a change in
# contacts.
#
# A fit to cumulative counts has a weakness of its own, since it can stay close to the totals long
# after new cases have turned. Notebook 06 therefore fits the new cases, and lets contacts vary.

# %% [markdown]
# ## Exercises

# %% [markdown] tags=["notebook-only"]
# Replace `...` with your answer, and `check` will tell you whether it is right.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Exercise 4.1: under the surface
#
# A country has 1,000 confirmed cases and confirms one case in five. Take the paper's
# $\lambda = 0.225$, $b = 0.25$ and $c = 1$. How many people have been infected so far?
#
# <details><summary>Hint</summary>
#
# Go from $R_1$ to $R$, and from $R$ to $E + I + R$.
#
# </details>

# %% tags=["answer"]
check("4.1", ...)

# %% [markdown] slideshow={"slide_type": "skip"} tags=["solution"]
# <details><summary>Solution</summary>
#
# $R = R_1/f = 5000$, and $E + I + R = \mathcal{R}_0 R$: nearly twelve infections for each
# confirmed case.
#
# ```python
# check("4.1", 1000 / 0.2 * (1 + 0.225 / 0.25) * (1 + 0.225 / 1))
# ```
#
# </details>

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Exercise 4.2: an older epidemic
#
# Suppose that $f$ is ten times smaller than you thought. With $\lambda = 0.225$ per day, how many
# days earlier did the epidemic begin?
#
# <details><summary>Hint</summary>
#
# The confirmed count is what it is. What does that make $R(T)$?
#
# </details>

# %% tags=["answer"]
check("4.2", ...)

# %% [markdown] slideshow={"slide_type": "skip"} tags=["solution"]
# <details><summary>Solution</summary>
#
# $R(T)$ is ten times larger, which takes $\ln(10)/\lambda$ days of growth. An error of a factor
# ten in the size is an error of only ten days in the date.
#
# ```python
# check("4.2", np.log(10) / 0.225)
# ```
#
# </details>

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Exercise 4.3: growth under measures
#
# Write a function that gives the growth rate that cases settle to after contacts are divided by
# $q$, while nearly everyone is still susceptible.
#
# <details><summary>Hint</summary>
#
# The linear system for $(E, I)$ has the matrix with rows $(-b, a)$ and $(b, -c)$. Which entry
# changes?
#
# </details>


# %% tags=["answer"]
def my_growth(a: float, b: float, c: float, q: float) -> float:
    return ...


check("4.3", my_growth)

# %% [markdown] slideshow={"slide_type": "skip"} tags=["solution"]
# <details><summary>Solution</summary>
#
# It is the larger eigenvalue, with $a/q$ for $a$. Even with no contacts it is only $-\min(b, c)$:
# an epidemic cannot fade faster than its slowest stage empties.
#
# ```python
# def my_growth(a: float, b: float, c: float, q: float) -> float:
#     return (-(b + c) + np.sqrt((b - c) ** 2 + 4 * a / q * b)) / 2
#
# check("4.3", my_growth)
# ```
#
# </details>

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Exercise 4.4: can the counts reveal f?
#
# Refit $q$ for detected fractions from 1 down to 0.003, and compare the fits. When does $f$
# begin to matter, and through which term of the equations? Would you trust the $f$ that fits best?
#
# <details><summary>Hint</summary>
#
# `dataclasses.replace(anchored, detected_fraction=0.1)` is a copy with another $f$. Its method
# `misfit(q, *observed)` gives the sum of squares that `fit` minimises.
#
# </details>

# %% tags=["answer"]
# Your investigation

# %% [markdown] tags=["answer"]
# *Your answer in words:*

# %% [markdown] slideshow={"slide_type": "skip"} tags=["solution"]
# <details><summary>Solution</summary>
#
# While $S \simeq N$ the equations are linear, and $f$ cancels. It matters only once the hidden
# infections use up susceptibles and bend the curve. Anything else that bends it, such as tighter
# measures, looks the same, so a better fit is weak evidence. It takes an antibody survey to
# measure $f$.
#
# ```python
# from dataclasses import replace
#
# from helpers.notebook import about, say, table
#
# refitted = []
# for fraction in 1, 0.5, 0.1, 0.03, 0.01, 0.003:
#     trial = replace(anchored, detected_fraction=fraction)
#     fitted = trial.fit(*observed)
#     refitted.append([fraction, about(fitted), about(trial.misfit(fitted, *observed))])
# say(table(["f", "Fitted q", "Sum of squares"], refitted))
# ```
#
# </details>

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Exercise 4.5: change the model
#
# Suppose that contacts fell again two weeks after the measures, on day $T + 14$. Make
# `seir` divide `a` by a further 1.5 from then on. What happens to figure 4 and to the
# extrapolation? Does that show that contacts did fall twice?
#
# <details><summary>Hint</summary>
#
# `seir` is given the day `t`, and may use an `if`. It is defined before `T`, so type the day's
# number.
#
# </details>

# %% tags=["answer"]
# Your investigation

# %% [markdown] tags=["answer"]
# *Your answer in words:*

# %% [markdown] slideshow={"slide_type": "skip"} tags=["solution"]
# <details><summary>Solution</summary>
#
# The curves now bend a second time, and the epidemic fades if the fitted $q$ times 1.5 is above
# $\mathcal{R}_0$. A better fit would prove little. We chose the day and the factor with hindsight,
# and a falling $f$ would bend the confirmed counts in the same way.
#
# ```python
# from dataclasses import replace
#
# from helpers.notebook import about, say
#
#
# def falling_twice(t: float, y: np.ndarray, a: float) -> list[float]:
#     if t > T + 14:
#         a = a / 1.5
#     S, E, I, R = y
#     infections = a * S * I / N
#     return [-infections, infections - b * E, b * E - c * I, c * I]
#
#
# changed = replace(anchored, equations=falling_twice)
# changed_q = changed.fit(*observed)
# extrapolated = changed.confirmed(changed_q, p.fit_days + 26)
# say(f"The fitted q is {about(changed_q)}, and the extrapolation {about(extrapolated)}.")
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
# The rest is ours. Let $a$ be constant, and let the infectious period $X$ have the mean $1/c$.
# Integration by parts then writes both the ratio and $\mathcal{R}_0$ in terms of an expected value,
# $\mathbb{E}[e^{-\lambda X}]$. A latent period delays each infection, which multiplies both by
# $1 + \lambda/b$, as it did in section 1:
#
# $$\frac{R(\infty)}{R(T)} \simeq \frac{1 + \lambda/b}{\mathbb{E}[e^{-\lambda X}]}, \qquad \mathcal{R}_0 = \frac{(1 + \lambda/b)\,\lambda/c}{1 - \mathbb{E}[e^{-\lambda X}]}.$$
#
# Bacaër remarks that the mean infectious period would be the same if one case in five were
# infectious for five times as long, and the others not at all. We apply the formulas to this
# example.


# %%
def one_in_five() -> tuple[float, float]:  # ℛ₀ and R(∞)/R(T) for that example
    expectation = 0.8 + 0.2 * np.exp(-growth * 5 / c)
    return (1 + growth / b) * growth / c / (1 - expectation), (1 + growth / b) / expectation


# %% slideshow={"slide_type": "fragment"} tags=["hide-input"]
mixture_r0, mixture_multiple = one_in_five() if growth > 0 else (np.nan, np.nan)
paper.keep(mixture_r0=mixture_r0, mixture_multiple=mixture_multiple)
say(
    rf"It has $\mathcal{{R}}_0$ = {about(mixture_r0)}, and stopping all contacts multiplies its "
    f"count by {about(mixture_multiple)}. A constant removal rate gives {about(r0)} for both."
    if growth > 0
    else "These formulas need a positive growth rate."
)

by_shape = {
    shape: statements.gamma_integrals(growth, 4, shape) for shape in (1, 2, 4)
}  # for the checks
for shape, (ratio, reproduction) in by_shape.items():
    paper.keep(**{f"age_ratio_shape_{shape}": ratio, f"age_r0_shape_{shape}": reproduction})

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
#
# **The fit.** We compare the paper's $q$ with the best of the curves drawn, which is a weaker test
# than comparing it with the optimum. The last five counts must all lie below that curve, each
# further than the one before.

# %%
excess = anchored.confirmed(best_drawn, observed.days[-5:]) - observed.counts[-5:]
paper.claim(
    contact_divisor_best_drawn=best_drawn,
    measures_fall_short=q < r0 if decided else np.nan,
    last_points_below_model=excess.size > 0 and np.all(np.diff(excess, prepend=0) > 0),
    cases_at_end=cases.on(p.days_after),
    mean_infectious_days=0.8 * 0 + 0.2 * 5,
)

# %% [markdown]
# ### The paper's claims

# %% tags=["hide-input"]
examples = np.array([1.5, 2, 2.4, 3, 5])  # final sizes for results.json
sizes = epidemic.with_measures(T, examples).final_size()
paper.keep(**{f"final_size_q_{x:g}": n for x, n in zip(examples, sizes, strict=True)})
paper.claims_table()
paper.save()

# %% [markdown]
# ## References
#
# - N. Bacaër (2020). A model of the start of the coronavirus epidemic in France,
#   [hal-02509142](https://hal.archives-ouvertes.fr/hal-02509142), the last of three versions, with
#   data to 15 April. We worked from a translation without its images, so the figures are rebuilt
#   from their captions. A later form is in *Mathematical Modelling of Natural Phenomena* 15, 29,
#   [doi:10.1051/mmnp/2020015](https://doi.org/10.1051/mmnp/2020015).
# - Known to us through that paper: A. J. Lotka (1939), *Théorie analytique des associations
#   biologiques*, part 2, for the appendix; and Ph. Sansonetti (2020), a lecture at the Collège de
#   France, for the incubation period.
# - N. Bacaër and M. G. M. Gomes (2009). On the final size of epidemics with seasonality. *Bulletin
#   of Mathematical Biology* 71, 1954–1966.
#   [doi:10.1007/s11538-009-9433-7](https://doi.org/10.1007/s11538-009-9433-7). We read the
#   abstract.
# - The shipped counts are those of Santé publique France and the health ministry, as gathered by
#   the contributors of [opencovid19-fr](https://github.com/opencovid19-fr/data).
