import pytest

from tests.reading.follow.planned import (
    days,
    fates,
    follow,
    grid,
    ledger_for,
    problems,
    spans,
    statuses,
    told,
    warnings,
    words,
)
from tests.said import saying
from xl_usefx.reading.follow.following import episodes_of, followed
from xl_usefx.reading.follow.kinds.repeats import id_numbers, women_by_place, women_in
from xl_usefx.reading.grid.cells import grid_of

HEAD = "id,start,stop,reason,last_seen,lmp;"


@pytest.mark.parametrize(
    ("row", "expected", "found"),
    [
        ("@0,,,@50", [(0, 50, "user")], []),
        ("@0,@100,other", [(0, 100, "other")], []),
        ("@0,@101,other", [(0, 100, "user")], []),
        ("@100,,,@120", [(100, 100, "user")], []),
        ("@101,,,@120", [], []),
        (",@9,other", [], ["no-start"]),
        ("@10,@9,other", [], ["stop-before-start"]),
        ("@10,,,@9", [], ["seen-before-start"]),
        ("@10,@20,other,@9", [(10, 20, "other")], ["seen-before-start"]),
        ("@0,,other", [], ["reason-with-no-dates"]),
        ("@0,,other,@9", [(0, 9, "other")], ["reason-with-no-stop"]),
        ("@0,@9", [(0, 9, "other")], ["stop-with-no-reason"]),
        ("@0,@9,xq", [(0, 9, "other")], ["unknown-word"]),
        ("@0,@9,unknown", [(0, 9, "other")], []),
        ("@0,@9,user", [(0, 9, "user")], []),
        ("@0,,lost,@9", [(0, 9, "lost")], []),
        ("@0,,lost", [(0, 0, "lost")], []),
        ("@0,@90,pregnant,,@30", [(0, 44, "pregnancy")], []),
        ("@0,@90,other,,@30", [(0, 90, "other")], []),
        ("@14,@90,pregnant,,@0", [(14, 14, "pregnancy")], []),
        ("@15,@90,pregnant,,@0", [], ["conceived-before-start"]),
        ("@0,@29,pregnant,,@30", [], ["conceived-after-stop"]),
    ],
)
def test_one_row(row, expected, found):
    ledger, episodes = follow("register", f"{HEAD} a,{row}", cutoff=100)
    assert (spans(episodes), problems(ledger)) == (expected, [(code, 2) for code in found])


def test_women_who_were_never_followed_up():
    ledger, episodes = follow(
        "register",
        f"{HEAD} a,@100; b,@101; c,@0,,not contacted,@9; d,,,not contacted; "
        f"e,@101,,not contacted; f,@0,@9,user; g,@0,,,@9",
        cutoff=100,
    )
    assert fates(ledger) == [
        "never-followed",
        "started-after-cutoff",
        *["never-followed"] * 3,
        *["counted"] * 2,
    ]
    assert (spans(episodes)[:2], episodes.row.tolist()) == (
        [(100, 100, "user"), (0, 0, "user")],
        [0, 2, 5, 6],
    )
    assert (followed(episodes).row.tolist(), problems(ledger)) == ([5, 6], [("stop-but-using", 7)])


def test_with_no_column_for_the_date_last_seen():
    ledger, episodes = follow("register", "start,stop,reason; @0; @0,,lost; @0,,not contacted; @5,@70,other")
    assert (spans(episodes), problems(ledger)) == (
        [(0, 70, "user"), (5, 70, "other")],
        [("reason-with-no-dates", 3)],
    )
    assert told(ledger) == [saying("no-last-seen-column")]
    assert told(follow("register", f"{HEAD} a,@0,,,@9")[0]) == []


@pytest.mark.parametrize(
    ("text", "tells"),
    [
        ("reason; @0,@9,other", True),
        ("status; @0,@9,stopped", False),
        ("status; @0,@9,pregnant", True),
        ("status; @0,,user", True),
    ],
)
def test_whether_a_register_could_show_a_pregnancy(text, tells):
    assert follow("register", f"start,stop,{text}")[1].tells_reasons is tells


