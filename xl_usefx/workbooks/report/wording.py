"""Words that several sheets of the report share."""

from xl_usefx.core.lifetable import HELD_BACK_BELOW, UNSTABLE_BELOW
from xl_usefx.messages import Message

TITLE = Message("report-title", "Continuation of contraceptive use")
GROUP = Message("report-group", "Group")
LOW = Message("report-low", "Low")
HIGH = Message("report-high", "High")
ENTERING = Message("report-entering", "Women entering month")
STILL_USING = Message("report-still-using", "Still using, of 100 women")
MARKS_NOTE = Message(
    "report-marks",
    "* Fewer than {unstable} women entered that month, so the rate is unstable. A rate is not shown if fewer "
    "than {held_back} women entered the month.",
    unstable=UNSTABLE_BELOW,
    held_back=HELD_BACK_BELOW,
)
AFTER_A_BIRTH = Message(
    "report-after-a-birth",
    "A woman who starts soon after a birth is unlikely to conceive until her periods return. So a method that "
    "many women start at that time can look better than it is.",
)
REASONS_UNRELATED = Message(
    "report-reasons-unrelated",
    "Gross and adjusted rates assume that women who stop for one reason had the same risk of the other reasons "
    "as women who continue. The data cannot show if this is true.",
)


def limits_note(confidence: float) -> str:
    return Message("report-limits", "Low and high are the {level:g}% limits.", level=100 * confidence)
