import json
import os
import re
import socket
import subprocess
import sys

import pytest

from couplesim import Art, Funding, InputError, Routes, Sdp
from couplesim.cli.flags import options
from couplesim.presenting.terminal import progress_bar


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        (
            "routes --country Swaziland --study 2013",
            {
                "coefficient": {"sex", "route"},
                "index_share": {"sex", "route"},
                "observed_share": {"sex", "route", "couples"},
            },
        ),
        (
            "art --country ZMB --study 2018 --coverage 0.8 --effectiveness 0.9 --within-couple",
            {"incidence_share": {"sex", "route", "couples"}, "incidence": set()},
        ),
        (
            "dynamics --samples 500 --seed 2 --set mu=0.02 --set phi=3",
            dict.fromkeys(["prevalence", "singles_share", "within_share"], frozenset()),
        ),
        (
            "sdp --country drc --year 2008 --couples 20000 --seed 1 --scale-transmission 2 --scale-pre 2 --scale-extra "
            "2 --risk-sd 1 --risk-correlation 0.5 --no-mortality",
            {"sdp": {"year"}, "infected_couples": {"year"}},
        ),
    ],
)
def test_the_json_contract(cli, arguments, expected):
    status, out, _ = cli(*arguments.split(), "--json")
    assert status == 0
    for quantity, keys in expected.items():
        rows = [row for row in json.loads(out) if row["quantity"] == quantity]
        assert rows and all(set(row) == keys | {"quantity", "value", "lower", "upper"} for row in rows)
        assert len({tuple(row[key] for key in keys) for row in rows}) == len(rows)
    status, out, _ = cli(*arguments.split(), "--all")
    assert status == 0 and "95% interval" in out


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("routes --country Atlantis", "Unknown country “Atlantis”"),
        ("routes --country Zambya", "closest name is Zambia"),
        ("routes --country India", "does not cover “India”"),
        ("routes --country Mauritius", "does not cover “Mauritius”"),
        ("routes --country EGY", "does not cover “EGY”"),
        ("routes --country Nigeria", "do not cover Nigeria"),
        ("plan --country Haiti", "does not cover “Haiti”"),
        ("plan --budget 1,500", "could be 1500"),
        ("sdp --scale-pre 80%", "must be a number"),
        ("routes --country Ghana", "West Africa"),
        ("routes --country Uganda --study 2013", "did not include Uganda"),
        ("routes --study 2015", "2018, 2013"),
        ("routes --study 2013 --acute 5", "acute phase of 1"),
        ("routes --male-debut 30", "age at first sex"),
        ("art --coverage 80", "1 is 100%"),
        ("art --coverage nan", "finite"),
        ("art --effectiveness lots", "must be a number"),
        ("dynamics --set mu=-1", "from 0.005"),
        ("dynamics --set c_u=0.3:0.1", "inverted range"),
        ("dynamics --set beta=1", "NAME=VALUE"),
        ("dynamics --samples 99999999999", "5,000,000"),
        ("dynamics --samples 1.5", "whole number"),
        ("sdp --year 2020", "end in 2012"),
        ("sdp --scale-pre inf", "finite"),
        ("sdp --colour red", "--colour"),
        ("weather", "weather"),
    ],
)
def test_bad_input_gets_one_message(cli, arguments, cause):
    status, out, error = cli(*arguments.split())
    assert (status, out, error.count("\n")) == (2, "", 1) and cause in error


def test_a_busy_port_is_named(cli):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        status, _, error = cli("--port", taken.getsockname()[1], "--no-browser")
    assert status == 2 and "Cannot serve" in error


@pytest.mark.parametrize(
    "make",
    [lambda: Art(coverage=True), lambda: Sdp(mortality="no"), lambda: Routes(colour=1), lambda: Art().but(coverage=2)],
)
def test_the_api_refuses_what_the_command_line_does(make):
    with pytest.raises(InputError):
        make()


@pytest.mark.parametrize("typed", ["80%", "0,8", "80 %", ".8"])
def test_a_share_as_people_type_it(cli, typed):
    assert cli("art", "--coverage", typed, "--json") == cli("art", "--coverage", "0.8", "--json")


@pytest.mark.parametrize(
    ("name", "country"),
    [("Congo Democratic Republic", "DR Congo"), ("Moçambique", "Mozambique"), ("Éthiopie", "Ethiopia")],
)
def test_a_country_by_another_name(name, country):
    assert Art(country=name).country == country


def test_a_slip_in_an_uncovered_name_suggests_no_other_country():
    with pytest.raises(InputError, match="Unknown country") as refusal:
        Art(country="Nigerria")
    assert "closest name is Niger;" not in str(refusal.value)


@pytest.mark.parametrize("encoding", ["cp1252", "cp850"])
def test_a_number_keeps_its_sign_in_a_windows_code_page(cli, encoding):
    arguments = ["drivers", "--all"]
    environment = os.environ | {"PYTHONIOENCODING": encoding}
    printed = subprocess.run([sys.executable, "-m", "couplesim", *arguments], env=environment, capture_output=True)
    expected, found = (re.sub("[“”]", '"', text) for text in (cli(*arguments)[1], printed.stdout.decode(encoding)))
    assert "−" in expected and found.split() == expected.replace("−", "-").split()


def test_work_finishes_when_nobody_reads_its_progress_any_more(tmp_path):
    """As when a server stops while its child compiles the kernels."""
    script = """
import pathlib, sys, time
from couplesim.presenting.terminal import progress_bar
sys.stderr.isatty = lambda: True
with progress_bar("Working"):
    time.sleep(1)
    pathlib.Path(sys.argv[1]).touch()
"""
    with subprocess.Popen([sys.executable, "-c", script, tmp_path / "done"], stderr=subprocess.PIPE) as child:
        child.stderr.read(1)
        child.stderr.close()
        try:
            child.wait(timeout=30)
        finally:
            child.kill()
    assert (tmp_path / "done").exists()


@pytest.mark.parametrize("terminal", [True, False])
def test_a_progress_bar_is_drawn_only_on_a_terminal(terminal, capsys, monkeypatch):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: terminal)
    with progress_bar("Working") as progress:
        progress(0.5)
    assert ("Working" in capsys.readouterr().err) == terminal


@pytest.mark.skipif(sys.platform == "win32", reason="it sends a signal")
@pytest.mark.parametrize("loading", ["pydantic", "couplesim.funding.settings"])
def test_ctrl_c_while_the_command_loads_prints_nothing(loading):
    interrupting = f"""
import os, runpy, signal, sys
def interrupt(event, about):
    if event == "import" and about[0] == {loading!r}:
        os.kill(os.getpid(), signal.SIGINT)
sys.addaudithook(interrupt)
runpy.run_module("couplesim", run_name="__main__")
"""
    done = subprocess.run([sys.executable, "-c", interrupting, "--version"], capture_output=True, text=True)
    assert (done.returncode, done.stdout, done.stderr) == (130, "", "")


def test_help_keeps_the_capitals_of_a_default():
    said = " ".join(option.help for option in options(Funding))
    assert "default: US dollars" in said and "default: As WHO has it" in said
