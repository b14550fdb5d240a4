"""A share file gives the register's figures, and nothing of its women."""

import re
import subprocess
from dataclasses import replace
from datetime import date
from io import BytesIO
from pathlib import Path
from zipfile import ZipFile

import numpy as np
import pytest
from openpyxl import load_workbook

from tests.district.made_up import clinic, codes, send, without, write
from xl_usefx import UsefxError, read_files, read_rows
from xl_usefx.district.comparing import compare_adjusted
from xl_usefx.district.gathering import examine_district, read_district
from xl_usefx.district.share_file import Share, read_share, share_of
from xl_usefx.district.view import view_of
from xl_usefx.functions.district import trend_table
from xl_usefx.reading.plan.problems import Problem
from xl_usefx.study.likely import likely_of, reasons_of
from xl_usefx.study.sight import sight_of
from xl_usefx.workbooks.district.share import share_bytes, workbook_bytes

BANDS = {"strict": "no", "bands.age": "20,25,35", "bands.start": "quarter"}


def in_months(rows):
    return [[f"{cell:%Y-%m}" if isinstance(cell, date) else cell for cell in row] for row in rows]


def never_followed(rows):
    return [[*row[:4], None, *row[5:]] if n % 9 == 8 and not row[5] else row for n, row in enumerate(rows)]


def switching(rows):
    stopped = (row for row in rows[1:] if row[5] and row[2] != "Implant")
    return rows + [[*row[:2], "Implant", row[5], row[5], None, None] for row in stopped]


def marked_lost(rows):
    return [[*row[:6], "lost"] if n % 3 == 2 and not row[5] else row for n, row in enumerate(rows)]


def with_missed_visits(rows):
    return [row for n, row in enumerate(rows) if n % 7 != 6 or row[0] != rows[n - 1][0]]


KEPT = {
    "lost": lambda seed: marked_lost(clinic(seed, women=150)),
    "came back late": lambda seed: with_missed_visits(clinic(seed, women=150, log=True)),
    "register": lambda seed: clinic(seed, women=150),
    "log": lambda seed: clinic(seed, women=150, log=True),
    "no last seen": lambda seed: without(clinic(seed, women=150), "Last seen"),
    "months alone": lambda seed: in_months(clinic(seed, women=150)),
    "never followed": lambda seed: never_followed(clinic(seed, women=150)),
    "switching": lambda seed: switching(clinic(seed, women=150)),
}


def figures(study, month):
    table, found, ends = study.life_table(), likely_of(study, month), sight_of(study).range_at(month)
    rates = {f"net {reason}": table.net(reason).at(month).rate for reason in table.counts.reasons}
    return {name: rate for name, rate in rates.items() if rate > 0} | {
        "continuation": table.continuation().at(month).rate,
        "episodes": study.episode_count,
        "likely": found.figure,
        "here": found.here,
        "limits": found.upper - found.lower if found.case != "ordinary" else 0,
        "lowest": ends.lowest.rate,
        "highest": ends.highest.rate,
        **reasons_of(study, found),
    }


@pytest.mark.slow
@pytest.mark.parametrize("seed", [1, 3])
@pytest.mark.parametrize("kept", KEPT)
def test_it_gives_the_registers_rates_and_likely_figures(tmp_path, kept, seed):
    register = write(tmp_path / "Palm.csv", KEPT[kept](seed))
    own, sent = read_files(register, BANDS), read_district(send(register, tmp_path), BANDS)
    pairs = [(own, sent), (own.where("age<25; start>=2022-04-01"), sent.where("age<25; start>=2022-04-01"))]
    for by in ("method", "age", "start"):
        assert list(own.by(by)) == list(sent.by(by))
        pairs += zip(own.by(by).values(), sent.by(by).values(), strict=True)
    for one, other in pairs:
        assert figures(other, 3 * seed + 3) == pytest.approx(figures(one, 3 * seed + 3), nan_ok=True)
    if kept == "switching":
        assert (
            sent.life_table().net("switched").at(12).rate == own.life_table().net("switched").at(12).rate > 0
        )


