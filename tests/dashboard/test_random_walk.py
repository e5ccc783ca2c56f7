"""At no step of a random walk is a setting or a figure in use that the page does not name."""

import random
import re

import pytest
from playwright.sync_api import expect

from couplesim.catalogue import PAGES
from couplesim.economics.prices import prices_in
from couplesim.sharing.stored import open_file

pytestmark = pytest.mark.thorough


def not_at_default(scenario):
    """By plain comparison with the page's first view in the same country."""
    entry = PAGES[scenario.analysis]
    usual = entry.kind(**{**entry.opens_with, "country": scenario.country})
    return {name for name, value in scenario if value != getattr(usual, name)} - set(entry.in_sight)


class Walk:
    """A visitor at random, beside a plain record of the figures that she has given."""

    PAGES = ("Funding", "Policy planner", "Start here", "ART coverage", "Your figures")

    def __init__(self, tab, seed, folder):
        self.tab, self.chance, self.folder, self.given, self.steps_back = tab, random.Random(seed), folder, {}, 0
        self.own_country, self.coverage, self.kept = "Malawi", None, dict.fromkeys(self.PAGES, 0)

    @property
    def title(self):
        return self.tab.page.locator("h1").inner_text()

    @property
    def country(self):
        return self.tab.page.get_by_role("combobox", name="Country").first.input_value()

    def open(self, title):
        if title != self.title:
            self.tab.follow(title)
            self.steps_back += 1

    def another_page(self):
        self.open(self.chance.choice(self.PAGES))

    def another_country(self):
        name = self.chance.choice([each for each in ("Malawi", "Kenya", "Zambia") if each != self.country])
        with self.tab.changing_the_answer():
            self.tab.choose("Country", name)
        self.own_country = name

    def upload(self):
        self.open("Your figures")
        price, own = self.chance.randint(100, 199), self.given.setdefault(self.country, {})
        if self.chance.random() < 0.5:
            (file := self.folder / f"p{price}.csv").write_text(f"item,price\nART,{price}.5")
            own["prices"], box = price + 0.5, "Your prices"
        else:
            (file := self.folder / f"b{price}.csv").write_text(f"$m\nProgramme,PEPFAR,Government\nART,{price},50")
            own["budget"], box = file.name, "Upload your budget"
        self.tab.upload(box, file)
        expect(self.tab.page.get_by_text(f"Read from “{file.name}”")).to_be_visible()

    def back(self):
        if self.steps_back:
            self.steps_back, title = self.steps_back - 1, self.title
            self.tab.page.go_back()
            expect(self.tab.page.locator("h1")).not_to_have_text(title)

    def lesson(self):
        """A visit to a question's controls, which ends on another page. Back does not go as far as the lesson."""
        self.open("Lessons")
        self.tab.choose("Lesson", self.chance.choice(["With 30% less", "Is treating discordant"]))
        controls = self.tab.page.get_by_role("button", name="Open these controls")
        self.tab.page.wait_for_timeout(500)
        if not self.tab.settled().page.get_by_role("button", name="Start this lesson again").count():
            self.tab.press("Run the model")
        controls.first.click()
        expect(self.tab.page.get_by_text("Your task")).to_be_visible()
        assert self.check_the_settings()
        self.open(self.chance.choice([title for title in self.PAGES if title != self.title]))
        self.steps_back = 0
        if self.title != "Your figures":
            assert not not_at_default(self.tab.scenario) & {"changes", "coverage", "today"}

    def strategy(self):
        self.open("Policy planner")
        with self.tab.changing_the_answer():
            self.tab.slide("Partner testing", "ArrowLeft")
        self.coverage = self.tab.scenario.strategies[0].levers[0].coverage

    def keep(self):
        self.open(self.chance.choice(self.PAGES[:-1]))
        if self.kept[self.title] < 4 and self.tab.page.get_by_role("button", name="Keep to compare").is_enabled():
            self.kept[self.title] += 1
            self.tab.keep()

    def restore(self):
        """She looks at a kept scenario, and returns to what she had."""
        self.open(self.chance.choice([title for title, count in self.kept.items() if count] or [self.title]))
        if self.kept[self.title]:
            wanted = open_file(self.tab.saved()).kept[0].scenario
            self.tab.kept.first.click()
            way_back = self.tab.page.get_by_role("button", name="Back to what you had")
            expect(way_back).to_be_visible()
            assert self.check_the_settings() == wanted
            way_back.click()
            expect(way_back).to_have_count(0)

    def reset(self):
        if self.tab.page.get_by_role("button", name="Reset", exact=True).count():
            self.tab.press("Reset")
            expect(self.tab.page.get_by_role("button", name="Undo the reset")).to_be_visible()
            if self.title == "Policy planner":
                self.coverage = None

    def reload(self):
        self.tab.reload()

    def check_the_settings(self):
        """The scenario file holds what the answer used."""
        used = open_file(self.tab.settled().saved()).scenario
        classes = self.tab.page.locator("[class*=st-key-changed-]").evaluate_all("all => all.map(e => e.className)")
        assert {re.search(r"st-key-changed-(\w+)", each)[1] for each in classes} == not_at_default(used)
        return used

    def check(self):
        tab, title, country = self.tab.settled(), self.title, self.country
        own = self.given.get(country, {})
        assert country == self.own_country and tab.kept.count() == self.kept[title]
        if title == "Your figures":
            assert {kind for kind in ("budget", "prices") if kind in tab.answer.inner_text()} == own.keys()
            return
        used = self.check_the_settings()
        if title == "Policy planner":
            usual = PAGES["plan"].first_view().strategies[0].levers[0].coverage
            assert used.strategies[0].levers[0].coverage == (self.coverage or usual)
        line = " ".join(tab.settled().page.locator("p.own").all_inner_texts())
        named, _, not_used = line.partition("Not used here")
        in_use = {}
        if getattr(used, "spending", None):
            in_use["budget"] = used.spending.name
        if getattr(used, "cost_art", None) not in (None, prices_in(country)["art"]):
            in_use["prices"] = used.cost_art
        can_use = {"Funding": ("budget", "prices"), "Policy planner": ("prices",)}.get(title, ())
        assert in_use == {kind: value for kind, value in own.items() if kind in can_use}
        assert {kind for kind in ("budget", "prices") if kind in named} == in_use.keys()
        assert {kind for kind in ("budget", "prices") if kind in not_used} == own.keys() - in_use.keys()


def test_what_is_in_use_is_what_is_named(server, new_tab, tmp_path):
    walk, taken = Walk(new_tab(server, "funding?country=MWI"), 1, tmp_path), []
    moves = [*[walk.another_page] * 2, *[walk.back] * 2, walk.another_country, walk.upload, walk.reset, walk.reload]
    moves += [walk.lesson, walk.strategy, walk.keep, walk.restore]
    for _round in range(3):
        for move in walk.chance.sample(moves, len(moves)):
            taken.append(move.__name__)
            move()
            try:
                walk.check()
            except AssertionError as error:
                error.add_note(f"after {taken}")
                raise
    assert walk.given and any(walk.kept.values())
