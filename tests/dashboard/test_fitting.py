import pytest
from playwright.sync_api import expect

from couplesim.runtime.paths import PUBLISHED


@pytest.mark.thorough
def test_upload_fit_use_save_and_load(server, new_tab, tmp_path):
    tab = new_tab(server, "fit")
    tab.press("Fit the survey")
    tab.refused("Upload a survey first")
    tab.upload("Survey of couples", PUBLISHED / "survey.csv")
    tab.upload("Epidemic file", PUBLISHED / "epidemic.csv")
    with tab.changing_the_answer():
        tab.press("Fit the survey")
    fitted = tab.answer.inner_text()
    expect(tab.page.get_by_role("heading", name="Most likely route: Men")).to_be_visible()
    saved = tab.download("Download the fit")
    tab.page.get_by_text("Run the sensitivity analyses", exact=True).click()
    expect(tab.page.get_by_role("heading", name="Other assumptions").first).to_be_visible(timeout=120_000)
    tab.settled().follow("Your figures")
    tab.follow("Fit a survey")
    for _visit in ("on returning", "after a reload"):
        expect(tab.answer).to_have_text(fitted)
        expect(tab.page.get_by_role("heading", name="Did the fit work?")).to_be_visible()
        tab.reload()
    expect(tab.page.get_by_role("heading", name="Most likely route: Men")).to_have_count(0)  # no record is kept
    tab.page.get_by_text("Run the sensitivity analyses", exact=True).click()
    expect(tab.settled().answer).to_have_text(fitted)

    tab.press("Use this fit on the ART page")
    expect(tab.answer).to_contain_text("My survey: in 2008")

    other = new_tab(server, "fit")
    expect(other.page.get_by_text("is now in the list of countries")).to_have_count(0)
    other.upload("Open a saved fit", saved)
    expect(other.page.get_by_text("is now in the list of countries")).to_be_visible()
    other.follow("Where infections come from")
    expect(other.answer).to_contain_text(fitted)
