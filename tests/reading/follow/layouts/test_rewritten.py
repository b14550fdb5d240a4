"""Each layout, on a table small enough to rewrite by hand. None is a value that does not fit."""

from datetime import date

import pytest

from tests.reading.follow.planned import grid, laid, shown
from xl_usefx.reading.follow.layouts.as_above import is_ditto
from xl_usefx.reading.follow.layouts.blocks import method_in
from xl_usefx.reading.follow.layouts.dates import lacks, month_columns, period_in
from xl_usefx.reading.follow.layouts.remarks import NO_STOP, PERHAPS, SURELY, dated_remark, void_words
from xl_usefx.reading.follow.layouts.terms import Headed
from xl_usefx.reading.follow.layouts.undoing import rewritten

BLOCKS = [
    ("no_header", "A: id | C: c", "1,x; 2,y", "id,,c; 1,x; 2,y"),
    ("no_header", "A: id | B: m | row: 2", "Title; id,x", "Title; id,m; id,x"),
    ("no_header", "A: id | B: m", "id,m", None),
    ("no_header", "A: id | B", "1,x", None),
    ("side_by_side", "D | A", "a,b,,A; 1,2,,3", "a,b; 1,2; A; 3"),
    ("side_by_side", "A | B", "a,a,b; 1,2,3", "a; 1; a,b; 2,3"),
    ("side_by_side", "B | C", ",a,a; 1,2,3", "a; 2; a; 3"),
    *(("side_by_side", f"{value} | row: 1", "a,b,a,,,c", None) for value in ("A", "A | B", "A | G", "D | E")),
    ("new_order", "by headings", "a,b; 1,2; b,a; 3,4", "a,b; 1,2; a,b; 4,3"),
    ("new_order", "by headings", "a,b,c; 1,2,3; b,d,a; 4,5,6", "a,b,c,d; 1,2,3; a,b,c,d; 6,4,,5"),
    ("new_order", "by headings", "a,b,c; 1,2,3; b,a; 4,5,6", "a,b,c; 1,2,3; a,b,c; 5,4,6"),
    ("new_order", "by headings", "T; a,a,b; 1,2,3; b,a,a; 4,5,6", "T; a,a,b; 1,2,3; a,a,b; 5,6,4"),
    ("new_order", "by headings", "a,b,c,d; b,a,1,2; b", "a,b,c,d; b,a,1,2; b"),  # half is not most
    ("new_order", "by headings | row: 1", "a,b,c; ,a,b; 4,5,6", None),  # the 4 would be lost
    ("new_order", "by headings", "a,b,c; ,a,b; ,5,6", "a,b,c; a,b,c; 5,6"),
    ("new_order", "by letters", "a,b", None),
    ("new_order", "by headings", "a; 1", None),
    (
        "sections",
        "column: M",
        "IUD register; a,b; 1,2; Pill; 3,4",
        "IUD register; a,b,M; 1,2,IUD; ; 3,4,Pill",
    ),
    ("sections", "column: M", "Kisumu; a,b; 1,2; Zorvex; 3,4", "Kisumu; a,b,M; 1,2; ; 3,4,Zorvex"),
    ("sections", "column: M", "a,b; IUD; Kisumu; 1,2; March; 3,4", "a,b,M; ; ; 1,2,IUD; March; 3,4,IUD"),
    ("sections", "column: M", "M,b,c; ,IUD; ,1,2; Pill,3,4", "M,b,c; ; IUD,1,2; Pill,3,4"),
    (
        "sections",
        "column: M",
        "a,b; xa xb xc; 1,2; xa xb xc xd; 3,4",
        "a,b,M; ; 1,2,xa xb xc; xa xb xc xd; 3,4,xa xb xc",
    ),
    ("sections", "column: M", "a,b; 7; 1,2; x7; 3,4", "a,b,M; 7; 1,2; x7; 3,4"),
    ("sections", "column", "a,b", None),
    ("sections", "column: M", "a; 1", None),
]
AS_ABOVE = [
    ("ditto", "b: marks", "a,b,c; 1,x; 2,do; 3,,0; 4,do", "a,b,c; 1,x; 2,x; 3,,0; 4"),
    (
        "as_above",
        "b: blanks",
        "a,b,c; 1,,0; 2,x,0; Title; 3,,0; 4,idem,0",
        "a,b,c; 1,,0; 2,x,0; Title; 3,x,0; 4,x,0",
    ),
    ("as_above", "b: blanks | unless: c", "a,b,c; 1,x; 2,,y; 3,,-; 4,do,y", "a,b,c; 1,x; 2,,y; 3,x,-; 4,x,y"),
    (
        "blank_method",
        "b: hers by a",
        "a,b,c; 1,x,0; 2,,0; 3,y,0; 1,,0; ,z,0; 4,,0",
        "a,b,c; 1,x,0; 2,,0; 3,y,0; 1,x,0; ,z,0; 4,,0",
    ),
    ("blank_method", "b: hers by a", "a,b,c; ,x,0; ,,0; 9,,0", "a,b,c; ,x,0; ,,0; 9,,0"),
    ("ditto", "b: guess", "a,b; 1,x", None),
]
DATES = [
    (
        "date_parts",
        "S: d + m + y",
        "y,d,m; 2022,5,3; ,6,; ,7,Apr; ,,",
        "S; 2022-03-05; 2022-03-06; 7 Apr 2022",
    ),
    (
        "date_parts",
        "S: d + m + y",
        "d,m,y; 5,1,22; 0,12,2022; ,13,2022; 0,0,0",
        "S; Jan 5 22; Dec 2022; 13 2022; ",
    ),
    ("date_parts", "S: d + m + y", "d,m,y,x; 5; ,,2022; ,,,1", "S,,,x; 5 ?; ? 2022; ,,,1"),
    ("date_parts", "S: d + m + -", "d,m; 05,2", "S; 5 Feb"),
    ("date_parts", "S: - + m + y", "m,y; 2,2022; 3", "S; Feb 2022; Mar 2022"),
    (
        "date_parts",
        "S: - + m + y | E: - + n + z",
        "m,y,n,z; 2,2022,4,2023; 3,,5",
        "S,,E; Feb 2022,,Apr 2023; Mar 2022,,May",
    ),
    *(("date_parts", value, "d,m,y; 1,2,3", None) for value in ("S: d + m", "S: d + - + y")),
    (
        "date_title",
        "d",
        "March 2022; d,x; 5th,1; 6/4,1; 7 May,1; 8.4.,1; @0,1",
        "March 2022; d,x; 2022-03-05,1; 6/4/2022,1; 7 May 2022,1; 8.4.2022,1; 2022-01-01,1",
    ),
    (
        "date_title",
        "d: S",
        "d,x; 4,1; December 2022; 5,1; January; 6,1; February; 7,1",
        "S,x; 4,1; ; 2022-12-05,1; ; 2023-01-06,1; ; 2023-02-07,1",
    ),
    (
        "date_title",
        "d",
        "d,x; November 2022; January; 6,1; Year 2024; 7,1",
        "d,x; ; ; 2022-01-06,1; ; 2024-01-07,1",
    ),
    ("date_title", "d", "December 2022; January; d,x; 6,1", "December 2022; January; d,x; 2022-01-06,1"),
    ("date_title", "d", "d,x; December; January; 6,1", "d,x; ; ; 6,1"),
    ("date_title", "d", "Year 2022; d,x; 6,1; 6/4,1", "Year 2022; d,x; 6,1; 6/4/2022,1"),
    (
        "date_title",
        "d",
        "d,x; @31; 6,1; @60; ,2023; 7 May; 7,1",
        "d,x; ; 2022-02-06,1; 2022-03-02; ,2023; 7 May 2022; 2022-02-07,1",
    ),
    ("date_title", "d", "FP,May 2022; ; ; ; ; d,x; 6,1", "FP,May 2022; ; ; ; ; d,x; 2022-05-06,1"),
    ("date_title", "d", "FP,May 2022; ; ; ; ; ; d,x; 6,1", "FP,May 2022; ; ; ; ; ; d,x; 6,1"),
    (
        "date_title",
        "d",
        "d,x; a b c e f g May 2022; 6,1; a b c e f g h June 2022; 7,1",
        "d,x; ; 2022-05-06,1; a b c e f g h June 2022; 2022-05-07,1",
    ),
    ("epoch", "d: days since 1960-01-01", "d; 366; 0; x; 99999999999", "d; 1961-01-01; 0; x; 99999999999"),
    *(
        (
            "epoch",
            f"d: {unit} since 1970-01-01",
            f"d; 86400{zeros}; 86399{zeros}",
            "d; 1970-01-02; 1970-01-01",
        )
        for unit, zeros in (
            ("seconds", ""),
            ("milliseconds", "000"),
            ("microseconds", "0" * 6),
            ("nanoseconds", "0" * 9),
        )
    ),
    ("epoch", "d: days since 1900-01-01", "d; 146097", "d; 2300-01-01"),
    *(("epoch", value, "d; 1", None) for value in ("d: weeks since 1970-01-01", "d: days since then")),
    (
        "month_columns",
        "cells: days",
        "id,Feb 2022,Mar; 1,5,yes; 2,none,soon",
        "id,Visit 1 date,Visit 2 date; 1,2022-02-05,2022-03-15; 2,,soon",
    ),
    (
        "month_columns",
        "cells: quantities | start: s",
        "s,Feb 2022; @30,3; ,2; @0",
        "s,Visit 1 date,Visit 1 quantity; 2022-01-31,2022-02-28,3; ,2022-02-15,2; 2022-01-01",
    ),
    (
        "month_columns",
        "cells: methods",
        "Dec 2022,Jan; IUD,none",
        "Visit 1 date,Visit 2 date,Visit 1 method,Visit 2 method; 2022-12-15,,IUD",
    ),
    ("month_columns", "cells: methods", "Jan; IUD", "Visit 1 date,Visit 1 method; IUD,IUD"),
    ("month_columns", "cells: days", "id; 1", None),
    ("month_columns", "cells: ticks", "Jan; 1", None),
    ("no_date", "d: 1970-01-01 + 9", "d,x; =1970-01-01,9; 9; @0", "d,x; ,9; ; 2022-01-01"),
    ("swapped", "in: d", "d; =2022-01-02; 13/01/2022; x", "d; 2022-02-01; 2022-01-13; x"),
    ("swapped", "in: d | from row: 3", "d; =2022-01-02; =2022-01-02", "d; 2022-01-02; 2022-02-01"),
    ("swapped", "in: d | since: 2022-03-01", "d; =2022-01-02; =2022-01-03", "d; 2022-01-02; 2022-03-01"),
    (
        "swapped",
        "in: d + e | rows since: 2022-03-01",
        "d,e; @1,@4; @2,@1",
        "d,e; 2022-01-02,2022-01-05; 2022-03-01,2022-02-01",
    ),
    *(
        ("swapped", value, "d; @1", None)
        for value in ("in: d | from row: x", "in: d | since: x", "from row: 2")
    ),
    ("wrong_year", "d: last", "d; @0; @370; @9", "d; 2022-01-01; 2022-01-06; 2022-01-10"),
    (
        "wrong_year",
        "d: in order",
        "d; @0; @2; @-362; @4; @5",
        "d; 2022-01-01; 2022-01-03; 2022-01-04; 2022-01-05; 2022-01-06",
    ),
    ("wrong_year", "d: first", "d; @0", None),
]
PERIODS = "id: id | time: t | status: s"
DURATIONS = [
    ("only", "p: a | q: 1", "p,q; A,1; a,2; b,1", "p,q; A,1"),
    ("only", "p: z", "p; a", None),
    (
        "periods",
        PERIODS,
        "id,t,s,age; 2,1,x,30; 1,2,y,21; 1,1,z,20; ,9,w",
        "id,t,s,age,Entry; 2,1,x,30,0; 1,2,y,20,0; ,9,w,,8",
    ),
    (
        "periods",
        f"{PERIODS} | as: M | using: 0",
        "id,t,s; 1,0,0; 1,1,1; 2,0,0; 3,x,left",
        "id,M,Status; 1,2,stopped; 2,1,still using; 3,x,left",
    ),
    (
        "periods",
        f"{PERIODS} | using: 0",
        "id,t,s; 1,1,1; 2,1,2; 3,1,0",
        "id,t,Status; 1,1,1; 2,1,2; 3,1,still using",
    ),
    (
        "periods",
        f"{PERIODS} | reason: r",
        "id,t,s,r; 1,1,a,b; 1,2,c,d; 1,1,e,f",
        "id,t,s,r; 1,2,c,d; 1,1,e,f",
    ),
    ("periods", PERIODS, "id,t,s; 1,1,a; 1,1,b", "id,t,s; 1,1,a; 1,1,b"),
    ("periods", PERIODS, "id,t,s; 1,2,a; 1,3,b", "id,t,s,Entry; 1,3,b,1"),
    (
        "periods",
        f"{PERIODS} | from: f",
        "id,f,t,s; 1,0,0,a; 2,2,5,b; 2,5,9,c",
        "id,,t,s,Entry; 1,,0,a,0; 2,,9,c,2",
    ),
    (
        "two_durations",
        "stop: a | followed: b",
        "a,b,c; 3,9; -,9; ,,x",
        "a,Status,c; 3,stopped; 9,still using; ,,x",
    ),
    ("two_durations", "stop: a | followed: b | as: M | flag: c", "a,b,c; 3,9,1", "M,,Status; 3,,stopped"),
    (
        "two_durations",
        "stop: a | followed: b | status: c",
        "a,b,c; 3,9,pregnant; ,9",
        "a,,c; 3,,pregnant; 9,,still using",
    ),
    (
        "flag",
        "column: f | stopped: 1",
        "x,f; a,1; b,0; c,yes; d,lost; e",
        "x,Status; a,stopped; b,still using; c,still using; d,lost; e",
    ),
    ("flag", "column: f | using: no", "f; N; yes; FALSE", "Status; still using; stopped; still using"),
    ("flag", "column: f | using: yes", "f; no; yes", "Status; stopped; still using"),
    (
        "flag",
        "column: f | using: blank",
        "x,y,f; a,b; Title; a,b,1",
        "x,y,Status; a,b,still using; Title; a,b,stopped",
    ),
    (
        "flag",
        "column: f | using: 0 | end: e",
        "f,e; 0,a; 1,b",
        "Status,Date stopped,Last seen; still using,,a; stopped,b,b",
    ),
    *(("flag", value, "f; 1", None) for value in ("column: f", "column: f | using: 0 | stopped: 1")),
]
STOPS = "in: r | start: s | words"
REMARKS = [
    (
        "stops",
        f"{STOPS}: known",
        "s,r; @0,removed 2022-01-01; @1,removed 2022-01-01; @0,xq 2022-03-01",
        "s,r,Date stopped,Reason for stopping; 2022-01-01,removed 2022-01-01,2022-01-01,removed; "
        "2022-01-02,removed 2022-01-01; 2022-01-01,xq 2022-03-01",
    ),
    (
        "stops",
        f"{STOPS}: any",
        "s,r; @0,xq 2022-01-02; @0,xq 2022-01-01; @0,visit 2022-03-01",
        "s,r,Date stopped,Reason for stopping; 2022-01-01,xq 2022-01-02,2022-01-02,stopped; 2022-01-01,xq "
        "2022-01-01; 2022-01-01,visit 2022-03-01",
    ),
    (
        "stops",
        f"{STOPS}: known | stop: e | reason: w",
        "s,r,e,w; @0,removed 2022-03-01,x,y; @0,removed 2022-03-01,-,y; @0,bleeding,x; @0,bleeding; @0,bleeding,x,y",
        "s,r,e,w; 2022-01-01,removed 2022-03-01,x,y; 2022-01-01,removed 2022-03-01,2022-03-01,y; "
        "2022-01-01,bleeding,x,bleeding; 2022-01-01,bleeding; 2022-01-01,bleeding,x,y",
    ),
    (
        "stops",
        f"{STOPS}: known | stop: r",
        "s,r; @0,bleeding 2021-03-01; @0,visit 2022-03-01",
        "s,r,Reason for stopping; 2022-01-01,2021-03-01,bleeding; 2022-01-01,visit 2022-03-01",
    ),
    (
        "stops",
        f"{STOPS}: known | reason: r",
        "s,r; @0,bleeding 2022-03-01",
        "s,r,Date stopped; 2022-01-01,bleeding,2022-03-01",
    ),
    (
        "stops",
        f"{STOPS}: known | method: r",
        "s,r; @0,IUD removed 2022-03-01; @0,Pill",
        "s,r,Date stopped,Reason for stopping; 2022-01-01,IUD,2022-03-01,iud removed; 2022-01-01,Pill",
    ),
    *(("stops", value, "s,r; @0,x", None) for value in (f"{STOPS}: some", "start: s | words: any")),
    (
        "void",
        "mistakes: r",
        "r; called. duplicate; removal cancelled; cancelled; 7",
        "r,Rejected; called. duplicate,yes; removal cancelled; cancelled,yes; 7",
    ),
    (
        "void",
        "bookings: b",
        "x,b; 1,missed; 2,scheduled; 3,attended; 4,pregnant",
        "x,b,Rejected; 1,,yes; 2,,yes; 3; 4,pregnant",
    ),
    ("void", "mistakes: r | mark: m", "r,m; void,ok; x,ok", "r,m; void,Rejected; x,ok"),
    ("void", "mistakes: r | mark: m | with: 1", "r,m; void,ok", "r,m; void,1"),
    ("void", "mark: r", "r; void", None),
]


