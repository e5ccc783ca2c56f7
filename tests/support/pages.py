"""Running a page with no browser."""

from pathlib import Path
from unittest.mock import patch
from urllib.parse import parse_qsl

from streamlit.testing.v1 import AppTest

from couplesim.dashboard.page import Page

ROOT = Path(__file__).parents[2]


def app_at(address=""):
    """An address is a path and a query, such as ``art?country=KEN``."""
    path, _mark, query = address.partition("?")
    app = AppTest.from_file(str(ROOT / "app.py"), default_timeout=300)
    app.query_params.update(parse_qsl(query))
    return app.switch_page(f"pages/{path}.py") if path else app


def page_at(address):
    """The frame of the page that an address leads to, once it has been drawn with no error."""
    pages, app = [], app_at(address)
    with patch.object(Page, "finish", lambda page: pages.append(page)):
        app.run()
    assert not app.exception and not app.error
    return pages[-1]
