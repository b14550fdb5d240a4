"""What several kinds of data say of a row that is wrong, and how to correct it."""

from xl_usefx.messages import Message

NOT_A_DATE, TYPE_DATE = Message("not-a-date", "not a date"), Message("type-date", "Type the date.")
STOP_BEFORE_START = Message("stop-before-start", "the stop is before the start")
CORRECT_ONE_DATE = Message("correct-one-date", "Correct one of the two dates.")
CONCEIVED_BEFORE_START = Message("conceived-before-start", "by this date she conceived before she started")
CORRECT_OR_DELETE = Message("correct-or-delete", "Correct it, or delete it.")
BOTH_COUNTED = Message("both-counted", "Both are counted.")
