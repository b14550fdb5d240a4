"""Linking episodes: what each woman did next, and the analysis that the settings ask for."""

from dataclasses import dataclass, replace

import numpy as np

from xl_usefx.core.arrays import Ints, Mask
from xl_usefx.core.statuses import IN_NEED, STATUSES
from xl_usefx.errors import UsefxError
from xl_usefx.messages import Message, sentences
from xl_usefx.reading.follow import topics
from xl_usefx.reading.follow.columns.date_columns import Dates
from xl_usefx.reading.follow.episodes import Episodes
from xl_usefx.reading.follow.kinds.followup.classification import ANALYSES
from xl_usefx.reading.follow.kinds.reinsertion import LATER_SEGMENTS, REINSERTED_WITHIN, is_reinsertion
from xl_usefx.reading.follow.kinds.visits.supplies import EMERGENCY, NO_METHOD, method_of
from xl_usefx.reading.follow.ledger import Ledger
from xl_usefx.reading.follow.rowwise import each_row, numbered
from xl_usefx.reading.grid.cells import Cell, Column
from xl_usefx.reading.plan.advice import setting
from xl_usefx.reading.vocabulary.lookup import is_blank, key_of
from xl_usefx.study.editing import joined_up, marked, with_months_again, without

SWITCH_WITHIN = 31  # days
DEVICES = ("iud", "implant")
_USER, _AT_RISK, _PREGNANCY, _CHANGE = map(STATUSES.index, ("user", "at_risk", "pregnancy", "change"))


@dataclass(frozen=True, eq=False)
class _Next:
    """For each episode: the woman's next. `same` and `different` are False where she has none."""

    place: Ints  # or -1
    days_between: Ints
    same: Mask  # the same method, whatever the product or spelling
    different: Mask  # neither holds where a method is blank
    device: Mask
    method: Column
    several_methods: bool  # in the whole data


def linked(ledger: Ledger, episodes: Episodes) -> Episodes:
    """The episodes with their switches, joined and chosen as the settings ask."""
    settings, kind = ledger.pool.settings, ledger.pool.kind
    _refuse_what_cannot_be_told(ledger, episodes)
    if kind.links and settings.analysis != "use-first":
        ledger.tell(topics.ANALYSIS, ANALYSES[settings.analysis])
    if episodes.woman is None or not len(episodes.row) or not (kind.links or settings.episodes == "first"):
        return episodes
    if settings.episodes == "first" or settings.analysis != "use-first":  # her rows are then not each counted
        ledger.withdraw("repeated-ids")
    is_log = episodes.origin.of_row is not None
    of_row, woman = episodes.by_row(ledger.pool), episodes.woman
    episodes = episodes.changed(of_row=of_row)
    if kind.links:
        # A log's reader has dealt with reinsertions, since it must know them to tell who is a new acceptor.
        episodes = _analysed(ledger, episodes if is_log else _with_reinsertions(ledger, episodes))
    if settings.episodes == "first":
        episodes = _first_only(ledger, episodes)
    if len(episodes.row) < len(woman):
        rows = np.flatnonzero(of_row >= 0)
        episodes = episodes.changed(rows_and_women=(rows, woman[of_row[rows]]))
    _tell_of_doubtful_stops(ledger, episodes)
    return episodes if is_log else episodes.changed(of_row=None)


def too_soon_to_tell(episodes: Episodes) -> Mask:
    """The stops with no switch so far, for which the month in which she could switch is not over."""
    if episodes.timeline is None:
        return np.zeros(len(episodes.row), bool)
    soon = episodes.stops() & (episodes.dates.end.middle + SWITCH_WITHIN > episodes.dates.cutoffs)
    return soon if episodes.links.switched is None else soon & ~episodes.links.switched


def _with_reinsertions(ledger: Ledger, episodes: Episodes) -> Episodes:
    after = _next_of(ledger, episodes)
    # With no recorded end, her two rows overlap, and that is a problem of its own.
    again = after.same & after.device & episodes.stops() & is_reinsertion(episodes.status, after.days_between)
    if not again.any():
        return episodes
    if ledger.pool.settings.reinsertion == "ends":
        return without(ledger, episodes, marked(episodes, after.place[again]), LATER_SEGMENTS)
    ledger.warn(
        Message(
            "reinsertions-joined",
            "{n:,} IUD or implant came out, and another was put in within {days} days. This does not count as a "
            "stop. To count only the first device, use the setting {advice}",
            "{n:,} IUDs or implants came out, and another was put in within {days} days. These do not count as "
            "stops. To count only the first device, use the setting {advice}",
            n=int(again.sum()),
            days=REINSERTED_WITHIN,
            advice=setting("reinsertion", "ends"),
        )
    )
    return joined_up(ledger, episodes, after.place, again)


