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
# # When does an epidemic peak?
#
# An executable version of N. Bacaër's note on the epidemic peak in an SIR model, *Quadrature* 117
# (2020), [hal-02518993](https://hal.archives-ouvertes.fr/hal-02518993).

# %% [markdown] slideshow={"slide_type": "notes"} tags=["abstract"]
# Textbooks say how high an epidemic climbs, but a hospital also needs to know when. For the SIR
# model, Bacaër writes the day of the peak as an integral, and proves that in a large population it
# is close to the logarithm of the population divided by the early growth rate. We reproduce all his
# results. Among 65 million people, with each early case infecting two others, the peak comes on day
# 71.4, and the formula gives 72.0. We add two cautions. Stochastic variation among the first cases
# gives that date a standard deviation of 5 days. And the formula omits a constant: if each case
# infected only 1.2 others, the formula would be 55 days late.

# %% [markdown]
# ## Parameters
#
# Bacaër takes the population of France, and rates of the same order as those of COVID-19 before any
# control measures. The values of this run are below.

# %% [markdown] tags=["notebook-only"]
# Change any of them and run all cells: the numbers, figures and result sentences will follow. You
# need first-year calculus and a little Python. Each folded cell draws a figure or words a result,
# and you can open it and change it like any other.

# %% tags=["hide-input"]
from collections.abc import Iterator

import numpy as np
from scipy.integrate import fixed_quad, solve_ivp

from helpers import TwoPhaseSEIR, attack_rate, sir_peak_time
from helpers.classroom.explorer import Axis, Explorer, Slider
from helpers.notebook import Paper, about, agreement, check, say, table
from helpers.peak.simulation import Epidemic, evaluate, quadrature
from helpers.peak.stochastic import outbreaks
from helpers.plotting.canvas import BLUE, CIRCLES, COMPARTMENTS, GREEN, INK, RED, counted, mark

# %% tags=["parameters"]
population = 65e6  # N, persons
contact_rate = 0.5  # a, infecting contacts per day
removal_rate = 0.25  # b, the rate of recovery, isolation or death, per day
initial_infected = 1  # I(0), the persons infected on day 0
output_dir = None  # a folder for the figures and results.json; None writes nothing

# %% [markdown] tags=["notebook-only"]
# `Paper` checks these values, and will compare our results with those that Bacaër prints. The code
# below uses his symbols, with `first` for $I(0)$.

# %%
paper = Paper("01_sir_peak", globals())
p = paper.parameters
N, a, b, first = p.population, p.contact_rate, p.removal_rate, p.initial_infected

# %% [markdown] slideshow={"slide_type": "slide"}
# ## The question
#
# An infection enters a population in which nobody is immune, and nobody changes their habits. The
# number of people who are ill will rise, reach a peak and fall. On which day does that peak come,
# and how does the day depend on the size of the population?

# %% [markdown] slideshow={"slide_type": "notes"}
# Bacaër answers this for the simplest model of an epidemic. We first follow his argument, and then
# add two results of our own. His equations and figures keep their numbering, and the figures that
# we have added are A1, A2 and so on. A tick marks a value that agrees with the one he prints.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## The model
#
# Each of $N$ people is susceptible ($S$), infected ($I$) or removed ($R$). Among susceptible
# people, one case causes new infections at the rate $a$ per day. Each case is removed at the rate
# $b$:
#
# $$\frac{dS}{dt} = -a\frac{SI}{N}, \qquad \frac{dI}{dt} = a\frac{SI}{N} - bI, \qquad \frac{dR}{dt} = bI.$$
#
# An early case therefore infects $\mathcal{R}_0 = a/b$ others on average. This is the *basic
# reproduction number*.

# %% [markdown] slideshow={"slide_type": "notes"}
# In this SIR model everyone mixes at random, so a share $S/N$ of a case's contacts are with someone
# who is susceptible. Removal means recovery, isolation or death, and comes after $1/b$ days on
# average. The division by $N$ matters for our question, because it gives a person the same number
# of daily contacts in a town as in a country.
#
# Bacaër starts from one case, with $S(0) = N - 1$ and $I(0) = 1$. Ten first cases among $N$ people
# give the same shares $S/N$ and $I/N$ as one case among $N/10$. So with several first cases, the
# formulas for the day of the peak hold with $N/I(0)$ in place of $N$.

# %% [markdown] tags=["notebook-only"]
# Here are the same equations as code. `Epidemic` solves whatever function it is given, and the
# simulations in figures 1 and 2 come from the function `sir`.


# %% tags=["model"]
def sir(t: float, y: np.ndarray, N: float, a: float, b: float) -> list[float]:
    S, I, _R = y
    infections = a * S * I / N
    removals = b * I
    return [-infections, infections - removals, removals]


model = Epidemic(sir, compartments="SIR")  # solves these equations numerically

# %% [markdown] tags=["notebook-only"]
# Edit the function and run all cells to see the simulations follow. The formulas stay as Bacaër
# prints them, so you can see how far your model departs from them.

# %%
simulated = model.peak(N, a, b, first)  # its day, and the number infected on that day

# %% slideshow={"slide_type": "slide"} tags=["hide-input"]
days = np.linspace(0, 2 * np.nan_to_num(simulated.day) + 10 / b, 300)
course = model.simulate(N, a, b, days, first)
caption = (
    f"A simulation of the model with $N$ = {about(N)}, $I(0)$ = {about(first, 6)}, "
    f"$a$ = {a:g} and $b$ = {b:g} per day."
)
alt = "Susceptible, infected and removed persons against time, with the peak marked."
with paper.drawing("figure_1", caption, alt) as axes:
    meanings = {"S": "S, susceptible", "E": "E, exposed", "I": "I, infected", "R": "R, removed"}
    for name, persons in course.items():
        axes.plot(days, persons, color=COMPARTMENTS.get(name), label=meanings.get(name, name))
    if np.isfinite(simulated.day):
        mark(axes, f"peak, day {simulated.day:.1f}", x=simulated.day)
    counted(axes)
    axes.set(title="The course of the epidemic", xlabel="time t (days)", ylabel="persons")
    axes.legend(loc="center left")

