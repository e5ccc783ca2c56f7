from dataclasses import replace

import numpy as np
import pytest

from couplesim.core.countries import COUNTRIES
from couplesim.epidemic.assumptions import CLIENTS
from couplesim.epidemic.kernel.records import Rates
from couplesim.epidemic.structure import BANDS, KEY_POPULATIONS, MEN, ROUTES, UNDER_50
from couplesim.programmes.effects import effects_of
from couplesim.programmes.levers import CHOICES, LEVERS
from couplesim.programmes.package import Lapse, Package
from couplesim.programmes.settings import usual
from tests.support.planning import evaluator, few, lever


def with_rates(outlook, change):
    rates = Rates(outlook.world.rates.array.copy())
    change(rates)
    return replace(outlook, world=replace(outlook.world, rates=rates))


def test_both_sexes_count_about_the_same_couples():
    """The gap in couples with both positive, over all couples with HIV. The limits are what the model had when people
    paired without regard to HIV."""
    gaps = []
    for country in COUNTRIES:
        baseline = few(country, 16)
        run = baseline.past.then(baseline.outlook.baseline)
        seen = run.couples_seen_by(slice(None))[:, run.places([2005, 2015, 2024, 2040])].mean(axis=-1)
        gaps.append(np.abs(seen[0, :, 0] - seen[1, :, 0]) / seen.mean(axis=0).sum(axis=1))
    assert (np.median(gaps, axis=0) < [0.064, 0.083, 0.081, 0.06]).all()
    assert (np.max(gaps, axis=0) < [0.164, 0.262, 0.249, 0.216]).all()


def test_sorting_makes_couples_concordant_and_leaves_as_many_people_in_them():
    def sort_more(rates):
        rates.affinity.both_in_care *= 4
        rates.affinity.negative_with_in_care /= 4

    usual_run, sorted_run = few("Zambia").outlook.baseline, with_rates(few("Zambia").outlook, sort_more).baseline
    assert (sorted_run.sdp < usual_run.sdp).all()
    assert sorted_run.counts.group_everyone[-1, ..., -1, :] == pytest.approx(
        usual_run.counts.group_everyone[-1, ..., -1, :], rel=0.01
    )


def test_people_who_lose_art_in_a_cut_do_not_pair_as_if_they_had_forgotten_their_status():
    """With no transmission in couples, only pairing makes more of them discordant."""

    def no_partners_for_those_in_care(rates):
        rates.within = rates.extra_contact = rates.high_risk_contact = 0
        rates.affinity.negative_with_in_care = 0

    outlook = with_rates(few("Zambia").outlook, no_partners_for_those_in_care)
    cut = outlook.project(effects_of(outlook, Package(cuts=(Lapse("treatment", 0.9, 2025),))))
    before, after = (run.counts.discordant[1].sum(axis=(0, 1)) for run in (outlook.baseline, cut))
    assert (after < before).all()


@pytest.mark.parametrize("country", ["Zambia", "South Africa", "Niger"])
def test_half_of_clients_are_in_couples(country):
    given = few(country).outlook.world.given.at(0)
    men, single = given.people[MEN], given.at_high_risk[MEN]
    coupled = given.coupled_clients * given.in_union[MEN] * (1 - single)
    assert men @ (single + coupled) == pytest.approx(CLIENTS * men[:UNDER_50].sum())
    assert men @ coupled == pytest.approx(men @ single, rel=0.02)


def test_paid_sex_in_a_couple_counts_as_from_outside_it():
    def only_paid_sex(rates):
        rates.contact = rates.contact * 1e-12
        rates.within = 0

    counts = with_rates(few("Kenya").outlook, only_paid_sex).baseline.counts.at(0)
    clients, sex_workers = (counts.key_infections[KEY_POPULATIONS.index(name)] for name in ("clients", "sex_workers"))
    outside = counts.by_route[ROUTES.index("extra")]
    assert clients + sex_workers == pytest.approx(counts.by_route.sum(axis=0), rel=1e-6)
    assert outside / clients == pytest.approx(0.5, abs=0.07)


@pytest.mark.parametrize("key", [key for key, (kind, _) in CHOICES.items() if LEVERS[kind].lowers])
def test_a_lever_reaches_people_over_50_unless_its_words_say_otherwise(key):
    """The circumcised stay so as they age, so only a lever's first year counts."""
    own = evaluator("Kenya")
    risks = effects_of(own.outlook, own.package([lever(key, 0.5, start=2025, scale_up=0)])).risks
    over_50 = sum(change.course[1] * reach.reshape(2, len(BANDS), -1)[:, -1].any() for change, reach in risks)
    assert (over_50 < 0.05) == ("under 50" in LEVERS[CHOICES[key][0]].coverage)


def test_perfect_condoms_for_all_couples_leave_no_infection_within_them():
    run = evaluator("Kenya").evaluate([lever("condoms_within", 1, start=2025, scale_up=0, efficacy=1)]).run
    assert not run.counts.by_route[1:, ROUTES.index("within")].any()


def test_couples_testing_pays_for_the_couples_of_every_age_that_it_finds():
    run = evaluator("Kenya").evaluate([usual("couples_testing")[0].but(coverage=0.01, start=2025, scale_up=0)]).run
    couples = run.counts.group_negative[5, ..., -1, :].sum(axis=(0, 1)) / 2
    assert run.counts.couples_tested[5] == pytest.approx(0.01 / 0.99 * 0.12 * couples, rel=0.03)
