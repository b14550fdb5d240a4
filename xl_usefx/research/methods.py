"""A paragraph of methods for a paper, from what was really done, and its references."""

from collections.abc import Iterator
from dataclasses import dataclass

from xl_usefx.core.lifetable import HELD_BACK_BELOW
from xl_usefx.messages import Message, joined, listed, pasted, sentences
from xl_usefx.reading.follow import topics
from xl_usefx.reading.follow.kinds.followup.classification import ANALYSES
from xl_usefx.reading.plan.advice import setting
from xl_usefx.research.hazard_words import about_errors, about_strata, check_used
from xl_usefx.research.hazards import HazardRatios
from xl_usefx.research.out_of_sight import how_counted
from xl_usefx.study.likely import likely_of
from xl_usefx.study.likely_words import allowed_for
from xl_usefx.study.study import Study
from xl_usefx.version import VERSION

_NOT_FOR_A_PAPER = (
    *("cutoff", "exposure", "confidence", "analysis", "episodes", "overdue", "strata"),  # told in words
    *("strict", "language", "encoding", "table", "header", "kind", "column", "part", "ignore", "shape"),
)
_REFERENCES = {
    "Tietze": "Tietze C, Lewit S. Statistical evaluation of contraceptive methods: use-effectiveness and extended "
    "use-effectiveness. CELADE, Series D, no. 55; 1970.",
    "Greenwood": "Greenwood M. A report on the natural duration of cancer. Reports on Public Health and Medical "
    "Subjects 1926;33:1-26.",
    "Binder": "Binder DA. On the variances of asymptotically normal estimators from complex surveys. "
    "International Statistical Review 1983;51:279-292.",
    "Cox": "Cox DR. Regression models and life-tables. J R Stat Soc Series B 1972;34:187-220.",
    "Efron": "Efron B. The efficiency of Cox's likelihood function for censored data. J Am Stat Assoc "
    "1977;72:557-565.",
    "Lin": "Lin DY, Wei LJ. The robust inference for the Cox proportional hazards model. J Am Stat Assoc "
    "1989;84:1074-1078.",
    "Grambsch": "Grambsch PM, Therneau TM. Proportional hazards tests and diagnostics based on weighted "
    "residuals. Biometrika 1994;81:515-526.",
}


@dataclass(frozen=True)
class Methods:
    sentences: tuple[str, ...]
    references: tuple[str, ...]  # in the order of their numbers in the text


class _Citing:
    def __init__(self) -> None:
        self.cited: list[str] = []

    def __call__(self, author: str) -> str:
        self.cited.append(_REFERENCES[author])
        return f"[{len(self.cited)}]"


def methods_of(study: Study, month: int, hazards: HazardRatios | None) -> Methods:
    """`month` is that of the likely figure."""
    cite = _Citing()
    told = (
        *_data(study),
        *_plan(study),
        *_episodes(study),
        *_rates(study, cite),
        how_counted(study),
        _likely(study, month),
        *(_model(hazards, cite) if hazards else ()),
        Message("methods-version", "The analysis was made with xl_usefx {version}.", version=VERSION),
    )
    return Methods(tuple(dict.fromkeys(filter(None, told))), tuple(cite.cited))


def _data(study: Study) -> Iterator[str]:
    account = study.reading.account
    yield Message(
        "methods-data",
        "We analysed {episodes:,.0f} episodes of contraceptive use by {women:,.0f} women (kind of data: {kind}).",
        episodes=study.episode_count,
        women=study.women,
        kind=study.data_kind.label,
    )
    if account.counted < account.read:
        yield Message(
            "methods-rows",
            "Of {read:,} rows, {aside:,} were set aside by rule, and {left_out:,} were left out for errors.",
            read=account.read,
            aside=sum(account.set_aside.values()),
            left_out=account.left_out,
        )
    if study.cutoff:
        yield Message("methods-cutoff", "Follow-up closed on {day}.", day=study.cutoff)


def _plan(study: Study) -> Iterator[str]:
    """The decisions that another reader of the same file might not make. The rest follow from its headings."""
    rules: dict[str, list[str]] = {"stated": [], "inferred": []}
    for each in study.reading.decisions:
        name, _, word = each.key.rpartition("] ")[2].partition(".")  # without the name of a sheet
        if each.basis not in rules or name in _NOT_FOR_A_PAPER:
            continue
        if name != "layout":
            rules[each.basis].append(setting(name, pasted(each.value), word))
        elif each.basis == "inferred":
            yield each.evidence
    stated, inferred = (listed(dict.fromkeys(each), "and") for each in rules.values())
    if stated:
        yield Message("methods-stated", "We set these rules for reading the data: {rules}.", rules=stated)
    if inferred:
        yield Message(
            "methods-inferred", "The program inferred these rules from the values: {rules}.", rules=inferred
        )