if np.isnan(simulated.day):
    outcome = "never turns down, so there is no peak"
elif simulated.day == 0:
    outcome = "never rises, so the peak is on day 0"
else:
    outcome = f"peaks on day {simulated.day:.1f}"
say(rf"These rates give $\mathcal{{R}}_0$ = {about(a / b)}.", paper.mark(r0=a / b))
say(f"The number infected {outcome}.")

# %% [markdown] slideshow={"slide_type": "slide"}
# ## The day of the peak is an integral
#
# The equations have no elementary solution in time. But if we divide $dS/dt$ by $dR/dt$, time drops
# out, and integrating gives $\ln(S/S(0)) = -aR/(bN)$. This relation expresses $R$, and therefore
# $I = N - S - R$, in terms of $S$ alone:
#
# $$\frac{dS}{dt} = -a\frac{S}{N}\left(N - S + \frac{bN}{a}\ln\frac{S}{S(0)}\right).$$

# %% [markdown] slideshow={"slide_type": "slide"}
# The number infected peaks on the day $T$ when infections just balance removals, which is when
# $S = Nb/a$. Since $S$ only falls, we can add up the time that each small step down takes, from
# $S(0)$ to that level. In terms of the susceptible share $s = S/N$,
#
# $$T = \frac{1}{a}\int_{b/a}^{1-1/N} \frac{ds}{s\left(1 - s + \frac{b}{a}\ln\frac{s}{1-1/N}\right)}. \tag{1}$$

# %% [markdown] slideshow={"slide_type": "notes"}
# We evaluate (1) by numerical quadrature, just as it is written. This solves no differential
# equation, so the integral and the simulation check each other.


# %%
def integrand(s: np.ndarray, N: float, a: float, b: float) -> np.ndarray:
    return 1 / (s * (1 - s + b / a * np.log(s / (1 - 1 / N))))


def integral_1(N: float, a: float, b: float) -> float:
    return quadrature(lambda s: integrand(s, N, a, b), b / a, 1 - 1 / N) / a


# `evaluate` applies a formula, but gives `otherwise` if infections fall from the start.
T = evaluate(integral_1, N / first, a, b, otherwise=0)

# %% slideshow={"slide_type": "fragment"} tags=["hide-input"]
say(
    f"The integral gives $T$ = {about(T, 5)} days, and the simulation gives",
    f"{about(simulated.day, 5)}.",
    paper.mark(peak_time=T),
)

# %% [markdown] slideshow={"slide_type": "slide"}
# ## The peak comes after about (ln N)/(a − b) days
#
# To see how $T$ grows with $N$, Bacaër traps the integral between two simpler ones. For the upper
# bound, he replaces the logarithm in (1) by $\ln s$, which makes the denominator smaller. Near
# $s = 1$ the denominator is then close to $(1-s)(1-b/a)$, whose reciprocal integrates to a logarithm:
#
# $$T \le \frac{1}{a}\int_{b/a}^{1-1/N} \frac{ds}{s\left(1 - s + \frac{b}{a}\ln s\right)} \sim \frac{\ln N}{a-b}.$$
#
# The sign $\sim$ means that the ratio of the two sides tends to 1 as $N$ grows.

# %% [markdown] slideshow={"slide_type": "slide"}
# For the lower bound, he uses $\ln s \le s - 1$, and $\ln(1 - 1/N) \ge -2/N$ for $N \ge 2$. The
# denominator in (1) is then at most $s(u - vs)$, with $v = 1 - b/a$ and $u = v + 2b/(aN)$. Its
# reciprocal has the antiderivative $\frac{1}{u}\ln\frac{s}{u - vs}$, so
#
# $$T \ge \frac{1}{a - b + 2b/N}\left[\ln N + \ln\left(\frac{1 - 1/N}{b/a}\cdot\frac{(1-b/a)^2 + \frac{2b}{aN}}{1 + b/a}\right)\right].$$

# %% [markdown] slideshow={"slide_type": "slide"}
# In the lower bound, the second logarithm stays bounded as $N$ grows, so both bounds grow in the
# same way. This proves Bacaër's result: for $a > b$, as $N \to \infty$,
#
# $$T \sim \frac{\ln N}{a-b}.$$

# %% [markdown] slideshow={"slide_type": "fragment"}
# The result has a simple meaning. Early in the epidemic, cases grow like $e^{(a-b)t}$, and
# $(\ln N)/(a-b)$ is the time that one case would need to become $N$ at that rate.

# %% [markdown] slideshow={"slide_type": "notes"}
# It is also practical, because $N$ is known and the growth rate $a - b$ can be estimated from the
# first weeks of case counts, provided that we can date the first case. Bacaër presents the result
# as new, but in a later paper he also cites Lauwerier (1984) for it.

# %% slideshow={"slide_type": "slide"} tags=["hide-input"]
caption = (
    "The integrand of (1), divided by $a$, and the integrands of the two bounds. We take $N$ = 100, "
    "$a$ = 0.5 and $b$ = 0.25 per day, since for a large $N$ the rise at the right would be too steep to see."
)
alt = "A curve that rises steeply at its right end, shaded below, between two dashed curves."
with paper.drawing("integrand", caption, alt) as axes:
    s = np.linspace(0.5, 0.99, 200)
    days_per_step = integrand(s, 100, 0.5, 0.25) / 0.5
    axes.fill_between(s, days_per_step, color=RED, alpha=0.2, lw=0)
    axes.plot(s, 2 / (s * (1 - s + np.log(s) / 2)), "--", color=INK, lw=1.2, label="upper bound")
    axes.plot(s, days_per_step, color=RED, label="integral (1)")
    axes.plot(s, 2 / (s * ((1 - s) / 2 + 0.01)), ":", color=INK, lw=1.2, label="lower bound")
    axes.set_xticks(s[[0, -1]], ["b/a\n(the peak)", "1 − 1/N\n(day 0)"])
    axes.set(xlabel="susceptible share s", ylabel="integrand (days)", ylim=(0, None))
    axes.set_title("The time to the peak is an area")
    axes.legend(loc="upper left")