@pytest.mark.parametrize(
    ("unknown", "others", "settings", "grave"),
    [(4, 10, "", True), (4, 11, "", False), (3, 0, "", False), (4, 0, "cohort=yes", False)],
)
def test_an_unknown_word_of_many_with_no_stop_date_is_grave(unknown, others, settings, grave):
    rows = ";,@0,@9,xr" + ";,@0,,xq,@9" * unknown + ";,@0,@9,other" * others
    ledger = follow("register", HEAD[:-1] + rows, settings=settings)[0]
    assert [each.values for each in ledger.problems if each.grave] == [("xq",)] * grave


def test_old_clients_and_weights():
    ledger, episodes = follow("register", "start,stop,reason,visit_type,weight; @0,,,Revisit,2; @0,,,New,3")
    assert (fates(ledger), episodes.design.weight.tolist()) == (["not-new-acceptors", "counted"], [3])


@pytest.mark.parametrize(
    ("reason", "state", "status"),
    [
        ("", "pregnant", "pregnancy"),
        ("removed", "pregnant", "pregnancy"),
        ("bleeding", "pregnant", "side_effects"),
        ("removed", "lost", "other"),
        ("", "married", "user"),
    ],
)
def test_a_status_beside_a_reason(reason, state, status):
    assert statuses(follow("durations", f"month,reason,status; 1,{reason},{state}")[1]) == [status]


def test_an_id_that_is_there_again():
    rows = (
        "a,@0,@9,other; A,@0,@9,other; a,@9,@20,other; a,@19,@30,other; "
        "07,@0,@9,other; 7,@0,@9,other; ,@0,@9,other; ,@0,@9,other"
    )
    ledger, episodes = follow("register", HEAD + rows)
    assert problems(ledger) == [("row-twice", 3), ("use-overlaps", 5)]
    assert warnings(ledger) == [saying("repeated-ids", rows="4")]
    assert (len(set(episodes.woman[:4])), len(set(episodes.woman))) == (1, 5)


@pytest.mark.parametrize(
    ("ids", "repeated"),
    [
        (["a", "b"], False),
        (["a", "A"], True),
        (["a", "B"], False),
        ([7, "7"], True),
        ([7, 7], True),
        (["-", "-"], False),
        (["1" * 15, int("1" * 15)], True),
        (["1" * 17, "1" * 16 + "2"], False),
        ([0.5, "0.5"], False),
    ],
)
def test_whether_two_ids_are_one(ids, repeated):
    rows = grid_of([["month", "reason", "id"], *([1, "user", each] for each in ids)])
    assert (women_in(ledger_for("durations", rows).pool) is not None) is repeated


def test_clinics_and_files_may_each_have_a_number():
    files = [
        grid("id,start,stop,reason,clinic; 1,@0,@9,other,x; 1,@0,@9,other,y", file=name) for name in "ab"
    ]
    ledger, episodes = follow("register", *files)
    assert (problems(ledger), len(set(episodes.woman))) == ([("row-twice", 2, 3)], 4)
    assert problems(follow("register", *files, settings="ids=separate")[0]) == []


def joined(admissions, *others, settings="", files="xxx"):
    """Admissions; and then removals, or visits."""
    texts = [f"id,start; {admissions}", *others]
    links = ["admissions", *("removals" if "stop" in text else "visits" for text in others)]
    sheets = [
        (grid(text, file=file), f"table={link}")
        for text, link, file in zip(texts, links, files, strict=False)
    ]
    ledger, episodes = follow("register", *sheets, settings=settings, cutoff=100)
    return spans(episodes), problems(ledger)


