"""`usefx report --for clinic`."""

from xl_usefx.cli.calls import tell_about_calls
from xl_usefx.cli.options import Request
from xl_usefx.cli.terminal import progress, tell_about
from xl_usefx.messages import Message
from xl_usefx.study.likely import MONTH
from xl_usefx.workbooks.clinic.wall import wall_bytes


def report_for(request: Request) -> bytes:
    """The page has room for one month: of several, the nearest to a year."""
    month = min(request.at or [MONTH], key=lambda each: abs(each - MONTH))
    with progress(Message("progress-report", "Reading and writing the report")):
        study = request.settings.read(request.files, request.where, request.calls)
        content = wall_bytes(study, request.by, month)
    tell_about(study)
    tell_about_calls(study)
    return content
