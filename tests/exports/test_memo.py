"""The memo and the annex: their form, and that every figure in them is one of the result's."""

import io
import re
import zipfile

import docx
import openpyxl
import pytest

from couplesim import Budget, Change, Funding, brief, brief_memo, brief_pdf, brief_workbook, run, scenario_json
from couplesim.economics.funders import FUNDERS
from couplesim.economics.spending import PROGRAMMES, estimate
from couplesim.funding import words
from couplesim.funding.classifications import GLOBAL_FUND_MODULES
from couplesim.funding.labels import HANDOVERS, WORDS
from couplesim.funding.settings import FIRST_PATH, ONLY_SHOWN, PATHS
from couplesim.language.i18n import LANGUAGES, _, speaking
from tests.support.office import converted
from tests.support.pdfs import pages_of

NAME = "=1+1 <b>&amp; {x} #y"
AGREED = Funding(country="Zambia", changes=[Change(funder="us", amounts=[300.5, 220, 160, 100, 60, 20])])
LEAVING = Funding(country="Mozambique", changes=PATHS["US ends over 5 years"], local_rate=64, health_spending=600)


def with_own_budget():
    budget = Budget.from_lines(NAME, "Zambia", estimate("Zambia").dollars)
    return AGREED.but(spending=budget, local_rate=26.5, aim="everything", horizon=2040)


def opened(scenario, **language):
    return docx.Document(io.BytesIO(brief_memo(scenario.country, scenario, **language)))


def cells_of(table):
    return [[cell.text for cell in row.cells] for row in table.rows]


def book_of(*scenarios):
    return openpyxl.load_workbook(io.BytesIO(brief_workbook(scenarios[0].country, *scenarios)), data_only=True)


def test_the_memo_has_real_headings_and_tables_alternative_text_and_its_language():
    memo = opened(LEAVING, language="pt")
    styles = [paragraph.style.name for paragraph in memo.paragraphs]
    assert styles[0] == "Title" and styles.count("Heading 1") == 3 and len(memo.tables) == 5
    assert [len(shape._inline.docPr.get("descr")) > 80 for shape in memo.inline_shapes] == [True]
    assert memo.core_properties.language == "pt-PT" and 'w:lang w:val="pt-PT"' in memo.styles.element.xml


def test_the_command_writes_a_memo_and_takes_the_annexs_years(cli, tmp_path):
    (file := tmp_path / "s.json").write_text(scenario_json(Funding(country="Malawi", changes=FIRST_PATH)))
    assert cli("report", "--scenario", file, "--out", tmp_path / "m.docx", "--health-spending", 250)[0] == 0
    assert "$250 million (your figure)" in " ".join(each.text for each in docx.Document(tmp_path / "m.docx").paragraphs)
    years = "--annex-from", 2028, "--annex-to", 2030
    assert cli("report", "--scenario", file, "--out", tmp_path / "a.xlsx", *years)[0] == 0
    assert next(openpyxl.load_workbook(tmp_path / "a.xlsx")["Annex 1 Money"].values)[2:] == (2028, 2029, 2030, "Total")
    status, _out, error = cli("report", "--scenario", file, "--out", tmp_path / "a.xlsx", "--annex-to", 2025)
    assert status == 2 and "ends in 2025, before it starts in 2027" in error


@pytest.mark.thorough
def test_libreoffice_sets_the_memo_on_three_pages_at_most_in_each_language(tmp_path):
    cases = [(scenario, code) for scenario in (with_own_budget(), LEAVING) for code in LANGUAGES]
    paths = [tmp_path / f"{scenario.country}-{code}.docx" for scenario, code in cases]
    for path, (scenario, code) in zip(paths, cases):
        path.write_bytes(brief_memo(scenario.country, scenario, language=code))
    for pdf, (scenario, code) in zip(converted(paths, "pdf", tmp_path), cases):
        pages = pages_of(pdf)
        with speaking(code):
            assert len(pages) <= 3 and _("The decision") in pages[0] and all(len(page) > 200 for page in pages)
        assert (NAME.replace(" ", "") in "".join(pages).replace(" ", "")) == bool(scenario.spending)