@pytest.mark.parametrize(
    ("name", "value", "text", "expected"), BLOCKS + AS_ABOVE + DATES + DURATIONS + REMARKS
)
def test_a_layout(name, value, text, expected):
    assert laid(name, value, text) == expected


@pytest.mark.parametrize(
    ("void", "expected"),
    [
        ("rows", "T; a,b,c,Rejected; 1,2,3,yes; 4,5; 6,7"),
        ("cells", "T; a,b,c,Rejected; 1,2,3,yes; 4; 6,7"),
        ("any", "T; a,b,c,Rejected; 1,2,3,yes; 4,5,,yes; 6,7"),
        ("some", None),
    ],
)
def test_a_row_is_struck_if_most_of_its_cells_are(void, expected):
    struck = {(1, 0), (2, 0), (2, 1), (3, 1)}
    assert laid("struck", f"void: {void} | row: 2", "T; a,b,c; 1,2,3; 4,5; 6,7", struck=struck) == expected


def test_notes_become_a_column():
    notes = {(0, 0): "of the heading", (1, 1): "y", (1, 0): "x"}
    assert laid("notes", "column: N", "a,b; 1,2; 3,4", notes=notes) == "a,b,N; 1,2,x; y; 3,4"
    assert laid("notes", "column", "a") is None


