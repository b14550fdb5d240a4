"""Hazard ratios as one plain table, for a formula and for CSV."""

from xl_usefx.messages import sentences
from xl_usefx.research.hazards import HazardRatios

HEADINGS = (
    *("term", "level", "ratio", "lower", "upper", "p", "coef", "se", "reference", "episodes", "stops"),
    *("wald_chisq", "df", "wald_p", "ph_chisq", "ph_p", "likely", "likely_lower", "likely_upper"),
    *("note", "left_out", "out_of_sight"),
)


def hazard_rows(found: HazardRatios) -> list[list[float | str]]:
    """A row for each coefficient. What is said of the whole model is in the first."""
    rows: list[list[float | str]] = []
    for term in found.terms:
        tests = (term.wald.chi_square, float(term.wald.df), term.wald.p)
        for each in term.ratios:
            likely = found.likely_ratio(term, each)
            notes = (
                *(() if rows else (found.doubt, *found.warnings)),
                *(term.warnings if each is term.ratios[0] else ()),
            )
            rows.append(
                [
                    *(term.name, each.level, each.ratio, each.lower, each.upper, each.p, each.coef, each.se),
                    *(term.reference.level if term.reference else "", each.episodes, each.stops, *tests),
                    *(term.proportional.chi_square, term.proportional.p),
                    *((likely.ratio, likely.lower, likely.upper) if likely else ("", "", "")),
                    sentences(*notes),
                    *(("", "") if rows else (found.blanks, found.out_of_sight)),
                ]
            )
    return rows
