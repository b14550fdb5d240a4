"""The built page, opened from disk with the network off."""

import json
import subprocess
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path
from zipfile import ZipFile

import pytest
from openpyxl import load_workbook

from benchmarks.made_up import HEADINGS, LOG_HEADINGS, always_in_sight, visits, women, write_csv
from tests.browser.screen import Screen
from tests.call_lists import CALLED_ON, clinic
from tests.hosts.page.registers import (
    EITHER_ORDER,
    PICTURE,
    UNKNOWN_WORD,
    as_csv,
    filled_call_list,
    with_password,
)
from xl_usefx.hosts.page.outputs import BLANK_TEMPLATES, OUTPUTS
from xl_usefx.hosts.page.texts import TEXTS
from xl_usefx.messages import in_language
from xl_usefx.reading.grid.files import signatures
from xl_usefx.reading.grid.files.disk import EMPTY

FIELD = Path(__file__).parent.parent / "field"
COMMANDS = {
    "wall": ["report", "--for", "clinic", "--by", "method"],
    "report": ["report", "--by", "method"],
    "study": ["report", "--for", "study", "--by", "method"],
    "district": ["report", "--for", "district"],
    "due": ["due"],
    "activity": ["activity"],
    "share": ["share"],
    "calls": ["calls"],
}


def sheets_of(path):
    with ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist() if name.startswith("xl/")}


def cells_of(path):
    return {
        (sheet.title, cell.coordinate): getattr(
            cell.value, "text", cell.value
        )  # an array formula has its text
        for sheet in load_workbook(path)
        for row in sheet.iter_rows()
        for cell in row
        if cell.value is not None
    }


def assert_same_workbook(pages, commands):
    """But for the last digits, which differ between processors and between two ways to a special function."""
    if sheets_of(pages) == sheets_of(commands):  # a large template is slow to open
        return
    ours, theirs = cells_of(pages), cells_of(commands)
    assert ours.keys() == theirs.keys()
    different = {
        place: (ours[place], value)
        for place, value in theirs.items()
        if ours[place] != value
        and not (isinstance(value, int | float) and ours[place] == pytest.approx(value, rel=1e-7, abs=1e-10))
    }
    assert theirs
    assert different == {}


def assert_same_figures(screen, run):
    figures = {line["group"]: line for line in json.loads(run.out)["likely"]}
    bars = screen.bars()
    bars["all"] = bars.pop("All women")
    assert bars.keys() == figures.keys()
    for name, shown in bars.items():
        exact = [
            round(figures[name][part])
            for part in ("figure", "lower", "upper")
            if figures[name][part] is not None
        ]
        assert shown == exact[len(exact) - len(shown) :]
    return bars


def test_the_demo_has_the_commands_figures_by_each_group_and_month(screen, demo, command):
    screen.press("#demo")
    assert "MADE-UP-001" in screen.text(".sheet")
    assert screen.page.get_by_role("combobox", name="Last seen").input_value() == "last_seen"
    for group, month in [("method", "12"), ("Clinic", "6")]:
        screen.choose("#group", group)
        screen.choose("#month", month)
        bars = assert_same_figures(
            screen, command("rates", demo, "--by", group, "--at", month, "--format", "json")
        )
        assert [len(numbers) for numbers in bars.values()] == [3, 3, 3]
        assert all(str(number) in screen.text("#sentence") for number in bars["all"])


def test_each_button_gives_the_commands_workbook(screen, demo, command, tmp_path):
    assert {*COMMANDS, "plan"} == set(OUTPUTS)
    screen.press("#demo")
    for name, (word, *flags) in COMMANDS.items():
        assert command(word, demo, *flags, "-o", tmp_path / f"{name}.xlsx").code == 0
        assert_same_workbook(screen.save(name, tmp_path), tmp_path / f"{name}.xlsx")
    command("check", demo, "--plan", tmp_path / "plan.xlsx")
    assert_same_workbook(screen.save("plan", tmp_path), tmp_path / "plan.xlsx")