@pytest.mark.thorough
def test_libreoffice_works_the_workbook_out_to_the_same_totals(tmp_path):
    """Its stored values are first set to zero, so that only working them out can bring them back."""
    written = brief_workbook("Zambia", with_own_budget())
    with zipfile.ZipFile(io.BytesIO(written)) as ours, zipfile.ZipFile(path := tmp_path / "b.xlsx", "w") as blank:
        for name in ours.namelist():
            blank.writestr(name, re.sub(rb"</f><v>[^<]*</v>", b"</f><v>0</v>", ours.read(name)))
    [again] = converted([path], "xlsx", tmp_path)
    live, stored, theirs = (
        openpyxl.load_workbook(io.BytesIO(content), data_only=values)
        for content, values in ((written, False), (written, True), (again, True))
    )
    formulas = [
        (sheet.title, cell.coordinate) for sheet in live for row in sheet for cell in row if cell.data_type == "f"
    ]
    assert len(formulas) > 300 and {"Annex 1 Money", "Annex 3 Unfunded"} <= {name for name, _cell in formulas}
    for name, cell in formulas:
        assert theirs[name][cell].value == pytest.approx(stored[name][cell].value, rel=1e-9, abs=1e-3), (name, cell)
    cells = [cell for sheet in theirs for row in sheet for cell in row]
    assert not [cell for cell in cells if cell.data_type == "e"] and any(NAME in str(cell.value) for cell in cells)


def figures_in(text):
    """Each number that is not a year, as its value and the size of its last digit."""
    scales, found = {"million": 1e6, "billion": 1e9, "%": 0.01}, []
    for digits, word in re.findall(r"(?<![\w.,])(\d+(?:,\d{3})*(?:\.\d+)?)\s?(million|billion|%)?", text):
        if not re.fullmatch(r"20\d\d", digits):
            plain = digits.replace(",", "")
            last = (
                -len(plain.partition(".")[2])
                if "." in plain
                else min(len(plain) - len(plain.rstrip("0")), max(len(plain) - 2, 0))
            )
            found.append((float(plain) * scales.get(word, 1), 10.0**last * scales.get(word, 1)))
    return found


def assert_are(text, *values):
    found = figures_in(text)
    assert len(found) == len(values), (text, values)
    for (written, last_digit), value in zip(found, values):
        assert abs(written - abs(value)) <= 0.5001 * last_digit, (text, written, value)


def ends(item):
    return item["value"], item["lower"], item["upper"]


