"""In a log, "DMPA" and "Depo" are one method. Products and forms that a clinic may compare stay apart."""

import numpy as np

from xl_usefx.reading.grid.cells import Cell, Column, text_of
from xl_usefx.reading.vocabulary.lookup import plain, tokens
from xl_usefx.reading.vocabulary.methods import method_of_word, product_of, years_stated
from xl_usefx.reading.vocabulary.visit_types import procedure_of

_FORMS = {
    "dmpa": {"sc": {"sc", "sayana", "subcutaneous", "self"}, "im": {"im", "intramuscular"}},
    "pill": {
        "pop": {"pop", "pops", "mini", "minipill", "microlut"},
        "coc": {"coc", "cocs", "combined", "microgynon"},
    },
    "condom": {"female": {"female", "fec", "femenino", "feminin", "feminino"}, "male": {"male", "mac"}},
    "iud": {"hormonal": {"hormonal", "lng", "ius"}, "postpartum": {"ppiud", "ppiucd"}},
}
_MIXED = ("fertility_awareness", "other_method")


def name_of(cell: Cell) -> tuple[str, str] | None:
    """The method, and the product or form if the word names one."""
    if (method := method_of_word(cell)) is None:
        return (procedure[1], "") if (procedure := procedure_of(cell)) else None
    text = text_of(cell)
    if method in _MIXED:
        return method, "" if plain(text) == plain(method) else plain(text)
    form = next((form for form, words in _FORMS.get(method, {}).items() if words & {*tokens(text)}), "")
    return method, product_of(cell) or str(years_stated(cell) or form)


def one_name_each(methods: Column) -> Column:
    """Each cell as its method is most often typed."""
    rows = np.bincount(methods.codes, minlength=len(methods.values))
    commonest: dict[object, int] = {}
    codes = np.zeros(len(rows), np.int32)
    for code in np.argsort(-rows, kind="stable").tolist():
        codes[code] = commonest.setdefault(name_of(methods.values[code]) or code, code)
    return Column(codes[methods.codes], methods.values)


def is_called(cell: Cell, word: str) -> bool:
    """ "Implant" finds every implant, and "Jadelle" only Jadelle."""
    name, wanted = name_of(cell), name_of(word)
    return name is not None and wanted in (name, (name[0], ""))
