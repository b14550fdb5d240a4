"""Women by ordinal month and terminal status: what every statistic starts from."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from xl_usefx import limits
from xl_usefx.core.arrays import Floats, frozen
from xl_usefx.core.statuses import ALL, STILL_USING, ends_use, in_order, takes_switches
from xl_usefx.errors import UsefxError
from xl_usefx.messages import Message, bad_input

# Sums of weights that should cancel leave a residue below this share of the total.
_ROUNDING = 1e-12
NO_SWITCHES = Message(
    "no-switches",
    "This data cannot show who switched to another method. That needs a visit log, or a register with a client "
    "number, a method, and a row for each method that a woman used.",
)


@dataclass(frozen=True, eq=False)
class Counts:
    """Tietze and Lewit's table III/1. Row 0 is ordinal month 1. Counts of two clinics add with `+`."""

    statuses: tuple[str, ...]
    leaving: Floats  # months × statuses
    late: Floats  # by month: women whose observation begins with this month, after earlier use
    # The part of `leaving` that went on to another method, if the data can tell.
    switched: Floats | None = None

    @classmethod
    def of(cls, statuses: Sequence[str], leaving: ArrayLike, late: ArrayLike | None = None) -> "Counts":
        """Counts from a table of months × statuses, checked. Empty months at the end are dropped."""
        table = np.asarray(leaving, dtype=np.float64)
        entrants = np.zeros(len(table)) if late is None else np.asarray(late, dtype=np.float64)
        if table.shape != (len(entrants), len(set(statuses))) or table.shape[1] != len(statuses):
            raise bad_input(
                "counts-shape", "Counts need one row for each month and one column for each status."
            )
        if not all(np.isfinite(part).all() and (part >= 0).all() for part in (table, entrants)):
            raise bad_input("counts-negative", "Counts must be numbers, 0 or more.")
        months = int(np.flatnonzero(table.any(axis=1) | (entrants > 0)).max(initial=-1)) + 1
        counts = cls(tuple(statuses), frozen(table[:months]), frozen(entrants[:months]))
        if (impossible := np.flatnonzero(counts.staying < 0)).size or (counts.late > counts.entering).any():
            month = impossible[0] + 1 if impossible.size else np.argmax(counts.late > counts.entering) + 1
            raise bad_input(
                "too-many-late",
                "From month {month} on, more women enter late than leave. Check the late entrants.",
                month=month,
            )
        return counts

    @property
    def months(self) -> int:
        """The last ordinal month observed."""
        return len(self.leaving)

    @property
    def reasons(self) -> tuple[str, ...]:
        """The statuses here that end use."""
        return tuple(status for status in self.statuses if status not in STILL_USING)

    @property
    def women(self) -> float:
        return float(self.leaving.sum())

    def with_status(self, statuses: Iterable[str]) -> Floats:
        """By month, the women who leave with any of these statuses."""
        wanted = set(statuses)
        chosen: Floats = self.leaving[:, [status in wanted for status in self.statuses]].sum(axis=1)
        return chosen

    def stopping(self, reason: str = ALL) -> Floats:
        """By month, the women who stop for a reason."""
        return self._stops(reason, True)

    def competing(self, reason: str) -> Floats:
        """By month, the women who stop, but not for this reason."""
        return self._stops(reason, False)

    def _stops(self, reason: str, own: bool) -> Floats:
        ends, any_end = (np.array(ends_use(each, self.statuses), bool) for each in (reason, ALL))
        stops: Floats = self.leaving[:, ends if own else any_end & ~ends].sum(axis=1)
        if not takes_switches(reason, self.statuses):
            return stops
        if self.switched is None:
            raise UsefxError(NO_SWITCHES)
        part = self.switched if own else self.leaving - self.switched
        further: Floats = part[:, any_end & ~ends].sum(axis=1)
        return further + stops * own

    @cached_property
    def withdrawn(self) -> Floats:
        """By month, the women who leave observation without stopping."""
        return frozen(self.with_status(STILL_USING))

    @cached_property
    def staying(self) -> Floats:
        """By month, the women who are observed in it and go on to the next."""
        later = np.cumsum((self.leaving.sum(axis=1) - self.late)[::-1])[::-1]
        staying = np.append(later, 0.0)[1:]
        if self.late.any():
            staying[np.abs(staying) < _ROUNDING * self.women] = 0.0
        return frozen(staying)

    @cached_property
    def entering(self) -> Floats:
        """By month, the women under observation at its start."""
        return frozen(self.staying + self.withdrawn + self.stopping())

    def __add__(self, other: "Counts") -> "Counts":
        statuses = in_order(self.statuses + other.statuses)
        leaving = np.zeros((max(self.months, other.months), len(statuses)))
        late, switched = np.zeros(len(leaving)), np.zeros(leaving.shape)
        for part in (self, other):
            columns = [statuses.index(status) for status in part.statuses]
            leaving[: part.months, columns] += part.leaving
            switched[: part.months, columns] += 0 if part.switched is None else part.switched
            late[: part.months] += part.late
        return Counts.of(statuses, leaving, late).with_switched(
            None if self.switched is None or other.switched is None else switched
        )

    def with_switched(self, switched: Floats | None) -> "Counts":
        """The same, with a table of months × statuses that says how many of those leaving switched."""
        return self if switched is None else replace(self, switched=frozen(switched[: self.months]))


