"""A setting's path, such as ``changes.1.lose``: the names of a scenario file, with lists counted from 1."""

import difflib
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from pydantic import BaseModel

from couplesim.language.messages import InputError


def unknown(path: str, known: Iterable[str] = ()) -> InputError:
    """``known`` are the names that its first wrong step could have had."""
    for step in path.split("."):
        if step not in known and (close := difflib.get_close_matches(step, list(known), 1)):
            return InputError(
                "There is no setting called “{name}”. The closest name is “{close}”.", name=path[:80], close=close[0]
            )
    return InputError("There is no setting called “{name}”.", name=path[:80])


def _opened(holder: Any, step: str, path: str) -> tuple[Any, Any]:
    """A copy of the holder that can be changed, and the step's key in it."""
    if isinstance(holder, BaseModel | dict) and not step.isdecimal():
        return dict(holder), step
    if isinstance(holder, list | tuple) and step.isdecimal() and 1 <= int(step) <= len(holder):
        return list(holder), int(step) - 1
    raise InputError("“{name}” is in a part that this scenario does not have. Lists count from 1.", name=path[:80])


def found(holder: Any, path: str) -> Any:
    for step in path.split("."):
        parts, key = _opened(holder, step, path)
        holder = parts[key]
    return holder


def replaced(holder: Any, steps: Sequence[str], value: Any, path: str) -> Any:
    """The holder as plain values, not yet checked, with one of them replaced."""
    if not steps:
        return value
    parts, key = _opened(holder, steps[0], path)
    before = parts.get(key) if isinstance(parts, dict) else parts[key]
    parts[key] = replaced(before, steps[1:], value, path)
    return parts


def _is_the_same_part(first: Any, second: Any) -> bool:
    """Such as one funder's change in two paths, whatever its size."""
    names = getattr(first, "named_by", None)
    if names is None or type(first) is not type(second):
        return False
    return all(getattr(first, name) == getattr(second, name) for name in names)


def differing(path: str, first: Any, second: Any) -> Iterator[str]:
    """The paths at which two values differ. A list whose parts do not match differs as a whole."""
    if first == second:
        return
    are_lists = isinstance(first, tuple) and isinstance(second, tuple) and len(first) == len(second)
    if _is_the_same_part(first, second):
        for name, value in first:
            yield from differing(f"{path}.{name}", value, getattr(second, name))
    elif are_lists and all(map(_is_the_same_part, first, second)):
        for place, pair in enumerate(zip(first, second), 1):
            yield from differing(f"{path}.{place}", *pair)
    else:
        yield path
