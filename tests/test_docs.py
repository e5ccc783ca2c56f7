import re
from pathlib import Path

import pytest

import couplesim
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


PYTHON = (ROOT / "docs/python.md").read_text("utf-8")


def test_the_page_on_python_lists_every_public_name():
    listed = re.findall(r"^\| (.*?) \|", PYTHON.partition("## Every public name")[2], re.MULTILINE)
    assert sorted(re.findall(r"`(\w+)`", " ".join(listed))) == sorted(couplesim.__all__)


def test_the_python_examples_run(monkeypatch):
    monkeypatch.chdir(PUBLISHED)
    names = {}
    for example in re.findall(r"```python\n(.*?)```", PYTHON, re.DOTALL):
        exec(example, names)
    assert len(names["swept"]) == 4 and names["chart"].to_dict()["width"] == 400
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
