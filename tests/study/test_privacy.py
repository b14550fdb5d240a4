"""What may be quoted. All names here are made up."""

from dataclasses import replace

import pytest

from tests.registers import HEADINGS
from tests.study.made_up import CUTOFF, START, books, day, durations, log, read, register
from xl_usefx.messages import Message, joined, quoted
from xl_usefx.reading.grid.cells import grid_of
from xl_usefx.reading.plan.advice import setting
from xl_usefx.study.privacy import Privacy
from xl_usefx.study.sources import examine_books


def noted(*notes, names=()):
    women = (["IUD", START, CUTOFF, None, None, note, (names or [None])[0]] for note in notes)
    return register(*women, more=["Ward notes", "Name"])


@pytest.mark.parametrize(
    ("typed", "may"),
    [
        *(
            (ours, True)
            for ours in ("", "#REF!", "77", "-1.5", "Depo", "side_effects", "use-all", "WARD NOTES", "1.csv")
        ),
        *((hers, False) for hers in ("Okello", "777", "Okello | Depo", "Depo: pain", "x" * 81 + " pain")),
        *((advice, True) for advice in ("Ward notes|stop", "start + unheard", "stop:1200")),
    ],
)
def test_only_our_words_headings_and_advice_made_of_them(typed, may):
    assert Privacy(noted("Okello", "Depo: pain", 777)).may_quote(typed) is may


@pytest.mark.parametrize(
    ("note", "women", "may"),
    [
        ("Kisumu", 5, True),
        ("Kisumu", 4, False),
        ("k" * 80, 5, True),
        ("k" * 81, 5, False),
        ("0722555123", 9, False),
        ("2021-04-03", 5, True),
    ],
)
def test_a_code_is_short_and_five_women_have_it(note, women, may):
    study = noted(*[note] * women, "other")
    assert Privacy(study).may_quote(note) is may
    assert Privacy(study).may_name(note, study.by("Ward notes")[note]) is may


def test_a_name_that_five_women_share_is_no_code():
    privacy = Privacy(noted(*[None] * 5, names=["Ann Okello of 12"]))
    assert not privacy.may_quote("Ann Okello of 12")
    texts = ("see Ann", "of 12", "0722555123", "a@b", "Kisumu")
    assert list(map(privacy.is_personal, texts)) == [True, False, True, True, False]


def test_women_are_counted_and_not_rows():
    assert not Privacy(
        log(*(["a", day(91 * n), "DMPA", None, "Kisumu"] for n in range(6)), more=["Tag"])
    ).may_quote("Kisumu")
    assert Privacy(durations(Tag=["Kisumu"] * 5)).may_quote("Kisumu")
    rows = [["month", "status", "Tag"], *[[3, "user", "Kisumu"]] * 4, ["soon", "user", "Kisumu"]]
    assert not Privacy(read(rows)).may_quote("Kisumu")
    some = [
        ["w1", "IUD", START, CUTOFF, None, None, "Kisumu"],
        *([None, "IUD", day(n), CUTOFF, None, None, "Kisumu"] for n in range(4)),
    ]
    assert [Privacy(read([[*HEADINGS, "Tag"], *rows])).may_quote("Kisumu") for rows in (some, some[:-1])] == [
        True,
        False,
    ]


@pytest.mark.parametrize(
    ("heading", "weights", "may"),
    [("Women", [2, 3], True), ("Women", [2, 2], False), ("Women", [9], False), ("Weight", [9, 9], False)],
)
def test_two_rows_can_stand_for_five_women(heading, weights, may):
    study = durations(**{"Tag": ["Kisumu"] * len(weights) + ["x"], heading: [*weights, 9]})
    assert Privacy(study).may_quote("Kisumu") is may


def test_a_message_loses_what_was_typed_even_if_it_is_not_marked():
    privacy = Privacy(noted("Okello ward pregnant 0722555123", *["Kisumu"] * 5))
    assert (
        privacy.shown("Okello, Kello, Kisumu, ward, pregnant") == "(withheld), Kello, Kisumu, ward, pregnant"
    )
    inside = joined(" ", [Message("a", "Okello {x} {n}", x="0722555123", n=3), quoted("Kisumu")])
    assert privacy.shown(inside).endswith('(withheld) 3 "Kisumu"')
    assert (privacy.may_show(setting("okello", "no")), privacy.may_show(quoted("Okello"))) == (True, False)


@pytest.mark.parametrize(
    ("where", "shown"),
    [
        ("method=IUD; start=2022|2022-01-10", "method=IUD; start=2022|2022-01-10"),
        ("Ward notes<>123", "Ward notes<>(withheld)"),
        ("Ward notes>122", "Ward notes>122"),
        ("ID=w0", "ID=(withheld)"),
        ("name<>Pill", "name<>(withheld)"),
    ],
)
def test_a_filter(where, shown):
    assert Privacy(noted(123, names=["Pill"]).where(where)).shown_filter() == shown


def test_a_long_heading_and_a_sheet_that_was_not_read_may_be_named():
    heading = "Okello " * 20 + "x"
    (book,) = books([["month", "status", heading], [3, "user", 1]])
    stock = replace(grid_of([["gloves", 4]]), file="1.csv", sheet="Kisumu")
    privacy = Privacy(examine_books([[replace(book[0], sheet="Data"), stock]], {}))
    assert (privacy.may_quote(heading), privacy.may_quote("Kisumu")) == (True, True)


@pytest.mark.parametrize("ours", ["heavy bleeding and pain", "out_of_sight", "(blank)", "side effects"])
def test_our_words_are_those_of_the_lists_by_their_parts_too_and_of_the_settings(ours):
    assert Privacy(noted(1)).may_quote(ours)


def test_a_crossed_group_is_named_if_each_of_its_values_may_be():
    study = noted(*["Kisumu"] * 5, "Okello")
    study = study.where("id=w0|w5")
    groups = study.by(["method", "Ward notes"])
    assert [Privacy(study).may_name(name, group) for name, group in groups.items()] == [True, False]


@pytest.mark.parametrize("name", ["id", "Tag", "TAG."])
def test_her_number_is_withheld_from_a_filter_by_whatever_name_its_column_is_called(name):
    study = durations("column.id=Tag", Tag=[1, 2]).where(f"{name}=1")
    assert Privacy(study).shown_filter() == f"{name}=(withheld)"
    assert Privacy(durations(Site=[1]).where("clinic=1")).shown_filter() == "clinic=1"
