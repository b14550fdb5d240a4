"""Reading the chosen files, and what to ask or tell the user about them.

The reader takes seconds to import on an old PC, so it is imported only behind the window that says to wait.
"""

from collections.abc import Callable, Mapping, Sequence
from contextlib import AbstractContextManager, suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, Self

from xl_usefx.errors import UsefxError
from xl_usefx.hosts.beside import Beside
from xl_usefx.hosts.defaults import language_setting
from xl_usefx.hosts.products import PRODUCTS
from xl_usefx.messages import Message, bad_input, joined, pasted, sentences

if TYPE_CHECKING:
    from xl_usefx.reading.plan.names import Given
    from xl_usefx.study.study import Study

_MOST_PROBLEMS = 20


@dataclass(frozen=True)
class Answer:
    settings: str = ""
    by: str = ""
    in_workbook: bool = False  # the user wants to answer in the settings workbook
    wants: Beside = Beside.REPORT


@dataclass(frozen=True)
class Question:
    heading: str
    paragraphs: tuple[str, ...]
    suggestions: tuple[str, ...]  # the settings that the paragraphs suggest
    columns: tuple[str, ...] = ()  # to compare groups by
    offers: tuple[Beside, ...] = ()  # what can be made besides the report
    has_workbook: bool = True


@dataclass(frozen=True)
class Read:
    question: Question
    study: "Study | None" = None  # for the report: checked, and with the answers to any calls
    for_products: "Mapping[Beside, Study]" = field(default_factory=dict)
    compares_clinics: bool = False


@dataclass(frozen=True)
class Register:
    """One file, several that are read together, or a folder. Our workbooks are named after the first."""

    files: tuple[Path, ...]
    ask_password: Callable[[str], str | None]

    @classmethod
    def of(cls, chosen: Sequence[Path], ask_password: Callable[[str], str | None]) -> Self:
        """One of our workbooks that was chosen together with its register is not data."""
        files = [file.absolute() for file in chosen]
        ours = {kind.of(file) for file in files for kind in Beside}
        # Windows sends first whichever file was clicked.
        return cls(tuple(sorted(file for file in files if file not in ours)), ask_password)

    def beside(self, kind: Beside) -> Path:
        first = self.files[0]
        of_several_clinics = len(self.files) > 1 and first.stem.endswith(f" {Beside.SHARE.value}")
        return kind.of(first.with_name("district") if of_several_clinics else first)

    @property
    def settings_file(self) -> Path:
        return self.beside(Beside.SETTINGS)

    @property
    def calls_file(self) -> Path:
        return self.beside(Beside.CALLS)

    def read(self, typed: str) -> Read:
        """As `usefx report` reads: not strict unless asked, since a report lists its data's problems."""
        from xl_usefx.district.folder import is_district
        from xl_usefx.study.sources import examine_files

        used = Message(
            "desktop-uses-plan", "The plan in {file} is used.", file=pasted(self.settings_file.name)
        )
        notes = [used] if self.settings_file.exists() else []
        examined, study, studies = None, None, {}
        with self._passwords():
            try:
                given: Given = {"strict": "no", **self._given(typed)}
                if is_district(self.files):
                    return self._of_district(given, notes)
                examined = examine_files(self.files, given, use_chosen_method=True)
                studies = _for_products(examined)
                study, question = self._with_calls(examined.checked(), notes)
                studies |= {kind: study for kind in studies if PRODUCTS[kind].uses_calls}
            except UsefxError as error:
                question = refusal(error, notes)
                if examined:
                    question = replace(question, suggestions=_suggested([error.message], examined))
        return Read(replace(question, offers=(*question.offers, *studies)), study, studies)

    def _of_district(self, given: "Given", notes: Sequence[str]) -> Read:
        """A folder, or files that clinics sent. Each is read on its own, so there is no one settings workbook."""
        from xl_usefx.district.gathering import examine_district

        district = examine_district(self.files, given)
        study = district.checked()
        question = replace(_about(study, notes), has_workbook=False)
        return Read(question, study, compares_clinics=len(district.clinics) > 1)

    def _with_calls(self, study: "Study", notes: Sequence[str]) -> tuple["Study", Question]:
        """A list that cannot be used, such as last year's, does not stop the report. The user is told."""
        from xl_usefx.study.calls.after import after_calls
        from xl_usefx.study.calls.sentences import calls_cautions, calls_sentences
        from xl_usefx.study.likely import likely_of
        from xl_usefx.study.sight import sight_of

        name, doubts = pasted(self.calls_file.name), []
        if self.calls_file.exists():
            try:
                study = after_calls(study, self.calls_file)
            except UsefxError as error:
                unused = Message("desktop-calls-unused", "The call list {file} is not used.", file=name)
                doubts.append(sentences(unused, error.message))
            else:
                used = Message("desktop-uses", "The answers in {file} are used.", file=name)
                notes = [sentences(used, *calls_sentences(study)), *notes]
                doubts += calls_cautions(study)
        sight = sight_of(study)
        would_help = sight and sight.women and likely_of(study).case != "ordinary"
        return study, replace(
            _about(study, [*notes, _plan(study, self.settings_file)], doubts),
            offers=(Beside.CALLS,) if would_help else (),
        )

    def call_list(self, study: "Study", how_many: str) -> bytes:
        from xl_usefx.hosts.call_lists import list_to_call
        from xl_usefx.study.calls.answers import has_answers

        with self._passwords():
            if has_answers(self.calls_file):
                raise bad_input(
                    "desktop-calls-answered",
                    "{file} has answers in it, so it was not replaced. To make a new list, first give that "
                    "file another name.",
                    file=pasted(self.calls_file.name),
                )
        return list_to_call(study, how_many)

    def workbook(self, typed: str) -> bytes:
        """The plan, with the answers so far."""
        from xl_usefx.study.questions import questions_about
        from xl_usefx.study.sources import read_books
        from xl_usefx.workbooks.questions import questions_bytes

        with self._passwords():
            given = self._given(typed)
            return questions_bytes(questions_about(read_books(self.files, given), given, whole=True))

    def _passwords(self) -> AbstractContextManager[None]:
        """It applies to one thread only, so call it in the thread that reads the files."""
        from xl_usefx.reading.grid.files.passwords import asking

        return asking(self.ask_password)

    def _given(self, typed: str) -> "Given":
        from xl_usefx.reading.plan.text import given_in, given_in_file

        saved = given_in_file(self.settings_file) if self.settings_file.exists() else {}
        return language_setting() | saved | given_in(typed)


