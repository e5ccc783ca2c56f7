import hashlib
import json
import re
from pathlib import Path

import numpy as np
import pytest

from couplesim import Calibration, Funding, InputError, Plan, brief, calibrate, load_scenario, run, scenario_json
from couplesim.core.results import Result
from couplesim.estimates import inputs
from couplesim.estimates import own as own_estimates
from couplesim.estimates.evidence import Evidence
from couplesim.estimates.readers import table, unaids
from couplesim.files.file import File
from couplesim.runtime import cache
from couplesim.sharing.stored import link_code

SAMPLE = Path(__file__).parents[1] / "samples" / "calibration-v1.json"
"""Each version wrote one, from the invented table below. They must open in every release: never regenerate them."""
PLAIN = "year,prevalence,art_coverage,population,incidence,deaths\n" + "".join(
    f"{year},0.0{70 - n},0.{50 + 3 * n},{1_000_000 + 20_000 * n},0.00{50 - 2 * n},{2500 - 100 * n}\n"
    for n, year in enumerate(range(2012, 2024))
)
SINCE_VERSION_4 = {"population_scale": 1, "msm_raised": False}


def with_on_art(heading, last):
    """``PLAIN`` with one more column, which is filled in its last year."""
    first, *rows = PLAIN.splitlines()
    return "\n".join([f"{first},{heading}", *(f"{row}," for row in rows[:-1]), f"{rows[-1]},{last}"])


def read(text):
    return own_estimates.read("estimates", File("mine.csv", text.encode()), "Kenya")


@pytest.mark.thorough
def test_rounds_before_2023_count_people_at_mid_year(sources):
    rounds = [
        unaids.read(File.at(path), ["Kenya"])["Kenya"]
        for path in sources.rglob("*.xlsx")
        if "unaids" in str(path).lower()
    ]
    assert {each.last_year: each.mid_year for each in rounds} == {2018: True, 2024: False}


@pytest.mark.thorough
def test_the_2019_workbook_has_its_incidence_per_100(sources, cli):
    [book] = sources.glob("unaids-2019/*.xlsx")
    result = Result(json.loads(cli("plan", "--country", "ZMB", "--unaids", book, "--json")[1]))
    assert result.value("reported_incidence", year=2018) == pytest.approx(0.0057)
    assert result.value("incidence", strategy="baseline", year=2018) == pytest.approx(0.0057, rel=0.1)
    assert result.one("total_infections")["year"] == 2019


def test_the_template_gives_back_the_baseline_that_filled_it(cli, tmp_path):
    assert cli("plan", "--country", "Ghana", "--template", tmp_path / "t.csv")[0] == 0
    own, shipped = (
        run(Plan(calibration=calibrate(estimates=tmp_path / "t.csv", country="GHA"))),
        run(Plan(country="GHA")),
    )
    for quantity in ("with_hiv", "new_infections", "on_art"):
        keys = {"strategy": "baseline", "year": 2024}
        assert own.value(quantity, **keys) == pytest.approx(shipped.value(quantity, **keys), rel=0.12)
    assert own.value("on_art", **keys) == pytest.approx(shipped.value("on_art", **keys), rel=0.001)


