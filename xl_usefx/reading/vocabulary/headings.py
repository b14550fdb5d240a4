"""What one column heading says about its column."""

import re
from functools import cache, lru_cache

from xl_usefx.messages import Message, english_or, quoted
from xl_usefx.reading.vocabulary.calendars import without_mark
from xl_usefx.reading.vocabulary.items import ITEMS
from xl_usefx.reading.vocabulary.lookup import entries, folded, grammar, meaning_of, tokens, words_of

DATE_ROLES = ("start", "stop", "last_seen", "lmp", "visit_date", "appointment")
_ABOUT_USE = (*DATE_ROLES, "reason")
# The parts that a column can play, and what to call each in a message.
ROLES = {
    "start": Message("role-start", "the start date"),
    "stop": Message("role-stop", "the stop date"),
    "reason": Message("role-reason", "the reason for stopping"),
    "last_seen": Message("role-last-seen", "the date last seen"),
    "id": Message("role-id", "the client number"),
    "method": Message("role-method", "the method"),
    "clinic": Message("role-clinic", "the clinic"),
    "weight": Message("role-weight", "the weight"),
    "cluster": Message("part-cluster", "the survey's cluster"),
    "stratum": Message("part-stratum", "the survey's stratum"),
    "status": Message("role-status", "the status"),
    "month": Message("role-month", "the month"),
    "entry": Message("role-entry", "the months before entry"),
    "visit_date": Message("role-visit-date", "the visit date"),
    "quantity": Message("role-quantity", "the quantity"),
    "lmp": Message("role-lmp", "the last period before a pregnancy"),
    "women": Message("role-women", "the number of women"),
    "late_entrants": Message("role-late-entrants", "the late entrants"),
    "appointment": Message("part-appointment", "the date of her next appointment"),
    "visit_type": Message("part-visit-type", "the type of visit (new or revisit)"),
    "review": Message("part-review", "the mark that a row was rejected"),
    "calendar_use": Message("part-calendar-use", "the DHS calendar of use (vcal_1)"),
    "calendar_reasons": Message("part-calendar-reasons", "the DHS calendar of reasons (vcal_2)"),
    "interview_place": Message("part-interview-place", "the interview's place in the DHS calendar (v018)"),
    **{
        item.role: english_or(
            Message("role-item", "item {number} ({name})", number=item.number, name=item.name.lower()),
            Message("role-item-number", "item {number}", number=item.number),
        )
        for item in ITEMS.values()
    },
}
# How surely a heading names a part.
WEAK, LIKELY, STRONG, STATED = 1, 2, 3, 4

Key = frozenset[str]

_DATE_FORMAT = re.compile(
    r"\b(?:(?P<dmy>(?:dd?|jj)[-/. ]m{1,3}[-/. ][ya]{2,4})|(?P<mdy>mm?[-/. ]dd?[-/. ][ya]{2,4})"
    r"|(?P<ymd>[ya]{2,4}[-/. ]mm?[-/. ](?:dd?|jj)))\b",
    re.IGNORECASE,
)
# Only these notes in brackets are ignored: "Weight (kg)" and "Removal (planned)" need theirs.
_ASIDE = re.compile(
    r"[(\[] ?(if|si|se|optional|opcional|facultatif|code|código|specify|see)\b[^)\]]*[)\]]", re.I
)
_NUMBERING = re.compile(r"^\(?(q ?)?\d{1,3}[a-z]?[.):_ ]+", re.IGNORECASE)
# "Date for removal" is when the device is due to come out.
_STILL_TO_COME = re.compile(r"\b(date|fecha|data) (to|for|para|pour)\b")
# "Reason for FP" is why she wants a method: to space births, or to have no more.
_WHY_SHE_USES = re.compile(r"^(reason|motivo|motif|raison|razon|razao)s? (for|de|da|do|pour|para) (fp|pf)$")
_OTHER_SENSES = {"stop": _STILL_TO_COME, "reason": _WHY_SHE_USES}
_WORD_BREAK = re.compile(r"(?<=[a-z])(?=[A-Z])|['’]")
_PREFIX = re.compile(r"/| - |: ")
_ITEM = re.compile(r"(?:item|q|question|pregunta|pergunta) ?0*(\d+)(?: .*)?|0*(\d+) [a-z].*|.*[a-z] 0*(\d+)")


