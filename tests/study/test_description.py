from dataclasses import replace

import pytest

from tests.said import codes, saying
from tests.study.made_up import CUTOFF, MONTH_4, START, clinic, read, register
from xl_usefx.messages import Message, user_texts
from xl_usefx.reading.plan.decisions import Decision
from xl_usefx.reading.plan.notes import Caution, Fact, Word
from xl_usefx.study.description import description_of, how_it_was_read
from xl_usefx.study.privacy import Privacy


def with_notes(*notes, **parts):
    study = register(*clinic(0, 2, 10))
    return replace(study, reading=replace(study.reading, notes=notes, **parts))


def under(topic, lines):
    return [text for each, text in lines if each.code == f"topic-{topic}"]


def why(key, basis="inferred"):
    return Decision(key, "no", basis, Message.of(f"why-{key}", f"Made-up {key}.", "", {}))


def test_the_order_of_the_topics():
    notes = Caution("w"), Word("reason", "pain", "other", 2), Fact(Message("topic-kind", "Kind"), "k")
    study = with_notes(*notes, why("swapped"), why("ids", "listed")).where("method=IUD")
    for privacy in (None, Privacy(study)):
        lines = description_of(study, privacy)
        topics = ["inferred", "kind", "filter", "out-of-sight", "reason", "settings", "warning"]
        assert [topic.code for topic, _ in lines] == [f"topic-{each}" for each in topics]
        assert (lines[0][1], lines[2][1]) == ("Made-up swapped. (swapped=no)", "method=IUD")
    assert not under("out-of-sight", description_of(register(*clinic(0), settings="cutoff=2020-01-01")))


def test_a_word_and_its_meaning():
    words = [
        ("reason", "a", None),
        ("reason", "b", "lost"),
        ("method", "c", "iud"),
        ("answer.item_15", "d", "yes"),
    ]
    lines = description_of(with_notes(*(Word(*word, 3) for word in words)))
    assert under("reason", lines) == [saying("word-meaning-not-known", word="a", n=3), saying("status-lost")]
    assert under("method", lines) == [saying(meaning="iud")]
    assert [topic.facts for topic, _ in lines if topic.code == "topic-item"] == [{"number": "15"}]


@pytest.mark.parametrize(("words", "more"), [(100, []), (102, [saying(n=2)])])
def test_at_most_100_words_are_listed(words, more):
    lines = description_of(with_notes(*(Word("reason", str(n), None, 1) for n in range(words))))
    assert (len(under("reason", lines)), under("words", lines)) == (100, more)


def test_what_may_not_leave_the_clinic_is_counted_but_not_quoted():
    study = register(
        *clinic(0, 0, 9),
        *(["IUD", START, MONTH_4, MONTH_4, name] for name in ("Okello", "Achieng", "Achieng")),
    )
    study = study.where("reason<>Okello")
    lines = description_of(study, Privacy(study))
    (withheld,) = under("reason", lines)
    assert (
        withheld.endswith(": 3 rows"),
        "Okello" in str(lines),
        "Okello" in str(description_of(study)),
    ) == (
        True,
        False,
        True,
    )


def test_the_settings_in_force_are_written_as_they_are_typed():
    given = "years=2015-2030; cohort=yes; elsewhere=10; method.x=Pill; "
    given += "answer.item_15.y=yes; bands.age=20,25; cover.iud=lasting"
    (text,) = under("settings", description_of(register(["IUD", START, CUTOFF], settings=given)))
    assert text == "cutoff=2023-12-31; exposure=half; confidence=0.95; strict=no; " + given.replace(
        "item_", ""
    )


def test_a_saved_plans_columns_are_not_listed_again():
    given = "table=data; header=1; kind=durations; column.month=month; column.status=status; cohort=yes"
    for planned in ("", "planned=p0"):
        (text,) = under(
            "settings",
            description_of(read([["month", "status"], [3, "user"]], settings=f"{given}; {planned}")),
        )
        assert ("column.month" in text, "planned" in text, "cohort" in text) == (not planned, False, True)


def test_a_first_page_has_the_main_columns_three_inferences_and_what_was_not_used():
    class Open:
        shown = staticmethod(lambda text: text)

    notes = (why("dates"), why("ids", "listed"), *map(why, "abcd"))
    kind, inferred, unused = how_it_was_read(with_notes(*notes, unused_columns=("Age",)), Open)
    assert kind == saying("read-as-kind", heading=["start", "stop", "reason", "last_seen", "method"])
    assert (codes(inferred), unused) == (["why-a", "why-b", "why-c"], saying("read-not-used", unused="Age"))
    assert len(how_it_was_read(with_notes(), Open)) == 1


def test_a_setting_or_a_warning_that_quotes_a_name_loses_it():
    study = register(
        *clinic(0, 2, 10), settings="method.x=Okello; bands.B.M.I.=20; answer.item_15.Okello=yes"
    )
    (text,) = under("settings", description_of(study))
    assert list(user_texts(text)) == ["x", "Okello", "okello", "b m i"]
    assert "kello" not in str(description_of(study, Privacy(study)))
