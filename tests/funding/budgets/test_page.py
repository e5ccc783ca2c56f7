"""What the page offers once a budget is read."""

from streamlit.testing.v1 import AppTest


def _page():
    import streamlit as st

    from couplesim.dashboard import own_budget, uploads
    from couplesim.dashboard.budget_questions import Upload
    from couplesim.dashboard.own import visitor
    from couplesim.files.file import File

    if "budget" not in uploads.latest():
        file = File("ours.csv", b"Programme,Government (MWK million)\nART,175000")
        own_budget._read(Upload(file, "Malawi", rates={"MWK": 1750}))
    own_budget.upload_form("Budget")
    st.session_state["rate-shown"] = visitor.own("Malawi").numbers.get("local_rate")


def test_the_rate_that_read_a_budget_shows_amounts_only_once_the_visitor_chooses(monkeypatch):
    monkeypatch.setattr("couplesim.dashboard.state.country", lambda: "Malawi")
    page = AppTest.from_function(_page, default_timeout=120).run()
    assert not page.exception and page.session_state["rate-shown"] is None
    [offer] = page.button
    assert "MWK, at 1,750" in offer.label
    offer.click().run()
    assert page.session_state["rate-shown"] == 1750 and not page.button