@pytest.mark.parametrize("name", BLANK_TEMPLATES)
def test_a_template_is_the_commands(screen, command, tmp_path, name):
    screen.unfold("templates")
    theirs = tmp_path / "theirs.xlsx"
    ours = screen.save(
        name, tmp_path, lambda: command("template", name.removeprefix("template-"), "-o", theirs)
    )
    assert_same_workbook(ours, theirs)


@pytest.mark.parametrize(
    "file",
    [path for path in sorted(FIELD.rglob("*")) if path.suffix in (".csv", ".xlsx") and path.stem != "index"][
        ::3
    ],
    ids=lambda path: path.name,
)
def test_a_field_file_gives_what_the_commands_give(screen, command, tmp_path, file):
    screen.pick(file)
    assert not screen.text("#trouble")
    assert bool(screen.text("#sentence")) == (command("rates", file).code == 0)
    if screen.text("#sentence"):
        by = ["--by", "method"] if len(screen.bars()) > 1 else []
        month = screen.page.input_value("#month")  # less than 12 where few women were followed so long
        assert_same_figures(screen, command("rates", file, *by, "--at", month, "--format", "json"))
        command("report", file, *by, "-o", tmp_path / "theirs.xlsx")
        assert_same_workbook(screen.save("report", tmp_path), tmp_path / "theirs.xlsx")
    else:
        assert screen.text("#question-0")


def a_log_in_two_files():
    rows = list(visits(always_in_sight(women(3_000))))
    return {
        "earlier.csv": [LOG_HEADINGS, *(row for row in rows if row[3].year < 2022)],
        "later.csv": [LOG_HEADINGS, *(row for row in rows if row[3].year >= 2022)],
    }


def two_tables():
    rows = list(women(3_000))
    return {
        "admissions.csv": [HEADINGS[:6], *(row[:6] for row in rows)],
        "removals.csv": [["ID", "Stop", "Reason"], *([row[0], *row[6:]] for row in rows if row[6])],
    }


def a_long_register():
    return {"register.csv": [HEADINGS, *women(50_000)]}


@pytest.mark.parametrize("tables", [a_log_in_two_files, two_tables, a_long_register])
def test_large_files_give_the_commands_workbooks(screen, command, tmp_path, tables):
    """The browser's numpy counts in 32 bits, where a key that is made of two numbers can overflow."""
    files = [write_csv(tmp_path / name, rows[0], rows[1:]) for name, rows in tables().items()]
    screen.pick(*files)
    if files[1:]:
        screen.press("#together")
    screen.type_settings("ids=shared")
    for name in ("report", "activity"):
        word, *flags = COMMANDS[name]
        assert command(word, *files, *flags, "--ids", "shared", "-o", tmp_path / f"{name}.xlsx").code == 0
        assert_same_workbook(screen.save(name, tmp_path), tmp_path / f"{name}.xlsx")


def test_a_question_is_answered_by_a_button_and_the_plan_keeps_the_answer(screen, tmp_path):
    register = EITHER_ORDER
    screen.drop({"May.csv": register})
    assert not screen.text("#sentence")
    screen.press("#question-0-1")
    sentence, plan = screen.text("#sentence"), screen.save("plan", tmp_path)
    screen.clear()
    screen.drop({"June.csv": register, plan.name: plan.read_bytes()})
    assert screen.text("#sentence") == sentence != ""


def test_a_drop_down_changes_the_reading_and_can_be_undone(screen):
    screen.press("#demo")
    before, menu = screen.text("#sentence"), screen.page.get_by_role("combobox", name="Method", exact=True)
    menu.focus()
    menu.select_option("none")
    screen.settled()
    assert screen.text("#sentence") != before
    assert menu.evaluate("(menu) => menu === document.activeElement")
    screen.press("#undo-0")
    assert screen.text("#sentence") == before


