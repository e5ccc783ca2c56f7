from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from couplesim.core.countries import COUNTRIES
from couplesim.epidemic.effects import Effects
from couplesim.epidemic.history import past_world
from couplesim.epidemic.kernel.records import FOR_BASELINE, FOR_CUT, FOR_NOTHING, FOR_PLACES, FOR_STARTS, Care, Counts
from couplesim.epidemic.outcome import summed
from couplesim.epidemic.outlook import Outlook
from couplesim.epidemic.solver import advance
from couplesim.epidemic.timeline import TIMELINE
from couplesim.epidemic.unknowns import trend_knots
from couplesim.estimates import inputs
from couplesim.programmes.effects import effects_of
from couplesim.programmes.levers import CHOICES
from couplesim.programmes.package import Package, Rations
from couplesim.programmes.services import SERVICES
from couplesim.programmes.treatment_parts import TREATMENT_PARTS
from tests.support.plain_epidemic import run as plain_epidemic
from tests.support.planning import countries, cut_sets, evaluator, few, lever, lever_sets


def agree(solution, plain, draw):
    yearly, people, _, children = plain
    counts = solution.counts.at(np.s_[1:])
    assert counts.by_route[..., draw] == pytest.approx(yearly[:, :3], rel=1e-8)
    assert summed(counts.deaths)[:, draw] == pytest.approx(yearly[:, 3], rel=1e-8, abs=1e-6)
    assert counts.child_infections.sum(axis=1)[:, draw] == pytest.approx(yearly[:, 4], rel=1e-8)
    assert counts.child_deaths_by_age.sum(axis=1)[:, draw] == pytest.approx(yearly[:, 5], rel=1e-8)
    assert solution.end.children.array[..., draw] == pytest.approx(children, rel=1e-7, abs=1e-5)
    assert solution.end.people.array[..., draw].ravel() == pytest.approx(people.ravel(), rel=1e-7, abs=1e-5)


@pytest.mark.parametrize("country", ["Eswatini", "Senegal"])
def test_the_past_matches_plain_numpy(country):
    outlook = few(country).outlook
    world = past_world(outlook.setting, outlook.unknowns, trend_knots(outlook.setting.last_data_year))
    plain = plain_epidemic.advance(world, Effects(), 3, FOR_BASELINE, tracking=True)
    agree(advance(world, Effects(), FOR_BASELINE, tracking=True), plain, 3)


@pytest.mark.parametrize(
    ("art", "end", "solved"), [(0.99, 2033, ["more_art", "interrupted"]), (0.6, 2041, ["interrupted", "less_art"])]
)
def test_every_lever_and_cut_together_match_plain_numpy(art, end, solved):
    own = evaluator("Zambia", horizon=2045, prep_now=100_000)
    outlook, chosen = own.outlook, [lever(key, 0.5) for key in CHOICES if key != "art"]
    package = own.package(
        [*chosen, lever("art", art, efficacy=0.9)], [(p, 0.3, 2028.5, end) for p in (*SERVICES, *TREATMENT_PARTS)]
    )
    world, effects = outlook.world, effects_of(outlook, package)
    ours = advance(world, Effects(), FOR_BASELINE).care
    theirs = plain_epidemic.advance(world, Effects(), 2, FOR_BASELINE)[2]
    held = theirs.copy()
    for action in solved:
        alone, solving = Effects({action: effects.actions[action]}), FOR_STARTS if action == "more_art" else FOR_CUT
        plain = plain_epidemic.advance(world, alone, 2, solving, theirs)
        agree(advance(world, alone, solving, ours), plain, 2)
        if action == "more_art":
            held = plain[2]
        else:
            for name in ("closing", "opening"):
                held[name][..., int(action == "less_art")] = plain[2][name][..., 0]
    solution = outlook.solve(effects)
    agree(solution, plain_epidemic.advance(world, effects, 2, FOR_NOTHING, held), 2)
    assert outlook.project(effects).census.array == pytest.approx(solution.counts.array, rel=1e-9, abs=1e-9)