say(
    "Figure A1 shows the proof in a picture: the shaded area is $T$. The epidemic runs from right to",
    "left, and is slowest at the start, when few are infected. A larger population adds area mainly",
    "by prolonging that first stage.",
)

# %% [markdown] slideshow={"slide_type": "slide"}
# ## The approximation of 1927 has the same limit
#
# Kermack and McKendrick, who introduced the model, solved it approximately for $\mathcal{R}_0$
# close to one. They found a bell curve of height $X$, which peaks on day $Z/Y$:
#
# $$I(t) \simeq \frac{X}{\cosh^2(Yt - Z)}. \tag{2}$$
#
# When $1/N \ll (\mathcal{R}_0 - 1)^2$, the constants simplify, and the day of the peak is
#
# $$T \simeq \frac{Z}{Y} \simeq \frac{\ln[2N(b/a - 1)^2]}{a - b}.$$

# %% [markdown] slideshow={"slide_type": "notes"}
# They expanded $S = S(0)\,e^{-aR/(bN)}$ to second order in $R$, which is sound while the epidemic
# stays small. The simplified constants are $X \simeq N(1 - b/a)^2/2$, $Y \simeq (a-b)/2$ and
# $Z \simeq \frac{1}{2}\ln[2N(b/a - 1)^2]$. For large $N$ their formula also behaves like
# $(\ln N)/(a-b)$. But Bacaër knows of no rigorous proof of (2), whereas his own result is proved
# for every $\mathcal{R}_0 > 1$.


# %%
def asymptotic(N: float, a: float, b: float) -> float:
    return np.log(N) / (a - b)


def kermack_mckendrick(N: float, a: float, b: float) -> float:
    return np.log(2 * N * (b / a - 1) ** 2) / (a - b)


def lower_bound(N: float, a: float, b: float) -> float:
    bounded = (1 - 1 / N) / (b / a) * ((1 - b / a) ** 2 + 2 * b / (a * N)) / (1 + b / a)
    return (np.log(N) + np.log(bounded)) / (a - b + 2 * b / N) if N >= 2 else 0


def upper_bound(N: float, a: float, b: float) -> float:
    return quadrature(lambda s: 1 / (s * (1 - s + b / a * np.log(s))), b / a, 1 - 1 / N) / a


formula = evaluate(asymptotic, N / first, a, b)
estimates = {
    "Lower bound": evaluate(lower_bound, N / first, a, b),
    "Kermack and McKendrick": evaluate(kermack_mckendrick, N / first, a, b),
    "Integral (1)": T,
    r"$(\ln N)/(a-b)$": formula,
    "Upper bound": evaluate(upper_bound, N / first, a, b),
}

# %% [markdown] slideshow={"slide_type": "slide"}
# ## How good are the formulas?
#
# A limit says nothing about any one population, so we compare the formulas and the two bounds on
# the epidemic of figure 1.

# %% slideshow={"slide_type": "fragment"} tags=["hide-input"]
say(
    table(["Method", "Day of the peak"], ([name, about(day, 4)] for name, day in estimates.items()))
)
say(
    f"Bacaër's formula gives {formula:.1f} days, against the exact {T:.1f}."
    if T
    else "Infections never rise with these rates, so the approximations do not apply.",
    paper.mark(peak_time_asymptotic=formula),
)

# %% [markdown] slideshow={"slide_type": "slide"}
# One example may agree by accident. Bacaër's second figure therefore varies the population from
# ten people to a hundred million, for three values of $\mathcal{R}_0$. It keeps the same $b$, and
# starts from a single case.
#
# *Guess first:* does a country of 100 million wait twice as long for its peak as a town of 10,000,
# or a hundred times as long?

# %%
sizes = np.geomspace(10, 1e8, 29)
r0s = np.array([1.5, 2, 3])
grid = sizes, b * r0s[:, None], b  # N, a and b, with a row for each R0 and a column for each N

exact = evaluate(integral_1, *grid)
simple, classic = asymptotic(*grid), kermack_mckendrick(*grid)  # Bacaër's, and that of 1927
classic_error = np.abs(classic / exact - 1)[:, -1]  # relative, at the largest N
simulated_days = model.peak(*grid).day

# %% slideshow={"slide_type": "slide"} tags=["hide-input"]
caption = (
    rf"The day of the peak against $\ln N$, with $b$ = {b:g} per day. The lines are those of the "
    "original figure, and we add the simulated peaks as circles."
)
alt = "Three nearly straight lines against the logarithm of N, each with two approximations."
with paper.drawing("figure_2", caption, alt) as axes:
    methods = {"integral (1)": "-", "(ln N)/(a − b)": "--", "Kermack and McKendrick": ":"}
    x = np.log(sizes)
    for i, (r0, colour) in enumerate(zip(r0s, [RED, BLUE, GREEN], strict=True)):
        for (method, dashes), times in zip(methods.items(), [exact, simple, classic], strict=True):
            axes.plot(x, times[i], dashes, color=colour, lw=1.5, label=f"ℛ₀ = {r0:g}: {method}")
        axes.plot(x, simulated_days[i], ms=3, mew=0.7, label=f"ℛ₀ = {r0:g}: simulation", **CIRCLES)
        axes.text(x[-1] + 0.2, exact[i, -1], f"ℛ₀ = {r0:g}", color=colour, va="center")
    axes.legend(axes.lines[:4], [*methods, "simulation"])
    axes.set(xlabel="ln N", ylabel="day of the peak T", xlim=(None, x[-1] + 2))
    axes.set_xticks(
        np.log(ticks := 10 ** np.arange(2, 9, 2)),
        [f"{np.log(n):.1f}\nN = {about(n)}" for n in ticks],
    )
    axes.set_title("The peak comes later in a larger population")