def test_a_filled_call_list_corrects_the_figure(screen, demo, command, tmp_path):
    screen.press("#demo")
    before = screen.bars()
    screen.page.fill("#sample", "40")
    calls = filled_call_list(screen.save("calls", tmp_path), CALLED_ON)
    screen.page.fill("#sample", "")
    screen.pick(calls)
    assert (
        assert_same_figures(
            screen, command("rates", demo, "--by", "method", "--calls", calls, "--format", "json")
        )
        != before
    )


def test_several_clinics_give_the_districts_view_which_prints_on_one_page(screen, command, tmp_path):
    files = [tmp_path / f"Clinic {number}.csv" for number in range(14)]
    for seed, file in enumerate(files):
        file.write_bytes(as_csv(clinic(seed, women=150)[0]))
    screen.pick(*files)
    assert not screen.text("#sentence")
    screen.press("#apart")
    assert "Clinic 3" in screen.text("#district")
    assert command("report", *files, "--for", "district", "-o", tmp_path / "theirs.xlsx").code == 0
    assert_same_workbook(screen.save("district", tmp_path), tmp_path / "theirs.xlsx")
    screen.choose("#group", "File")
    screen.choose("#language", "fr")
    for paper in ("A4", "Letter"):
        screen.page.pdf(
            path=tmp_path / "printed.pdf", format=paper, margin=dict.fromkeys(["top", "bottom"], "1cm")
        )
        printed = subprocess.run(
            ["pdftotext", tmp_path / "printed.pdf", "-"], capture_output=True, text=True
        ).stdout
        assert printed.count("\f") == 1
        assert screen.text("#sentence")[:20] in printed


def test_the_print_button_asks_the_browser_to_print(screen):
    screen.press("#demo")
    screen.page.evaluate("addEventListener('beforeprint', () => document.body.dataset.printed = 'yes')")
    screen.press("#print")
    screen.page.wait_for_selector("body[data-printed]")