@pytest.mark.parametrize(
    ("admissions", "removals", "expected", "found"),
    [
        ("a,@0", "a,@20,pain; a,@10,pregnant", [(0, 10, "pregnancy")], []),
        ("a,@0", "a,@10,pregnant; a,@20,pain", [(0, 10, "pregnancy")], []),
        ("a,@0", "a,,pregnant; a,@10", [(0, 10, "pregnancy")], []),
        ("a,@0; a,@10", "a,@10,other", [(0, 10, "other"), (10, 100, "user")], []),
        (
            "a,@0; a,@10",
            "a,@11,other",
            [(0, 100, "user"), (10, 11, "other")],
            [("admitted-again", 3), ("use-overlaps", 3)],
        ),
        ("b,@0; a,@5", "a,@5,other", [(0, 100, "user"), (5, 5, "other")], []),
        (
            "a,@0; a,@0; ,@1; ,@1",
            "b,@9,other",
            [(0, 100, "user"), *[(1, 100, "user")] * 2],
            [("no-admission", 2), ("admitted-twice", 3)],
        ),
        ("a,@5", "a,@4,other", [], [("removal-before-insertion", 2), ("other-row-wrong", 2)]),
        ("a,@5", "a,x,other; a,@9,other", [(5, 9, "other")], [("not-a-date", 2)]),
        ("a,@5", "b,@9,other,@4; c,@9,other,@5", [(5, 100, "user")], [("no-admission", 3)]),
    ],
)
def test_admissions_and_removals(admissions, removals, expected, found):
    assert joined(admissions, f"id,stop,reason,start; {removals}") == (expected, found)


@pytest.mark.parametrize(
    ("visits", "expected"),
    [
        ("a,@30; a,@20", (0, 30, "user")),
        ("a,@20,pain; a,@30,lost; a,@40", (0, 20, "side_effects")),
        ("a,@30,pain; a,@20,pregnant", (0, 20, "pregnancy")),
        ("a,@20,user; a,@30,lost", (0, 30, "lost")),
        ("a,@20,,@5; a,@60,pregnant", (0, 19, "pregnancy")),
    ],
)
def test_admissions_and_visits(visits, expected):
    assert joined("a,@0", f"id,last_seen,reason,lmp; {visits}")[0] == [expected]


def test_a_file_with_its_own_admissions_has_its_own_ids():
    assert joined("a,@0", "id,stop,reason; a,@9,other", files="xy")[0] == [(0, 9, "other")]
    sheets = [
        (grid(text, file=file), f"table={link}")
        for text, file, link in (
            ("id,start; a,@0", "x", "admissions"),
            ("id,start; a,@1", "y", "admissions"),
            ("id,stop,reason; a,@9,other", "x", "removals"),
        )
    ]
    assert spans(follow("register", *sheets, cutoff=100)[1]) == [(0, 9, "other"), (1, 100, "user")]


@pytest.mark.parametrize(
    ("earlier", "later", "starts"),
    [
        ("a,@-9", "a,@0", [-9]),
        ("a,@-9", "a,@1", [-9, 1]),
        ("a,@-9", "a,@31", [-9, 31]),
        ("a,@-9,@-5,other", "a,@0", [-9, 0]),
        ("a,@-9; a,@0", "b,@0", [-9, 0, 0]),
        (",@-9", ",@0", [-9, 0]),
    ],
)
def test_a_woman_carried_forward_to_1_january(earlier, later, starts):
    sheets = [f"id,start,stop,reason; {rows}" for rows in (earlier, later)]
    assert days(follow("register", *sheets, settings="habit.repeats=yes")[1].dates.start.day) == starts


@pytest.mark.parametrize(
    ("settings", "clinic", "count"),
    [
        ("habit.repeats=yes", "y", 2),
        ("habit.repeats=yes", "", 1),
        ("habit.repeats=yes; ids=shared", "y", 1),
        ("shape.spread=yes", "y", 1),
        ("shape.spread=yes; ids=separate", "y", 2),
    ],
)
def test_one_number_in_two_clinics(settings, clinic, count):
    text = f"id,start,stop,reason,clinic; 1,@0,,,x; 1,@0,@9,other,{clinic}"
    assert len(follow("register", text, settings=settings)[1].row) == count


def test_a_record_is_joined_only_within_a_sheet_that_spreads_it():
    text = "id,start,stop,reason; 1,@0; 1,@0,@9,other"
    ledger, _ = follow("register", (text, "shape.spread=yes"), text, (text, "shape.spread=yes"))
    assert ledger.pool.first_row_of.tolist() == [0, 0, 2, 3, 4, 4]


