"""How sure calls would make the likely figure."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from xl_usefx.core.arrays import Floats, Ints
from xl_usefx.core.confidence import normal_deviate
from xl_usefx.core.lifetable import Curve
from xl_usefx.core.likely import GRID, Key, Method, likely, methods_of
from xl_usefx.core.short_formulas import TOLERATED_LOSS
from xl_usefx.study.calls.evidence import question_for
from xl_usefx.study.likely import Figures

AIM = 5  # points per 100, up or down
REACHED = 0.8  # of the women who are called
_ROUND_NUMBERS = (10, 20, 30, 40, 50, 60, 80, 100, 150, 200, 300, 500, 1000)
_TYPICAL = 100  # so many women stand for all those who could be called


@dataclass(frozen=True, eq=False)
class Plan:
    """It supposes that the answers will agree with the figure."""

    figures: Figures
    month: int

    @cached_property
    def _to_call(self) -> dict[Key, Ints]:
        worth = self.figures.silence.worth_calling(self.month)
        methods = {key: chosen[worth[chosen]] for key, chosen in self.figures.methods.items()}
        return {key: women for key, women in methods.items() if len(women)}

    @property
    def women(self) -> int:
        """Those whose answers can move the figure."""
        return sum(map(len, self._to_call.values()))

    @cached_property
    def _methods(self) -> list[Method]:
        methods = methods_of(self.figures.tallies, self.month, self.figures.rules_at(self.month))
        return [method for method in methods if method.key in self._to_call]

    @cached_property
    def _one_answer(self) -> dict[Key, Floats]:
        """Its expected log-likelihood."""
        expected: dict[Key, Floats] = {}
        for method in self._methods:
            if method.key.sort in ("supplies", "device"):
                women = self._to_call[method.key]
                women = women[:: 1 + len(women) // _TYPICAL]
                question = question_for(method, self.figures.silence, self.figures.methods[method.key], women)
                middle = np.abs(GRID - np.nan_to_num(method.top[self.month - 1]) / 2).argmin()
                expected[method.key] = question.log_likelihood(question.yes[middle].clip(0, 1)) / len(women)
        return expected

    def margin(self, calls: int) -> float:
        """Half the width of the limits after so many calls, per 100."""
        each = REACHED * min(calls, self.women) / max(self.women, 1)
        reached = {key: each * len(women) for key, women in self._to_call.items()}
        answers = {key: reached[key] * one for key, one in self._one_answer.items()}
        measured = {method.key: _measured(method, reached[method.key]) for method in self._methods}
        rules, now = self.figures.rules_at(self.month), self.figures.at(self.month)
        if (1 - each) * now.out_of_sight <= TOLERATED_LOSS * now.episodes:  # then the ordinary rate will do
            rules = replace(rules, elsewhere={"": 0})
        found = likely(self.figures.tallies, self.month, rules, answers, measured)
        return 50 * (found.upper - found.lower)

    def calls_needed(self, most: int | None = None) -> int | None:
        """For limits of about ±AIM; None if calls to all, or to the `most` who agree to one, are too few."""
        most = self.women if most is None else most
        if not most or not self.margin(most) < AIM + 0.5:
            return None
        return next(
            (calls for calls in _ROUND_NUMBERS if calls < most and self.margin(calls) < AIM + 0.5), most
        )


def _measured(method: Method, reached: float) -> Curve:
    """For a method with no figure of its own: the middle of its range, as sure as these answers would make it."""
    confidence = method.rules.confidence
    highest, lowest = method.read.limited(confidence), method.lowest(confidence)
    by_calls = normal_deviate(confidence) * (highest.rate - lowest.rate) / 2 / reached**0.5
    margin, rate = np.hypot((highest.upper - highest.lower) / 2, by_calls), (highest.rate + lowest.rate) / 2
    curve = Curve(rate, margin, rate, rate, method.read.entering, method.read.stops, final=False)
    return replace(curve, lower=rate - margin, upper=rate + margin)
