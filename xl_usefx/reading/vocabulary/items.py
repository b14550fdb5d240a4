"""The items of the follow-up record, declared once for the reader, the form and the entry sheet.

The form is missing from the scan of the paper. These are the items that its instructions and its
classification tables refer to, so the numbers have gaps.
"""

from dataclasses import dataclass
from typing import Literal

from xl_usefx.messages import Message, joined

# "month" is a month and year; "text" is for the clinic's own use.
Takes = Literal["text", "date", "month", "code", "choice", "reason"]


@dataclass(frozen=True)
class Item:
    number: int
    name: str  # understood as a heading, with or without the number
    question: str
    takes: Takes
    answers: tuple[str, ...] = ()
    asked_if: tuple[int, str] | None = None  # only after this answer to an earlier item

    @property
    def role(self) -> str:
        return f"item_{self.number}"

    @property
    def heading(self) -> str:
        return joined(" ", [self.role, self.name])


# How each answer is printed on the form. The reader understands these.
ANSWER_LABELS = {
    "yes": Message("form-answer-yes", "Yes"),
    "no": Message("form-answer-no", "No"),
    "first": Message("form-answer-first", "First method"),
    "other": Message("form-answer-other", "Other"),
    "none": Message("form-answer-none", "No method"),
    "planning": Message("form-answer-planning", "Planning pregnancy"),
    "no_need": Message("form-answer-no-need", "Protection not needed"),
    "completed": Message("form-answer-completed", "Completed"),
    "not_completed": Message("form-answer-not-completed", "Not completed"),
    "clinic_record": Message("form-answer-clinic-record", "From clinic record"),
}
_YES_NO = ("yes", "no")
# The questions that are asked in more than one branch of the form, with what each takes.
_Asked = tuple[str, Takes, tuple[str, ...]]
_WHEN_FIRST: _Asked = Message("form-ask-when-first", "When did you stop using the first method?"), "month", ()
_WHY: _Asked = Message("form-ask-why-stop", "Why did you stop?"), "reason", ("planning", "no_need", "other")
_WHICH: _Asked = Message("form-ask-which", "Which method?"), "text", ()
_WHEN_THAT: _Asked = Message("form-ask-when-that", "When did you stop it?"), "month", ()
_ANOTHER: _Asked = Message("form-ask-another", "Did you use another method after that?"), "choice", _YES_NO

