"""What a lesson is made of."""

from collections.abc import Callable
from typing import NamedTuple

from couplesim.core.results import Result, Row
from couplesim.core.scenarios import Scenario


class Choices(NamedTuple):
    """Three predictions, and the two values that divide them."""

    labels: tuple[str, str, str]
    edges: tuple[float, float]
    of: Callable[[Result], float] | None = None
    """What is predicted, if it is not the round's own measure."""


class Round(NamedTuple):
    question: str
    choices: Choices | None
    """None where the learner shares out a cut, and does not choose."""
    scenario: Callable[[], Scenario]
    figure: str
    """Its key in the scenario's story, or the setting that is ``varied``."""
    measure: Callable[[Result], Row]
    """The row that settles the question."""
    explanation: str
    """It may name that row's value as ``{value}``."""
    section: str = ""
    """The part of its page that has its picture."""
    hides: Callable[[Row], bool] = lambda item: False
    """The rows that its picture leaves out, because they would answer another question."""
    marked_by: str = ""
    """On a chart of lines, the column that says how far across the answer is."""
    varied: str = ""
    """The answer to draw along a setting, where the question is about a tipping point."""
    also: Callable[[], Row] | None = None
    """A row that programs ask for by name, and that the lesson does not show."""


class Course(NamedTuple):
    title: str
    opening: str
    rounds: tuple[Round, Round]
    discussion: str
    discussed: int = 2
    """The question whose controls the discussion needs."""
