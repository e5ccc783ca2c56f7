"""The epidemic's equations for one draw in plain NumPy, by whole arrays, with the kernel's assumptions and no code of
its.

People have the shape (cohort, group, state). Starting rates are found by bisection, where the kernel has a formula.
Those whom a cut touches have states of their own, where the kernel keeps marks.
"""

from types import SimpleNamespace

import numpy as np

from couplesim.epidemic import assumptions as A
from couplesim.epidemic import structure as L
from couplesim.epidemic.kernel.records import FOR_BASELINE, FOR_NOTHING, FOR_STARTS, Actions, Care
from tests.support.plain_epidemic import adults, care, children
from tests.support.plain_epidemic.adults import (
    AGE,
    AS_SEEN,
    DT,
    KIND,
    OWN,
    PARTNER,
    RISKS,
    SEX,
    TINY,
    C,
    by_sex,
)

CARE = np.dtype([(name, float, (*each.shape, 3) if each.kind else each.shape) for name, each in Care.fields.items()])


def values(record, *draw):
    """A record's fields, each flat, for one draw."""
    parts = {name: getattr(record, name) for name in record.fields}
    found = {name: getattr(part, "array", part)[(..., *draw)] for name, part in parts.items()}
    return SimpleNamespace(**{name: each.ravel() if each.ndim else float(each) for name, each in found.items()})


def restrain(s, incidence, wander):
    if s.tracking:
        s.last_incidence = incidence
    else:
        ceiling = A.INCIDENCE_CEILING * s.last_incidence * np.exp(wander)
        s.restraint = np.clip(s.restraint + np.log(ceiling / incidence), -A.MOST_RESTRAINT, 0)


def advance(world, effects, draw, solving, held=None, tracking=False):
    """Yearly infections by route, deaths, and children's infections and deaths; the people and the children at the
    end; and the care."""
    start, steps, rates = world.start, len(world.paths.array), values(world.rates, draw)
    p = start.people.array[..., draw].reshape(C, L.GROUPS, L.STATES)
    p, young = np.pad(p, [(0, 0), (0, 0), (0, len(KIND) - L.STATES)]), start.children.array[..., draw]
    memory = np.array([start.dying_of_aids, start.ageing_negative, start.ageing_positive])[..., draw].reshape(3, C)
    s = SimpleNamespace(closed=np.zeros((2, 2)), bridged=np.zeros(2), coverage=start.coverage[draw], restraint=0)
    s.tracking, s.last_incidence, s.mix = tracking, start.last_incidence[draw], np.array([A.RETURNING] * 2)
    s.out_of_care = np.array([start.undiagnosed.array[..., draw], start.dropped_out.array[..., draw]])
    held, yearly = np.zeros(steps, CARE) if held is None else held.copy(), np.zeros((steps // L.STEPS, 6))

    def size(change, boundary):
        return change.course[boundary] * np.broadcast_to(change.amount, world.draws)[draw] if change else 0.0

    def acting(boundary):
        return SimpleNamespace(**{name: size(effects.actions.get(name), boundary) for name in Actions.fields})

    for year in range(len(yearly)):
        if tracking:
            adults.lean(p, memory)
        given, s.children = values(world.given.at(year)), young[..., 1].sum()
        entering, born, services, by_cohort = children.entering(young, given), np.zeros(2), np.zeros(6), np.zeros(C)
        for step in range(year * L.STEPS, (year + 1) * L.STEPS):
            path, before, now, own = values(world.paths.at(step)), acting(step), acting(step + 1), held[step]
            trend, mortality = (
                np.interp((step + 0.5) * DT, range(len(walk)), walk[:, draw])
                for walk in (world.contact, world.mortality)
            )
            if solving == FOR_BASELINE:
                own["restraint"], own["singles_in_care"] = s.restraint, adults.singles_coverage(p)
            in_care = adults.care_by_state(p, own["singles_in_care"])
            risk = np.ones((2, 3, RISKS))
            for change, reach in effects.risks:
                risk *= 1 - reach.reshape(risk.shape) * (size(change, step) + size(change, step + 1)) / 2
            thinned = adults.service(rates, path, now)
            moves = adults.progression(rates, path, np.exp(mortality), s.coverage, thinned)
            found = by_sex((p[:, L.FOUND] @ AS_SEEN)[:, L.ON_ART] * thinned.infectious[PARTNER])[::-1]
            bridged = 1 - now.bridging * np.minimum(A.BRIDGE_INFECTIOUS * s.bridged / (found + TINY), 1)
            forces = trend, own["restraint"], moves, thinned.infectious, bridged
            infections, deaths, *unions = adults.infect(
                p, rates, risk[SEX, np.array(L.BAND_OF)[AGE]], given, path, *forces
            )
            yearly[year, :4] += [*infections.sum(axis=0), deaths.sum()]
            by_cohort += infections.sum(axis=1)
            if tracking:
                memory[0] = deaths / given.people
            adults.regroup(p, rates, given, in_care, *unions)
            adults.grow_older(p, memory, given)
            solved = FOR_NOTHING if solving == FOR_STARTS and not now.more_art else solving
            on_art = (p[:, OWN] @ AS_SEEN)[..., L.ON_ART].sum()
            births, fertile = care.treat(p, s, moves, entering, given.fertility, rates, path, before, now, solved, own)
            served, testing = (1 - s.closed[L.WOMEN]).prod(), 1 - now.less_finding / 2
            started = children.starting(births, fertile, served, on_art, now, own)
            born += children.infected(births, started, rates, path, thinned)
            services += DT * np.array(
                [
                    served,
                    testing * (1 - now.fewer_mothers / 2),
                    testing,
                    1 + now.more_interruptions,
                    thinned.taking,
                    thinned.dying,
                ]
            )
        born = rates.child_risk * (born + np.multiply(A.FROM_NEWLY_INFECTED, given.fertility @ by_cohort[L.AGES :]))
        young, died = children.live_a_year(young, born, services, rates, path, solving, own)
        yearly[year, 4:] = born.sum(), died
        negatives = p[:, OWN, 0].sum(axis=1) + p[:, L.PARTNERED :].sum(axis=(1, 2))
        restrain(
            s, by_cohort[AGE < L.UNDER_50].sum() / negatives[AGE < L.UNDER_50].sum(), trend - world.contact[0, draw]
        )
    return yearly, p @ AS_SEEN, held, young