def test_marks_and_row_numbers_move_with_their_cells():
    made = rewritten(grid("T; 1,2", struck={(0, 0), (1, 1)}), "no_header", "A: a | row: 2", {})
    assert (made.struck, made.source_rows.tolist()) == ({(0, 0), (2, 1)}, [0, 1, 1])
    notes = {(1, 0): "w", (1, 1): "x", (1, 2): "y", (1, 3): "z"}
    made = rewritten(grid(",a,a,b; 0,1,2,3", notes=notes), "side_by_side", "B | C", {})
    assert (made.notes, made.source_rows.tolist()) == ({(1, 0): "x", (3, 0): "y", (3, 1): "z"}, [0, 1, 0, 1])


def test_her_method_is_carried_to_a_later_sheet():
    earlier, value = {}, "m: hers by id | unless: stop"
    rewritten(grid("id,m,stop; 1,Pill; 1,IUD; 2,Pill; 1,,x; ,Ring,x"), "blank_method", value, earlier)
    later = rewritten(grid("id,m,stop,x; 1,,,0; 2,DMPA,,0; 2,,x,0; ,,-,0"), "blank_method", value, earlier)
    assert shown(later) == "id,m,stop,x; 1,IUD,,0; 2,DMPA,,0; 2,,x,0; ,,-,0"


