"""How the data was read, in lines for people: what CHECKDATA, `usefx check` and the report all show."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from math import inf

from xl_usefx.core.statuses import STATUSES, label
from xl_usefx.messages import MayQuote, Message, glossed, joined, listed, pasted, quoted, sentences
from xl_usefx.reading.grid.cells import cell_of, text_of
from xl_usefx.reading.plan.advice import advice_for
from xl_usefx.reading.plan.decisions import Decision
from xl_usefx.reading.plan.names import OF_A_TABLE
from xl_usefx.reading.plan.notes import Word
from xl_usefx.reading.plan.settings import SETTINGS, Settings
from xl_usefx.reading.plan.values import LASTING
from xl_usefx.reading.vocabulary.headings import ROLES
from xl_usefx.reading.vocabulary.reasons import OWN_MARK
from xl_usefx.study.privacy import Privacy
from xl_usefx.study.sight import sight_of
from xl_usefx.study.sight_words import told_in_full
from xl_usefx.study.study import Study

# These are shown even at their defaults, because they affect every figure.
_ALWAYS_SHOWN = ("exposure", "confidence", "strict")
_MAIN_PARTS = ("start", "visit_date", "stop", "reason", "last_seen", "method", "month", "status")
_TOO_SMALL, _MOST_INFERRED = ("column.", "dates", "weights"), 3  # for a first page
_MOST_WORDS = 100
_A_YEAR = 12
_OUT_OF_SIGHT = Message("topic-out-of-sight", "Out of sight")
_INFERRED = Message("topic-inferred", "Inferred")
_NOT_KNOWN = Message("word-meaning-not-known", "not known")


def description_of(study: Study, privacy: Privacy | None = None) -> list[tuple[str, str]]:
    """Topics and their texts. With `privacy`, they quote only what may leave the clinic."""
    reading = study.reading
    lines = [
        *((_INFERRED, told_of(each)) for each in reading.decisions if each.basis == "inferred"),
        *reading.facts,
        *_about_words(reading.words, privacy.may_quote if privacy else lambda _: True),
        (Message("topic-settings", "Settings"), joined("; ", _settings_in_force(study.settings))),
        *((Message("topic-warning", "Warning"), warning) for warning in reading.warnings),
    ]
    first = len(reading.facts) + sum(each.basis == "inferred" for each in reading.decisions)
    if study.reading.account.counted and (sight := sight_of(study)):
        lines.insert(first, (_OUT_OF_SIGHT, told_in_full(sight, _A_YEAR)))
    if privacy:
        lines = [(topic, privacy.shown(text)) for topic, text in lines]
    if study.filter:
        chosen = privacy.shown_filter() if privacy else pasted(study.filter)
        lines.insert(first, (Message("topic-filter", "Only women with"), chosen))
    return lines


def told_of(decision: Decision) -> str:
    """Why, and then the setting that says the same."""
    return sentences(decision.evidence, joined("", ["(", advice_for({decision.key: decision.value}), ")"]))


def how_it_was_read(study: Study, privacy: Privacy) -> list[str]:
    """A few lines for a first page."""
    reading, table = study.reading, study.ledger.pool.tables[0]
    columns = (
        Message(
            "part-from-column",
            "{part} from {heading}",
            part=ROLES[role],
            heading=quoted(table.heading_of(role)),
        )
        for role in _MAIN_PARTS
        if role in table.header.roles
    )
    inferred = [
        each.evidence
        for each in reading.decisions
        if each.basis == "inferred" and not each.key.startswith(_TOO_SMALL)
    ]
    unused = [*map(quoted, reading.unused_columns), *reading.unused_sheets]
    lines = [
        Message(
            "read-as-kind",
            "The data was read as {kind}: {columns}.",
            kind=table.header.kind.label,
            columns=listed(columns, "and") or reading.account.sum,
        ),
        sentences(*list(dict.fromkeys(inferred))[:_MOST_INFERRED]),
        unused
        and Message("read-not-used", "Not used for the rates: {unused}.", unused=listed(unused, "and")),
    ]
    return [privacy.shown(line) for line in lines if line and isinstance(line, str)]


def _about_words(words: Sequence[Word], may_quote: MayQuote) -> Iterator[tuple[str, str]]:
    """A line for each word. Those that may not be quoted are counted together, by their meaning."""
    shown: list[Word] = []
    withheld: defaultdict[tuple[str, str | None], list[int]] = defaultdict(list)
    for word in words:
        if may_quote(word.text):
            shown.append(word)
        else:
            withheld[word.about, word.meaning].append(word.rows)
    for word in shown[:_MOST_WORDS]:
        text = Message(
            "word-meaning",
            "{word} is {meaning}: {n:,} row",
            "{word} is {meaning}: {n:,} rows",
            word=quoted(word.text),
            meaning=_meaning(word.meaning),
            n=word.rows,
        )
        yield _topic(word.about), text
    if len(shown) > _MOST_WORDS:
        text = Message(
            "words-more",
            "There is {n:,} more word.",
            "There are {n:,} more words.",
            n=len(shown) - _MOST_WORDS,
        )
        yield Message("topic-words", "Words"), text
    for (about, meaning), rows in withheld.items():
        text = Message(
            "words-withheld",
            "Text that is withheld is {meaning}: {n:,} row",
            "Text that is withheld is {meaning}: {n:,} rows",
            meaning=_meaning(meaning),
            n=sum(rows),
        )
        yield _topic(about), text


def _meaning(meaning: str | None) -> str:
    """The meaning of a clinic's own reason or method is the clinic's own word, so it may need to be withheld."""
    if not meaning:
        return _NOT_KNOWN
    if isinstance(meaning, Message):
        return meaning
    return (
        glossed(meaning, label(meaning))
        if meaning in STATUSES
        else pasted(meaning.removesuffix(OWN_MARK), meaning)
    )


def _topic(about: str) -> str:
    family, _, item = about.partition(".")
    if item:
        return Message("topic-item", "Item {number}", number=item.removeprefix("item_"))
    return Message("topic-method", "Method") if family == "method" else Message("topic-reason", "Reason")


def _settings_in_force(settings: Settings) -> Iterator[str]:
    """Each as it would be typed."""
    defaults = Settings()
    for name, setting in SETTINGS.items():
        value = getattr(settings, name)
        if settings.planned and (name in OF_A_TABLE or name in ("planned", "answer")):
            continue
        if setting.family:
            for key, meaning in value.items():
                item, dot, word = key.rpartition(".") if name == "answer" else ("", "", key)
                given = pasted(_typed(meaning)) if name == "method" else _typed(meaning)
                yield joined("", [name, "." if key else "", item, dot, pasted(word), "=", given])
        elif name in _ALWAYS_SHOWN or value != getattr(defaults, name):
            yield joined("=", [name, _typed(value)])


def _typed(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, tuple):  # years, or bands
        return ("-" if isinstance(value[0], int) else ",").join(f"{each:g}" for each in value)
    return LASTING if value == inf else text_of(cell_of(value))
