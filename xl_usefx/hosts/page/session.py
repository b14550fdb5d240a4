"""What the worker calls: a request as JSON in, and a reply as JSON out."""

import json
from base64 import b64encode
from dataclasses import replace
from pathlib import Path

from xl_usefx.errors import UsefxError
from xl_usefx.hosts.page.check import check_of
from xl_usefx.hosts.page.files import ROLE_NAMES, Files
from xl_usefx.hosts.page.outputs import file_for, offered
from xl_usefx.hosts.page.records import Records, records_of
from xl_usefx.hosts.page.request import Request
from xl_usefx.hosts.page.results import results_of
from xl_usefx.hosts.page.texts import TEXTS
from xl_usefx.hosts.page.views import View, in_words
from xl_usefx.messages import Message, pasted, speaking


class Session:
    def __init__(self) -> None:
        self._files = Files()
        self._last: tuple[object, Records] | None = None

    def reply(self, text: str) -> str:
        request = Request(**json.loads(text))
        with speaking(request.language):
            try:
                reply = self._file(request) if request.output else {"view": self._view(request)}
            except UsefxError as error:
                reply = {"trouble": error.message}
            except MemoryError:
                reply = {"trouble": TEXTS["crashed"]}
            except Exception as error:  # its text could quote patient data
                reply = {"trouble": _fault(error)}
            return json.dumps(in_words(reply), allow_nan=False)

    def _records(self, request: Request) -> Records:
        """Another group, month or output needs no new reading."""
        reading = replace(request, group=None, month=None, output="", sample="")
        key = reading, list(request.answers), self._files.called(request.files)
        if self._last is None or self._last[0] != key:
            self._last = None  # an old computer has no room for two
            self._last = key, records_of(request, self._files)
        return self._last[1]

    def _view(self, request: Request) -> View:
        records = self._records(request)
        return {
            "files": [
                {"name": file.path.name, "role": ROLE_NAMES[file.role], "trouble": file.trouble}
                for file in records.files
            ],
            "several": records.may_be_either,
            "check": check_of(records),
            "results": results_of(records, request),
            "outputs": offered(records),
        }

    def _file(self, request: Request) -> View:
        name, content, notes = file_for(self._records(request), request)
        saved = Message("page-saved", "{file} is among your downloads.", file=pasted(name))
        return {"file": {"name": name, "bytes": b64encode(content).decode(), "notes": [saved, *notes]}}


def _fault(error: Exception) -> str:
    place = error.__traceback__
    while place and place.tb_next:
        place = place.tb_next
    where = f"{Path(place.tb_frame.f_code.co_filename).name}:{place.tb_lineno}" if place else ""
    return Message(
        "page-fault",
        "xl_usefx stopped because of an error of its own ({fault}). Your answers are kept. Send this message to "
        "the person who helps you.",
        fault=f"{type(error).__name__}, {where}",
    )