@pytest.mark.parametrize("scenario", [AGREED, LEAVING], ids=["agreed", "leaving"])
def test_every_figure_in_the_memo_and_the_pdf_is_one_of_the_results(scenario):
    result, memo, rate = run(scenario.but(**ONLY_SHOWN)), opened(scenario), scenario.local_rate or 1
    aim, year = {"aim": scenario.aim}, int(result.value("key_year"))
    texts = [paragraph.text for paragraph in memo.paragraphs]
    start = texts.index("The decision")
    ask, answer, assumed, size, money = texts[start + 1], *texts[start + 3 : start + 7]
    large, parts, ahead, harms, moves = map(cells_of, memo.tables)

    def dollars(quantity, **keys):
        return rate * result.value(quantity, **keys)

    def on_art(response):
        return result.value("people_served", response=response, programme="treatment", year=year)

    asked = dollars("ask", year=year, **aim)
    smooth, rough = result.one("ask_deaths_avoided", **aim), result.one("ask_deaths_avoided_if_rough", **aim)
    medicines = sorted((item["value"] for item in result.select("medicines_spending_today")), reverse=True)
    buyers = [each / sum(medicines) for each in medicines if each >= 0.005 * sum(medicines)]
    assert_are(ask, asked, *buyers, smooth["value"], rough["value"])
    assert_are(" ".join(large[0]), asked, *ends(smooth), *ends(rough))
    yearly = [item for item in result.select("ask", **aim) if item["value"]]
    peak, health = max(yearly, key=lambda item: item["value"]), result.value("health_spending")
    five, each = rate * sum(item["value"] for item in yearly[:5]), dollars("ask_per_inhabitant", **aim)
    prices = [rate * item["value"] for item in result.select("ask_cost_per_daly", **aim)]
    worth = [*prices, rate * scenario.threshold] if any(prices) else []
    with_it = result.value("people_served_with_ask", programme="treatment", year=year, **aim)
    people = with_it, on_art("reallocated"), on_art("rough")
    assert_are(size, *worth, *people, five, rate * peak["value"], each, peak["value"] / health, rate * health)
    path = [1e6 * amount for amount in scenario.changes[0].amounts] or [scenario.changes[0].over]
    added = [result.value("deaths_added", response=each) for each in HANDOVERS]
    assert_are(answer, *path, dollars("funding_gap", year=year), *added, result.value("deaths_from_a_years_delay"))
    spending = (rate * each for each in ends(result.one("total_spending_today")))
    assert_are(assumed, scenario.handover_loss, *spending)
    moving = rate * sum(max(item["value"], 0) for item in result.select("money_moved", year=year))
    assert_are(money, moving, dollars("money_available", year=year), *filter(None, [scenario.local_rate]))

    unit, years = (1e9 if "billion" in ahead[0][0] else 1e6), list(map(int, ahead[0][1:]))
    assert years[0] == 2027 and years[-1] >= max(peak["year"], yearly[4]["year"])
    lines = {"United States": ("funder_money", {"funder": "us"}), "Gap": ("funding_gap", {}), "The ask": ("ask", aim)}
    assert len(ahead) == 3 + bool(scenario.changes[0].amounts)
    for name, *cells in ahead[1:]:
        assert_are(" ".join(cells), *(dollars(lines[name][0], year=each, **lines[name][1]) / unit for each in years))
    essentials = [rate * item["value"] for item in result.select("ask_for_essentials", year=year)]
    beyond = [asked - sum(essentials)] if asked - sum(essentials) >= rate else []
    assert_are(" ".join(line[1] for line in parts[1:]), *essentials, *beyond)
    for cells, quantity in zip(harms[1:], ("deaths", "infections", "child_infections", "dalys"), strict=True):
        both = (result.one(f"{quantity}_added", response=each) for each in HANDOVERS)
        assert_are(" ".join(cells[1:]), *(end for item in both for end in ends(item)))
    for name, _whose, out, into in moves[1:]:
        moved = [item for item in result.select("money_moved", year=year) if WORDS.by("programme")(item) == name]
        total = rate * sum(item["value"] for item in moved)
        assert_are(out if total < 0 else into, total)
    keep = texts[texts.index("If no more money comes: what to keep") + 1]
    kept = {item["programme"]: item["value"] for item in result.select("share_kept", response="reallocated")}
    assert all(any(abs(said - share) <= 0.0051 for share in kept.values()) for said, _digit in figures_in(keep))

    def squeezed(text):
        return re.sub(r"[\s\u200b-]", "", text)

    printed, page = (
        squeezed(" ".join(pages_of(brief_pdf(scenario.country, scenario)))),
        brief(scenario.country, scenario),
    )
    page = squeezed(re.sub("<[^>]*>", "", page).replace("&#39;", "'"))
    for text in (
        ask,
        size,
        answer,
        assumed,
        money,
        keep,
        *("".join(line) for line in (*ahead[1:], *parts[1:], *harms[1:], *moves[1:])),
    ):
        assert squeezed(text) in printed and squeezed(text) in page, text


def test_every_figure_in_the_annex_is_one_of_the_results():
    result, book, years = run(LEAVING.but(**ONLY_SHOWN)), book_of(LEAVING), range(2027, 2032)

    def yearly(quantity, times=64, **keys):
        return [times * result.value(quantity, year=year, **keys) for year in years]

    money = {line[:2]: line[2:] for line in book["Annex 1 Money"].values if line[1]}
    for name, title in PROGRAMMES.items():
        lines = {
            label: yearly("funder_programme_money", funder=each, programme=name) for each, label in FUNDERS.items()
        }
        lines["With money moved"] = yearly("programme_money", response="reallocated", programme=name)
        lines["Money needed"] = yearly("programme_need", programme=name)
        for label, amounts in lines.items():
            assert money[title, label] == pytest.approx([*amounts, sum(amounts)], abs=5)
    assert money["Total", "With money moved"][:5] == pytest.approx(yearly("money_spent", response="reallocated"))
    assert money["Total", "Money needed"][:5] == pytest.approx(yearly("money_needed"))

    targets = {line[:2]: line[2:] for line in book["Annex 2 Targets"].values if line[1]}
    served = {"On ART": "treatment", "Started on ART": "testing", "On PrEP": "prep", "Circumcised": "circumcision"}
    served |= {"Reached in key populations": "key_populations", "Supplied with condoms": "condoms"}
    for title, name in (served | {"Pregnant women tested": "pregnancy"}).items():
        for label, response in {"With no loss": "no_loss", "With money moved": "reallocated"}.items():
            assert targets[title, label] == pytest.approx(yearly("people_served", 1, response=response, programme=name))
        assert targets[title, "With the ask"] == pytest.approx(
            yearly("people_served_with_ask", 1, aim="recommended", programme=name)
        )

    steps = [line for line in list(book["Annex 3 Unfunded"].values)[1:] if line[1]]
    unpaid = {item["rank"] for item in result.select("step_funded", year=2031) if item["value"] < 0.999}
    assert (
        {line[0] for line in steps} >= unpaid & {item["rank"] for item in result.select("step_cost_per_daly")} != set()
    )
    for rank, _name, module, *costs, total, people, _ever, deaths, infections, per_daly in steps:
        lacking = [
            cost * (1 - paid) for cost, paid in zip(yearly("step_cost", rank=rank), yearly("step_funded", 1, rank=rank))
        ]
        assert [*costs, total] == pytest.approx([*lacking, sum(lacking)]) and module in GLOBAL_FUND_MODULES.values()
        assert people == pytest.approx(sum(yearly("step_people_unserved", 1, rank=rank)) / 5)
        quantities = "step_deaths_averted", "step_infections_averted", "step_cost_per_daly"
        assert [deaths, infections, per_daly / 64] == pytest.approx(
            [result.value(each, rank=rank) for each in quantities]
        )


