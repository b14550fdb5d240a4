"""Text with only spaces between its columns."""

import pytest

TABLE = [
    ["Client number", "Method", "Date stopped", "Why"],
    ["1", "IUD", "3 May 2023", "Side effects"],
    ["22", "Implant", None, None],
    ["3", None, "14 June 2023", "Wants pregnancy"],
]


def cells(read, text):
    (grid,) = read(text.encode())
    return [grid.row(row) for row in range(grid.height)]


def lined_up(align, gap):
    widths = [max(len(row[index] or "") for row in TABLE) for index in range(4)]
    return [(" " * gap).join(map(align, (cell or "" for cell in row), widths)) for row in TABLE]


@pytest.mark.parametrize("align", [str.ljust, str.rjust])
@pytest.mark.parametrize("gap", [1, 2, 5])
@pytest.mark.parametrize("end", ["\n", "\r\n"])
def test_columns_that_are_lined_up(read, align, gap, end):
    assert cells(read, end.join(lined_up(align, gap)) + end) == TABLE


def test_a_title_a_rule_and_a_footer(read):
    header, *rows = lined_up(str.ljust, 2)
    found = cells(
        read, "\n".join(["The register of family planning", "", header, "-" * 50, *rows, "(3 rows)"])
    )
    assert found[0][0] == "The register of family planning"
    assert [found[2], *found[4:7]] == TABLE


def test_what_r_writes(read):
    text = '"id" "reason"\n"1" 7 "side effects"\n"2" 80 NA\n'
    assert cells(read, text) == [[None, "id", "reason"], ["1", "7", "side effects"], ["2", "80", "NA"]]


def test_one_column_of_words_stays_one(read):
    lines = ["Reason for stopping", "Side effects", "Wants a child", "Pregnant"]
    assert cells(read, "\n".join(lines)) == [[line] for line in lines]


def test_lists_with_commas_between_tabs(read):
    assert cells(read, "id\tuse\n1\t,,3,3,0\n2\t,,4,0,0\n") == [
        ["id", "use"],
        ["1", ",,3,3,0"],
        ["2", ",,4,0,0"],
    ]
