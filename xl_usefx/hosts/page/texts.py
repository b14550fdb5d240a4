"""The screen's own words. They are built into the page, so that it can speak before Python has started."""

from xl_usefx.hosts.page.outputs import BLANK_TEMPLATES, OUTPUTS
from xl_usefx.messages import Message, speaking, worded
from xl_usefx.workbooks.report.wording import TITLE

TEXTS = {
    "title": TITLE,
    "private": Message(
        "page-private",
        "Your files stay on this computer. This page cannot use the internet, and stores nothing.",
    ),
    "language": Message("page-language", "Language"),
    "licences": Message("page-licences", "Licences"),
    "tooOld": Message(
        "page-too-old",
        "This page cannot run in this browser. Open it in Chrome 109, Edge 109, Firefox 115 or a later version, "
        "with JavaScript on.",
    ),
    # The first step.
    "choose": Message("page-choose", "1. Choose files"),
    "drop": Message(
        "page-drop",
        "Drop your register here: Excel, LibreOffice or CSV. You can add a saved plan or a filled call list.",
    ),
    "pick": Message("page-pick", "Choose files…"),
    "demo": Message("page-demo", "Try a made-up register"),
    "demoName": Message("page-demo-name", "made-up register"),
    "remove": Message("page-remove", "Remove"),
    "replaced": Message("page-replaced", "The new file took the place of the file with the same name."),
    "whose": Message("page-whose", "These files are:"),
    "whoseQuestion": Message("page-whose-question", "There are several files. What are they?"),
    "apart": Message("page-apart", "Several clinics, one file each"),
    "together": Message("page-together", "Parts of the same records, such as years or tables"),
    "tooLarge": Message(
        "page-too-large",
        "It is larger than 100 MB, which is too much for a browser. Delete the sheets and columns that are not "
        "needed, or use the installed xl_usefx.",
    ),
    "cannotOpen": Message(
        "page-cannot-open",
        "It cannot be opened. If it is a folder, choose the files in it. If it is open, close it.",
    ),
    # The second.
    "check": Message("page-check", "2. Check"),
    "noCheck": Message("page-no-check", "Here you will see how your file was read."),
    "onward": Message("page-onward", "See the results"),
    "moreProblems": Message("page-more-problems", "More problems"),
    "columns": Message(
        "page-columns", "Above each column is what it was taken for. If that is wrong, change it."
    ),
    "row": Message("page-row", "Row"),
    "answers": Message("page-answers", "Your answers"),
    "undo": Message("page-undo", "Undo"),
    "words": Message("page-words", "What your words were taken to mean"),
    "facts": Message("page-facts", "How the data was read"),
    "others": Message("page-others", "Other settings"),
    "typed": Message("page-typed", "Type any setting here, such as cutoff=2024-06-30"),
    "use": Message("page-use", "Use"),
    "savePlan": OUTPUTS["plan"].label,
    "aboutPlan": OUTPUTS["plan"].about,
    "unknown": Message("page-unknown", "These words are not known. What do they mean?"),
    # The third.
    "results": Message("page-results", "3. Results"),
    "noResults": Message(
        "page-no-results", "Here you will see how many of 100 women still use their method."
    ),
    "notYet": Message("page-not-yet", "There is no figure yet. See step 2."),
    "group": Message("page-group", "Groups by"),
    "month": Message("page-month", "Months of use"),
    "district": Message("page-district", "The clinics side by side"),
    "print": Message("page-print", "Print the results"),
    "outputs": Message("page-outputs", "Save a workbook"),
    "sample": Message("page-sample", "How many can you call? Empty for all."),
    "templates": Message("page-templates", "Empty templates"),
    # While it works, and when it stops.
    "starting": Message("page-starting", "Getting ready. On an old computer this can take a minute."),
    "reading": Message("page-reading", "Reading the data…"),
    "writing": Message("page-writing", "Writing the file…"),
    "cancel": Message("page-cancel", "Cancel"),
    "close": Message("page-close", "Close"),
    "cancelled": Message("page-cancelled", "Cancelled. The page is as it was before."),
    "crashed": Message(
        "page-crashed",
        "The work stopped. The file may be damaged, or too large for this browser. Close other tabs, or save the "
        "sheet as CSV, and try again. Your answers are kept.",
    ),
    "cannotStart": Message(
        "page-cannot-start",
        "The page could not start. Its file may be cut off: copy it again. Or the browser is too old: use Chrome "
        "109, Edge 109, Firefox 115 or a later version.",
    ),
}


def texts_in(language: str) -> dict[str, object]:
    """As `Built` in web/types.d.ts has them."""
    with speaking(language):
        outputs = [(name, each.label, each.about, False) for name, each in OUTPUTS.items() if name != "plan"]
        outputs += [(name, label, about, True) for name, (label, about) in BLANK_TEMPLATES.items()]
        return {
            "texts": {name: worded(text) for name, text in TEXTS.items()},
            "outputs": [
                {"name": name, "label": worded(label), "about": worded(about), "blank": blank}
                for name, label, about, blank in outputs
            ],
        }
