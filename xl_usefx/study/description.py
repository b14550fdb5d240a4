"""How the data was read, in lines for people: what CHECKDATA, `usefx check` and the report all show."""

from collections import Counter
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
from xl_usefx.study.likely import MONTH
from xl_usefx.study.privacy import Privacy
from xl_usefx.study.sight import sight_of
from xl_usefx.study.sight_words import told_in_full
from xl_usefx.study.study import Study

# These are shown even at their defaults, because they affect every figure.
_ALWAYS_SHOWN = ("exposure", "confidence", "strict")
_MAIN_PARTS = ("start", "visit_date", "stop", "reason", "last_seen", "method", "month", "status")
_TOO_SMALL, _MOST_INFERRED = ("column.", "dates", "weights"), 3  # for a first page
_MOST_WORDS = 100
_INFERRED = Message("topic-inferred", "Inferred")


def description_of(study: Study, privacy: Privacy | None = None) -> list[tuple[str, str]]:
    """Topics and their texts. With `privacy`, they quote only what may leave the clinic."""
    reading, show = study.reading, privacy.shown if privacy else lambda text: text
    how = [
        *((_INFERRED, _told_of(each)) for each in reading.decisions if each.basis == "inferred"),
        *reading.facts,
    ]
    sight = sight_of(study) if reading.account.counted else None
    rest = [
        *([(Message("topic-out-of-sight", "Out of sight"), told_in_full(sight, MONTH))] if sight else []),
        *_about_words(reading.words, privacy.may_quote if privacy else lambda _: True),
        (Message("topic-settings", "Settings"), joined("; ", _settings_in_force(study.settings))),
        *((Message("topic-warning", "Warning"), warning) for warning in reading.warnings),
    ]
    lines = [(topic, show(text)) for topic, text in (*how, *rest)]
    if study.filter:
        chosen = privacy.shown_filter() if privacy else pasted(study.filter)
        lines.insert(len(how), (Message("topic-filter", "Only women with"), chosen))
    return lines


def _told_of(decision: Decision) -> str:
    """Why, and then the setting that says the same."""
    return sentences(decision.evidence, joined("", ["(", advice_for({decision.key: decision.value}), ")"]))


def how_it_was_read(study: Study, privacy: Privacy) -> list[str]:
    """A few lines for a first page."""
    reading, table = study.reading, study.ledger.pool.tables[0]
    parts = {
        ROLES[role]: quoted(table.heading_of(role)) for role in _MAIN_PARTS if role in table.header.roles
    }
    each = (Message("part-from-column", "{part} from {heading}", part=p, heading=h) for p, h in parts.items())
    kind, columns = table.header.kind.label, listed(each, "and") or reading.account.sum
    inferred = (
        it for it in reading.decisions if it.basis == "inferred" and not it.key.startswith(_TOO_SMALL)
    )
    unused = listed([*map(quoted, reading.unused_columns), *reading.unused_sheets], "and")
    lines = [
        Message("read-as-kind", "The data was read as {kind}: {columns}.", kind=kind, columns=columns),
        sentences(*list(dict.fromkeys(it.evidence for it in inferred))[:_MOST_INFERRED]),
        unused and Message("read-not-used", "Not used for the rates: {unused}.", unused=unused),
    ]
    return [privacy.shown(line) for line in lines if line]


def _about_words(words: Sequence[Word], may_quote: MayQuote) -> Iterator[tuple[str, str]]:
    """A line for each word. Those that may not be quoted are counted together, by their meaning."""
    shown: list[Word] = []
    withheld: Counter[tuple[str, str | None]] = Counter()
    for word in words:
        if may_quote(word.text):
            shown.append(word)
        else:
            withheld[word.about, word.meaning] += word.rows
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
    if more := len(shown[_MOST_WORDS:]):
        text = Message("words-more", "There is {n:,} more word.", "There are {n:,} more words.", n=more)
        yield Message("topic-words", "Words"), text
    for (about, meaning), rows in withheld.items():
        text = Message(
            "words-withheld",
            "Text that is withheld is {meaning}: {n:,} row",
            "Text that is withheld is {meaning}: {n:,} rows",
            meaning=_meaning(meaning),
            n=rows,
        )
        yield _topic(about), text


def _meaning(meaning: str | None) -> str:
    """The meaning of a clinic's own reason or method is the clinic's own word, so it may need to be withheld."""
    if not meaning:
        return Message("word-meaning-not-known", "not known")
    if isinstance(meaning, Message):
        return meaning
    if meaning in STATUSES:
        return glossed(meaning, label(meaning))
    return pasted(meaning.removesuffix(OWN_MARK), meaning)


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
