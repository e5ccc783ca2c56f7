"""What a country's brief says, apart from the format that it is written in."""

import datetime
import re
from dataclasses import dataclass, field, replace

from couplesim.catalogue import page_default
from couplesim.core.countries import WEST_AFRICA, canonical
from couplesim.core.results import Result
from couplesim.core.running import run, run_for_charts
from couplesim.core.scenarios import Scenario
from couplesim.estimates.calibrations import Calibration
from couplesim.exploring.sensitivity import figures as sensitivity
from couplesim.exploring.sensitivity import jobs, sentences
from couplesim.exploring.sensitivity.asking import Asked, Question
from couplesim.exploring.side_by_side import SideBySide
from couplesim.exports.basis import basis, basis_of
from couplesim.funding.settings import Funding
from couplesim.funding.view import funding as funding_view
from couplesim.language.i18n import N_, _, listing, paying_in
from couplesim.overview.settings import Overview
from couplesim.planner.settings import FIRST_SEEN, Plan
from couplesim.planner.view import decision
from couplesim.planner.view import plan as plan_view
from couplesim.presenting import caveats
from couplesim.presenting.glossary import glossary
from couplesim.presenting.settings import described, place_of
from couplesim.presenting.story import Figure, Glance, tell
from couplesim.presenting.tables import Table
from couplesim.presenting.vocabulary import words_for
from couplesim.region.settings import Region
from couplesim.runtime.threads import silent
from couplesim.version import __version__

_TITLES = {
    "funding": N_("the case for HIV funding"),
    "plan": N_("what to do next about HIV"),
    "overview": N_("where HIV infections come from"),
    "region": N_("HIV, country by country"),
}


@dataclass
class Section:
    title: str
    result: Result
    lead: Glance
    paragraphs: list[str] = field(default_factory=list)
    figures: list[Figure] = field(default_factory=list)
    tables: list[Table] = field(default_factory=list)
    method: list[str] = field(default_factory=list)
    essentials: list[str] = field(default_factory=list)
    """As much of the method as two pages hold."""
    new_page: bool = False
    quiet: bool = False
    """Whether another section has its result's notes and rows."""

    @property
    def scenario(self) -> Scenario:
        assert self.result.scenario
        return self.result.scenario

    @property
    def notes(self) -> list[str]:
        with paying_in(funding_view.currency_of(self.scenario) if isinstance(self.scenario, Funding) else None):
            return [] if self.quiet else list(map(str, self.result.notes))


@dataclass(frozen=True)
class Contents:
    place: str
    sections: list[Section]
    calibration: Calibration | None = None
    comparison: SideBySide | None = None

    @property
    def title(self) -> str:
        first = self.sections[0].scenario
        if not self.place:
            return _(first.title)
        return _("{place}: {said:text}", place=self.place, said=_TITLES.get(first.analysis, first.title))

    @property
    def pages_added(self) -> int:
        """Beyond the usual two, for a tornado and a comparison."""
        return max(sum(section.new_page for section in self.sections) - 1, 0)

    @property
    def method(self) -> list[str]:
        return list(dict.fromkeys(text for section in self.sections for text in section.method))

    @property
    def essentials(self) -> list[str]:
        found = dict.fromkeys(text for section in self.sections for text in section.essentials)
        return [*found, _("The workbook gives every number, setting and source.")]

    @property
    def caveat(self) -> str:
        last = self.calibration.last_data_year if self.calibration else None
        return (
            f"{caveats.purpose(last, self.sections[0].scenario.analysis != 'funding')} {caveats.translated()}".strip()
        )

    @property
    def credit(self) -> str:
        made = _(
            "Made with couplesim {version} on {date}.", version=__version__, date=datetime.date.today().isoformat()
        )
        estimates = self.calibration.origin if self.calibration else _("National estimates: UNAIDS.")
        return f"{estimates} {_('Population: UN World Population Prospects 2024 (CC BY 3.0 IGO).')} {made}"

    def text(self, with_method: bool) -> str:
        parts = [*self.method] * with_method
        for section in self.sections:
            parts += [section.lead.sentence, section.lead.remark, *section.paragraphs, *section.notes]
            parts += [f"{figure.title} {figure.finding}" for figure in section.figures]
            parts += [" ".join(table.headings + [line[0] for line in table.cells]) for table in section.tables]
        return " ".join(parts)

    def terms(self, text: str) -> dict[str, str]:
        """The glossary's terms that the text uses."""
        used = (pair for pair in glossary().items() if re.search(rf"\b{re.escape(pair[0])}s?\b", text, re.IGNORECASE))
        return dict(sorted(used, key=lambda pair: pair[0].lower()))


def _plan_section(plan: Plan, focus: str | None) -> Section:
    result = run(plan)
    story = tell(plan, result)
    lead, keys = decision.lead(plan, result, story, focus)
    figures = [story.figures[key] for key in keys if key in story.figures and story.figures[key].rows]
    return Section(
        _("The decision") if focus not in decision.FINDINGS else _("The epidemic"),
        result,
        lead,
        [*decision.besides(plan, result, story, focus), decision.how_sure(result)],
        [figure for figure in figures if figure.chart],
        [figure.table(words_for(plan), figure.rows) for figure in figures if not figure.chart],
        story.method,
        plan_view.assumptions(plan, result),
    )


