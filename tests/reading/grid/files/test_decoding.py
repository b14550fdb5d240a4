import pytest

from tests.reading.grid.files.samples import rows_of
from tests.said import refused, saying
from xl_usefx.reading.grid.files.opening import read_lines

TEXT = "clínica,razón\r\nSão João,arrêt\r\n"
ROWS = [["clínica", "razón"], ["São João", "arrêt"]]
WORDS = [
    *["Clínica", "expulsión", "año", "Sí", "sí", "días", "día", "Método", "Perú", "Nº de niños"],
    *["¿Por qué?", "Última visita", "EXPULSIÓN", "CLÍNICA", "Píldora", "Línea", "Muñoz", "más"],
    *["Arrêt", "Date d'arrêt", "Désir de grossesse", "Décès", "Âge", "Août", "Déménagé", "reçu", "à risque"],
    *["Côte", "Stérilet", "DÉBUT", "État", "Première", "N° dossier", "Durée", "Problème"],
    *["Não", "Expulsão", "Remoção", "Mês", "Situação", "Início", "Saúde", "Razões", "NÃO", "Óbito", "Março"],
]
TYPOGRAPHY = [
    "Date d’arrêt",
    "Women’s clinic",
    "15–19",
    "North – East",
    "“moved”",
    "l’implant",
    "12\xa0",
    "5 €",
]
# These alone make as much sense in Windows-1252: "éltima", "… risque", "NÇO".
TOO_LITTLE = {("cp850", word) for word in ("Última visita", "à risque", "NÃO")}


@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("end", [b"", b"\0", b"\x1a", bytes(500)])
@pytest.mark.parametrize("codec", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
def test_unicode(read, codec, mark, end):
    (grid,) = read((mark + TEXT).encode(codec) + end)
    assert (rows_of(grid), grid.saved_as) == (ROWS, f"{codec.upper()[:6]} text with commas")


@pytest.mark.parametrize(
    ("codec", "name"),
    [("cp1252", "Windows-1252"), ("cp850", "MS-DOS (cp850)"), ("mac-roman", "Macintosh (mac-roman)")],
)
def test_code_pages(read, codec, name):
    (grid,) = read(TEXT.encode(codec))
    assert (rows_of(grid), grid.saved_as) == (ROWS, f"{name} text with commas")


@pytest.mark.parametrize(
    ("codec", "line_end", "words"),
    [
        ("cp1252", "\r\n", WORDS + TYPOGRAPHY),
        ("cp850", "\r\n", WORDS),
        ("mac-roman", "\r", WORDS + TYPOGRAPHY),
    ],
)
def test_one_word_is_mostly_enough_to_tell_the_code_page(read, codec, line_end, words):
    words = [word for word in words if (codec, word) not in TOO_LITTLE]
    found = [read(f"id,x{line_end}1,{word}{line_end}".encode(codec))[0].row(1)[1] for word in words]
    assert found == [word.strip() for word in words]


def test_an_accent_far_down_the_file(read):
    (grid,) = read(("id,clinic\n" + "1,North\n" * 50_000 + "2,São João\n").encode("cp850"))
    assert grid.row(50_001) == ["2", "São João"]


def test_one_file_pasted_below_another(read):
    (grid,) = read(TEXT.encode("utf-8-sig") + TEXT.encode("cp1252") + TEXT.encode("utf-8-sig"))
    assert (rows_of(grid), grid.saved_as) == (ROWS * 3, "mixed UTF-8 and Windows-1252 text with commas")


def test_a_stray_byte_leaves_the_accents_on_its_line_alone(read):
    (grid,) = read("São João,".encode() + b"caf\xe9\n")
    assert rows_of(grid) == [["São João", "café"]]


def test_another_alphabet_needs_the_setting(read):
    content = "id,клиника\n1,Север\n".encode("cp1251")
    assert rows_of(read(content)[0]) == [["id", "␦" * 7], ["1", "␦" * 5]]
    assert rows_of(read(content, "Windows-1251")[0]) == [["id", "клиника"], ["1", "Север"]]


@pytest.mark.parametrize(
    ("setting", "word"), [("windows", "a–o"), ("Mac", "año"), ("MS-DOS", "aûo"), ("850", "aûo")]
)
def test_the_setting_settles_it(read, setting, word):
    assert rows_of(read(b"a\x96o", setting)[0]) == [[word]]


@pytest.mark.parametrize(
    ("codec", "setting"), [("utf-8-sig", "cp850"), ("utf-16", "cp850"), ("utf-16-be", "utf-16")]
)
def test_what_the_file_states_outranks_the_setting(read, codec, setting):
    assert rows_of(read(TEXT.encode(codec), setting)[0]) == ROWS


def test_a_wrong_setting_names_the_line(refusal):
    assert refusal("a\r\nb\r\né\r\n".encode("cp1252"), "utf-8") == saying(
        "wrong-encoding", line=3, name="UTF-8"
    )


@pytest.mark.parametrize("setting", ["klingon", "base64", "rot13", "unicode_escape", "undefined", "a\0"])
def test_an_unknown_encoding(read, setting):
    with refused("encoding-unknown"):
        read(b"a,b", setting)


@pytest.mark.parametrize(
    ("codec", "cause"),
    [("utf-8", saying("cut-in-a-letter")), ("utf-16", saying("wrong-encoding", line=2, name="UTF-16"))],
)
def test_a_file_cut_off_within_a_letter(refusal, codec, cause):
    assert refusal("é\nbébé".encode(codec)[:-1]) == cause


@pytest.mark.parametrize("codec", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_settings_file(tmp_path, codec):
    (tmp_path / "settings").write_bytes("[words]\r\nexpulsión = expulsion\r\n".encode(codec))
    assert read_lines(tmp_path / "settings", bool) == ["[words]", "expulsión = expulsion"]
