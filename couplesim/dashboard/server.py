"""Starting the dashboard's server."""

import socket
import threading
import time
import webbrowser

import click

from couplesim.messages import InputError
from couplesim.runtime.paths import BUNDLE

LOOPBACK = "127.0.0.1"


def free_port(host: str, port: int | None) -> int:
    """The port asked for, or the first free one from 8501."""
    for candidate in [port] if port else range(8501, 8601):
        try:
            socket.create_server((host, candidate), family=socket.AF_INET6 if ":" in host else socket.AF_INET).close()
        except OSError as error:
            cause = error.strerror
        else:
            return candidate
    raise InputError("Cannot serve on {host}, port {port}: {cause}.", host=host, port=candidate, cause=cause)


def _open_when_ready(host: str, port: int, address: str) -> None:
    for _attempt in range(300):
        try:
            socket.create_connection((host, port), 1).close()
        except OSError:
            time.sleep(0.1)
        else:
            webbrowser.open(address)
            return


def serve(host: str | None, port: int | None, browser: bool) -> None:
    from streamlit import net_util
    from streamlit.web import cli

    host = host or LOOPBACK
    port = free_port(host, port)
    local = LOOPBACK if host in ("0.0.0.0", "::") else host
    address = f"http://[{local}]:{port}" if ":" in local else f"http://{local}:{port}"
    click.echo(f"couplesim is at {address}  (Ctrl+C stops it)", err=True)
    if browser:
        threading.Thread(target=_open_when_ready, args=(local, port, address), daemon=True).start()

    # Streamlit would otherwise ask an outside service for this machine's public address.
    net_util.get_external_ip = lambda: None  # type: ignore[assignment]
    options = [f"--server.address={host}", f"--server.port={port}", "--server.headless=true"]
    cli.main(["run", str(BUNDLE / "app.py"), *options], standalone_mode=False)
