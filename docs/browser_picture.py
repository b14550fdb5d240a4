"""Redraw the picture of the page, with Chromium: python docs/browser_picture.py usefx.html"""

import shutil
import sys
from pathlib import Path

from playwright.sync_api import sync_playwright

if __name__ == "__main__":
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(locale="en", viewport={"width": 1024, "height": 1050})
        page.goto(Path(sys.argv[1]).resolve().as_uri())
        page.click("#demo")
        page.wait_for_selector("#page[data-work=none] #sentence", timeout=120_000)
        page.screenshot(path=Path(__file__).with_name("pictures") / "browser.png")
