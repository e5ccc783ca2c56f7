"""Starting the dashboard's server."""

import os
import socket
import threading
import time
import webbrowser

import click

from couplesim.dashboard import attending, internals
from couplesim.dashboard.delivery import Delivery
from couplesim.files.file import MOST_BYTES
from couplesim.language.messages import InputError
from couplesim.lessons.room import USUAL_SIZE
from couplesim.runtime.paths import BUNDLE

LOOPBACK = "127.0.0.1"
EVERY_NETWORK = ("0.0.0.0", "::")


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


def _address(host: str, port: int) -> str:
    return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"


def serve(
    host: str | None,
    port: int | None,
    browser: bool,
    workshop: bool = False,
    uploads: bool = True,
    room_size: int = USUAL_SIZE,
) -> None:
    from streamlit.web import cli

    host = host or (EVERY_NETWORK[0] if workshop else LOOPBACK)
    port = free_port(host, port)
    local = LOOPBACK if host in EVERY_NETWORK else host
    address = first_page = _address(local, port)
    os.environ["COUPLESIM_UPLOADS"] = "on" if uploads else "off"
    if workshop:
        from couplesim.dashboard.workshop import announce, local_addresses, warm_cache

        def ways_in() -> list[str]:
            """They are looked up each time, since the laptop may join its network later."""
            return [f"{_address(each, port)}/room" for each in (local_addresses() if host in EVERY_NETWORK else [host])]

        warm_cache()
        announce(ways_in())
        first_page = f"{address}/teacher?key={attending.open_room(room_size, ways_in).key}"
        click.echo(f"Teacher, keep this address to yourself: {first_page}")
    if workshop or host not in (LOOPBACK, "localhost", "::1"):
        surveys = "on: records would cross the network unencrypted" if uploads else "off (--uploads turns it on)"
        click.echo(f"Anyone on this network can connect, with no login. Uploading surveys and estimates is {surveys}.")
    click.echo(f"couplesim is at {address}  (Ctrl+C stops it)")
    if browser:
        threading.Thread(target=_open_when_ready, args=(local, port, first_page), daemon=True).start()

    internals.send_without_delay()
    internals.send_in_batches()
    internals.deliver_with(Delivery)
    internals.stay_off_the_internet()
    options = [f"--server.address={host}", f"--server.port={port}", "--server.headless=true"]
    options.append(f"--server.maxUploadSize={MOST_BYTES // 10**6 if uploads else 5}")
    cli.main(["run", str(BUNDLE / "app.py"), *options], standalone_mode=False)
