"""Which of Excel's three code pages for western languages a text is in.

The same byte is í on a Macintosh and ’ on Windows. So each reading is tried, and the one that gives
the fewest things that nobody writes in English, Spanish, French or Portuguese is taken.
"""

import re
from itertools import islice

NAMES = {"cp1252": "Windows-1252", "cp850": "MS-DOS (cp850)", "mac-roman": "Macintosh (mac-roman)"}

_SMALL = "a-záàâãçéèêëíîïñóôõœúùûü"
_CAPITAL = _SMALL.upper()
_LETTER = _SMALL + _CAPITAL
_SIGNS = "\xa0‘’“”«»–—…•·°ºª¿¡€£§®™±µ²½×"
_ODDITIES = {
    rf"[^\0-\x7f{_LETTER}{_SIGNS}]": 2,  # a character that these languages do not use
    rf"(?<=[{_SMALL}])(?![A-Z])[{_CAPITAL}]": 2,  # arrÍt
    rf"(?<=[{_CAPITAL}]{{2}})(?![a-z])[{_SMALL}]|\b(?![a-z])[{_SMALL}](?=[A-Z]{{2}})": 1,  # CLêNICA
    rf"(?<=[{_LETTER}])(?![’–—])[{_SIGNS}](?=[{_LETTER}])": 1,  # Bogot·n
    rf"(?<=[{_LETTER}])[‘“«•·¿¡£§±µ×]|[”»…•·°ºª£®™²½](?=[{_SMALL}])": 1,  # a sign on the wrong side
    rf"(?i:(?<=[{_SMALL}])(?<!\b[cdjlmnost])(?<!qu)’(?!(?:s|t|d|m|re|ll|ve|hui)\b)\w)": 1,  # Cl’nica
    rf"(?<=[A-Z])(?![A-Z])[{_CAPITAL}](?=[a-z])": 1,  # MÈtodo
    r"[a-z]–[a-z]|[A-Za-z]—[a-z]|\b[A-Za-z]’(?!\w)": 1,  # a–o, expulsi—n, S’
    r"(?i:\b[dl]í[aeiouhé](?!s?\b)|[nrt]í[st]\b)": 1,  # díarrêt, womenís
    # Pairs of letters that these languages never use. They show that a code page is wrong.
    r"(?i:ç(?![aouãõáâóôú])|ñ(?![aeiouáéíóú])|ã(?![oes]|\b)|õ(?!e)|œ(?![ui])|û[aeiou])": 1,
    r"(?i:(?<!o)ù|(?<![aeiou])[ïë]|\b[ûñ]|\bà[^sq\W]|\bè[^rs])": 1,
}
_WORD = re.compile(rb"[A-Za-z\x80-\xff]{1,60}")
_LINE_END_AFTER_ACCENT = re.compile(rb"[\x80-\xff][^\r\n]{0,1000}")
_OTHER_ALPHABET = re.compile(rb"[\x80-\xff]{4}")
_SAMPLE_LINES = 5_000


def code_page_of(content: bytes) -> str | None:
    """None for text in another alphabet."""
    words = _accented_words(content)
    if 2 * sum(bool(_OTHER_ALPHABET.search(word)) for word in words) > len(words):
        return None
    sample = b" ".join(words)
    # The first wins a tie. Only a Macintosh ends its lines with a bare carriage return.
    usual = "mac-roman" if b"\r" in content and b"\n" not in content else "cp1252"
    return min([usual, *NAMES], key=lambda page: _oddness(sample.decode(page, "replace")))


def _accented_words(content: bytes) -> set[bytes]:
    words: set[bytes] = set()
    for found in islice(_LINE_END_AFTER_ACCENT.finditer(content), _SAMPLE_LINES):
        whole_words = _WORD.findall(content, max(0, found.start() - 30), found.end())
        words.update(word for word in whole_words if not word.isascii())
    return words


def _oddness(text: str) -> int:
    return sum(weight * len(re.findall(pattern, text)) for pattern, weight in _ODDITIES.items())
