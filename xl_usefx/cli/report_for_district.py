"""`usefx report --for district`."""

from dataclasses import replace

from xl_usefx.cli.options import Request, usage_error
from xl_usefx.cli.terminal import progress, tell_about
from xl_usefx.messages import Message
from xl_usefx.study.likely import MONTH
from xl_usefx.workbooks.district.book import district_report_bytes


def report_for(request: Request) -> bytes:
    """With no --by, several files are several clinics. Of several months, the nearest to a year is used."""
    if request.calls:
        raise usage_error(
            Message("district-no-calls", "Clinics are compared by their records alone. Leave out --calls.")
        )
    settings, month = request.settings, min(request.at or [MONTH], key=lambda each: abs(each - MONTH))
    if len(request.files) > 1 and not request.by:
        settings = replace(settings, by_file=True)
    with progress(Message("progress-report", "Reading and writing the report")):
        study = settings.read(request.files, request.where)
        content = district_report_bytes(study, request.by, month)
    tell_about(study)
    return content
