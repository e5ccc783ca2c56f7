"""Where a conclusion flips: look along a grid, and then solve within each bracket."""

import itertools
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from couplesim.exploring.sensitivity.asking import Setting
from couplesim.presenting.inquiries import Point

_MOST_ROUNDS = 12
Segment = tuple[tuple[float, float], tuple[float, float]]


def on_other_sides(first: float, second: float) -> bool:
    return math.isfinite(first + second) and (first > 0) != (second > 0)


@dataclass
class Bracket:
    """Two levels with the conclusion on other sides. It narrows by false position, in the Illinois variant."""

    setting: Setting
    levels: list[float]
    margins: list[float]
    weights: tuple[float, float] = (1, 1)
    last_moved: int | None = None
    has_a_gap: bool = False

    def is_settled(self, tolerance: float) -> bool:
        """A margin is half of the figure's relative distance from its level."""
        if self.has_a_gap or self.setting.control.choices:
            return True
        if not self.setting.is_continuous:
            return self.levels[1] - self.levels[0] <= 1
        return 2 * min(map(abs, self.margins)) <= tolerance

    def guess(self) -> float:
        low, high = self.levels
        if not self.setting.is_continuous:
            return (low + high) // 2
        before, after = (margin * weight for margin, weight in zip(self.margins, self.weights))
        return low + (high - low) * min(max(before / (before - after), 1e-6), 1 - 1e-6)

    def narrow(self, level: float, margin: float) -> None:
        if math.isnan(margin):
            self.has_a_gap = True
            return
        end = int(on_other_sides(self.margins[0], margin))
        self.levels[end], self.margins[end] = level, margin
        other = self.weights[1 - end] / 2 if end == self.last_moved else 1
        self.weights, self.last_moved = (other, 1) if end else (1, other), end

    @property
    def tipping_point(self) -> float:
        """For whole numbers, the first at which the conclusion is no longer today's."""
        if self.setting.is_continuous:
            return self.levels[abs(self.margins[1]) < abs(self.margins[0])]
        return self.levels[self.setting.today is None or self.setting.today <= self.levels[0]]


def brackets(setting: Setting, levels: Sequence[float], margins: Sequence[float]) -> list[Bracket]:
    pairs = itertools.pairwise(zip(levels, margins))
    return [
        Bracket(setting, [a, b], [first, second]) for (a, first), (b, second) in pairs if on_other_sides(first, second)
    ]


def settle(found: Sequence[Bracket], margins_at: Callable[[list[Point]], list[float]], tolerance: float) -> None:
    """All are narrowed side by side. Where the figure jumps across its level, the rounds end close to the jump."""
    for _round in range(_MOST_ROUNDS):
        guesses = [(each, each.guess()) for each in found if not each.is_settled(tolerance)]
        if not guesses:
            return
        for (each, level), margin in zip(guesses, margins_at([{each.setting.path: level} for each, level in guesses])):
            each.narrow(level, margin)


def contour(margins: dict[tuple[float, float], float]) -> list[Segment]:
    """The line on which a grid's margin is zero, by straight interpolation in two triangles for each cell."""
    across, up = (sorted(set(levels)) for levels in zip(*margins)) if margins else ([], [])
    segments = []
    for (left, right), (low, high) in itertools.product(itertools.pairwise(across), itertools.pairwise(up)):
        for corner in ((left, high), (right, low)):
            crossings = []
            for start, end in itertools.combinations([(left, low), corner, (right, high)], 2):
                before, after = margins.get(start, math.nan), margins.get(end, math.nan)
                if on_other_sides(before, after):
                    part = before / (before - after)
                    crossings.append((start[0] + part * (end[0] - start[0]), start[1] + part * (end[1] - start[1])))
            if len(crossings) == 2:
                segments.append((crossings[0], crossings[1]))
    return segments