wait = integral_1(1e8, 2 * b, b) / integral_1(1e4, 2 * b, b)
say(
    rf"With $\mathcal{{R}}_0$ = 2, the country waits only {wait:.1f} times as long as the town. Both",
    "formulas have the right slope, but each misses the solid line by a nearly constant number of days.",
)
say(
    "For 100 million people, the formula of Kermack and McKendrick is off by",
    rf"{classic_error[0]:.1%} at $\mathcal{{R}}_0$ = 1.5 and by {classic_error[-1]:.1%} at",
    r"$\mathcal{R}_0$ = 3. As Bacaër observes, its relative error is smallest near $\mathcal{R}_0$ = 1.",
    role="notes",
)
if not np.allclose(simulated_days, exact, rtol=1e-4):
    say("The circles leave the lines, since the model was edited and the formulas were not.")

# %% [markdown] slideshow={"slide_type": "slide"}
# ## The share infected at the peak hardly depends on the population
#
# Putting $S = Nb/a$ into the relation between $S$ and $R$ gives the share that is infected at the
# peak:
#
# $$\frac{I(T)}{N} = 1 - \frac{b}{a} + \frac{b}{a}\ln\frac{b/a}{1 - 1/N} \simeq 1 - \frac{b}{a} + \frac{b}{a}\ln\frac{b}{a}.$$
#
# In a large population, $\mathcal{R}_0$ alone sets this share, and $N$ only moves its date.


# %%
def peak_share(N: float, a: float, b: float) -> float:
    return 1 - b / a + b / a * np.log(b / a / (1 - 1 / N))


height = evaluate(peak_share, N / first, a, b, otherwise=first / N)

# %% slideshow={"slide_type": "fragment"} tags=["hide-input"]
say(f"For the rates of figure 1, this formula gives {about(100 * height)}% of the population.")

# %% [markdown] slideshow={"slide_type": "notes"}
# All these results assume that people mix at random. Bacaër cautions that this is doubtful for a
# whole country, and only a little more plausible for a city.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## What we add
#
# Even where people do mix at random, the true date can be weeks away from $(\ln N)/(a-b)$, for two
# reasons. The limit hides a constant, and the first few cases do not grow smoothly.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The formula omits a constant
#
# The sign $\sim$ promises a small *relative* error, and still allows an error of a fixed number of
# days. With $k = 1 - 1/\mathcal{R}_0$ and $U = \ln\mathcal{R}_0$, a closer formula has two more terms,
# neither of which depends on $N$:
#
# $$(a-b)\,T \simeq \ln N + \ln(kU) + \int_0^U \frac{e^{-x} - 1 + x}{x\left(1 - e^{-x} - x/\mathcal{R}_0\right)}\,dx.$$

# %% [markdown] slideshow={"slide_type": "notes"}
# To derive it, put $s = (1 - 1/N)\,e^{-x}$ in (1), so that $aT$ is the integral of
# $1/(1 - s - x/\mathcal{R}_0)$ from $x = 0$ to about $U$. For small $x$ this integrand is close to
# $1/(1/N + kx)$, which integrates to $(\ln N + \ln(kU))/k$. The difference between the two
# integrands stays bounded as $N \to \infty$, and gives the last term. We claim no novelty for this:
# Kröger, Turkyilmazoglu and Schlickeiser (2021) compare several such formulas.


# %%
def closer_formula(N: float, a: float, b: float) -> float:
    def last_term(x: np.ndarray) -> np.ndarray:  # expm1(-x) is exp(-x) - 1
        return (np.expm1(-x) + x) / (x * (-np.expm1(-x) - x * b / a))

    k, U = 1 - b / a, np.log(a / b)
    return (np.log(N) + np.log(k * U) + fixed_quad(last_term, 0, U, n=50)[0]) / (a - b)


with_constant = evaluate(closer_formula, N / first, a, b)
r0_range = np.linspace(1.2, 4, 57)
constants = [closer_formula(1, r0 * b, b) for r0 in r0_range]  # in days, since ln 1 is 0

# %% slideshow={"slide_type": "fragment"} tags=["hide-input"]
if T:
    say(
        f"For figure 1, the closer formula gives {about(with_constant, 5)} days. The exact integral",
        f"gives {about(T, 5)}, and the formula without the constant gives {about(formula, 5)}.",
    )
say(
    rf"The constant matters most in a slow epidemic. At $\mathcal{{R}}_0$ = {r0_range[0]:g}, it brings",
    f"the peak forward by {about(-constants[0], 2)} days.",
)

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The first cases shift the whole epidemic
#
# The equations let one case grow smoothly, but a real case infects a random, whole number of
# people. Its chain of infections dies out with probability $1/\mathcal{R}_0$. A chain that survives
# comes to grow like $We^{(a-b)t}$, where the random factor $W$ records how fast it began. For this
# model, the theory of branching processes shows that $W$ is exponentially distributed, with mean
# $\mathcal{R}_0/(\mathcal{R}_0 - 1)$.
#
# *Guess first:* does this stochastic variation average out in a large population?