@pytest.mark.slow
def test_share_files_give_the_registers_comparison_and_trend_alone_or_beside_them(tmp_path):
    registers = [write(tmp_path / "own" / f"{kept}.csv", KEPT[kept](n)) for n, kept in enumerate(KEPT)]
    shares = [send(register, tmp_path / "sent") for register in registers]

    def results(paths):
        study = read_district(paths, strict=False)
        lines = [line.cells for line in compare_adjusted(study, "file").lines]
        return [cell for row in (*lines, *trend_table(study, "quarter", 12)) for cell in row]

    wanted = results(tmp_path / "own")
    assert results(tmp_path / "sent") == pytest.approx(wanted, nan_ok=True)
    assert results([*registers[:3], *shares[3:]]) == pytest.approx(wanted, nan_ok=True)


@pytest.mark.parametrize("language", ["en", "fr"])
def test_no_name_number_or_date_is_anywhere_in_its_bytes(language):
    heading, *rows = clinic(1, women=120)
    for n, row in enumerate(rows):
        row += [f"Amina{n} Okoro", f"0712 55{n:04}", "Wanjiru visits on market day"]
        if n < 12:
            row[2] = "Depo given by Zawadi" if n % 2 else "Herbs from Zawadi"
        elif row[6] and n % 2:
            row[6] = "Juma refused"
    study = read_rows(
        [[*heading, "Name", "Telephone", "Remarks"], *rows],
        "strict=no; reason.Juma refused=own; ignore.Remarks=yes",
        language=language,
    )
    content = share_bytes(study)
    with ZipFile(BytesIO(content)) as archive:
        text = " ".join(archive.read(name).decode() for name in archive.namelist()) + content.decode(
            "latin-1"
        )
    days = {cell for row in rows for cell in row if isinstance(cell, date)}
    private = {
        "Amina",
        "Okoro",
        "Wanjiru",
        "Zawadi",
        "Juma",
        "Herbs",
        *(row[n] for row in rows for n in (0, 8)),
    }
    private |= {f"{day:{form}}" for day in days for form in ("%Y-%m-%d", "%d/%m/%Y", "%Y%m%d")}
    private |= {f">{(day - date(1899, 12, 30)).days}<" for day in days}
    assert [each for each in private if each in text] == []
    assert not re.search(r"\d{4}-\d\d-\d\d", text)
    assert share_of(study).unnamed >= 6


@pytest.fixture
def sent(tmp_path):
    return send(write(tmp_path / "Palm.csv", clinic(1, women=60)), tmp_path)


def edited(path, sheet, cell, value):
    book = load_workbook(path)
    book.worksheets[sheet][cell] = value
    book.save(path)
    return path


def refusal(path):
    with pytest.raises(UsefxError) as error:
        read_share(path)
    return error.value.message.code, error.value.message.facts["file"]


@pytest.mark.parametrize(
    "change",
    [
        (1, "N2", 9),
        (1, "N2", "many"),
        (1, "E3", 77),
        (1, "A2", "Ring"),
        (1, "A1", None),
        (0, "B8", "2025-01"),
    ],
)
def test_any_change_is_noticed(sent, change):
    assert refusal(edited(sent, *change)) == ("share-changed", "Palm share.xlsx")


def test_saving_it_again_changes_nothing(sent):
    assert len(read_share(edited(sent, 0, "A2", "Sent on Monday")).lines) == 60


def test_a_later_format_is_refused_by_name(sent):
    assert refusal(edited(sent, 0, "B6", 2)) == ("share-later", "Palm share.xlsx")