def test_ditto_marks():
    assert all(map(is_ditto, ['"', "-do-", "- '' -", ",,", "//", "〃", '"' * 15]))
    assert not any(map(is_ditto, ["/", ",", "-", "x", 11.0, None, '"' * 16]))


def test_a_title_names_a_method_in_eight_words_at_most():
    titles = ["xa xb xc xd xe xf xg IUD", "xa xb xc xd xe xf xg xh IUD", "IUD removal", 7.0]
    assert list(map(method_in, titles)) == ["IUD", "", "", ""]


@pytest.mark.parametrize(
    ("title", "period"),
    [
        *(
            (title, (2023, 1))
            for title in (date(2023, 1, 9), "Jan23", "Jan '23", "01/2023", "FP January 2023")
        ),
        *((title, (0, 0)) for title in ("2022/23", "Printed 30 June 2024", "15/06/2024", "x" * 200 + " May")),
        (2023.0, (2023, 0)),
        ("May to June of 2023", (2023, 0)),
        ("May of 2022 and of 2023", (0, 5)),
    ],
)
def test_the_period_that_a_title_names(title, period):
    assert period_in(title) == period


def test_what_a_date_lacks():
    assert {lacks(each) for each in (5.0, "05", "31st")} == {"month"}
    assert {lacks(each) for each in ("5/6", "5 June", "June 5", "5th of June")} == {"year"}
    assert {lacks(each) for each in (32.0, "June", "5 June 22", "2022 June", "5 apples", None)} == {""}


