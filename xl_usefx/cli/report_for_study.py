"""`usefx report --for study`."""

from xl_usefx.cli.calls import tell_about_calls
from xl_usefx.cli.options import Request
from xl_usefx.cli.terminal import discreetly, progress, tell_about
from xl_usefx.messages import Message
from xl_usefx.workbooks.research.book import study_report_bytes


def report_for(request: Request) -> bytes:
    with progress(Message("progress-report", "Reading and writing the report")):
        study = request.settings.read(request.files, request.where, request.calls)
        with discreetly(study):
            content = study_report_bytes(study, request.by, request.at, request.factors)
    tell_about(study)
    tell_about_calls(study)
    return content
