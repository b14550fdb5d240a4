"""The topics under which it is said how the data was read."""

from xl_usefx.messages import Message

SOURCE = Message("topic-source", "Source")
KIND = Message("topic-kind", "Kind of data")
HEADER_ROW = Message("topic-header-row", "Header row")
COLUMN = Message("topic-column", "Column")
NOT_DATA = Message("topic-not-data", "Not data")
NOT_READ = Message("topic-not-read", "Not read")
NOT_USED = Message("topic-not-used", "Not used")
NOT_COUNTED = Message("topic-not-counted", "Not counted")
SET_ASIDE = Message("topic-set-aside", "Set aside")
CUTOFF = Message("topic-cutoff", "Cutoff")
DATES = Message("topic-dates", "Dates")
LAST_SEEN = Message("topic-last-seen", "Last seen")
WEIGHTS = Message("topic-weights", "Weights")
ANALYSIS = Message("topic-analysis", "Analysis")
LINKING = Message("topic-linking", "What came next")
ASSUMED = Message("topic-assumed", "Assumed")
ROWS = Message("topic-rows", "Rows")
DESIGN = Message("topic-design", "Survey design")