ITEMS = {
    item.number: item
    for item in (
        Item(1, Message("form-heading-1", "Clinic"), Message("form-question-1", "Clinic number"), "text"),
        Item(2, Message("form-heading-2", "Case"), Message("form-question-2", "Case number"), "text"),
        Item(
            5,
            Message("form-heading-5", "First visit"),
            Message("form-question-5", "Date of first visit"),
            "date",
        ),
        Item(
            6,
            Message("form-heading-6", "Method"),
            Message("form-question-6", "Method accepted at the first visit (the first method)"),
            "text",
        ),
        Item(
            9,
            Message("form-heading-9", "Last contact"),
            Message("form-question-9", "Date of last contact with the clinic"),
            "date",
        ),
        Item(
            10,
            Message("form-heading-10", "Status code"),
            Message("form-question-10", "Status at last contact (two digits)"),
            "code",
        ),
        Item(
            11,
            Message("form-heading-11", "Interview"),
            Message("form-question-11", "Interview"),
            "choice",
            ("completed", "not_completed", "clinic_record"),
        ),
        Item(
            12,
            Message("form-heading-12", "Pregnant since"),
            Message("form-question-12", "Have you been pregnant at any time since the first visit?"),
            "choice",
            _YES_NO,
        ),
        Item(
            14,
            Message("form-heading-14", "Last period before pregnancy"),
            Message(
                "form-question-14",
                "When did the last period before that pregnancy begin? If the day is not known, give the "
                "month and year.",
            ),
            "date",
            asked_if=(12, "yes"),
        ),
        Item(
            15,
            Message("form-heading-15", "Method at conception"),
            Message(
                "form-question-15",
                "Which method were you using when you became pregnant? If she is not sure, mark the first method.",
            ),
            "choice",
            ("first", "other", "none"),
            (12, "yes"),
        ),
        Item(17, Message("form-heading-17", "Changed from first method"), *_WHEN_FIRST, (15, "other")),
        Item(18, Message("form-heading-18", "Why changed"), _WHY[0], "text", asked_if=(15, "other")),
        Item(
            19,
            Message("form-heading-19", "Stopped first method before pregnancy"),
            *_WHEN_FIRST,
            (15, "none"),
        ),
        Item(20, Message("form-heading-20", "Why stopped first before pregnancy"), *_WHY, (15, "none")),
        Item(21, Message("form-heading-21", "Another method before pregnancy"), *_ANOTHER, (20, "other")),
        Item(22, Message("form-heading-22", "Which method before pregnancy"), *_WHICH, (21, "yes")),
        Item(
            23, Message("form-heading-23", "Stopped that method before pregnancy"), *_WHEN_THAT, (21, "yes")
        ),
        Item(24, Message("form-heading-24", "Why stopped that before pregnancy"), *_WHY, (21, "yes")),
        Item(
            25,
            Message("form-heading-25", "Still using first method"),
            Message("form-question-25", "Are you still using the first method?"),
            "choice",
            _YES_NO,
            (12, "no"),
        ),
        Item(26, Message("form-heading-26", "Stopped first method"), *_WHEN_FIRST, (25, "no")),
        Item(27, Message("form-heading-27", "Why stopped first"), *_WHY, (25, "no")),
        Item(28, Message("form-heading-28", "Another method after"), *_ANOTHER, (27, "other")),
        Item(29, Message("form-heading-29", "Which method after"), *_WHICH, (28, "yes")),
        Item(
            30,
            Message("form-heading-30", "Still using that method"),
            Message("form-question-30", "Are you still using it?"),
            "choice",
            _YES_NO,
            (28, "yes"),
        ),
        Item(31, Message("form-heading-31", "Stopped that method"), *_WHEN_THAT, (30, "no")),
        Item(32, Message("form-heading-32", "Why stopped that"), *_WHY, (30, "no")),
        Item(
            33,
            Message("form-heading-33", "Last period"),
            Message("form-question-33", "When did your last period begin?"),
            "date",
            asked_if=(12, "no"),
        ),
        Item(
            36,
            Message("form-heading-36", "Interview date"),
            Message("form-question-36", "Date of the interview. If there was none, date of the last contact"),
            "date",
        ),
        Item(
            37,
            Message("form-heading-37", "Cutoff"),
            Message("form-question-37", "Cutoff date of the study, if it has one"),
            "date",
        ),
    )
}

# Item 10. The first digit is the status on coming to the last contact; the second, the method on leaving it.
CODE_FIRST_DIGIT = {
    "0": Message("form-first-digit-0", "no method"),
    "1": Message("form-first-digit-1", "oral"),
    "2": Message("form-first-digit-2", "IUD left in place"),
    "3": Message("form-first-digit-3", "other method"),
    "4": Message("form-first-digit-4", "IUD expelled"),
    "5": Message("form-first-digit-5", "IUD removed"),
    "7": Message("form-first-digit-7", "suspected pregnancy"),
    "8": Message("form-first-digit-8", "confirmed pregnancy"),
    "9": Message("form-first-digit-9", "no entry after admission"),
}
CODE_SECOND_DIGIT = {
    "0": Message("form-second-digit-0", "none"),
    "1": Message("form-second-digit-1", "oral"),
    "2": Message("form-second-digit-2", "IUD"),
    "3": Message("form-second-digit-3", "other"),
    "6": Message("form-second-digit-6", "sterilization"),
    "9": Message("form-second-digit-9", "not stated"),
}
_POSSIBLE_SECOND = {"0": "01236", "7": "01239", "8": "01239", "9": "123"}
CODES = tuple(
    first + second for first in CODE_FIRST_DIGIT for second in _POSSIBLE_SECOND.get(first, CODE_SECOND_DIGIT)
)