def test_a_ration_of_places_matches_plain_numpy_and_treats_no_more_than_it_allows():
    outlook, shares = (
        few("Zambia", horizon=2045).outlook,
        np.array([1, 0.9, 0.6, *[0.4] * 5, 0, *[0.7] * 4, 1, 1.05, 1.05]),
    )
    places = np.outer(shares, np.ones(4))
    effects = effects_of(
        outlook, Package(rations=Rations({"testing": np.full(16, 0.2), "condoms": 1 - shares / 2}, shares))
    )
    held = plain_epidemic.advance(outlook.world, Effects(), 2, FOR_BASELINE)[2]
    held["places"] *= np.repeat([*places[:, 2], *[1e6] * 5], 6)
    agree(outlook.solve(effects), plain_epidemic.advance(outlook.world, effects, 2, FOR_PLACES, held), 2)
    run, usual = outlook.project(effects).through(2040), outlook.baseline.through(2040)
    treated = (run.on_art + run.counts.children_on_art) / (usual.on_art + usual.counts.children_on_art)
    assert (treated < places + 0.01).all() and treated[:9] == pytest.approx(places[:9], abs=0.02)


def test_serving_a_share_of_those_who_come_matches_plain_numpy():
    """In the deepest year there are fewer places than pregnant women want."""
    outlook, lost = few("Zambia", horizon=2045).outlook, np.array([0, 0.1, *[0.4] * 5, 0.97, *[0.2] * 8])
    thinner = {"retention": np.full(16, 0.5), "pregnancy": np.full(16, 0.3)}
    effects = effects_of(outlook, Package(rations=Rations({"treatment": lost, **thinner})))
    held = plain_epidemic.advance(outlook.world, Effects(), 2, FOR_BASELINE)[2]
    held["places"] *= 1e6
    agree(outlook.solve(effects), plain_epidemic.advance(outlook.world, effects, 2, FOR_PLACES, held), 2)
    counts = outlook.project(effects).through(2040).counts
    assert (counts.places_filled / counts.places_wanted).mean(axis=1) == pytest.approx(1 - lost, abs=0.01)


def with_and_without_mothers_first(country, share_lost):
    outlook = few(country).outlook
    first = effects_of(outlook, Package(rations=Rations({"treatment": np.full(16, share_lost)})))
    at_random = replace(first, actions={"unserved": first.actions["unserved"]})
    return outlook.project(first), outlook.project(at_random), outlook.baseline


@given(countries, st.floats(0.01, 0.9))
def test_putting_mothers_first_spares_children_but_never_more_than_no_ration_would(country, share_lost):
    first, at_random, usual = with_and_without_mothers_first(country, share_lost)
    assert (first.child_infections < at_random.child_infections).all()
    assert (first.child_infections[0] > usual.child_infections[0]).all()
    assert first.on_art[0] == pytest.approx(at_random.on_art[0], rel=1e-12)


def test_with_no_places_there_are_none_to_give_to_mothers():
    first, at_random, _ = with_and_without_mothers_first("Zambia", 1.0)
    closed_all_year = np.s_[1:-1]
    assert first.child_infections[closed_all_year] == pytest.approx(
        at_random.child_infections[closed_all_year], rel=1e-6
    )


def test_a_growing_epidemics_far_future_matches_plain_numpy():
    world = few("Madagascar", horizon=2055).outlook.world
    plain = plain_epidemic.advance(world, Effects(), 1, FOR_BASELINE)
    agree(advance(world, Effects(), FOR_BASELINE), plain, 1)
    assert plain[2]["restraint"][-1] < -0.1


def conserved(run, given):
    entering, counts = given.entering.sum(axis=1)[:, None], Counts(run.counts.array.copy())
    everyone, positive = (np.diff(summed(each), axis=0) for each in (run.census.everyone, run.census.positive))
    assert everyone == pytest.approx(entering - run.deaths - counts.negatives_left - counts.positives_left, abs=1e-4)
    assert positive == pytest.approx(counts.came_of_age + run.infections - run.deaths - counts.positives_left, abs=1e-4)
    children = run.child_infections - run.child_deaths - counts.children_left - counts.came_of_age
    assert np.diff(run.census.children, axis=0) == pytest.approx(children, abs=1e-4) and counts.came_of_age.any()
    counts.negatives_left = counts.positives_left = 0  # migrants may come as well as go
    assert counts.array.min() > -1e-6 and run.by_group.sum(axis=1) == pytest.approx(run.infections)