def test_a_short_table_for_a_province_is_saved_opened_and_named_everywhere(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(cache, "shared", lambda: pytest.fail("a shared cache was used"))
    Path("Nyanza.csv").write_text(PLAIN)
    arguments = "--estimates", "Nyanza.csv", "--save", "c.json", "--save-scenario", "s.json", "--budget", "5", "--json"
    status, out, error = cli("plan", "--country", "KEN", *arguments)
    result = Result(json.loads(out))
    assert status == 0 and "the whole country's" in error and result.value("fit_error", measure="prevalence") < 0.05
    assert 60_000 < result.value("with_hiv", strategy="baseline", year=2023) < 110_000
    assert cli("plan", "--calibration", "c.json", "--budget", "5", "--json")[1] == out
    assert cli("plan", "--scenario", "s.json", "--json")[1] == out
    assert "is for Kenya, not Ghana" in cli("plan", "--calibration", "c.json", "--country", "GHA")[2]
    monkeypatch.undo()
    plan, digest = (
        load_scenario(tmp_path / "s.json"),
        hashlib.sha256((tmp_path / "Nyanza.csv").read_bytes()).hexdigest(),
    )
    page = brief("Kenya", plan)
    assert "<h1>Nyanza" in page and digest in page and "National estimates: UNAIDS" not in page
    with pytest.raises(InputError, match="no link"):
        link_code(plan)
    assert cli("report", "--calibration", tmp_path / "c.json", "--out", tmp_path / "b.pdf")[0] == 0


@pytest.mark.parametrize(("version", "prevalence"), [(1, 0.0588), (2, 0.059)])
def test_older_versions_open_whole_say_what_they_borrow_and_still_fit(version, prevalence):
    sample = SAMPLE.with_name(f"calibration-v{version}.json")
    own, stored = Calibration.load(sample), json.loads(sample.read_text(encoding="utf-8"))
    neutral = dict.fromkeys(("older_men", "over_50"), [0] * len(stored["trend"][0]))
    assert json.loads(own.to_json()) == stored | {
        "version": 5,
        "summary": stored["summary"] | SINCE_VERSION_4,
        "unknowns": neutral | stored["unknowns"],
        "setting": stored["setting"] | {"mothers_coverage": None, "child_coverage": None, "stopping": None},
    }
    assert Calibration.load(File("again.json", own.to_json().encode())).model_dump() == own.model_dump()
    result = run(Plan(calibration=own, rankings=False))
    assert result.value("prevalence", strategy="baseline", year=2023) == pytest.approx(prevalence, rel=0.02)
    assert result.value("art_coverage", strategy="baseline", year=2023) == pytest.approx(0.83, abs=0.002)
    assert result.value("child_deaths", strategy="baseline", year=2023) > 0 and "borrows Kenya's" in str(result.notes)
    # The province goes on growing as the country does.
    ours, kenya = (
        each.outlook.setting.sizes(np.array([2041, 2075])).sum(axis=(1, 2))
        for each in (inputs.own_baseline(own), inputs.baseline("Kenya"))
    )
    assert ours[1] / ours[0] == pytest.approx(kenya[1] / kenya[0], rel=0.01)


@pytest.mark.filterwarnings("error")
def test_version_1_opens_inside_a_scenario_file():
    plan, stored = Plan(calibration=Calibration.load(SAMPLE)), json.loads(SAMPLE.read_text(encoding="utf-8"))
    document = json.loads(scenario_json(plan))
    document["scenario"]["calibration"] |= {"unknowns": stored["unknowns"], "setting": stored["setting"]}
    document["version"] = 2
    for name in ("horizon", "prep_now", "cost_partner_test", "price_ranges"):
        del document["scenario"][name]
    assert load_scenario(File("s.json", json.dumps(document).encode())) == plan


def test_version_3_opens_whole_and_gets_its_reported_coverage():
    sample = SAMPLE.with_name("calibration-v3.json")
    own, stored = Calibration.load(sample), json.loads(sample.read_text(encoding="utf-8"))
    assert json.loads(own.to_json()) == stored | {
        "version": 5,
        "setting": stored["setting"] | {"stopping": None},
        "summary": stored["summary"] | SINCE_VERSION_4,
    }
    assert Calibration.load(File("again.json", own.to_json().encode())).model_dump() == own.model_dump()
    result = run(Plan(calibration=own))
    assert result.value("prevalence", strategy="baseline", year=2023) == pytest.approx(0.059, rel=0.02)
    assert result.value("art_coverage", strategy="baseline", year=2023) == pytest.approx(0.83, abs=0.002)
    assert "before the model had breaks" in str(result.notes) and "before children" not in str(result.notes)


def test_version_3_meets_a_saved_number_on_art_and_still_fits():
    stored = json.loads(SAMPLE.with_name("calibration-v3.json").read_text(encoding="utf-8"))
    stored["summary"]["reported"] |= {"on_art": {"2023": 66_400}, "with_hiv": {"2022": 79_500, "2023": 80_000}}
    baseline = inputs.own_baseline(Calibration.load(File("c.json", json.dumps(stored).encode())))
    assert baseline.past.on_art[-1].mean() == pytest.approx(66_400, rel=1e-4)
    assert baseline.summary["errors"]["prevalence"] < 0.015 and baseline.summary["errors"]["with_hiv"] < 0.015


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("kind", [Plan, Funding])
def test_version_3_opens_inside_a_scenario_file(kind):
    sample = SAMPLE.with_name("calibration-v3.json")
    scenario, stored = kind(calibration=Calibration.load(sample)), json.loads(sample.read_text(encoding="utf-8"))
    document = json.loads(scenario_json(scenario)) | {"version": 3}
    document["scenario"]["calibration"] |= {"setting": stored["setting"], "summary": stored["summary"]}
    assert load_scenario(File("s.json", json.dumps(document).encode())) == scenario


@pytest.mark.parametrize("version", [4, 5])
def test_versions_4_and_5_open_whole(version):
    sample = SAMPLE.with_name(f"calibration-v{version}.json")
    own = Calibration.load(sample)
    assert json.loads(own.to_json()) == json.loads(sample.read_text(encoding="utf-8")) | {"version": 5}
    assert ("pattern of pairing" in str(own.cautions)) == (version == 4) and "breaks" not in str(own.cautions)
    result = run(Plan(calibration=own))
    assert result.value("prevalence", strategy="baseline", year=2023) == pytest.approx(0.059, rel=0.05)
    assert result.value("on_art", strategy="baseline", year=2023) == pytest.approx(66_000, rel=0.02)


def test_a_version_4_calibration_of_a_whole_country_is_brought_to_its_couple_surveys():
    """The sample is the release's own fit to its template for Kenya, which had 1.35 times the discordant couples."""
    own = Calibration.load(SAMPLE.with_name("calibration-v4-kenya.json"))
    baseline = inputs.own_baseline(own)
    surveys = Evidence({}, np.array(baseline.summary["surveys"]))
    ours = surveys.modelled_couples(baseline.past)[:, 1:].mean(axis=-1).sum()
    assert ours == pytest.approx(surveys.surveyed_couples[:, 1:].sum(), rel=0.25)
    for measure in ("prevalence", "incidence", "aids_deaths"):
        assert baseline.summary["errors"][measure] < own.summary.errors[measure] + 0.01
    assert run(Plan(calibration=own, strategies=())).select("reported_couple_share", year=2009)


@pytest.mark.parametrize("on_art", [60_000, 72_000])
def test_the_baseline_has_a_tables_number_on_art(on_art):
    own = calibrate(estimates=File("mine.csv", with_on_art("Adults on ART", on_art).encode()), country="Kenya")
    result = run(Plan(calibration=own, strategies=(), horizon=2040))
    assert result.value("on_art", strategy="baseline", year=2023) == pytest.approx(on_art, rel=0.02)
    assert result.value("reported_on_art", year=2023) == on_art and own.summary.errors["prevalence"] < 0.03
    assert result.value("art_coverage", strategy="baseline", year=2023) == pytest.approx(0.83, abs=0.02)


@pytest.mark.parametrize(
    ("heading", "cell"),
    [("on_art", 66000), ("Number on ART (thousands)", 66), ("Adultes sous TAR", "66 000"), ("Em TARV (15+)", 66000)],
)
def test_the_number_on_art_goes_by_its_usual_names(heading, cell):
    assert read(with_on_art(heading, cell)).reported.others == {"on_art": {2023: 66_000}}


@pytest.mark.parametrize("heading", ["Children on ART", "Women on ART", "On ART (all ages)", "On ART (%)"])
def test_another_groups_number_on_art_is_left_out_and_listed(heading):
    estimates = read(with_on_art(heading, 6600))
    assert not estimates.reported.others and heading in str(estimates.receipt.left_out)


def test_what_is_dated_before_the_projections_is_said_everywhere(cli, tmp_path):
    later = re.sub(r"(?m)^20\d\d", lambda year: str(int(year[0]) + 7), PLAIN)
    own = calibrate(estimates=File("later.csv", later.encode()), country="Kenya")
    (tmp_path / "c.json").write_text(own.to_json(), encoding="utf-8")
    _, out, error = cli(
        "plan", "--calibration", tmp_path / "c.json", "--cut", "0.2", "--horizon", "2040", "--no-rankings"
    )
    page = brief("Kenya", Plan(calibration=own, cut=0.2, horizon=2040))
    for said in (" ".join((out + error).split()), page):
        assert "projections start in 2031, so cuts that are over by then change nothing" in said
        assert "what is dated from January 2027 starts only then" in said
        assert "the search starts then, and not in 2027" in said and "for good from 2031" in said


@pytest.mark.parametrize(
    "damage",
    [
        lambda d: d["trend"].pop(),
        lambda d: d["unknowns"]["seed"].pop(),
        lambda d: d["unknowns"].clear(),
        lambda d: d["unknowns"].update(over_50=d["unknowns"]["seed"]),
        lambda d: d["setting"]["population"][1].pop(),
        lambda d: d["setting"]["unions"][1][0].pop(),
        lambda d: d["setting"].update(last_data_year=2040),
        lambda d: d["summary"]["borrowed"].append("weather"),
        lambda d: d.update(notes=[["{missing}", {"other": 1}]]),
        lambda d: d.update(country="WA"),
    ],
)
def test_a_damaged_calibration_is_refused(damage):
    document = json.loads(SAMPLE.read_text(encoding="utf-8"))
    damage(document)
    with pytest.raises(InputError, match="is damaged"):
        Calibration.load(File("c.json", json.dumps(document).encode()))


def test_an_untidy_table_reads_as_the_tidy_one():
    lines = [
        f"{year}.0 ; {7 - n / 10:.1f};{50 + 3 * n} %;{1000 + 20 * n};{5 - n / 5:.1f};{2500 - 100 * n:,}".replace(
            ",", " "
        ).replace(".", ",")
        for n, year in enumerate(range(2012, 2024))
    ]
    heading = "Année;Prévalence (%);ART coverage;Population (thousands);Incidence per 1,000;AIDS deaths"
    tidy, untidy = (
        read(PLAIN),
        read("\r\n".join(["\ufeffOur estimates", "", heading, *reversed(lines), lines[0], "Source: us"])),
    )
    for name, series in tidy.reported.series.items():
        assert untidy.reported.series[name].value == pytest.approx(series.value)
    assert untidy.reported.art_coverage == pytest.approx(tidy.reported.art_coverage)
    assert untidy.population[1] == pytest.approx(tidy.population[1])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (PLAIN.replace("0.070", "7.0"), "not a fraction"),
        (PLAIN.replace("0.0050", "0.5"), "say so in the heading"),
        (PLAIN.replace("2500", "2.500"), "only one way"),
        (PLAIN.replace("2013", "2012"), "same year"),
        (with_on_art("on_art", 66), "give about 59,700 adults on ART"),
        (with_on_art("on_art", 0.83), "give about 59,700 adults on ART"),
        (with_on_art("on_art", 660000), "give about 59,700 adults on ART"),
        (PLAIN.replace("2013", "2013/14"), "not a calendar year"),
        (PLAIN.replace("1020000", "1020"), "jumps"),
        (PLAIN.replace("population", "population (all ages)"), "aged 15 and over"),
        (PLAIN.replace("art_coverage", "other"), "no column called art_coverage"),
        (PLAIN.replace("0.059,0.83", "0.059,"), "ART coverage in the last"),
        (re.sub(r"(?m)^20(1|2)", lambda year: f"19{int(year[1]) + 7}", PLAIN), "from 2010 to 2034"),
    ],
    ids=lambda value: value[-20:],
)
def test_a_table_that_could_be_misread_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        calibrate(estimates=File("mine.csv", text.encode()), country="Kenya")


def test_the_template_says_that_it_is_model_output_and_has_no_art_before_there_was_any():
    lines = [line.split(",") for line in table.template(inputs.baseline("Kenya").past).splitlines()[1:]]
    assert lines[0][-1] == "couplesim model output" and {line[2] for line in lines[:13]} == {"0.000"}