def test_a_period_from_the_names_of_the_file_and_sheet():
    assert laid("date_title", "d", "d,x; 6,1", file="FP 2021.xlsx", sheet="May") == "d,x; 2021-05-06,1"


@pytest.mark.parametrize(
    ("text", "row", "months"),
    [
        ("id,Nov 2022,Dec,Jan,Jan,May visit", 0, {1: (2022, 11), 2: (2022, 12), 3: (2023, 1), 4: (2024, 1)}),
        ("2020,,2023; Jan,Feb,Mar; x", 1, {0: (2020, 1), 1: (2020, 2), 2: (2023, 3)}),
        (",,Register 2021; Jan,Feb; x,y", 1, {0: (2021, 1), 1: (2021, 2)}),
        ("Feb,Jan,@59,Seen May 2022; 2020,2020", 0, {0: (0, 2), 1: (0, 1), 2: (2022, 3)}),
    ],
)
def test_the_year_of_a_column_headed_with_a_month(text, row, months):
    assert month_columns(Headed(grid(text), row)) == months


@pytest.mark.parametrize(
    ("text", "remark"),
    [
        ("Removed on 5/6/22, bleeding", ("5/6/22", "bleeding", SURELY)),
        ("Removed 5 June 2022, wants a child", ("5 June 2022", "wants a child", SURELY)),
        ("expelled June 2022", ("June 2022", "expelled", SURELY)),
        ("dc 5/6/22", ("5/6/22", None, SURELY)),
        ("bleeding at visit, 5/6/22, bleeding", ("5/6/22", "bleeding", PERHAPS)),
        ("xq 5/6/22", ("5/6/22", None, PERHAPS)),
        ("removed 5/6/22, new one fitted", ("5/6/22", "removed", PERHAPS)),
        *((f"{word} 5/6/22", ("5/6/22", None, NO_STOP)) for word in ("fitted", "missed", "born")),
        ("wants removal 5/6/22", ("5/6/22", "wants removal", NO_STOP)),
        ("x" * 293 + " 5/6/22", ("5/6/22", None, PERHAPS)),
        *((text, None) for text in ("x" * 294 + " 5/6/22", "x 5/6/22", "5 June 2022", "(5/6/2022) 7", 7.0)),
        *((text, None) for text in ("out 5/6/22 in 7/6/22", "removed, bleeding", "removed 45/45/22")),
    ],
)
def test_a_remark_with_a_date(text, remark):
    assert dated_remark(text) == remark


