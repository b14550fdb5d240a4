"""The page in Chromium, used as a person would use it."""

import re
from pathlib import Path

PATIENCE = 240_000  # milliseconds
_DROP = """async (files) => {
  const dataTransfer = new DataTransfer();
  for (const [name, bytes] of files) dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
  document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
}"""


class Screen:
    def __init__(self, browser, file, **options):
        self.context = browser.new_context(
            **{"offline": True, "locale": "en-GB", "viewport": {"width": 1024, "height": 600}} | options
        )
        self.context.set_default_timeout(PATIENCE)
        self.page, self.address, self.faults = self.context.new_page(), Path(file).resolve().as_uri(), []
        self.context.on("request", self._requested)
        self.context.on(
            "console", lambda line: line.type in ("error", "warning") and self.faults.append(line.text)
        )
        self.page.on("pageerror", lambda error: self.faults.append(str(error)))
        self.page.on("dialog", lambda dialog: (self.faults.append(dialog.message), dialog.dismiss()))

    def _requested(self, request):
        if request.url != self.address and not request.url.startswith("data:"):
            self.faults.append(f"a request for {request.url[:200]}")

    def open(self):
        self.page.goto(self.address)
        return self

    def settled(self):
        self.page.wait_for_selector("#page[data-work=none]")

    def pick(self, *paths):
        """By the button. The files are read a moment later."""
        before = self._files()
        with self.page.expect_file_chooser() as chooser:
            self.page.click("#pick")
        chooser.value.set_files(paths)
        self._taken(before)

    def drop(self, files):
        before = self._files()
        self.page.evaluate(_DROP, [[name, list(content)] for name, content in files.items()])
        self._taken(before)

    def _files(self):
        return self.page.evaluate_handle(
            "[document.querySelector('#files > *'), document.querySelector('#trouble > *')]"
        )

    def _taken(self, before):
        self.page.wait_for_function(
            "(old) => ['#files > *', '#trouble > *'].some((s, n) => ![old[n], "
            "null].includes(document.querySelector(s)))",
            arg=before,
        )
        self.settled()

    def press(self, selector):
        self.page.locator(selector).first.click()
        self.settled()

    def choose(self, selector, value):
        self.page.select_option(selector, value)
        self.settled()

    def unfold(self, name):
        if self.page.get_attribute(f"#{name}", "open") is None:
            self.page.click(f"#{name}-title")

    def type_settings(self, text):
        self.unfold("others")
        self.page.fill("#typed", text)
        self.press("#use-typed")

    def save(self, output, folder, meanwhile=lambda: None):
        """The file; or None, if the page says why there is none."""
        downloads = []
        self.page.once("download", keep := lambda download: downloads.append(download))
        self.page.click(f"#save-{output}")
        meanwhile()
        self.settled()
        if self.text("#trouble"):
            self.page.remove_listener("download", keep)
            return None
        while not downloads:
            self.page.wait_for_timeout(20)
        downloads[0].save_as(path := folder / downloads[0].suggested_filename)
        return path

    def text(self, selector):
        return " ".join(self.page.locator(selector).all_inner_texts())

    def bars(self):
        """The first chart: the numbers that each line shows, by its name."""
        lines = self.page.locator(".chart").first.locator("tbody tr").all()
        return {
            line.locator("th").evaluate("(cell) => cell.firstChild.textContent"): [
                int(number) for number in re.findall(r"\d+", line.locator(".figure").inner_text())
            ]
            for line in lines
        }

    def clear(self):
        for selector in ("[id^=remove-]", "[id^=undo-]", "[id^=close-]"):
            while self.page.locator(selector).count():
                self.press(selector)
        self.choose("#language", "en")