@pytest.mark.parametrize("amounts", [(90, 140, 200, 400, 900), (60, 40, 20, 10, 5)], ids=["rising", "falling"])
def test_each_funders_rows_in_the_annex_add_up_to_the_screens(amounts):
    scenario = Funding(country="Malawi", changes=[*FIRST_PATH, Change(funder="government", amounts=amounts)])
    result, years = run(scenario), range(2027, 2032)
    money = {line[:2]: line[2:7] for line in book_of(scenario)["Annex 1 Money"].values if line[1]}
    for funder, label in FUNDERS.items():
        rows = [sum(each) for each in zip(*(money[title, label] for title in PROGRAMMES.values()))]
        screen = [result.value("funder_money", funder=funder, year=year) for year in years]
        assert rows == pytest.approx(screen) and money["Total", label] == pytest.approx(screen)
    assert money["Total", "Government"] == pytest.approx([1e6 * each for each in amounts])
    assert money["Total", "Moved in or out"] == pytest.approx([0] * 5, abs=1)
    asks = [result.value("ask", aim="recommended", year=year) for year in years]
    assert money["Total", "The ask"] == pytest.approx(asks)


def test_a_memo_in_local_money_says_how_whos_figure_was_converted():
    text = " ".join(each.text for each in opened(LEAVING.but(health_spending=None)).paragraphs)
    assert "WHO's US dollars for 2022, raised to the prices of 2024 and converted" in text and "on top of" not in text


def test_the_workbooks_summary_is_wrapped_to_one_pages_width():
    sheet = book_of(LEAVING)["Summary"]
    assert sheet.sheet_properties.pageSetUpPr.fitToPage and sheet["A2"].alignment.wrap_text


def test_the_steps_of_an_ask_add_up_to_what_it_averts_and_serve_those_who_lose_a_service():
    result = run(LEAVING.but(**ONLY_SHOWN))
    for aim in ("worthwhile", "everything"):
        for measure in ("deaths", "infections"):
            steps = result.select(f"step_{measure}_averted")
            added = sum(item["value"] for item in steps if item["rank"] <= result.value("ask_reaches", aim=aim))
            assert added == pytest.approx(result.value(f"ask_{measure}_avoided", aim=aim), rel=0.01)
    usual, left = (
        result.value("people_served", response=each, programme="condoms", year=2031)
        for each in ("no_loss", "reallocated")
    )
    assert result.value("step_people_unserved", step="condoms", year=2031) == pytest.approx(usual - left, rel=0.01)


def test_each_module_that_the_annex_names_is_one_that_a_budget_may_use():
    modules = {each for names in GLOBAL_FUND_MODULES.values() for each in names.split("; ")}
    assert [name for name in modules if not words.programme(name)] == ["Prevention packages, by population"]


def test_two_funding_scenarios_keep_their_own_sheets():
    first = Funding(country="Malawi", changes=FIRST_PATH)
    book = book_of(first, first.but(changes=PATHS["All aid −30%"]))
    for name in ("Annex 1 Money", "By funder", "Results"):
        assert list(book[name].values) != list(book[f"2. {name}"].values)
