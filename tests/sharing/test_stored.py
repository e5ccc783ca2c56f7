import base64
import json
import shlex
import zlib
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from couplesim import Art, Dynamics, Fit, InputError, Plan, SavedFit, Sdp, load_scenario, scenario_json
from couplesim.catalogue import SCENARIOS, default_views
from couplesim.files.file import File
from couplesim.sharing.commands import command_for
from couplesim.sharing.stored import VERSION, follow_link, link_code, open_file, open_link, read_link, read_scenario

SAMPLES = Path(__file__).parents[1] / "samples"
STORED = [
    pytest.param(sample, id=f"{path.stem}-{name}")
    for path in sorted(SAMPLES.glob("scenarios-v*.json"))
    for name, sample in json.loads(path.read_text(encoding="utf-8")).items()
]
"""Files and links as each version wrote them. They must open in every release: never regenerate them."""


def opened(content):
    return load_scenario(File("s.json", content if isinstance(content, bytes) else json.dumps(content).encode()))


def holds(whole, part):
    if isinstance(part, dict):
        return all(key in whole and holds(whole[key], value) for key, value in part.items())
    if isinstance(part, list):
        return len(whole) == len(part) and all(map(holds, whole, part))
    return whole == part


@pytest.mark.parametrize("sample", STORED)
def test_stored_files_and_links_open_whole(sample):
    scenario, notes = read_scenario(File("s.json", json.dumps(sample["file"]).encode()))
    assert open_link(sample["link"]) == scenario and not notes
    assert holds(scenario.model_dump(mode="json"), sample["file"]["scenario"])


@pytest.mark.parametrize("sample", STORED)
def test_a_stored_view_opens_whole(sample):
    for opened in (open_file(File("s.json", json.dumps(sample["file"]).encode())), follow_link(sample["link"])):
        view, kept = sample["file"].get("view", {}), sample["file"].get("kept", [])
        assert opened.view.model_dump(exclude_defaults=True).keys() == view.keys()
        assert holds(opened.view.model_dump(mode="json"), view)
        assert holds([tag.model_dump() | {"scenario": each.model_dump(mode="json")} for each, tag in opened.kept], kept)


@pytest.mark.parametrize(
    "kept", [5, [{}], [{"scenario": {}}] * 5, [{"scenario": {"coverage": 9}}], [{"scenario": {}, "colour": -1}]]
)
def test_damaged_kept_scenarios_are_refused(kept):
    with pytest.raises(InputError, match=r"damaged|cannot be used"):
        opened(json.loads(scenario_json(Art())) | {"kept": kept})


@pytest.mark.parametrize(("version", "country"), [(1, None), (2, "Kenya")])
def test_a_saved_fit_opens_whole(version, country):
    stored = json.loads((SAMPLES / f"fit-v{version}.json").read_text(encoding="utf-8"))
    fit = SavedFit.load(SAMPLES / f"fit-v{version}.json")
    assert fit.country == country and holds(json.loads(fit.to_json()) | {"version": version}, stored)


@pytest.mark.parametrize("view", [{"strategy": -1}, {"country": "Haiti"}, {"zoom": 2}, {"left_behind": ["all"]}, "top"])
def test_a_damaged_view_is_refused(view):
    with pytest.raises(InputError, match="cannot be used"):
        opened(json.loads(scenario_json(Art())) | {"view": view})


def test_todays_version_has_a_sample_of_every_page():
    assert set(json.loads((SAMPLES / f"scenarios-v{VERSION}.json").read_text(encoding="utf-8"))) == set(SCENARIOS)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_a_file_saved_by_notepad(encoding):
    plan = Plan(country="CIV", strategies=[{"name": "Dépistage “élargi”"}])
    assert opened(scenario_json(plan).replace("\n", "\r\n").encode(encoding)) == plan