def tally(
    month: ArrayLike,
    status: ArrayLike,
    statuses: Sequence[str],
    weight: ArrayLike | None = None,
    entry: ArrayLike | None = None,
    switched: ArrayLike | None = None,
) -> Counts:
    """Count women, given each one's last ordinal month and her status as an index into `statuses`.

    A weight counts as that many women. `entry` is the months completed before observation began.
    `switched` marks the stops that were followed by another method.
    """
    months = _whole_numbers(month, "month", 1, limits.MONTHS)
    codes = _whole_numbers(status, "status", 0, len(statuses) - 1)
    weights = None if weight is None else np.asarray(weight, dtype=np.float64)
    entries = None if entry is None else _whole_numbers(entry, "entry", 0, limits.MONTHS)
    marks = None if switched is None else np.asarray(switched, dtype=bool)
    if any(other is not None and other.shape != months.shape for other in (codes, weights, entries, marks)):
        raise bad_input(
            "lengths-differ", "month, status, weight and entry must each have one value for every woman."
        )
    if weights is not None and (weights < 0).any():
        raise bad_input("weight-negative", "Every weight must be 0 or more.")
    length, width = int(months.max(initial=0)), len(statuses)
    cells = months * width
    cells += codes
    leaving = np.bincount(cells, weights, (length + 1) * width)[width:].reshape(length, width)
    late = np.zeros(length)
    if entries is not None:
        if (entries >= months).any():
            raise bad_input("entry-after-month", "Every entry must be less than the same woman's month.")
        late[1:] = np.bincount(entries, weights, length)[1:]
    counts = Counts.of(statuses, leaving, late)
    if marks is None:
        return counts
    part = np.bincount(cells[marks], None if weights is None else weights[marks], (length + 1) * width)
    return counts.with_switched(part[width:].reshape(length, width).astype(np.float64))


def _whole_numbers(values: ArrayLike, name: str, least: int, most: int) -> NDArray[np.intp]:
    array = np.asarray(values)
    whole = array.dtype.kind in "iu" or (array.dtype.kind == "f" and bool((array == np.floor(array)).all()))
    if array.ndim != 1 or not whole or (array.size and not least <= array.min() <= array.max() <= most):
        raise bad_input(
            "every-whole",
            "Every {name} must be a whole number from {least} to {most:,}.",
            name=name,
            least=least,
            most=most,
        )
    return array.astype(np.intp, copy=False)
