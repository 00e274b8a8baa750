"""The next-generation matrix of a list of flows (Diekmann, Heesterbeek and Roberts 2010)."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import sympy as sp
from scipy.sparse.csgraph import connected_components

from helpers.compartments.flows import Flow, balances, equations, moves_of, spectral_radius
from helpers.compartments.formulas import CLOCK, names_in, substituted
from helpers.compartments.scenario import Scenario
from helpers.errors import InputError
from helpers.models.arrays import Floats

Infected = Sequence[sp.Symbol]
LARGEST_WITH_A_FORMULA = 3  # kinds of case that infect each other, as roots of a cubic
NO_FORMULA = (
    "with {} kinds of case, R₀ has no useful formula; for its value, call "
    "reproduction_number(start, rates)"
)
NO_SLOPE = (
    "a rate divides by zero in this state, or is not in proportion to the infected while they are "
    "few, so there is no R₀; check start and rates"
)
NEVER_LEFT = (
    "some of the infected stay so for ever, or a reservoir sustains itself, so R₀ is infinite. "
    "Add a way out, or name the flows that are new infections, as in infections=['S->I']"
)


def new_infections(flows: Sequence[Flow], infected: Infected) -> list[Flow]:
    """The flows that enter the `infected` from elsewhere, but for shedding into a reservoir."""
    entering = [flow for flow in flows if flow.source not in infected and flow.target in infected]
    hosts = {X for flow in flows if all(flow[:2]) for X in flow[:2]}
    caught = [flow for flow in entering if flow.target in hosts]
    return caught if any(flow.rate.has(*infected) for flow in caught) else entering


def refuse_unlisted_carriers(flows: Sequence[Flow], infected: Infected) -> None:
    """A carrier is filled by the infection, and goes on causing cases when all others are gone."""
    if not infected:
        raise InputError("R₀ needs the infected compartments, as in Model(flows, infected=['I'])")
    drivers = [(flow, flow.rate.free_symbols) for flow in flows]
    reached = set(infected)
    while new := {flow.target for flow, held in drivers if held & reached} - {None, *reached}:
        reached |= new
    entering = [flow for flow in flows if flow.source not in infected and flow.target in infected]
    susceptible = {flow.source for flow in entering if flow.rate.has(*infected)} - {None}
    if susceptible <= reached:  # immunity wanes, and the susceptible may be infected from outside
        reached -= susceptible
    for flow in entering:
        lasting = flow.rate.xreplace(dict.fromkeys(infected, sp.S.Zero)).as_numer_denom()[0]
        if carriers := sorted(map(str, lasting.free_symbols & reached)):
            raise InputError(
                f"{carriers[0]} is filled by the infection and leads to cases in {flow.target}. "
                "List under infected every compartment that carries the infection, the exposed too"
            )


def formula(scenario: Scenario, infected: Infected, infections: Sequence[Flow]) -> sp.Expr:
    """`scenario` has arbitrary values, which show at once if a formula is out of reach."""
    new, moves = _matrices(scenario, infected, infections)
    if np.isfinite([new, moves]).all():
        kinds = new.any(axis=1)
        K = (new @ np.linalg.pinv(moves))[kinds][:, kinds]
        linked = abs(K) > 1e-12 * abs(K).max(initial=0)
        count, labels = connected_components(linked, connection="strong")
        for block in (K[labels == i][:, labels == i] for i in range(count)):
            if len(block) > LARGEST_WITH_A_FORMULA and np.linalg.matrix_rank(block, rtol=1e-9) > 1:
                raise InputError(NO_FORMULA.format(len(block)))

    def linearised(flows: Sequence[Flow]) -> sp.Matrix:
        changes = sp.Matrix([*equations(infected, flows).values()])
        return changes.jacobian(infected).subs(dict.fromkeys(infected, 0))

    F = linearised([flow._replace(source=None) for flow in infections])
    V = F - linearised(scenario.flows)
    if F.has(sp.nan, sp.zoo) or V.has(sp.nan, sp.zoo):
        raise InputError(NO_SLOPE)
    # Only the compartments that new cases enter give eigenvalues other than 0.
    entered = [i for i in range(F.rows) if not F.row(i).is_zero_matrix]
    try:
        times = V.LUsolve(sp.eye(V.rows)[:, entered])
    except ValueError:
        raise InputError(NEVER_LEFT) from None
    K = F[entered, :].applyfunc(sp.factor) * times  # a term for each compartment that infects
    blocks = [K[group, group] for group in K.strongly_connected_components()]
    if any(K.rows > LARGEST_WITH_A_FORMULA and K.rank(simplify=True) > 1 for K in blocks):
        raise InputError(NO_FORMULA.format(K.rows))
    radii = list(dict.fromkeys(spectral_radius(K) if K.rows > 1 else K[0] for K in blocks))
    return sp.Max(*radii, evaluate=False) if len(radii) > 1 else sp.Add(*radii)


def value(scenario: Scenario, infected: Infected, infections: Sequence[Flow]) -> float:
    scenario.check_start()
    rates = {name: x for name, x in scenario.values.items() if name not in scenario.compartments}
    timed = [flow for flow in scenario.flows if CLOCK in names_in(flow.rate)]
    for change in balances(infected, timed).values():
        change = substituted(change, rates)
        slopes = (change.diff(X).subs(dict.fromkeys(infected, 0)) for X in infected)
        if any(CLOCK in names_in(slope) for slope in slopes):
            raise InputError(
                "the rates of the infected change with t, so no single day's reproduction number "
                "is the threshold of an epidemic. Give rates that make them constant, such as an "
                "amplitude of 0; or for one day's value, put that t into reproduction_number()"
            )
    new, moves = _matrices(scenario, infected, infections)
    if not np.isfinite([new, moves]).all():
        raise InputError(NO_SLOPE)
    decay = np.linalg.eigvals(moves).real
    if np.linalg.matrix_rank(moves) < len(moves) or decay.min() <= 0:
        raise InputError(NEVER_LEFT)
    return float(np.abs(np.linalg.eigvals(new @ np.linalg.inv(moves))).max())


@np.errstate(all="ignore")
def _matrices(
    scenario: Scenario, infected: Infected, infections: Sequence[Flow]
) -> tuple[Floats, Floats]:
    """F, the rates of new infection, and V, of all other movement, while few are `infected`.

    A tiny imaginary step gives each slope to full precision, far sooner than SymPy would.
    """
    rows = [scenario.compartments.index(X.name) for X in infected]
    flows = tuple(
        flow._replace(rate=flow.rate.replace(sp.Abs, lambda x: sp.Max(x, -x)))
        for flow in scenario.flows
    )

    def slopes(step: float) -> Floats:
        state = np.outer(np.array(scenario.start), np.ones(len(rows), complex))
        state[rows] = 1j * step * np.eye(len(rows))
        rates = replace(scenario, flows=flows).flow_rates(scenario.values)(*state)
        return np.array(np.broadcast_arrays(*rates, state[0])[:-1]).imag / step

    found = slopes(1e-60)
    found[~np.isclose(found, slopes(1e-80), rtol=1e-6, atol=1e-20)] = np.nan  # as of I^0.9, or I/I
    signs = moves_of(flows, infected)
    counted, moved = np.array([flow in infections for flow in scenario.flows]), signs.any(axis=0)
    new = np.maximum(signs, 0)[:, counted] @ found[counted]
    return new, new - signs[:, moved] @ found[moved]