@pytest.mark.parametrize(
    ("earlier", "later", "starts"),
    [
        ("a,@-9,,other,@-5", "a,@0,,,@9", [-9, 0]),
        ("a,@-9,@-5", "a,@0,,,@9", [-9, 0]),
        ("a,@-9", "a,@0,,,@9; a,,@20,other", [-9]),
    ],
)
def test_any_sign_of_an_end_means_that_she_was_not_carried_forward(earlier, later, starts):
    episodes = follow("register", HEAD + earlier, HEAD + later, settings="habit.repeats=yes")[1]
    assert days(episodes.dates.start.day) == starts


@pytest.mark.parametrize(
    ("rows", "expected", "found"),
    [
        ("a,@0; a,,@20,,@20; a,,,pain,@10; a,,,,@30", [(0, 20, "side_effects")], []),
        ("a,@0; a,,,user,@10; a,,,,@30", [(0, 30, "user")], []),
        ("a,@0; a,,,pain; a,,,,@30", [(0, 30, "side_effects")], [("reason-with-no-stop", 3)]),
        ("a,@0,,,@9; a,,,pain,x", [], [("not-a-date", 3), ("other-row-wrong", 2)]),
        ("a,@0,,,@9; a,,x", [], [("not-a-date", 3), ("other-row-wrong", 2)]),
        ("a,@0,@5,other; a,@9; a,,,,@30; a,x", [(0, 5, "other"), (9, 30, "user")], [("not-a-date", 5)]),
        ("b,,@5,other; a,@0,,,@9", [(0, 9, "user")], [("no-admission", 2)]),
    ],
)
def test_a_record_over_several_rows(rows, expected, found):
    ledger, episodes = follow("register", HEAD + rows, settings="shape.spread=yes", cutoff=100)
    assert (spans(episodes), problems(ledger)) == (expected, found)


def test_a_record_takes_each_other_part_from_its_first_row_that_has_it():
    ledger, _ = follow(
        "register",
        "id,start,stop,reason,method; a,@0; a,,@9,other,IUD; a,,,user,Pill",
        settings="shape.spread=yes",
    )
    assert ledger.pool.playing("method")[0] == "IUD"


def test_a_stop_of_either_sort_allows_a_second_admission():
    for removal in ("a,@5", "a,,other,@5"):
        assert "admitted-again" not in dict(joined("a,@0; a,@10", f"id,stop,reason,last_seen; {removal}")[1])


def test_each_id_of_each_clinic_and_place_is_a_woman():
    rows = ";".join(f"1,user,{number},{clinic}" for number in "123" for clinic in ("x", "y", ""))
    pool = ledger_for("durations", *[f"month,reason,id,clinic; {rows}; 1,user,,x"] * 2).pool
    women = women_by_place(pool, id_numbers(pool.playing("id")), pool.by_table([0, 1]))
    assert (len(set(women.tolist())), women[9], women[19]) == (19, 0, 0)


def test_no_reason_is_asked_for_where_the_plan_says_that_there_are_none():
    for column, asked in (("none", False), ("r", True)):
        ledger = ledger_for("register", "start,stop,r; @0,@9", settings=f"column.reason={column}")
        episodes_of(ledger)
        assert problems(ledger) == [("stop-with-no-reason", 2)] * asked


def test_a_pregnancy_with_no_day_is_late_in_its_month():
    episodes = follow(
        "register", "start,stop,reason; @19,03/2022,pregnant; @19,03/2022,other; 01/2022,@9,other", cutoff=200
    )[1]
    assert episodes.month.tolist() == [3, 2, 1]


def test_what_words_were_taken_for():
    ledger, _ = follow("register", "start,stop,status; @0,,unknown; @0,@9,xq; @0,@9,pregnant")
    assert words(ledger) == [("unknown", None, 1), ("xq", None, 1), ("pregnant", "pregnancy", 1)]
    assert problems(follow("register", "start,stop,status; @0,@9,unknown")[0]) == []
    assert statuses(follow("durations", "month,reason; 1,xq", settings="reason.xq=own")[1]) == ["xq"]


def test_ids_that_differ_only_by_case_or_as_number_and_text():
    for ids in (["a", "A", "B"], [7, "7", "8"], ["7", 7, 8]):
        rows = grid_of([["month", "reason", "id"], *([1, "user", each] for each in ids)])
        women = women_in(ledger_for("durations", rows).pool)
        assert women[0] == women[1] != women[2]
