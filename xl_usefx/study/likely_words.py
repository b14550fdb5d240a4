"""The likely figure in three sentences: about how many, what was allowed for, and what would make it surer."""

from xl_usefx.core.likely import FEWEST_REMOVALS, Likely, Part
from xl_usefx.messages import Message, sentences


def three_sentences(found: Likely) -> tuple[str, str, str]:
    """For the ordinary rate, the second and third are empty."""
    return answer(found), allowed_for(found), surer(found)


def answer(found: Likely) -> str:
    facts = {"month": found.month, "lower": 100 * found.lower, "upper": 100 * found.upper}
    if not found.known:
        return Message(
            "likely-too-soon", "No woman has been followed for {month} months yet.", month=found.month
        )
    if found.case == "at most":
        return Message(
            "likely-at-most",
            "Of 100 women who start, at most {upper:.0f} are still using at {month} months.",
            month=found.month,
            upper=100 * found.upper,
        )
    if found.case == "range":
        return Message(
            "likely-range",
            "Of 100 women who start, between {lower:.0f} and {upper:.0f} are still using at {month} months.",
            **facts,
        )
    return Message(
        "likely-about",
        "Of 100 women who start, about {figure:.0f} are still using at {month} months (probably {lower:.0f} to "
        "{upper:.0f}).",
        figure=100 * found.figure,
        **facts,
    )


def allowed_for(found: Likely) -> str:
    """Or, where there is no figure, why not."""
    if not found.known:
        return ""
    if found.case != "likely":
        return sentences(*dict.fromkeys(_why_not(part) for part in found.parts if not part.has_figure))
    most = {
        sort: 100 * max(shares)
        for sort in ("supplies", "device")
        if (shares := [p.most_elsewhere for p in found.parts if (p.case, p.key.sort) == ("likely", sort)])
    }
    return sentences(
        Message(
            "likely-supplies",
            "A woman who did not come back for supplies counts as stopped, but we allow that up to {most:.0f} in "
            "100 users a year get them elsewhere.",
            most=most["supplies"],
        )
        if "supplies" in most
        else "",
        Message(
            "likely-device",
            "An IUD or implant with no recorded removal counts as in use, but we allow that up to {most:.0f} in "
            "100 removals are done elsewhere.",
            most=most["device"],
        )
        if "device" in most
        else "",
    )


def _why_not(part: Part) -> str:
    if part.key.sort == "unknown":
        return Message(
            "likely-no-method",
            "Many women are out of sight, and the data does not name a method that shows what this means.",
        )
    if part.key.method in ("iud", "implant"):
        return Message(
            "likely-no-removals",
            "Fewer than {fewest} removals are recorded, so the true figure may be much lower.",
            fewest=FEWEST_REMOVALS,
        )
    return Message(
        "likely-unseen",
        "The data does not show which women came back, so the true figure may be much lower.",
    )


def surer(found: Likely) -> str:
    if found.case == "ordinary" or not found.known:
        return ""
    return Message("likely-call", "To be surer, telephone some of the women who did not come back.")