@pytest.mark.parametrize(
    ("place", "cell"), [(13, "-1"), (4, "0"), (4, "99999"), (5, "Juma"), (1, "17"), (2, "2021-Q7")]
)
def test_impossible_counts_are_refused_though_the_letters_agree(tmp_path, place, cell):
    share = share_of(read_rows(clinic(1, women=30), strict=False))
    first = (*share.rows[0][:place], cell, *share.rows[0][place + 1 :])
    (path := tmp_path / "x.xlsx").write_bytes(workbook_bytes(Share(share.facts, [first, *share.rows[1:]])))
    assert refusal(path)[0] == "share-changed"


@pytest.mark.parametrize(
    ("where", "code"),
    [
        ("age<22", "district-where-age"),
        ("age=20", "district-where-age"),
        ("start>=2022-02-01", "district-only-quarters"),
        ("start=2022-05", "district-only-quarters"),
    ],
)
def test_what_it_cannot_tell_is_refused(sent, where, code):
    with pytest.raises(UsefxError) as error:
        read_district(sent).where(where)
    assert error.value.message.code == code


def test_it_has_no_trend_by_month(sent):
    with pytest.raises(UsefxError) as error:
        trend_table(read_district(sent), "month", 12)
    assert error.value.message.code == "district-only-quarters"


def test_repeats_and_durations_can_be_sent_but_a_survey_cannot(tmp_path):
    rows = [
        ["month", "status", "entry", "weight"],
        [3, "pregnancy", 0, 4],
        [9, "user", 2, 10],
        [14, "lost", 0, 6],
    ]
    (path := tmp_path / "x.xlsx").write_bytes(share_bytes(own := read_rows(rows, weights="repeats")))
    assert np.array_equal(read_district(path).counts().entering, own.counts().entering)
    with pytest.raises(UsefxError) as error:
        share_bytes(read_rows(rows, weights="sampling"))
    assert error.value.message.code == "district-not-a-clinic"


def test_a_setting_that_comes_too_late_for_it_is_named(sent):
    assert "share-already-counted" in codes(*examine_district(sent, {"overdue": "lost"}).reading.warnings)


def test_a_file_of_format_1_opens_whole():
    """It is never made again. Of its ten made-up women, one stops in month 2 and two in month 7; the rest pass 12."""
    study = read_district(Path(__file__).with_name("share-format-1.xlsx"))
    assert (study.episode_count, study.cutoff) == (10, date(2023, 12, 31))
    assert study.life_table().continuation().at(12).rate == pytest.approx(0.7)
    assert study.life_table().net("pregnancy").at(12).rate == pytest.approx(0.1)
    assert {name: each.episode_count for name, each in study.by("method").items()} == {"DIU": 6, "Pilule": 4}
    assert [each.episode_count for each in study.by("age").values()] == [2, 5, 3]
    assert likely_of(study.where("method=pill")).here == pytest.approx(0.5)


def test_what_the_checks_doubt_goes_with_it_and_is_said_first(tmp_path):
    study = read_rows(clinic(1, women=30), strict=False)
    doubt = Problem("", (), "", (), "made up", "", "", standing=True)
    doubted = replace(study, reading=replace(study.reading, notes=(doubt,)))
    (tmp_path / "Palm share.xlsx").write_bytes(share_bytes(doubted))
    write(tmp_path / "Teak.csv", clinic(2, women=30))
    view = view_of(examine_district(tmp_path, {}))
    assert [(each.place, each.fault.code) for each in view.study.reading.standing] == [
        ("Palm share.xlsx", "district-doubt")
    ]
    assert "Palm" in view.cautions[0] == view.doubts[0]


def test_it_is_read_after_libreoffice_has_saved_it_in_its_own_format(sent, soffice, tmp_path):
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = [soffice, profile, "--headless", "--convert-to", "ods", sent.name]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    assert [
        (each.name, each.study, len(each.lines)) for each in read_district(sent.with_suffix(".ods")).clinics
    ] == [("Palm", None, 60)]