def _analysed(ledger: Ledger, episodes: Episodes) -> Episodes:
    analysis, after = ledger.pool.settings.analysis, _next_of(ledger, episodes)
    switched = episodes.stops() & after.different & (after.days_between <= SWITCH_WITHIN)
    if analysis.endswith("first") and after.several_methods and episodes.links.switched is None:
        next_method = Column(after.method.codes * switched, after.method.values)
        episodes = episodes.changed(switched=switched, next_method=next_method)
    if analysis == "use-first":
        return episodes
    goes_on = switched & (episodes.status != _PREGNANCY) & analysis.endswith("all")
    if analysis == "use-all":
        return joined_up(ledger, episodes, after.place, goes_on)
    return _extended(ledger, episodes, after, goes_on)


def _extended(ledger: Ledger, episodes: Episodes, after: _Next, goes_on: Mask) -> Episodes:
    """Appendix II: a woman who stops while in need stays in the table, for as long as there is news of her."""
    cover, end, seen = episodes.cover, episodes.dates.end, episodes.dates.last_seen
    exposed = episodes.stops(IN_NEED) & (episodes.status != _PREGNANCY)
    pregnant = exposed & (cover.conceived > 0)
    begins_again = exposed & ~pregnant & (after.place >= 0)
    changes = begins_again & ~after.same & ledger.pool.settings.analysis.endswith("first")
    resumes = begins_again & ~changes
    waits = exposed & ~pregnant & ~begins_again
    at_risk = waits | (episodes.status == _USER)
    moved = pregnant | (waits & (cover.heard > end.day))
    # What her supplies or her device would have shown does not matter once she is known to have stopped.
    stopped = pregnant | (waits & ~cover.overdue)
    switched = episodes.links.switched
    episodes = episodes.changed(
        status=np.select([pregnant, changes, at_risk], [_PREGNANCY, _CHANGE, _AT_RISK], episodes.status),
        end=replace(end, day=np.select([pregnant, moved], [cover.conceived, cover.heard], end.day)),
        last_seen=replace(seen, day=np.where(waits, np.maximum(cover.heard, seen.day), seen.day)),
        ran_out=cover.ran_out & ~moved,
        switched=None if switched is None else switched & ~pregnant & ~resumes,
        **{name: getattr(cover, name) * ~stopped for name in ("due", "lasts_until", "overdue")},
    )
    episodes = with_months_again(episodes, moved, 1 if episodes.entry is None else episodes.entry + 1)
    ledger.warn(
        Message(
            "extended-from-a-log",
            "A log shows a pregnancy after a stop only if the woman comes back. A woman who stopped is counted "
            "until her last visit. If it is mostly pregnant women who come back, the pregnancy rate is too high.",
        )
    )
    return joined_up(ledger, episodes, after.place, (goes_on & ~pregnant) | resumes)


def _first_only(ledger: Ledger, episodes: Episodes) -> Episodes:
    assert episodes.woman is not None
    order = np.arange(len(episodes.row))
    if episodes.timeline:
        order = np.lexsort([episodes.dates.end.day, episodes.dates.start.day])
    else:
        told = Message(
            "first-by-row",
            "The data has no dates, so the first that it lists for a woman is her first episode.",
        )
        ledger.tell(topics.LINKING, told)
    later = ~marked(episodes, order[np.unique(episodes.woman[order], return_index=True)[1]])
    return without(ledger, episodes, later, Message("later-episodes", "after her first episode"))


def _next_of(ledger: Ledger, episodes: Episodes) -> _Next:
    woman, start, end = episodes.woman, episodes.dates.start, episodes.dates.end
    assert woman is not None

    def name_of(cell: Cell) -> str | None:
        name = method_of(cell, ledger.pool.settings)
        return None if is_blank(cell) or name in (NO_METHOD, EMERGENCY) else name or key_of(cell)

    cells, place = episodes.methods(ledger.pool), _following(woman, start, end)
    method = numbered(cells, name_of)
    known = (place >= 0) & (method > 0) & (method[place] > 0)
    same = known & (method == method[place])
    device = each_row(cells, lambda cell: name_of(cell) in DEVICES)
    several = bool(np.count_nonzero(np.bincount(method)[1:]) > 1)
    return _Next(
        place, start.middle[place] - end.middle, same, known & ~same, device, cells.at(place), several
    )


