"""The command, and the Python, that repeat a scenario."""

import json
from typing import Any

from couplesim.core.countries import COUNTRIES
from couplesim.core.scenarios import Scenario, Settings

_LONGEST_CALL = 70


def flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def command_for(scenario: Scenario) -> str:
    """A command that repeats a scenario. What has no flag, or would need quoting, comes from its scenario file."""
    words = ["couplesim", scenario.analysis] + ["survey.csv"] * (getattr(scenario, "example", None) is False)
    flagged = []
    for name, control in scenario.controls().items():
        value = getattr(scenario, name)
        if name == "country" and value:
            flagged += [flag(name), COUNTRIES[value].iso3 if value in COUNTRIES else "WA"]
        elif value == scenario.usual(name):
            continue
        elif control.kind in ("nested", "text"):
            return " ".join([*words, "--scenario", "scenario.json"])
        elif control.kind == "switch":
            flagged.append(flag(name if value else f"no_{name}"))
        else:
            flagged += [flag(name), ":".join(map(str, value)) if control.kind == "range" else str(value)]
    return " ".join(words + flagged)


def _as_python(value: Any, depth: int = 0) -> str:
    """Only what differs from the defaults. A long call takes a line for each argument."""
    if isinstance(value, Settings):
        given = {name: each for name, each in value if each != value.usual(name) or (name == "country" and each)}
        start, end = f"cs.{type(value).__name__}(", ")"
        parts = [f"{name}={_as_python(each, depth + 1)}" for name, each in given.items()]
    elif isinstance(value, list | tuple):
        start, end, parts = "[", "]", [_as_python(each, depth + 1) for each in value]
    else:
        return json.dumps(value, ensure_ascii=False) if isinstance(value, str) else repr(value)
    if len(line := f"{start}{', '.join(parts)}{end}") <= _LONGEST_CALL and "\n" not in line:
        return line
    indent = "    " * depth
    return "\n".join([start, *(f"{indent}    {part}," for part in parts), f"{indent}{end}"])


def python_for(scenario: Scenario) -> str:
    """A program that repeats a scenario. A visitor's own data comes from its scenario file."""
    made = 'cs.load_scenario("scenario.json")' if scenario.private else _as_python(scenario)
    answer = "cs.run(scenario)"
    if getattr(scenario, "example", None) is False:
        answer = 'cs.fit_survey(cs.read_survey("survey.csv"), scenario).result'
    return f"import couplesim as cs\n\nscenario = {made}\nresult = {answer}\nresult"