# %% [markdown] slideshow={"slide_type": "slide"}
# It does not, because it arises while the cases are still few. The factor $W$ moves the peak by
# $-(\ln W)/(a-b)$ days, whatever $N$ is. Minus the logarithm of an exponential variable has a
# Gumbel distribution, so with Euler's constant $C \simeq 0.577$ the shift has
#
# $$\text{standard deviation} = \frac{\pi}{\sqrt{6}\,(a-b)}, \qquad \text{mean} = \frac{C + \ln(1 - 1/\mathcal{R}_0)}{a-b}.$$

# %% [markdown] slideshow={"slide_type": "notes"}
# Such random time shifts are well known, and Morris, Maclean and Black (2024) compute them for more
# general models. We test the two formulas on 600 runs of the stochastic SIR model, in which each
# infection and each removal is a separate random event. Every run starts from one case, and we
# limit the population to 20,000 to keep it quick. We call a run a *major outbreak* if it infects at
# least half as many people as the equations predict.


# %%
def scatter(a: float, b: float) -> float:
    return np.pi / np.sqrt(6) / (a - b)


def mean_shift(a: float, b: float) -> float:
    return (np.euler_gamma + np.log(1 - b / a)) / (a - b)


town = int(min(N, 20_000))
runs = outbreaks(town, a, b, runs=600, seed=2020, keep=20)
major = (runs.size > max(attack_rate(a / b) * town / 2, 1)) & (a > b)
smooth_peak = sir_peak_time(town, a, b)
shifts = runs.peak_day[major] - smooth_peak  # days

# %% slideshow={"slide_type": "slide"} tags=["hide-input"]
caption = (
    f"Stochastic runs from one case among {town:,} people. a) The first {len(runs.paths)} runs, "
    "with the solution of the equations; those that die out stay on the axis. b) The day of the peak in all the major outbreaks."
)
alt = "Random epidemic curves around the smooth one, and a histogram of their peak days."
with paper.drawing("random_outbreaks", caption, alt, panels=2) as (left, right):
    t = np.linspace(0, 2 * smooth_peak + 5 / b, 200)
    for i, (when, infected) in enumerate(runs.paths):
        on_each_day = infected[np.searchsorted(when, t, "right") - 1]
        label = f"_run {i + 1}" if i else "stochastic runs"
        left.step(t, on_each_day, where="post", color=RED, lw=0.7, alpha=0.55, label=label)
    left.plot(t, Epidemic.printed().simulate(town, a, b, t)["I"], color=INK, label="equations")
    counted(left)
    left.set(title="a) The same rates give different dates", ylim=(0, 1.25 * left.get_ylim()[1]))
    left.set(xlabel="time t (days)", ylabel="infected persons")
    left.legend(loc="upper left")
    right.hist(runs.peak_day[major], bins=20, color=RED, alpha=0.4, label="major outbreaks")
    mark(right, "integral (1)", x=smooth_peak)
    right.set(title="b) The peak is spread out", xlabel="day of the peak", ylabel="number of runs")
    right.margins(y=0.12)

died_out, deviation, shift = 1 - major.mean(), np.nan, np.nan
rows = [["Runs that die out", f"{died_out:.0%}", f"{b / max(a, b):.0%}"]]
if major.sum() > 1:
    deviation, shift = shifts.std(ddof=1), shifts.mean()
    rows.append(
        ["Standard deviation of the day of the peak", f"{deviation:.1f}", f"{scatter(a, b):.1f}"]
    )
    rows.append(
        ["Mean shift from integral (1), in days", about(shift, 1), about(mean_shift(a, b), 1)]
    )
say(
    f"With the rates of figure 1, {major.sum()} of the {len(runs.size)} runs become major outbreaks."
)
say(table(["Quantity", "Stochastic runs", "Theory"], rows))
if 0 < town * (a / b - 1) ** 3 < 30:  # the two kinds of run separate once this is large
    say(
        r"The theory is poor here. With $\mathcal{R}_0$ so near 1 in so small a population, the runs",
        "do not split cleanly into minor and major outbreaks.",
    )

# %% slideshow={"slide_type": "slide"} tags=["hide-input"]
caption = (
    rf"The two corrections to $(\ln N)/(a-b)$, for $b$ = {b:g} per day. A negative shift is an "
    "earlier peak. Neither correction depends on $N$."
)
alt = "The missing constant and the mean stochastic shift, in days, against ℛ₀."
with paper.drawing("peak_shifts", caption, alt) as axes:
    axes.axhline(0, color=INK, lw=0.8)
    axes.plot(r0_range, constants, color=BLUE, label="the missing constant")
    axes.plot(r0_range, mean_shift(r0_range * b, b), "--", color=RED, label="the mean random shift")
    axes.set(xlabel="ℛ₀", ylabel="shift of the peak (days)")
    axes.set_title("Both corrections change sign near ℛ₀ = 2")
    axes.legend()
say(
    "Figure A3 sets the mean shift beside the missing constant. Both pass through zero not far from",
    r"$\mathcal{R}_0$ = 2, so Bacaër's example shows the formula at its best. When $\mathcal{R}_0$ is",
    "near 1, the peak comes much earlier than the formula predicts.",
)

# %% [markdown] slideshow={"slide_type": "slide"} tags=["explorer"]
# Try it: divide the population by ten, and then by ten again. What moves, and what stays? Then
# bring the reproduction number $\mathcal{R}_0$ down towards 1, and watch the formula's dashed line
# leave the peak.


