"""Made-up logs and registers, and a slow reckoning of them, woman by woman. It shares no code with the package."""

from calendar import monthrange
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from datetime import date, timedelta
from random import Random

FIRST, LAST = date(2019, 1, 1), date(2024, 6, 28)
# Days for one unit, days of grace, and couple-years for one unit.
METHODS = {
    "DMPA": (91, 28, 1 / 4),
    "NET-EN": (56, 14, 1 / 6),
    "Pill": (28, 14, 1 / 15),
    "Implanon": (1096, 0, 2.5),
    "IUD": (3653, 0, 4.6),
}
DEVICES = ("Implanon", "IUD")
LOG = ["Date", "ID", "Age", "Client type", "Method", "Quantity", "Reason", "Next appointment"]
REGISTER = ["ID", "Age", "Method", "Start", "Stop", "Reason", "Last seen", "Next appointment"]
REASONS = ("wants a baby", "no longer needed", "other")


def days(number):
    return timedelta(number)


def made_up_log(seed, women=150):
    chance, rows = Random(seed), []
    for woman in range(1, women + 1):
        day, age = FIRST + days(chance.randrange((LAST - FIRST).days)), chance.randint(13, 40)
        method, kind = chance.choice([*METHODS]), "Revisit" if chance.random() < 0.15 else "New"
        while day <= LAST:
            units = chance.choice([1, 3, 6]) if method == "Pill" else None
            lasts = chance.randrange(100, 1500) if method in DEVICES else METHODS[method][0] * (units or 1)
            booked = day + days(min(lasts, 200) + chance.randint(-9, 9)) if chance.random() < 0.3 else None
            rows.append([day, woman, age, kind, method, units, None, booked])
            day, kind, fate = (
                day + days(lasts + chance.choice([-7, 0, 0, 3, 14, 15, 28, 29, 70])),
                "Revisit",
                chance.random(),
            )
            if fate < (0.5 if method in DEVICES else 0.1):
                break
            if fate < 0.2 or method in DEVICES:
                if chance.random() < 0.7 and day <= LAST:
                    rows.append([day, woman, age, kind, method, None, chance.choice(REASONS), None])
                    day += days(chance.choice([20, 200, 9999]))
                    method = chance.choice([*METHODS])
                else:
                    method = chance.choice([each for each in METHODS if each != method])
    rows.append([LAST, women + 1, 30, "New", "DMPA", None, None, None])
    return [LOG, *sorted(rows, key=lambda row: row[0])]


def made_up_register(seed, women=200):
    chance, rows = Random(seed), []
    for woman in range(1, women + 1):
        start, age = FIRST + days(chance.randrange((LAST - FIRST).days)), chance.randint(13, 40)
        for method in chance.sample([*METHODS], chance.choice([1, 1, 2])):
            seen = min(start + days(chance.randrange(900)), LAST)
            stops = chance.random() < 0.5
            booked = seen + days(chance.randrange(30, 200)) if chance.random() < 0.3 else None
            reason = chance.choice(REASONS) if stops else None
            rows.append([woman, age, method, start, seen if stops else None, reason, seen, booked])
            if not stops or (start := seen + days(chance.randrange(1, 90))) > LAST:
                break
    return [REGISTER, *rows, [women + 1, 30, "DMPA", LAST, None, None, LAST, None]]


@dataclass
class Use:
    woman: int
    method: str
    age: int
    begun: date
    old: bool
    covered_to: date
    appointment: date | None = None
    stopped: date | None = None
    over: bool = False
    revisits: list = field(default_factory=list)
    given: list = field(default_factory=list)  # the day and the units

    @property
    def grace_ends(self):
        return self.covered_to + days(METHODS[self.method][1])


def uses_in(rows, until):
    return (_uses_in_log if rows[0] == LOG else _uses_in_register)(rows[1:], until)