def test_only_a_short_remark_makes_its_row_void():
    assert [void_words("void." + "x" * length) for length in (94, 95)] == [{"void"}, set()]


@pytest.mark.parametrize(
    ("name", "value", "text", "expected"),
    [
        ("as_above", "unless: c | b: blanks", "a,b,c; 1,x; 2,,-", "a,b,c; 1,x; 2,x,-"),
        ("as_above", "b: blanks", "a,b,c; 1,x; ,Title; 2,,0", "a,b,c; 1,x; ,Title; 2,x,0"),
        (
            "void",
            "mistakes: a + b | bookings: c",
            "a,b,c; void; ,void; x,,xq",
            "a,b,c,Rejected; void,,,yes; ,void,,yes; x,,xq",
        ),
        ("swapped", "in: d | from row: 3 | rows since: 2022-01-01", "d; @1; @1", "d; 2022-01-02; 2022-02-01"),
        (
            "month_columns",
            "cells: days | start: s",
            "s,Feb 2022; 01/20/2022,yes; 21/01/2022,yes",
            "s,Visit 1 date; 01/20/2022,2022-02-20; 21/01/2022,2022-02-21",
        ),
        ("side_by_side", "A | B | E", "a,a,a", None),
    ],
)
def test_terms_together(name, value, text, expected):
    assert laid(name, value, text) == expected
