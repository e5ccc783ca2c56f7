import re
import threading
import time
import zipfile
from contextlib import suppress
from pathlib import Path

import pytest
from playwright.sync_api import expect
from websockets import ConnectionClosed

from benchmarks.serving import serving
from benchmarks.visitor import Visitor
from couplesim import Art, Plan, brief
from couplesim.dashboard import server as starting
from couplesim.dashboard import workshop
from couplesim.programmes.settings import usual
from couplesim.sharing.stored import link_code


def test_every_kind_of_download_opens(server, new_tab):
    tab = new_tab(server, "art")
    tab.unfold("Table and downloads")
    expect(tab.page.locator("div.rows")).to_contain_text("95% interval")
    assert "New infections a year" in tab.download("CSV").read_text(encoding="utf-8-sig")
    assert "xl/worksheets/sheet2.xml" in zipfile.ZipFile(tab.download("Excel")).namelist()
    assert tab.download("PNG").read_bytes().startswith(b"\x89PNG")
    assert tab.download("SVG").read_text(encoding="utf-8").startswith("<svg")
    tab.press("Share and keep")
    tab.page.set_content(tab.download("Brief (HTML)").read_text(encoding="utf-8"))
    expect(tab.page.locator("h2")).to_contain_text(["ART coverage"])
    assert tab.page.evaluate("[...document.images].every(image => image.naturalWidth > 200)")


@pytest.mark.parametrize(("country", "language"), [("Zambia", "en"), ("Senegal", "fr"), ("West Africa", "fr")])
def test_the_brief_prints_on_at_most_four_pages(browser, country, language):
    page = browser.new_page()
    page.set_content(brief(country, language=language))
    assert 1 <= len(re.findall(rb"/Type\s*/Page\b", page.pdf(prefer_css_page_size=True))) <= 4
    page.close()


@pytest.mark.thorough
def test_comparing_by_keyboard_and_changing_language(server, new_tab):
    tab = new_tab(server, "art")
    for wanted, key in (("Keep to compare", "Enter"), ("ART coverage", "End")):
        for _ in range(60):
            tab.page.keyboard.press("Tab" if key == "Enter" else "Shift+Tab")
            if (
                tab.page.evaluate("document.activeElement.ariaLabel || document.activeElement.innerText").strip()
                == wanted
            ):
                break
        tab.page.keyboard.press(key)
        expect(tab.kept).to_have_count(1)
        tab.settled()
    expect(tab.page.locator("div.rows")).to_contain_text("Difference")
    assert tab.page.locator("div.rows").bounding_box()["height"] < 450

    with tab.changing_the_answer():
        tab.choose("Language", "Français")
    expect(tab.answer).to_contain_text(re.compile(r"Zambie.*100\s%"))
    expect(new_tab(server, tab.page.url.removeprefix(server.address + "/")).answer).to_have_text(
        tab.answer.inner_text()
    )
    tab.press("Glossaire")
    expect(tab.page.locator("dl.terms")).to_contain_text("prévalence")


def test_a_damaged_link_says_so(server, new_tab):
    tab = new_tab(server, f"art?s={link_code(Art(coverage=0.9))[:-9]}")
    tab.alerted("This link is damaged")


def test_a_name_stays_text_on_the_page(server, new_tab):
    name = "<i>a</i> **b** [c](d) :red[e] www.f.org :smile: $g$"
    plan = Plan(strategies=[{"name": name, "levers": [{"kind": "art", "coverage": 0.5}]}])
    tab = new_tab(server, f"plan?s={link_code(plan)}")
    expect(tab.answer).to_contain_text(name)
    assert name in tab.page.get_by_test_id("stAlert").inner_text().replace("\u2060", "")


@pytest.mark.thorough
def test_a_killed_server_restarts_with_a_working_cache_and_links(tmp_path):
    link, started = f"s={link_code(Art(coverage=0.37))}", threading.Event()

    searching = Plan(budget=time.time() % 100, ceilings=usual("art", "condoms_singles", "circumcision"))  # never cached

    def optimise(running):
        with suppress(ConnectionClosed):
            Visitor(running, "plan", f"s={link_code(searching)}", on_progress=started.set)

    with serving(tmp_path / "log") as first:
        answer = Visitor(first, "art", link).answer
        threading.Thread(target=optimise, args=(first,)).start()
        assert started.wait(120)
    with serving(tmp_path / "log", "--no-uploads") as second:
        assert "37%" in answer == Visitor(second, "art", link).answer
        assert not Visitor(second, "plan", f"s={link_code(searching)}").failed
        assert not any(
            element.file_uploader.label == "Survey of couples" for element in Visitor(second, "fit").elements
        )
    assert "Traceback" not in (tmp_path / "log").read_text()


@pytest.mark.parametrize(
    ("flags", "host", "uploads"),
    [([], "127.0.0.1", "on"), (["--workshop"], "0.0.0.0", "off"), (["--workshop", "--uploads"], "0.0.0.0", "on")],
)
def test_only_a_workshop_opens_the_network(cli, monkeypatch, flags, host, uploads):
    calls = []
    monkeypatch.setenv("COUPLESIM_UPLOADS", "")
    monkeypatch.setattr("streamlit.web.cli.main", lambda arguments, **_: calls.append(arguments))
    monkeypatch.setattr(starting, "free_port", lambda *_: 8501)
    monkeypatch.setattr("couplesim.dashboard.attending._room", None)
    monkeypatch.setattr(workshop, "warm_cache", lambda: calls.append("warmed"))
    monkeypatch.setattr(workshop, "local_addresses", lambda: ["192.0.2.7"])
    out = cli("--no-browser", *flags)[1]
    assert f"--server.address={host}" in calls[-1] and starting.os.environ["COUPLESIM_UPLOADS"] == uploads
    assert Path(calls[-1][1]).name == "app.py"
    assert (
        [
            text in out
            for text in ("Anyone on this network", "http://192.0.2.7:8501/room", "█", "127.0.0.1:8501/teacher?key=")
        ]
        == ["warmed" in calls] * 4
        == [bool(flags)] * 4
    )
