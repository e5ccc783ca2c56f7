"""Using the dashboard in a real browser."""

from contextlib import contextmanager
from urllib.parse import parse_qsl, urlsplit

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from couplesim.sharing.stored import open_link

expect.set_options(timeout=40_000)  # a kernel may still be compiling


class Tab:
    def __init__(self, page, address):
        self.page, self.address, self.requested = page, address, []
        page.set_default_timeout(40_000)
        page.on("request", lambda request: self.requested.append(request.url))

    def go(self, path):
        self.page.goto(f"{self.address}/{path}")
        return self.settled()

    def settled(self):
        self.page.locator("p.answer, [data-testid=stAlert]").first.wait_for()
        self.page.locator("[data-test-script-state=notRunning]").wait_for()
        # A skeleton stands for an element whose script is still loading, such as the one that writes the address.
        expect(self.page.locator("[data-stale=true], [data-testid=stSkeleton]")).to_have_count(0)
        assert self.page.get_by_test_id("stException").count() == 0
        return self

    @property
    def answer(self):
        return self.page.locator("p.answer").first

    @property
    def changed(self):
        """The buttons in the line of changed settings."""
        return self.page.locator("[class*=st-key-changed-] button:visible")

    @property
    def kept(self):
        return self.page.locator("[class*=st-key-kept-][class*=-restore] button:visible")

    def keep(self):
        count = self.kept.count()
        self.press("Keep to compare")
        expect(self.kept).to_have_count(count + 1)
        return self.settled()

    def saved(self):
        """The page's scenario file."""
        self.press("Share and keep")
        file = self.download("Scenario file")
        self.page.keyboard.press("Escape")
        self.settled()
        return file

    def open(self, file):
        self.press("Share and keep")
        self.upload("Open a scenario file", file)
        expect(self.page.get_by_test_id("stFileChip")).to_have_count(0)  # the box is emptied once its file is opened
        self.settled().page.keyboard.press("Escape")
        return self.settled()

    def beside(self, path):
        """Another tab of the same browser."""
        return Tab(self.page.context.new_page(), self.address).go(path)

    @contextmanager
    def changing_the_answer(self):
        before = self.answer.inner_text()
        yield
        expect(self.answer).not_to_have_text(before)
        self.settled()

    def alerted(self, words):
        """The only alert has them. Until a rerun ends, the last one's alerts may still stand beside it."""
        alerts = self.page.get_by_test_id("stAlert")
        expect(alerts.filter(has_text=words).first).to_be_visible()
        expect(alerts).to_have_count(1)

    def refused(self, words):
        """The message is in sight, and the last answer is still on the page."""
        expect(self.page.locator("p.refused")).to_contain_text(words)
        self.settled()
        expect(self.page.locator("p.refused")).to_be_in_viewport()
        expect(self.answer).to_be_attached()
        return self

    def uses(self, words):
        """The line that says which of the visitor's own figures the page uses."""
        expect(self.page.locator("p.own")).to_contain_text(words)
        return self.settled()

    def slide(self, label, key="ArrowRight"):
        self.page.get_by_role("slider", name=label).first.press(key)

    def choose(self, label, option):
        box = self.page.get_by_role("combobox", name=label).first
        box.scroll_into_view_if_needed()
        self.page.wait_for_timeout(150)  # a list that is open closes when the page scrolls
        box.click()
        box.fill(option)
        self.page.get_by_role("option", name=option).first.click()

    def press(self, name):
        self.page.get_by_role("button", name=name, exact=True).first.click()

    def show(self, section):
        self.page.get_by_test_id("stButtonGroup").get_by_text(section, exact=True).click()

    def pick(self, menu, item):
        self.page.get_by_role("button", name=menu).click()
        self.page.get_by_role("menuitem", name=item).click()

    def type(self, label, text):
        box = self.page.locator(f'input[aria-label^="{label}"]').first
        box.fill(text)
        box.press("Enter")

    def upload(self, label, path):
        box = self.page.get_by_test_id("stFileUploader").filter(has_text=label)
        box.scroll_into_view_if_needed()
        with self.page.expect_response(lambda response: "upload_file" in response.url):
            box.locator("input[type=file]").set_input_files(path)
        self.page.wait_for_timeout(300)

    def download(self, name):
        with self.page.expect_download() as started:
            self.page.get_by_test_id("stDownloadButton").get_by_role("button", name=name).first.click()
        return started.value.path()

    def tap(self, key, x, y):
        """A chart that reports its taps, by its figure's key."""
        chart = self.page.locator(f"[class*={key}-tapped] [data-testid=stVegaLiteChart]").first
        chart.locator("svg, canvas").first.wait_for()
        chart.click(position={"x": x, "y": y})

    def unfold(self, title, place=0):
        self.page.locator("summary", has_text=title).nth(place).click()

    def edit_cell(self, x, y, text):
        """In the first grid on the page. ``x`` is a share of its width, or pixels."""
        grid = self.settled().page.get_by_test_id("stDataFrame").first
        grid.scroll_into_view_if_needed()
        self.page.wait_for_timeout(500)
        grid.click(position={"x": grid.bounding_box()["width"] * x if x < 1 else x, "y": y})
        self.page.wait_for_timeout(300)
        self.page.keyboard.press("Enter")
        self.page.locator(".gdg-input").fill(text)
        self.page.keyboard.press("Enter")

    def travel(self, steps, title):
        """Back or Forward, to the page with this title."""
        self.page.evaluate("steps => history.go(steps)", steps)
        expect(self.page.locator("h1")).to_have_text(title)
        return self.settled()

    def reload(self):
        self.page.reload()
        return self.settled()

    @property
    def query(self):
        return dict(parse_qsl(urlsplit(self.page.evaluate("location.href")).query))

    @property
    def scenario(self):
        """What the answer used, as the page's link has it."""
        self.page.wait_for_function("new URLSearchParams(location.search).has('s')")
        return open_link(self.query["s"])

    def follow(self, name):
        self.page.get_by_test_id("stSidebarNav").get_by_role("link", name=name).click()
        expect(self.page.locator("h1")).to_have_text(name)
        self.settled()


def assert_accessible(tab):
    """Nothing serious in the page's own content, and nothing wider than the screen."""
    found = Axe().run(tab.page, context="[data-testid=stMainBlockContainer]").response["violations"]
    assert [
        (v["id"], node["html"][:150]) for v in found if v["impact"] in ("serious", "critical") for node in v["nodes"]
    ] == []
    assert tab.page.get_by_test_id("stMain").evaluate("main => main.scrollWidth <= main.clientWidth")


MOVES = {
    "": lambda tab: tab.choose("Country", "Kenya"),
    "funding": lambda tab: tab.show("All aid −30%"),
    "plan": lambda tab: tab.slide("Partner testing", "Home"),
    "region": lambda tab: (tab.choose("Countries", "Kenya"), tab.page.keyboard.press("Escape")),
    "routes": lambda tab: tab.choose("Study", "2013"),
    "art": lambda tab: tab.slide("ART coverage"),
    "dynamics": lambda tab: tab.slide("Forming couples", "End"),
    "sdp": lambda tab: tab.slide("Transmission rate", "End"),
    "drivers": lambda tab: tab.choose("Prevalence to explain", "surveyed couples"),
    "discordant": lambda tab: tab.slide("Condom use", "End"),
    "fit": lambda tab: tab.press("Try the synthetic example"),
    "lesson": lambda tab: (tab.choose("Lesson", "Survival bias"), tab.settled().press("Run the model")),
    "validate": lambda tab: tab.choose("Look closer at", "simulator"),
}
"""For each page, something that a visitor can do to change its answer."""
