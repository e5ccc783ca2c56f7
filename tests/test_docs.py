import re
from pathlib import Path

import pytest

from couplesim.runtime.paths import PUBLISHED
from tests.support.pages import page_at

ROOT = Path(__file__).parent.parent


@pytest.mark.parametrize("page", [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))], ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for name, anchor in re.findall(r"\]\(([^)#]+)#?([^)]*)\)", page.read_text("utf-8")):
        assert (page.parent / name).is_file(), name
        if anchor:
            headings = re.findall(r"^#+ (.*)", (page.parent / name).read_text("utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


def test_the_python_example_runs(monkeypatch):
    monkeypatch.chdir(PUBLISHED)
    names = {}
    exec(re.search(r"```python\n(.*?)```", (ROOT / "docs/commands.md").read_text("utf-8"), re.DOTALL)[1], names)
    assert 0 < names["result"].value("averted_share") < 1 and "PrEP" in names["html"]
    assert len(names["fitted"].result.select("coefficient")) == 6


REDONE = re.findall(r"\| “(.*)”[^|“”]* \| `/(.*)` \| `(.*)` \|", (ROOT / "docs/papers.md").read_text("utf-8"))


def test_every_line_on_the_papers_has_a_link_and_a_command_or_a_reason():
    lines = re.findall(r"^\| (?:Figure|Table|The main).*", (ROOT / "docs/papers.md").read_text("utf-8"), re.MULTILINE)
    assert len(REDONE) == len([line for line in lines if "Not redone" not in line]) > 25


@pytest.mark.thorough
@pytest.mark.parametrize(("title", "address", "command"), REDONE)
def test_each_of_the_papers_figures_opens(cli, title, address, command):
    story = page_at(address).story
    figures = [story.figure(key) for key in (*story.figures, *story.later)]
    assert title in [figure.title for figure in figures if figure.rows]
    status, out, _error = cli(*command.split())
    assert status == 0 and out