def test_a_result_from_an_own_fit_has_a_file_but_no_link():
    scenario = Art(fit=SavedFit.load(SAMPLES / "fit-v1.json"))
    assert opened(scenario_json(scenario).encode()) == scenario
    with pytest.raises(InputError, match="no link"):
        link_code(scenario)


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda d: d.update(version=VERSION + 1), "newer couplesim"),
        (lambda d: d.pop("version"), "no format version"),
        (lambda d: d.update(analysis="weather"), "known “analysis”"),
        (lambda d: d["scenario"]["strategies"][0]["levers"][0].pop("coverage"), "coverage” is missing"),
        (lambda d: d["scenario"].update(discont=0.1), "no setting called “discont”"),
        (lambda d: d["scenario"].update(budget="lots"), "must be a number"),
        (lambda d: d["scenario"].update(strategies=5), "wrong form"),
    ],
)
def test_a_damaged_file_says_what_is_wrong(damage, cause):
    document = json.loads(scenario_json(Plan()))
    damage(document)
    with pytest.raises(InputError, match=cause):
        opened(document)


@pytest.mark.parametrize(
    ("content", "cause"), [(b'{"format": ', "line 1"), (b"[1]", "not a scenario"), (b'{"a": 1, "a": 2}', "twice")]
)
def test_a_file_that_is_not_a_scenario(content, cause):
    with pytest.raises(InputError, match=cause):
        opened(content)


@given(st.integers(0, 150), st.sampled_from(["", "A", "é", "%"]), st.booleans())
def test_a_damaged_link_never_opens_as_something_else(place, letter, cut):
    code = link_code(Art(coverage=0.9))
    try:
        assert open_link(code[:place] + letter + ("" if cut else code[place + 1 :])) == Art(coverage=0.9)
    except InputError as error:
        assert "damaged" in str(error)


@pytest.mark.parametrize(
    "scenario",
    [
        *(view for view in default_views() if view.analysis not in ("fit", "validate")),
        Sdp(country="WA", mortality=False, risk_sd=1, risk_correlation=-0.3, year=2000, couples=5000),
        Dynamics(mu=(1 / 70, 0.02), samples=50),
        Plan(country="CIV", strategies=[{"name": "mine"}]),
        Fit(example=True, acute=7),
    ],
    ids=lambda scenario: scenario.analysis,
)
def test_the_shown_command_and_the_file_give_the_same_numbers(cli, scenario, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("scenario.json").write_text(scenario_json(scenario), encoding="utf-8")
    status, by_flags, _ = cli(*shlex.split(command_for(scenario))[1:], "--json", "--save-scenario", "again.json")
    assert status == 0 and load_scenario("again.json") == scenario
    assert cli(scenario.analysis, "--scenario", "scenario.json", "--json")[1] == by_flags


def test_a_file_for_another_command_is_refused(cli, tmp_path):
    (tmp_path / "s.json").write_text(scenario_json(Art()))
    assert "couplesim art" in cli("sdp", "--scenario", tmp_path / "s.json")[2]


def test_a_file_written_by_hand_takes_the_defaults_and_says_which(cli, tmp_path):
    lever = {"kind": "prep_singles", "coverage": 0.2}
    settings = {"country": "KEN", "strategies": [{"name": "PrEP", "levers": [lever]}]}
    file = tmp_path / "s.json"
    file.write_text(
        json.dumps({"format": "couplesim-scenario", "version": 1, "analysis": "plan", "scenario": settings})
    )
    with pytest.warns(UserWarning, match="strategies.1.levers.1.start = 2027"):
        assert load_scenario(file) == Plan(**settings)
    status, out, error = cli("plan", "--scenario", file)
    assert status == 0 and "PrEP" in out and "discount = 0.03" in error and "country =" not in error


def test_a_link_that_holds_part_of_a_scenario_says_which_settings_took_defaults():
    document = json.loads(scenario_json(Plan(country="Mali")))
    assert read_link(link_code(Plan()))[1] == []
    del document["scenario"]["discount"]
    scenario, [note] = read_link(base64.urlsafe_b64encode(zlib.compress(json.dumps(document).encode())).decode())
    assert scenario == Plan(country="Mali") and "defaults: discount = 0.03" in str(note)