# %% slideshow={"slide_type": "fragment"} tags=["hide-input", "explorer"]
def explorer() -> Explorer:
    t, heights = np.linspace(0, 100 / b, 400), (0.1, 1e9)

    def frames(power: np.ndarray, r0: np.ndarray) -> Iterator[tuple]:
        size, rate = 10**power, r0 * b
        peak, estimate = model.peak(size, rate, b), evaluate(asymptotic, size, rate, b)
        infected = model.simulate(size, rate, b, t[:, None])["I"]
        for i, (day, highest) in enumerate(zip(*peak, strict=True)):
            found = f"peak on day {day:.1f}" if day > 0 else "no peak" if day else "no rise"
            lines = [(t, infected[:, i]), ([day], [highest]), ([estimate[i]] * 2, heights)]
            yield f"N = {about(size[i], 2)}, ℛ₀ = {r0[i]:.2f}: {found}", lines

    return Explorer(
        frames,
        [
            Slider("Population N", 1, 9, 0.1, np.log10(N), page_step=0.25, base=10),
            Slider("ℛ₀", 1.2, 5, 0.05, a / b, page_step=0.1),
        ],
        {"infected": "I", "its peak": "point", "(ln N)/(a − b)": "guide"},
        Axis("time t (days)", 0, t[-1]),
        Axis("infected (persons)", *heights, log=True),
        "The number infected over time on a logarithmic scale, with its peak marked.",
    )


explorer().show()

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Summary

# %% slideshow={"slide_type": "fragment"} tags=["hide-input"]
points = [f"With ℛ₀ = {about(a / b)} and {about(N)} people, the number infected {outcome}."]
if simulated.day > 0:
    points.append(
        f"At the peak, {about(100 * simulated.infected / N)}% of the people are infected."
    )
if T:
    points.append(
        f"For the SIR model, the formula (ln N)/(a − b) gives {formula:.1f} days. With ten times "
        f"the people, the peak would come {about(sir_peak_time(10 * N, a, b, first) - T, 2)} days later."
    )
points.append(
    f"The formula omits a constant, which at ℛ₀ = {r0_range[0]:g} and b = {b:g} makes it "
    f"{about(-constants[0], 2)} days late in a large population."
)
if major.sum() >= 30:
    points.append(
        f"At ℛ₀ = {about(a / b)}, {died_out:.0%} of the stochastic runs from a single case among "
        f"{town:,} people die out. "
        f"In the others, the day of the peak has a standard deviation of {about(deviation, 2)} days."
    )
paper.conclude(*points)

# %% [markdown]
# ## Discussion
#
# The lesson is that the wait for the peak grows only with the logarithm of the population. Ten
# times as many people delay the peak by a fixed number of days, and the early growth rate sets that
# number.
#
# As a forecast of a date, the formula is weaker than Bacaër's example suggests. Its error in days
# does not shrink as $N$ grows, and it is largest when $\mathcal{R}_0$ is near 1. Stochastic
# variation among the first cases adds a further error, which cannot be known in advance. Above all,
# the model assumes that people keep their habits up to the peak, and in a serious epidemic they do
# not. Notebook 02 asks what happens when contacts change.

# %% [markdown]
# ## Exercises
#
# Each exercise gives its own values.

# %% [markdown] tags=["notebook-only"]
# Replace `...` with your answer, and run the cell: `check` will say whether it is right.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Exercise 1.1: the turning point
#
# With $a = 0.6$ and $b = 0.2$ per day, what share of the population is still susceptible on the
# day of the peak?
#
# <details><summary>Hint</summary>
#
# What does $dI/dt = 0$ say about $S$?
#
# </details>

# %% tags=["answer"]
check("1.1", ...)

# %% [markdown] slideshow={"slide_type": "skip"} tags=["solution"]
# <details><summary>Solution</summary>
#
# $dI/dt = (aS/N - b)I$ is zero when $S/N = b/a$. Infections go on after that day, but each case no
# longer replaces itself.
#
# ```python
# check("1.1", 0.2 / 0.6)
# ```
#
# </details>

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Exercise 1.2: a town and a country
#
# With $a = 0.5$ and $b = 0.25$ per day, how many days later is the peak in a population 100 times
# larger? Both populations are large.
#
# <details><summary>Hint</summary>
#
# Subtract one asymptotic formula from the other.
#
# </details>

# %% tags=["answer"]
check("1.2", ...)

# %% [markdown] slideshow={"slide_type": "skip"} tags=["solution"]
# <details><summary>Solution</summary>
#
# The difference is $\ln(100)/(a-b)$. The missing constant cancels, so this is far more accurate
# than either date alone.
#
# ```python
# check("1.2", np.log(100) / (0.5 - 0.25))
# ```
#
# </details>

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Exercise 1.3: flatten the curve
#
# Write a function that gives the share of a very large population that is infected at the peak,
# for any $\mathcal{R}_0 > 0$.
#
# <details><summary>Hint</summary>
#
# Write the height of the peak in terms of $\mathcal{R}_0$. For which values was it derived?
#
# </details>


# %% tags=["answer"]
def my_peak_share(r0: float) -> float:
    return ...


check("1.3", my_peak_share)

# %% [markdown] slideshow={"slide_type": "skip"} tags=["solution"]
# <details><summary>Solution</summary>
#
# The share is $1 - (1 + \ln\mathcal{R}_0)/\mathcal{R}_0$. The derivation needs $S/N$ to fall to
# $1/\mathcal{R}_0$, so for $\mathcal{R}_0 \le 1$ it does not apply, and the share is zero.
#
# ```python
# def my_peak_share(r0: float) -> float:
#     return 1 - (1 + np.log(r0)) / r0 if r0 > 1 else 0
#
# check("1.3", my_peak_share)
# ```
#
# </details>

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Exercise 1.4: the latest possible peak
#
# The formula $\ln N/(a-b)$ says that the peak recedes for ever as $\mathcal{R}_0$ falls to 1. Yet
# at $\mathcal{R}_0 = 1$ it is on day 0. Investigate with $b = 0.25$: which $\mathcal{R}_0$ gives
# the latest peak, and how does that day grow with $N$?
#
# <details><summary>Hint</summary>
#
# `sir_peak_time(N, a, b)` evaluates (1), and takes arrays. Space $\mathcal{R}_0 - 1$ evenly on a
# logarithmic scale, and recall the condition under equation (2).
#
# </details>