def refusal(error: UsefxError, notes: Sequence[str] = (), after: Question | None = None) -> Question:
    """`after` is the window that it follows, whose choices stay."""
    heading = Message("desktop-refused", "The report cannot be made yet. Answer below, or correct the file.")
    return replace(
        after or Question("", (), ()),
        heading=heading,
        paragraphs=(error.message, *notes),
        suggestions=_suggested([error.message]),
    )


def _for_products(examined: "Study") -> "dict[Beside, Study]":
    """The study for each product that the data can give."""
    studies = {}
    for kind, product in PRODUCTS.items():
        with suppress(UsefxError):
            studies[kind] = product.checked(examined)
    return studies


def _figure(study: "Study") -> str:
    """In the words that the report leads with."""
    from xl_usefx.workbooks.report.contents import contents_of
    from xl_usefx.workbooks.report.headline import advice, short_answer

    if not study.counts().women:
        return ""
    contents = contents_of(study, None, None)
    return sentences(*short_answer(contents), advice(contents))


def _about(study: "Study", notes: Sequence[str], of_calls: Sequence[str] = ()) -> Question:
    from xl_usefx.reading.follow import topics

    reading, table = study.reading, study.ledger.pool.tables[0]
    standing = [problem.sentence(treated=False) for problem in reading.standing]
    problems = [problem for problem in reading.problems if not problem.standing]
    doubts = [
        *of_calls,
        *reading.warnings,
        *(problem.sentence() for problem in problems[:_MOST_PROBLEMS]),
    ]
    if (more := len(problems) - _MOST_PROBLEMS) > 0:
        doubts.append(
            Message(
                "desktop-more",
                "The report lists {n:,} more problem.",
                "The report lists {n:,} more problems.",
                n=more,
            )
        )
    if study.filter:
        doubts.append(
            Message(
                "desktop-filter",
                "The template is set to count only women with {filter}.",
                filter=pasted(study.filter),
            )
        )
    shown = (topics.SOURCE, topics.ROWS, topics.CUTOFF)
    facts = joined("\n", (joined(": ", fact) for fact in reading.facts if fact[0] in shown))
    heading = (
        Message("desktop-doubts", "Please read these notes. Then press Continue to make the report.")
        if doubts or standing
        else Message("desktop-ready", "The data was read with no problem. Press Continue to make the report.")
    )
    columns = [
        name for index, name in enumerate(table.header.headings) if name and not table.is_personal(index)
    ]
    paragraphs = tuple(filter(None, (*standing, _figure(study), *doubts, *notes, facts)))
    return Question(heading, paragraphs, _suggested([*standing, *doubts], study), tuple(columns))


def _plan(study: "Study", kept: Path) -> str:
    from xl_usefx.study.description import how_it_was_read
    from xl_usefx.study.privacy import Privacy

    offer = Message("desktop-offers-plan", "To read the file in this way each time, keep the plan.")
    return sentences(*how_it_was_read(study, Privacy(study)), "" if kept.exists() else offer)


def _suggested(messages: Sequence[str], study: "Study | None" = None) -> tuple[str, ...]:
    """An answer that takes several settings is one suggestion."""
    from xl_usefx.reading.plan.advice import advice_for, advice_in

    said = [advice for message in messages for advice in advice_in(message)]
    problems = study.reading.problems if study else ()
    every = (advice_for(option.settings) for problem in problems for option in problem.options)
    answers = [answer for answer in every if any(part in said for part in advice_in(answer))]
    parts = {part for answer in answers for part in advice_in(answer)}
    return tuple(dict.fromkeys([*answers, *(advice for advice in said if advice not in parts)]))


def with_suggestion(settings: str, suggestion: str) -> str:
    """The settings with those suggested, in place of any other values of the same names."""
    from xl_usefx.reading.vocabulary.clauses import as_typed, clauses_of

    try:
        new, clauses = (list(clauses_of(text, "", "")) for text in (suggestion, settings))
    except ValueError:  # what was typed is kept, and its mistake is explained later
        return joined("; ", [settings, suggestion])
    names = {each.name for each in new}
    others = [
        f"{as_typed(each.name)}{each.operator}{each.text}" for each in clauses if each.name not in names
    ]
    return joined("; ", [*others, suggestion])
