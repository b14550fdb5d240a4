"""How sure calls would make the likely figure."""

from dataclasses import replace

import numpy as np

from xl_usefx.core.arrays import Floats
from xl_usefx.core.confidence import normal_deviate
from xl_usefx.core.lifetable import Curve
from xl_usefx.core.likely import ELSEWHERE, GRID, Key, Method, likely, methods_of
from xl_usefx.core.short_formulas import TOLERATED_LOSS
from xl_usefx.study.calls.evidence import question_for
from xl_usefx.study.likely import by_method, likely_of, rules_of, tallies_of, uncalled, widened
from xl_usefx.study.silence import silence_of
from xl_usefx.study.study import Study

AIM = 5  # points per 100, up or down
REACHED = 0.8  # of the women who are called
_ROUND_NUMBERS = (10, 20, 30, 40, 50, 60, 80, 100, 150, 200, 300, 500, 1000)
_TYPICAL = 100  # so many women stand for all those who could be called


class Plan:
    """It supposes that the answers will agree with the figure."""

    def __init__(self, study: Study, month: int) -> None:
        self._study, self._month, self._rules = study, month, widened(study, month, rules_of(study.settings))
        silence, chosen = silence_of(uncalled(study)), by_method(study)
        worth = silence.worth_calling(month)
        self._to_call = {key: own[worth[own]] for key, own in chosen.items() if worth[own].any()}
        self.women = sum(map(len, self._to_call.values()))  # those whose answers can move the figure
        methods = methods_of(tallies_of(study), month, self._rules)
        self._methods = [method for method in methods if method.key in self._to_call]
        self._one_answer: dict[Key, Floats] = {}  # its expected log-likelihood
        for method in (each for each in self._methods if each.key.sort in ELSEWHERE):
            women = self._to_call[method.key]
            women = women[:: 1 + len(women) // _TYPICAL]
            question = question_for(method, silence, chosen[method.key], women)
            middle = np.abs(GRID - np.nan_to_num(method.top[month - 1]) / 2).argmin()
            self._one_answer[method.key] = question.log_likelihood(question.yes[middle].clip(0, 1)) / len(
                women
            )

    def margin(self, calls: int) -> float:
        """Half the width of the limits after so many calls, per 100."""
        each = REACHED * min(calls, self.women) / max(self.women, 1)
        reached = {key: each * len(women) for key, women in self._to_call.items()}
        answers = {key: reached[key] * one for key, one in self._one_answer.items()}
        measured = {method.key: _measured(method, reached[method.key]) for method in self._methods}
        rules, now = self._rules, likely_of(self._study, self._month)
        if (1 - each) * now.out_of_sight <= TOLERATED_LOSS * now.episodes:  # then the ordinary rate will do
            rules = replace(rules, elsewhere={"": 0})
        found = likely(tallies_of(self._study), self._month, rules, answers, measured)
        return 50 * (found.upper - found.lower)

    def calls_needed(self, most: int | None = None) -> int | None:
        """For limits of about ±AIM; None if calls to all, or to the `most` who agree to one, are too few."""
        most = self.women if most is None else most
        if not most or not self.margin(most) < AIM + 0.5:
            return None
        return next((n for n in _ROUND_NUMBERS if n < most and self.margin(n) < AIM + 0.5), most)


def _measured(method: Method, reached: float) -> Curve:
    """For a method with no figure of its own: the middle of its range, as sure as these answers would make it."""
    confidence = method.rules.confidence
    highest, lowest = method.read.limited(confidence), method.lowest(confidence)
    by_calls = normal_deviate(confidence) * (highest.rate - lowest.rate) / 2 / reached**0.5
    margin, rate = np.hypot((highest.upper - highest.lower) / 2, by_calls), (highest.rate + lowest.rate) / 2
    return Curve(
        rate, margin, rate - margin, rate + margin, method.read.entering, method.read.stops, final=False
    )
