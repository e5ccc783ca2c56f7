"""A visitor without a browser: it speaks Streamlit's own protocol to a server on loopback."""

import time
from collections.abc import Callable
from typing import Any

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.sync.client import connect

from benchmarks.serving import Server

SLIDERS = {
    "overview": "Country",
    "plan": "Partner testing",
    "funding": "Share withdrawn",
    "region": "Share withdrawn",
    "routes": "Year the couple formed",
    "art": "ART coverage",
    "dynamics": "Forming couples",
    "sdp": "Contact outside the couple",
    "drivers": "Acute phase",
    "discordant": "Condom use",
    "validate": "Look closer",
}
"""The control that a visitor moves on each page."""
_FOLDED = {"Share withdrawn": "Change the funding path", "Year the couple formed": "An example couple"}


class Visitor:
    def __init__(
        self,
        server: Server,
        page: str,
        query: str = "",
        on_progress: Callable[[], None] = lambda: None,
        cookie: str = "",
    ) -> None:
        address = f"ws://127.0.0.1:{server.port}/_stcore/stream"
        self._socket = connect(
            address,
            max_size=None,
            proxy=None,
            compression=None,
            ping_interval=None,
            additional_headers={"Cookie": cookie} if cookie else None,
        ).__enter__()
        self.page, self.query, self._on_progress = page, query, on_progress
        self.elements: list[Any] = []
        self._sections: dict[str, str] = {}
        self.payload = 0
        self.first_chart = 0.0
        self._rerun(BackMsg())

    def close(self) -> None:
        self._socket.close()

    def _rerun(self, request: BackMsg) -> float:
        request.rerun_script.page_name = "" if self.page == "overview" else self.page
        request.rerun_script.query_string = self.query
        started, self.elements, self.payload = time.perf_counter(), [], 0
        self._socket.send(request.SerializeToString())
        while True:
            raw = self._socket.recv(300)
            assert isinstance(raw, bytes)
            message = ForwardMsg.FromString(raw)
            self.payload += len(raw)
            if message.HasField("page_info_changed"):
                self.query = message.page_info_changed.query_string
            elif message.delta.add_block.HasField("expandable"):
                self._sections[message.delta.add_block.expandable.label] = message.delta.add_block.expandable.id
            elif message.delta.HasField("new_element"):
                self.elements.append(message.delta.new_element)
                if self.elements[-1].HasField("progress"):
                    self._on_progress()
                if not self.first_chart and self.elements[-1].HasField("vega_lite_chart"):
                    self.first_chart = time.perf_counter()
            elif message.HasField("script_finished") and message.script_finished == ForwardMsg.FINISHED_SUCCESSFULLY:
                return time.perf_counter() - started

    def _all(self, *kinds: str) -> list[Any]:
        return [getattr(element, kind) for element in self.elements for kind in kinds if element.HasField(kind)]

    def _found(self, label: str) -> list[Any]:
        return [w for w in self._all("slider", "selectbox", "button", "button_group") if w.label.startswith(label)]

    def unfold(self, title: str) -> bool:
        """It says whether the page has such a section."""
        if title in self._sections:
            request = BackMsg()
            request.rerun_script.widget_states.widgets.add(id=self._sections[title], bool_value=True)
            self._rerun(request)
        return title in self._sections

    def control(self, label: str) -> Any:
        """Its section is unfolded first, if need be."""
        if not self._found(label):
            self.unfold(_FOLDED[label])
        return self._found(label)[0]

    def choose(self, label: str, option: str | None = None) -> float:
        """Set a control, or press a button, and return the seconds until the page has been drawn again."""
        request, widget = BackMsg(), self.control(label)
        state = request.rerun_script.widget_states.widgets.add(id=widget.id)
        if option is None:
            state.trigger_value = True
        elif widget.DESCRIPTOR.name in ("Slider", "ButtonGroup"):
            state.string_array_value.data.append(option)
        else:
            state.string_value = option
        return self._rerun(request)

    @property
    def countries(self) -> list[str]:
        """Their labels, but for the one that a page opens with, whose label changes once another is chosen."""
        return [name for name in self.control("Country").options if not name.startswith(("West Africa", "Zambia"))]

    @property
    def answer(self) -> str:
        return "".join(block.body for block in self._all("html") if 'class="answer"' in block.body)

    @property
    def failed(self) -> bool:
        return bool(self._all("exception")) or not self.answer