# %% tags=["answer"]
# Your investigation

# %% [markdown] tags=["answer"]
# *Your answer in words:*

# %% [markdown] slideshow={"slide_type": "skip"} tags=["solution"]
# <details><summary>Solution</summary>
#
# The asymptotic formulas need $N(\mathcal{R}_0 - 1)^2 \gg 1$. The latest peak is where that fails,
# with $\mathcal{R}_0 - 1$ of the order of $1/\sqrt{N}$. Its date therefore grows like $\sqrt{N}$,
# much faster than $\ln N$: a hundred times the people, ten times the wait.
#
# ```python
# excess = np.geomspace(1e-5, 1, 300)
# latest = []
# for size in 1e4, 1e6, 1e8:
#     times = sir_peak_time(size, 0.25 * (1 + excess), 0.25)
#     latest.append([about(size), about(excess[times.argmax()], 2), about(times.max())])
# say(table(["N", "ℛ₀ − 1", "Latest peak (days)"], latest))
# ```
#
# </details>

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Exercise 1.5: people take care
#
# Change the model so that people cut their contacts as the epidemic grows: divide the infections by
# $1 + 10\,I/N$. With a million people, one first case, $a = 0.5$ and $b = 0.25$, what share is
# infected at the peak? Which moves more, the height or the date, and why?
#
# <details><summary>Hint</summary>
#
# Copy `sir` under a new name, change its line for `infections`, and ask `Epidemic` for its peak.
# For how much of the wait is $I/N$ large enough for anyone to notice?
#
# </details>

# %% tags=["answer"]
check("1.5", ...)

# %% [markdown] slideshow={"slide_type": "skip"} tags=["solution"]
# <details><summary>Solution</summary>
#
# The height falls by two thirds, but the date moves by only three days. Most of the wait passes
# while $I/N$ is tiny and nobody takes care, so cases still grow at the rate $a - b$. The height is
# decided in the last few weeks, just when caution acts. Make the same edit in `sir` to see it in
# figures 1 and 2.
#
# ```python
# def cautious(t: float, y: np.ndarray, N: float, a: float, b: float) -> list[float]:
#     S, I, _R = y
#     infections = a * S * I / N / (1 + 10 * I / N)
#     return [-infections, infections - b * I, b * I]
#
# day, infected = Epidemic(cautious).peak(1e6, 0.5, 0.25)
# say(
#     f"With caution, {infected / 1e6:.1%} are infected on day {day:.1f}.",
#     f"Without it, {peak_share(1e6, 0.5, 0.25):.1%} on day {integral_1(1e6, 0.5, 0.25):.1f}.",
# )
# check("1.5", infected / 1e6)
# ```
#
# </details>

# %% [markdown]
# ## Appendix A: how good is the bell curve?
#
# Bacaër does not draw the curve (2) of Kermack and McKendrick, so we do. Figure A4 sets it beside
# the solution of the equations.


# %%
def bell(t: np.ndarray, N: float, a: float, b: float) -> np.ndarray:
    X, Y = N * (1 - b / a) ** 2 / 2, (a - b) / 2
    Z = Y * kermack_mckendrick(N, a, b)
    return X / np.cosh(Y * t - Z) ** 2


city = 1e6
heights = {r0: (1 - 1 / r0) ** 2 / 2 / peak_share(city, r0 * b, b) for r0 in (1.1, 2)}

# %% tags=["hide-input"]
caption = (
    "The bell curve (2) and the solution of the equations, for a million people and one first case."
)
alt = "Two epidemic curves, each with the bell curve of Kermack and McKendrick."
with paper.drawing("bell_curve", caption, alt, panels=2) as panels:
    for axes, letter, r0 in zip(panels, "ab", heights, strict=True):
        t = np.linspace(0.4, 1.7, 150) * kermack_mckendrick(city, r0 * b, b)
        solved = model.simulate(city, r0 * b, b, t)["I"]
        axes.plot(t, 100 * solved / city, color=RED, label="simulation")
        axes.plot(t, 100 * bell(t, city, r0 * b, b) / city, ":", color=INK, label="curve (2)")
        axes.set(title=f"{letter}) ℛ₀ = {r0:g}", xlabel="time t (days)", ylabel="infected (%)")
        axes.legend(loc="upper left")
say(
    rf"The bell reaches {heights[1.1]:.0%} of the SIR model's peak at $\mathcal{{R}}_0$ = 1.1, but only",
    rf"{heights[2]:.0%} at $\mathcal{{R}}_0$ = 2, where the epidemic is no longer small.",
)

# %% [markdown]
# ## Appendix B: a latent period
#
# Bacaër closes by noting that a realistic model needs a latent period, and that its peak will be
# harder to study. In the SEIR model, the newly infected are first exposed ($E$), and become
# infectious at the rate $\varepsilon$:
#
# $$\frac{dS}{dt} = -a\frac{SI}{N}, \qquad \frac{dE}{dt} = a\frac{SI}{N} - \varepsilon E, \qquad \frac{dI}{dt} = \varepsilon E - bI.$$
#
# Cases then grow more slowly. Their growth rate $\lambda$ is the positive root of
# $(\lambda + \varepsilon)(\lambda + b) = a\varepsilon$. Moussaoui and Meziane (2024) have since
# shown that the peak comes near $(\ln N)/\lambda$ in a large population. We illustrate this by
# simulation, from one exposed person and with a mean latent period of $1/\varepsilon = 4$ days. To
# show the limit, we go on to a population far larger than the world's.

# %%
epsilon, populations = 1 / 4, np.array([1e4, 1e8, 1e16])
growth = (np.sqrt((epsilon - b) ** 2 + 4 * r0s * b * epsilon) - epsilon - b) / 2  # λ, for each R0
expected = np.log(populations[:, None]) / growth