@given(countries, lever_sets, cut_sets)
def test_people_are_conserved_across_age_15_and_never_negative(country, chosen, cuts):
    own = evaluator(country, horizon=2075)
    conserved(own.evaluate(chosen, cuts).whole, own.outlook.world.given)
    conserved(few(country).past, own.outlook.setting.recorded[0])


@pytest.mark.parametrize("country", COUNTRIES)
def test_nobody_is_on_art_before_there_was_any_and_no_draw_runs_away(country):
    baseline = inputs.shipped(country)
    past, future, times = baseline.past, baseline.outlook.baseline, baseline.outlook.setting.art_coverage
    assert np.abs(past.through(max(int(times[0][0]) - 1, 1998)).art_coverage).max() < 1e-9
    # The ceiling moves with each draw's wander. A rise is met a year late, so incidence can overshoot it.
    wander = np.exp(baseline.outlook.world.contact[1:] - baseline.outlook.world.contact[0])
    assert (future.incidence < 2.5 * wander * past.incidence[-1]).all()
    assert future.incidence[future.places(2040)].mean() < 2 * past.incidence[-1].mean()


def test_a_larger_population_changes_every_count_and_no_share():
    outlook = few("Kenya").outlook
    usual, larger = (
        Outlook.of(each, outlook.unknowns)[0].baseline for each in (outlook.setting, outlook.setting.scaled(2))
    )
    assert larger.deaths == pytest.approx(2 * usual.deaths, rel=1e-4)
    assert larger.incidence == pytest.approx(usual.incidence, rel=1e-4)


def test_people_do_not_get_sicker_for_good_by_dropping_out_and_coming_back():
    """With coverage level and a tenth dropping out each year, the late stage's share of the untreated settles. It would
    go on rising if nobody recovered on ART."""
    world = few("South Africa", 96, horizon=2060).outlook.world
    usual = advance(world, Effects(), FOR_BASELINE)
    no_recovery = Care(usual.care.array.copy())
    no_recovery.late_recovering = no_recovery.middle_recovering = 0

    def late_share(solution):
        lived = solution.counts.lived.untreated.array[1:].sum(axis=(1, 3))
        return lived[:, -1] / lived.sum(axis=1)

    ours, without = late_share(usual), late_share(advance(world, Effects(), FOR_NOTHING, no_recovery))
    assert ours[-1] == pytest.approx(ours[-11], rel=0.03) and without[-1] - without[0] > 2 * (ours[-1] - ours[0])


def test_one_value_runs_it_to_2075():
    short, long = (inputs.shipped("Kenya", TIMELINE._replace(end=end)).outlook.baseline for end in (2040, 2075))
    assert long.years == range(2025, 2076) and long.infections.shape == (51, 96) and (long.infections > 0).all()
    assert long.census.array[:17] == pytest.approx(short.census.array, rel=1e-12)


def test_wandering_mortality_widens_the_band_of_deaths_and_leaves_their_mean():
    outlook = evaluator("Zambia", 96).outlook
    steady = replace(outlook, world=replace(outlook.world, mortality=0 * outlook.world.mortality))
    ours, narrow = outlook.baseline.deaths[-1], steady.baseline.deaths[-1]
    assert ours.mean() == pytest.approx(narrow.mean(), rel=0.05) and np.log(ours).std() > 1.2 * np.log(narrow).std()


def test_incidence_is_lower_at_45_than_at_25_in_most_countries():
    """As in Spectrum's default, which partners' higher prevalence would undo if it were a pattern of contact alone."""
    ratios = []
    for country in COUNTRIES:
        counts = few(country).past.since(2010).counts.at(0)
        infections, everyone, positive = (
            each.mean(axis=-1) for each in (counts.infections, counts.everyone, counts.positive)
        )
        incidence = infections / (everyone - positive)
        ratios.append(incidence[:, 6] / incidence[:, 2])
    assert (np.median(ratios, axis=0) < 1).all()