def _funding_sections(scenario: Funding) -> list[Section]:
    """Page one has the ask and what must move, and page two what to keep."""
    result = run(scenario)
    story = tell(scenario, result)
    figures, glances, words = story.figures, story.glances, words_for(scenario)
    if "ask" not in glances:
        league = figures["league"]
        lines = [league.table(words, league.rows)]
        return [
            Section(
                _("The money"),
                result,
                story.glance(),
                [funding_view.money_used(scenario)],
                [figures["money"]],
                lines,
                story.method,
                story.method,
            )
        ]
    lead = replace(glances["ask"], remark=f"{story.answer} {glances['harm'].sentence}")
    first = Section(_("The decision"), result, lead, quiet=True)
    tabled = (figures[key] for key in ("ask", "ask_ahead", "harms", "move"))
    first.tables = [figure.table(words, figure.rows) for figure in tabled if figure.rows]
    first.paragraphs = [
        glances["answer"].remark,
        glances["ask"].remark,
        f"{glances['move'].sentence} {funding_view.money_used(scenario)}",
    ]
    second = Section(
        _("If no more money comes: what to keep"), result, glances["keep"], method=story.method, new_page=True
    )
    second.figures = [replace(figures["keep"], title=_("The list of priorities"))]
    second.essentials = [funding_view.how_sure(), funding_view.source_of_spending(scenario)]
    return [first, second]


def _other_section(title: str, scenario: Scenario) -> Section:
    result = run_for_charts(scenario)
    story = tell(scenario, result)
    charted = [key for key, figure in story.figures.items() if figure.chart and figure.rows]
    source = [] if story.briefed else story.method[-1:]
    section = Section(title, result, story.glance(), source, essentials=story.method)
    for key in story.briefed or charted[:1]:
        figure = story.figures[key]
        if not figure.rows:
            continue
        if figure.led:
            figure = replace(figure, finding=f"{story.glances[key].sentence} {figure.finding}")
        if figure.chart:
            section.figures.append(figure)
        else:
            section.tables.append(figure.table(words_for(scenario), figure.rows))
    section.method = ["; ".join(map(": ".join, described(scenario))) + "."]
    return section


def _region_section(region: Region, focus: str | None) -> Section:
    result = run(region)
    story = tell(region, result)
    key = focus if focus in story.glances else next(iter(story.glances), "")
    figures = [figure for figure in [story.figures.get(f"ranking_{key}")] if figure]
    totals = story.figures.get("harms" if key == "funding" else "totals")
    tables = [totals.table(words_for(region), totals.rows)] if totals and totals.rows else []
    return Section(_("The decision"), result, story.glance(key), [], figures, tables, story.method, story.method)


def _sections(scenario: Scenario, focus: str | None) -> list[Section]:
    if isinstance(scenario, Plan):
        return [_plan_section(scenario, focus)]
    if isinstance(scenario, Funding):
        return _funding_sections(scenario)
    if isinstance(scenario, Region):
        return [_region_section(scenario, focus)]
    if not isinstance(scenario, Overview):
        return [_other_section(_(scenario.title), scenario)]
    section = _other_section(_("The epidemic"), scenario)
    return [replace(section, method=section.essentials)]


def _with_basis(sections: list[Section], country: str | None = None) -> list[Section]:
    """One scenario's. Its settings stand next to its answer, but for a memo's, which come after its case."""
    first = sections[0]
    if len(sections) > 1:
        sections[-1].paragraphs.append(basis(first.scenario, country))
    else:
        first.paragraphs.insert(0, basis(first.scenario, country))
    return sections


def usual(country: str, own: Calibration | None = None) -> list[Scenario]:
    """What a country's brief has when nothing is chosen."""
    if country == WEST_AFRICA:
        return [Overview(country=country)]
    plan = Plan(country=country, calibration=own, strategies=FIRST_SEEN, rankings=False)
    return [plan, page_default(Overview).but(country=country, calibration=own)]


def contents(country: str, *scenarios: Scenario, focus: str | None = None) -> Contents:
    """``focus`` is the message that the reader was looking at."""
    country = canonical(country)
    asked = [scenario.in_country(country) for scenario in scenarios or usual(country)]
    sections = [part for scenario in asked for part in _with_basis(_sections(scenario, focus), country)]
    own = next(filter(None, (getattr(scenario, "calibration", None) for scenario in asked)), None)
    for section in sections:
        if own and own.place and isinstance(section.scenario, Overview) and not section.scenario.calibration:
            section.paragraphs.append(_("This is for the whole country."))
    place = next(filter(None, map(place_of, asked)), "")
    if own:
        place = own.name
    elif place == _(WEST_AFRICA):  # its basis says whose numbers these are
        place = _(country)
    return Contents(place, sections, own)


def for_region(region: Region, focus: str | None = None) -> Contents:
    return Contents(_("Sub-Saharan Africa"), _with_basis([_region_section(region, focus)]))


def with_tornado(found: Contents, asked: Asked) -> Contents:
    """A section with what would change the answer."""
    question = Question(asked)
    *_earlier, rows = jobs.bars_as_they_come(question, silent)
    result = Result(rows)
    figure = sensitivity.tornado(question, result)
    section = Section(
        _("What would change this answer?"),
        found.sections[0].result,
        Glance(sentences.of_the_tornado(question, result), remark=sentences.about_the_answer(question, result)),
        figures=[figure] if figure.chart else [],
        new_page=True,
        quiet=True,
    )
    return replace(found, sections=[*found.sections, section])


def with_comparison(found: Contents, comparison: SideBySide) -> Contents:
    """A last section, with the page's main chart and the table of scenarios."""
    table, figures = comparison.table(), list(comparison.figures().values())
    first = comparison.members[0]
    names = listing([_("“{name}”", name=member.name) for member in comparison.members])
    section = Section(
        table.title,
        first.result,
        Glance(_("This compares {names}.", names=names), remark=table.finding),
        [basis_of(table, first.kept.scenario), *comparison.cautions(found.sections[0].result.notes)],
        figures[:1],
        [table.table(comparison.words, table.rows)],
        new_page=True,
        quiet=True,
    )
    return replace(found, sections=[*found.sections, section], comparison=comparison)