seir = TwoPhaseSEIR(populations[:, None], r0s * b, epsilon, b, 0, contact_divisor=1)
multiples = np.linspace(0.5, 2, 3001)  # of the expected day, among which we look for the peak
found = expected * multiples[seir.after(multiples[:, None, None] * expected).I.argmax(axis=0)]
seir_errors = np.abs(found / expected - 1).max(axis=1)

# %% tags=["hide-input"]
rows = (
    [f"$10^{{{np.log10(size):.0f}}}$", *map("{:.0f} ({:.0f})".format, found[i], expected[i])]
    for i, size in enumerate(populations)
)
say(table(["$N$", *(rf"$\mathcal{{R}}_0$ = {r0:g}" for r0 in r0s)], rows))
say(
    r"The table gives the day on which $I$ peaks, with $(\ln N)/\lambda$ in brackets. As $N$ grows,",
    f"the largest gap falls from {seir_errors[0]:.0%} to {seir_errors[-1]:.0%} of the predicted time.",
    "As in the SIR model, that is because the time grows while the gap in days hardly changes.",
)

# %% [markdown]
# ## Checks
#
# A printed number counts as reproduced if ours rounds to it, and `paper.claim` records each
# verdict. Simple arithmetic on the inputs counts only as a *routine check*. Bacaër's statements
# come with no tolerance, so the tests below are ours. We worked from a translation without its
# images, and rebuilt the figures from their captions.
#
# The formulas for the day and the height of the peak must match the simulation to one part in a
# million.

# %%
paper.claim(
    integral_gives_peak=np.isclose(T, simulated.day, rtol=1e-6),
    formula_gives_peak_height=np.isclose(height, simulated.infected / N, rtol=1e-6),
)

# %% [markdown]
# Bacaër makes four claims about the curves in figure 2. A limit cannot be computed, so for the main
# result we ask that the relative error shrinks at least fourfold each time that $\ln N$ grows
# fivefold. In such vast populations $1 - 1/N$ rounds to 1, so we use `sir_peak_time`, which
# evaluates (1) after a change of variable.

# %%
vast = np.array([1e10, 1e50, 1e250]), b * r0s[:, None], b
error = np.abs(sir_peak_time(*vast) / asymptotic(*vast) - 1)
below, above = evaluate(lower_bound, *grid), evaluate(upper_bound, *grid)

paper.claim(
    bounds_bracket_peak=np.all((below <= exact) & (exact <= above)),
    asymptotic_is_equivalent=np.all(error[:, 1:] < error[:, :-1] / 4),
    asymptotic_errs_both_ways=np.any(simple > exact) and np.any(simple < exact),
    kermack_mckendrick_best_near_one=np.all(np.diff(classic_error) > 0),
)

# %% [markdown]
# Last, we check our own solver: SciPy's `solve_ivp` integrates the same function `sir`, and the two
# solutions should nowhere differ by a millionth of the population.

# %%
times = np.linspace(0, 2 * T + 10 / b, 50)
ours = np.array([*model.simulate(N, a, b, times, first).values()])
scipys = solve_ivp(
    sir, times[[0, -1]], ours[:, 0], "LSODA", times, args=(N, a, b), rtol=1e-11, atol=1e-14
)
solver_gap = np.abs(ours - scipys.y).max() / N

# %% tags=["hide-input"]
say(agreement(solver_gap))
paper.cite("population", "contact_rate", "removal_rate")
paper.mark(days_between_infections=1 / a if a else np.inf, infectious_days=1 / b)
paper.keep(
    peak_time_simulated=simulated.day,
    peak_time_lower_bound=estimates["Lower bound"],
    peak_time_upper_bound=estimates["Upper bound"],
    peak_time_kermack_mckendrick=estimates["Kermack and McKendrick"],
    peak_time_two_term=with_constant,
    peak_fraction=simulated.infected / N,
    share_died_out=died_out,
    peak_time_deviation=deviation,
    peak_time_shift=shift,
    mild_r0=r0_range[0],
    mild_constant=constants[0],
    seir_peak_error=seir_errors[-1],
)
paper.claims_table()
paper.save()

# %% [markdown]
# ## References
#
# - N. Bacaër (2020). Sur le pic épidémique dans un modèle S-I-R. *Quadrature* 117.
#   [hal-02518993](https://hal.archives-ouvertes.fr/hal-02518993). The paper rebuilt here. It
#   credits the symbol $\mathcal{R}_0$ to A. J. Lotka (1939).
# - W. O. Kermack and A. G. McKendrick (1927). A contribution to the mathematical theory of
#   epidemics. *Proceedings of the Royal Society A* 115, 700–721. We know it through Bacaër.
# - M. Kröger, M. Turkyilmazoglu and R. Schlickeiser (2021). Explicit formulae for the peak time of
#   an epidemic from the SIR model. Which approximant to use? *Physica D* 425, 132981.
#   [doi:10.1016/j.physd.2021.132981](https://doi.org/10.1016/j.physd.2021.132981). We read the
#   abstract.
# - H. A. Lauwerier (1984). *Mathematical Models of Epidemics*. Mathematisch Centrum, Amsterdam. We
#   know it only through Bacaër's citation.
# - D. Morris, J. Maclean and A. J. Black (2024). Computation of random time-shift distributions
#   for stochastic population models. *Journal of Mathematical Biology* 89, 33.
#   [doi:10.1007/s00285-024-02132-6](https://doi.org/10.1007/s00285-024-02132-6). We read the
#   authors' description of their code.
# - A. Moussaoui and M. Meziane (2024). On the date of the epidemic peak. *Mathematical Biosciences
#   and Engineering* 21, 2835–2855. [doi:10.3934/mbe.2024126](https://doi.org/10.3934/mbe.2024126).
#   We read the abstract.