def test_bad_files_get_a_message_and_her_answers_stay(screen, demo, tmp_path):
    screen.drop({"register.csv": UNKNOWN_WORD})
    screen.choose("[id^=unknown-]", "side_effects")
    before, whole = screen.bars(), demo.read_bytes()
    bad = {
        "photo.png": (PICTURE, signatures.COPY_OUT),
        "empty.xlsx": (b"", EMPTY),
        "cut.xlsx": (whole[: len(whole) // 2], signatures.damaged().message),
        "locked.xlsx": (with_password(whole), signatures.has_password().message),
    }
    screen.drop({name: content for name, (content, _) in bad.items()})
    for line, (name, (_, why)) in zip(
        screen.page.locator("#files .wrong").all_inner_texts(), bad.items(), strict=True
    ):
        assert name in line
        assert why in line
        assert name in screen.text("#answer .note")
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(101 * 2**20)
    screen.pick(tmp_path / "huge.csv")
    assert TEXTS["tooLarge"] in screen.text("#trouble")
    assert screen.bars() == before
    assert "side_effects" in screen.text("#checked")


def test_her_text_is_shown_as_text(screen, tmp_path):
    markup = "<img src=x onerror=alert(1)>"
    rows = clinic(1)[0]
    rows[0][4], rows[1][-1] = f"Ward {markup}", "<\\script><b>$& {0}"
    for row in rows[1:]:
        row[4] = f"{markup}{row[4]}"
    screen.drop({f"-{markup} é.csv": as_csv(rows)})
    screen.choose("#group", rows[0][4])
    for part in ("#files", ".sheet thead", ".sheet tbody", ".chart", "#source"):
        assert markup in screen.text(part)
    assert rows[1][-1] in screen.text("#checked")
    assert screen.page.locator("img").count() == 0


def test_long_work_leaves_the_page_alive_and_can_be_cancelled(screen, tmp_path):
    screen.press("#demo")
    screen.type_settings("elsewhere=10")
    before = screen.bars()
    screen.unfold("templates")
    screen.page.click("#save-template-clinic")
    screen.press("#cancel")
    assert TEXTS["cancelled"] in screen.text("#news")
    screen.choose("#month", "6")
    screen.choose("#month", "12")
    assert screen.bars() == before


def test_the_keyboard_reaches_every_control_and_each_has_a_name(screen):
    screen.page.focus("#language")
    for key in ("Tab", "Tab", "Enter"):
        screen.page.keyboard.press(key)
    screen.settled()
    assert screen.page.evaluate("document.activeElement.id") == "check-title"
    for name in ("words", "others", "templates"):
        screen.unfold(name)
    controls = screen.page.locator(":is(button, select, input, summary):visible").evaluate_all(
        "all => all.map(e => e.id)"
    )
    screen.page.focus("#language")
    reached = {"language"}
    for _ in range(len(controls) + 2):
        screen.page.keyboard.press("Tab")
        reached.add(screen.page.evaluate("document.activeElement.id"))
    assert set(controls) <= reached
    nodes = screen.context.new_cdp_session(screen.page).send("Accessibility.getFullAXTree")["nodes"]
    named = [
        n["name"]["value"]
        for n in nodes
        if n.get("role", {}).get("value") in ("button", "combobox", "textbox")
    ]
    assert len(named) > 30
    assert all(named)


@pytest.mark.parametrize("language", ["es", "fr", "pt"])
def test_another_language_fits_a_phone(screen, demo, command, tmp_path, language):
    screen.press("#demo")
    english = screen.text("#sentence")
    screen.choose("#language", language)
    assert screen.text("#sentence") != english
    assert screen.text("#pick") == in_language(TEXTS["pick"], language) != TEXTS["pick"]
    command("report", demo, "--by", "method", "--language", language, "-o", tmp_path / "theirs.xlsx")
    assert_same_workbook(screen.save("report", tmp_path), tmp_path / "theirs.xlsx")
    for name in ("words", "facts", "others", "templates"):
        screen.unfold(name)
    for width in (320, 1024):
        screen.page.set_viewport_size({"width": width, "height": 600})
        assert screen.page.evaluate("document.documentElement.scrollWidth") <= width


def test_nothing_is_stored(screen):
    screen.press("#demo")
    stored = "async () => [localStorage.length, sessionStorage.length, document.cookie, await indexedDB.databases()]"
    assert screen.page.evaluate(stored) == [0, 0, "", []]


def test_the_policy_stops_requests_where_there_is_a_network(browser, built):
    """A server of the test's own is asked, by the page and by its worker."""
    asked = []

    class Listening(BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(self.path)
            self.send_response(204)
            self.end_headers()

    trying = """async (address) => {
      const request = new XMLHttpRequest();
      request.open("GET", address + "/xhr");
      const sent = new Promise((done) => { request.onloadend = done; request.send(); });
      await Promise.allSettled([sent, import(address + "/module")]);
    }"""
    with HTTPServer(("127.0.0.1", 0), Listening) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        address, screen = (
            f"http://127.0.0.1:{server.server_port}",
            Screen(browser, built, offline=False, locale="pt-MZ"),
        )
        screen.open().settled()
        assert screen.page.input_value("#language") == "pt"
        for place in (screen.page, *screen.page.workers):
            place.evaluate(trying, address)
        assert (len(screen.page.workers), asked) == (1, [])
        screen.page.goto(Path(__file__).as_uri())  # a page with no policy does reach it
        screen.page.evaluate(trying, address)
        screen.context.close()
        server.shutdown()
    assert "/xhr" in asked


@pytest.mark.parametrize("how", ["old", "no scripts"])
def test_a_browser_that_cannot_run_it_is_told_so(browser, built, how):
    screen = Screen(browser, built, java_script_enabled=how == "old")
    screen.context.add_init_script("delete window.DecompressionStream")
    assert TEXTS["tooOld"] in screen.open().page.inner_text("body")
    assert not screen.page.is_visible("#pick")
    screen.context.close()


def test_a_copy_that_is_cut_off_says_so(browser, built, tmp_path):
    (tmp_path / "cut.html").write_bytes(built.read_bytes()[:5_000_000])
    screen = Screen(browser, tmp_path / "cut.html").open()
    screen.settled()
    assert TEXTS["cannotStart"] in screen.text("#trouble")
    screen.context.close()