def _uses_in_log(rows, until):
    hers = defaultdict(list)
    for day, woman, age, kind, method, units, reason, booked in rows:
        if day > until:
            continue
        last = hers[woman][-1] if hers[woman] else None
        cover, device = days(METHODS[method][0] * (units or 1)), method in DEVICES
        if last and not last.over:
            if last.method not in DEVICES and day > last.grace_ends:
                last.over = True
            elif reason or method != last.method:
                last.over, last.stopped = True, day
        if reason:
            continue
        if last and device and last.method == method and day - last.stopped <= days(60):
            use, use.over, use.stopped, use.covered_to = last, False, None, day + cover
            use.revisits.append(day)
        elif last and not last.over:
            use = last
            use.covered_to = (max(use.covered_to, day) if method == "Pill" else day) + cover
            use.revisits.append(day)
        else:
            use = Use(woman, method, age, day, kind == "Revisit" and not last, day + cover)
            use.revisits += [day] * use.old
            hers[woman].append(use)
        use.appointment = booked
        if not (device and use.old and day == use.begun):
            use.given.append((day, units or 1))
    return [use for uses in hers.values() for use in uses]


def _uses_in_register(rows, until):
    uses = []
    for woman, age, method, start, stop, _, seen, booked in rows:
        if start > until:
            continue
        cover = days(METHODS[method][0] * (3 if method == "Pill" else 1))
        use = Use(woman, method, age, start, False, (start if method in DEVICES else seen) + cover)
        use.given = [(start, 1)]
        if stop and stop <= until:
            use.over, use.stopped = True, stop
        elif seen <= until:
            use.appointment = booked
        elif method not in DEVICES:  # her last visit before that day is no longer written
            use.covered_to = start + cover
            use.over = use.covered_to < until
        uses.append(use)
    return uses


def six_months_after(day):
    year, month = divmod(day.year * 12 + day.month + 5, 12)
    return date(year, month + 1, min(day.day, monthrange(year, month + 1)[1]))


def due(rows, as_of, ahead):
    found = set()
    for use in uses_in(rows, as_of):
        device = use.method in DEVICES
        day = use.appointment or (None if device else use.covered_to)
        grace = days(28 if device else METHODS[use.method][1])
        if use.over:
            continue
        if device and use.covered_to <= as_of + days(90):
            day, state = use.covered_to, "expired" if use.covered_to < as_of else "expiring"
        elif not day or day > as_of + days(ahead) or six_months_after(day + grace) < as_of:
            continue
        else:
            state = "due" if day >= as_of else "late" if day + grace >= as_of else "overdue"
        found.add((use.woman, use.method, day, state))
    return found


def activity(rows):
    """By month, method, age and measure. The users are counted one by one at each month's end."""
    counts = Counter()
    months = [(year, month) for year in range(FIRST.year, LAST.year + 1) for month in range(1, 13)]
    ends = [date(*month, monthrange(*month)[1]) for month in months if month <= (LAST.year, LAST.month)]
    for use in uses_in(rows, LAST):
        band = (
            "10-14"
            if use.age < 15
            else "15-19"
            if use.age < 20
            else "20-24"
            if use.age < 25
            else "25 and over"
        )
        lapsed = use.grace_ends if not use.stopped and use.grace_ends <= LAST else None
        left = use.stopped or lapsed or date.max
        entries = [
            (use.begun, "old" if use.old else "new", 1),
            (use.stopped, "stops", 1),
            (lapsed, "lapsed", 1),
        ]
        entries += [(day, "revisits", 1) for day in use.revisits]
        entries += [(day, "cyp", units * METHODS[use.method][2]) for day, units in use.given]
        entries += [(end, "users", 1) for end in ends if use.begun <= end < left]
        for day, measure, amount in entries:
            for method in (use.method, "all") if day else ():
                for age in (band, "all"):
                    counts[f"{day:%Y-%m}", method, age, measure] += amount
    return counts