def _following(woman: Ints, start: Dates, end: Dates) -> Ints:
    """For each episode, her next; or -1. One that lies inside it, or has the same dates, is passed over."""
    order = np.lexsort([end.day, start.day, woman])
    after, last_start, last_end = np.full(len(order), -1), start.last_day, end.last_day
    waiting, ahead = np.arange(len(order)), 1
    while (waiting := waiting[waiting + ahead < len(order)]).size:
        this, other = order[waiting], order[waiting + ahead]
        hers = woman[this] == woman[other]
        inside = (last_end[other] < end.day[this]) & (last_start[other] < end.day[this])
        inside |= (start.day[other] == start.day[this]) & (end.day[other] == end.day[this])
        after[this[hers & ~inside]] = other[hers & ~inside]
        waiting, ahead = waiting[hers & inside], ahead + 1
    return after


def _tell_of_doubtful_stops(ledger: Ledger, episodes: Episodes) -> None:
    """Some stops that count as no switch may be one."""
    any_method, switched = ledger.pool.settings.analysis == "use-all", episodes.links.switched
    if not ledger.pool.kind.links or (switched is None and not any_method):
        return
    soon = too_soon_to_tell(episodes)
    unseen = episodes.stops("change") & ~soon & (switched is None or ~switched)
    doubts = (
        Message(
            "too-soon-to-tell",
            "{n:,} stop is less than a month before the cutoff. It counts as no switch, but she may still switch.",
            "{n:,} stops are less than a month before the cutoff. They count as no switch, but these women may "
            "still switch.",
            n=int(soon.sum()),
        ),
        Message(
            "change-with-no-method",
            "{n:,} stop is for a change of method, but no other method begins within a month. It counts as no "
            "switch.",
            "{n:,} stops are for a change of method, but no other method begins within a month. They count as no "
            "switch.",
            n=int(unseen.sum()),
        ),
    )
    told = sentences(*(each for each in doubts if each.facts["n"]))
    if told and any_method:
        ledger.warn(told)
    elif told:
        ledger.tell(topics.LINKING, told)


def _refuse_what_cannot_be_told(ledger: Ledger, episodes: Episodes) -> None:
    """Follow-up records tell all four analyses, and a table of counts was tallied under one of them."""
    pool, settings, kind = ledger.pool, ledger.pool.settings, ledger.pool.kind
    as_usual = (settings.analysis, settings.episodes) == ("use-first", "all")
    if as_usual or kind.tallied or not len(episodes.row):
        return
    has_id, has_method = (bool(pool.playing(role).codes.any()) for role in ("id", "method"))
    if settings.episodes == "first" and episodes.woman is None and not has_id:
        raise UsefxError(_needs_id(setting("episodes", "first")))
    if settings.analysis == "use-first" or kind.readings == "analysis":
        return
    asked, usual = setting("analysis", settings.analysis), setting("analysis", "use-first")
    if settings.analysis != "use-all" and (episodes.log is None or not episodes.tells_reasons):
        fault = Message(
            "extended-cannot-tell",
            "{asked} counts pregnancies after a woman stopped, and this data cannot show them. Give follow-up "
            "records, or a visit log with reasons, or use the setting {advice}",
            asked=asked,
            advice=usual,
        )
    elif not kind.links:
        fault = Message(
            "linking-needs-dates",
            "{asked} needs follow-up records, a visit log, or a register with dates and client numbers. For this "
            "data use the setting {advice}",
            asked=asked,
            advice=usual,
        )
    elif not has_id:
        fault = _needs_id(asked)
    elif not has_method:
        fault = Message(
            "linking-needs-method",
            "{asked} must know each row's method. Add a column headed “Method”, or use the setting "
            "column.method=HEADING",
            asked=asked,
        )
    elif episodes.woman is None:
        fault = Message(
            "linking-needs-rows",
            "{asked} joins the rows of one woman, but no client number is in two rows. Give each woman the same "
            "number for every method that she uses, or use the setting {advice}",
            asked=asked,
            advice=usual,
        )
    else:
        return
    raise UsefxError(fault)


def _needs_id(asked: str) -> Message:
    return Message(
        "linking-needs-id",
        "{asked} must know which rows are of one woman. Add a column headed “Client number”, or use the setting "
        "column.id=HEADING",
        asked=asked,
    )