@lru_cache(maxsize=4096)
def roles_of(heading: str) -> dict[str, int]:
    """The parts that a heading could name, and how surely."""
    if " ".join(tokens(heading)) in words_under("serial number"):
        return {}
    text = _NUMBERING.sub("", _ASIDE.sub(" ", _DATE_FORMAT.sub(" ", heading[:200])).strip())
    roles = _roles_by_words(heading_key(text)) or _roles_by_parts(text) or _roles_after_group(text)
    if not roles and (marked := without_mark(text))[1]:  # "Date of insertion (E.C.)"
        roles = {role: surety for role, surety in roles_of(marked[0]).items() if role in DATE_ROLES}
    said = " ".join(words_of(text))
    if any(role in roles and other_sense.search(said) for role, other_sense in _OTHER_SENSES.items()):
        return {}
    numbered = _ITEM.fullmatch(" ".join(tokens(heading)))
    if numbered and (number := int(numbered[1] or numbered[2] or numbered[3])) in ITEMS:
        by_name = {role: surety for role, surety in roles.items() if not role.startswith("item_")}
        # "Reason 1" and "2. Method" are no items of the follow-up record unless other headings say so too.
        return by_name | {ITEMS[number].role: STATED if numbered[1] else STRONG}
    return roles


def _roles_by_parts(text: str) -> dict[str, int]:
    section = grammar("headings").meaning(words_of(text)) or ""
    role = section.rstrip("?")
    # A listed heading comes first, except where passing a column over could lose a date or a reason,
    # or where a row's own "id" could be taken for the woman's.
    surety = WEAK if section.endswith("?") else STRONG if role in (*_ABOUT_USE, "id") else LIKELY
    return {role: surety} if role in ROLES else {}


def _roles_after_group(text: str) -> dict[str, int]:
    """Exports put a group's name first: "follow_up/stop_date", "FP - Method". It must not change the sense."""
    *groups, name = _PREFIX.split(text)
    if not groups or has_word(" ".join(groups), "other subject word"):
        return {}
    roles = _roles_by_words(heading_key(name)) or _roles_by_parts(name)
    both = roles | _roles_by_words(heading_key(groups[-1]))
    # "Insertion/removal date" is neither.
    return {} if both.get("start") == both.get("stop") == STRONG else roles


def _roles_by_words(key: Key) -> dict[str, int]:
    """By the list; or else without the method's name, as in "Date IUCD removed" and "Reason for dropout"."""
    bare = key - words_under("method word")
    roles = _index().get(key) or {role: n for role, n in _index().get(bare, {}).items() if role in _ABOUT_USE}
    why = bare & words_under("reason word")
    if why and why == bare != key:  # "Reason for implant" may be why she chose it
        return {}
    if not roles and why and "date" not in bare and "stop" in _index().get(bare - why, {}):
        return {"reason": STRONG}
    return {"quantity": WEAK} | roles if key & words_under("quantity word") else roles


@lru_cache(maxsize=4096)
def heading_key(heading: str) -> Key:
    """A heading's words, in no order and without the words that say nothing."""
    words, dates = frozenset(tokens(_WORD_BREAK.sub(" ", heading))), words_under("date")
    return (words if dates.isdisjoint(words) else words - dates | {"date"}) - words_under("filler") - {"?"}


def date_order_in(heading: str) -> str | None:
    """The order that a heading such as "Start (dd/mm/yyyy)" declares."""
    declared = _DATE_FORMAT.search(heading)
    return declared.lastgroup if declared else None


def has_word(heading: str, section: str) -> bool:
    return not heading_key(heading).isdisjoint(words_under(section))


def names_people(heading: str) -> bool:
    """Whether the column holds names or contact details."""
    return has_word(heading, "personal word") and not has_word(heading, "impersonal word")


def holds_part(heading: str, role: str) -> str:
    """What an answer asserts that gives a column a part."""
    return Message(
        "column-holds-part", "Column {heading} holds {part}.", heading=quoted(heading), part=ROLES[role]
    )


def does_not_matter(heading: str) -> Message:
    """What an answer asserts that leaves a column out."""
    return Message(
        "column-does-not-matter",
        "Column {heading} says nothing about the use of a method.",
        heading=quoted(heading),
    )


def same_heading(one: str, other: str) -> bool:
    return folded(one) == folded(other) or (tokens(one) == tokens(other) and bool(tokens(one)))


def prepare_word_lists() -> None:
    """Do now what the first headings, methods and reasons would wait for, as while a file is being read."""
    roles_of("a heading")
    for name in ("methods", "reasons"):
        meaning_of("a word", name)


@cache
def words_under(section: str) -> frozenset[str]:
    return frozenset(folded(word) for meaning, word in entries("headings") if meaning == section)


@cache
def _index() -> dict[Key, dict[str, int]]:
    index: dict[Key, dict[str, int]] = {}
    items = [(f"{item.role}?", item.name) for item in ITEMS.values()]
    dated_items = {item.role for item in ITEMS.values() if item.takes in ("date", "month")}
    for section, heading in (*entries("headings"), *items):
        role = section.rstrip("?")
        if role in ROLES:
            # Exports drop an apostrophe, or leave a gap for it: date_darret, date_d_arret.
            keys = {heading_key(heading), heading_key(heading.replace("'", ""))}
            if role in DATE_ROLES or role in dated_items:
                keys |= {key | {"date"} for key in keys}
            for key in keys:
                index.setdefault(key, {}).setdefault(role, WEAK if section.endswith("?") else STRONG)
    return index