def _episodes(study: Study) -> Iterator[str]:
    settings, episodes = study.settings, study.episodes
    assumed = dict.fromkeys(text for topic, text in study.reading.facts if topic == topics.ASSUMED)
    yield from (text for text in assumed if text.endswith("."))
    if phrases := [text for text in assumed if not text.endswith(".")]:
        yield Message("methods-assumed", "We assumed the following ({rules}).", rules=joined("; ", phrases))
    if settings.analysis != "use-first":
        yield Message(
            "methods-analysis", "The analysis was: {analysis}.", analysis=ANALYSES[settings.analysis]
        )
    elif study.data_kind.links or study.kind == "dhs":
        yield Message("methods-change-ends", "A change of method ended an episode.")
    if settings.episodes == "first":
        yield Message("methods-first-only", "Only each woman's first episode was counted.")
    if episodes.log:
        yield (
            Message(
                "methods-overdue-stopped",
                "A woman whose supplies and days of grace ran out was counted as stopped when the supplies ended.",
            )
            if settings.overdue == "stopped"
            else Message(
                "methods-overdue-lost",
                "A woman whose supplies and days of grace ran out was censored when the supplies ended.",
            )
        )
    if episodes.entry is not None and episodes.entry[study.chosen].any():
        yield Message("methods-late-entry", "Use that began before observation entered the table late.")
    if study.has_calls:
        yield Message("methods-calls", "Women out of sight were telephoned, and their answers were counted.")


def _rates(study: Study, cite: _Citing) -> Iterator[str]:
    yield Message(
        "methods-life-table",
        "Continuation, net rates (cumulative incidence) and gross rates (single decrement) per 100 came from a "
        "multiple-decrement life table by ordinal month {source}.",
        source=cite("Tietze"),
    )
    if study.settings.exposure == "half":
        yield Message("methods-half", "A censored episode counted for half of its last month.")
    else:
        yield Message("methods-whole", "A censored episode counted for the whole of its last month.")
    design = study.episodes.design
    if study.sample is None:
        yield Message(
            "methods-greenwood",
            "Standard errors were Greenwood's {source}, and by the delta method for net rates.",
            source=cite("Greenwood"),
        )
    else:
        parts = (
            (design.sampling, Message("methods-of-weights", "sampling weights")),
            (design.cluster is not None, Message("methods-of-clusters", "clusters")),
            (design.stratum is not None, Message("methods-of-strata", "strata")),
            (study.episode_count > study.women, Message("methods-of-women", "several episodes of one woman")),
        )
        yield Message(
            "methods-linearised",
            "Standard errors were linearised {source}, allowing for {design}.",
            source=cite("Binder"),
            design=listed((name for used, name in parts if used), "and"),
        )
    yield Message(
        "methods-limits",
        "The {level:g}% confidence limits were made on the log-log scale. Rates with fewer than {fewest} episodes "
        "at risk are not shown.",
        level=100 * study.settings.confidence,
        fewest=HELD_BACK_BELOW,
    )


def _likely(study: Study, month: int) -> str:
    found = likely_of(study, month)
    if found.case != "likely":
        return ""
    lead = Message("methods-likely", "A likely figure for continuation is given beside the recorded one.")
    return sentences(lead, allowed_for(found))


def _model(found: HazardRatios, cite: _Citing) -> Iterator[str]:
    yield Message(
        "methods-cox",
        "Hazard ratios of stopping for {factors} came from one Cox model {cox}, with Efron's method for ties "
        "{efron}, and a Wald test for each factor.",
        factors=listed((pasted(term.name) for term in found.terms), "and"),
        cox=cite("Cox"),
        efron=cite("Efron"),
    )
    yield about_strata(found)
    if found.robust:
        yield about_errors(found, f" {cite('Lin')}")
    yield found.blanks
    if found.likely:
        yield Message(
            "methods-likely-ratios",
            "The model was fitted again with lapses of supplies as stops, and with devices in use until a recorded "
            "removal.",
        )
    yield check_used(found, "" if found.robust else f" {cite('Grambsch')}")
