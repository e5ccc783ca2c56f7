"""Getting one laptop ready to serve a class."""

import ipaddress
import socket

import click
import psutil
import segno

from couplesim.catalogue import page_default
from couplesim.core.countries import COUNTRIES, GROUPS
from couplesim.core.running import run
from couplesim.core.scenarios import Scenario
from couplesim.couples.settings import Routes, Sdp
from couplesim.dashboard.warming import compile_kernels
from couplesim.lessons.courses import LESSONS
from couplesim.lessons.settings import Lesson
from couplesim.planner.settings import PRESETS, Plan
from couplesim.presenting.terminal import progress_bar
from couplesim.region.settings import Region
from couplesim.treatment.settings import Art


def warm_cache() -> None:
    """Compile the kernels, and work out every lesson and every country's first view of the main pages."""
    scenarios: list[Scenario] = [Lesson(lesson=name) for name in LESSONS]
    scenarios += [page_default(kind).but(country=name) for kind in (Art, Plan) for name in COUNTRIES]
    scenarios += [kind(country=name) for kind in (Routes, Sdp) for name in GROUPS[2018]]
    scenarios += [page_default(Art).but(country=name, today=False) for name in GROUPS[2018]]
    scenarios += [Lesson(lesson="funding", country=name).source(1) for name in COUNTRIES]
    scenarios += [page_default(Region).but(changes=(), strategies=(preset,)) for preset in PRESETS.values()]
    with progress_bar("Warming the cache") as progress:
        compile_kernels()
        for done, scenario in enumerate(scenarios, 1):
            run(scenario)
            progress(done / len(scenarios))


def local_addresses() -> list[str]:
    """This computer's addresses on the networks that are up, a usual Wi-Fi one first. Nothing is sent to find them."""
    up = {name for name, status in psutil.net_if_stats().items() if status.isup}
    found = [
        a.address
        for name, each in psutil.net_if_addrs().items()
        if name in up
        for a in each
        if a.family == socket.AF_INET
    ]
    usable = [address for address in found if not ipaddress.ip_address(address).is_loopback]
    return sorted(
        usable, key=lambda address: (address.startswith("169.254."), not address.startswith("192.168."), address)
    )


def announce(addresses: list[str]) -> None:
    if not addresses:
        click.echo("This computer is on no network yet. Join one, or start a hotspot, and run this again.")
        return
    segno.make(addresses[0], micro=False).terminal(compact=True)
    click.echo(f"Participants: scan the code, or open {' or '.join(addresses)}")
