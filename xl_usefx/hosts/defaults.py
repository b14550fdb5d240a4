"""The settings that the ribbon and the Start menu begin with. The user's own settings overrule them."""

from typing import TYPE_CHECKING

from xl_usefx.languages.catalogues import ENGLISH
from xl_usefx.messages import spoken

if TYPE_CHECKING:
    from xl_usefx.reading.plan.names import Given


def language_setting() -> "Given":
    """Workbooks are written in the language of the windows."""
    return {} if spoken() == ENGLISH else {"language": spoken()}
