"""What the setup file says by itself. Each becomes a name in setup.nsi: "setup-title" is $(SETUP_TITLE)."""

from xl_usefx.installing.copying_files import NOT_INSTALLED
from xl_usefx.installing.removing import REMOVED
from xl_usefx.languages.catalogues import LANGUAGES
from xl_usefx.messages import Message, listed
from xl_usefx.version import VERSION

# NSIS fills these in as it runs.
FOLDER, MEGABYTES = "<$Home>", "<$Needed>"

_TEMPLATES = Message("setup-templates", "On this PC, use the template clinic.xlsx. It needs no installation.")

MESSAGES = (
    Message("setup-choose-language", "Choose the language of the buttons, windows and reports."),
    Message(
        "setup-unknown-language",
        "This language is not known. Use {flags}.",
        flags=listed(f"/LANGUAGE={code}" for code in LANGUAGES),
    ),
    Message("setup-title", "Install xl_usefx {version}", version=VERSION),
    Message(
        "setup-welcome",
        "xl_usefx makes life tables and reports from a clinic's register.\n\n"
        "It is installed for you alone. It needs no administrator and no internet. "
        "Your data stays on this PC.\n\n"
        "Save your work, and close Excel and LibreOffice. Then press Install.",
    ),
    Message("setup-unpacking", "Copying the files. This takes a few minutes."),
    Message("setup-trying", "Installing and testing the add-ins."),
    Message("setup-installed", "xl_usefx is installed"),
    Message("setup-failed", "xl_usefx was not installed"),
    Message("setup-licences", "Read the licences"),
    Message("setup-running", "Another xl_usefx setup is running. Wait until it has finished."),
    Message(
        "setup-32-bit",
        "This PC has 32-bit Windows, and xl_usefx needs 64-bit Windows. {remedy}",
        remedy=_TEMPLATES,
    ),
    Message("setup-old-windows", "xl_usefx needs Windows 10 or later. {remedy}", remedy=_TEMPLATES),
    Message(
        "setup-arm",
        "This PC has an ARM processor, on which xl_usefx needs Windows 11. {remedy}",
        remedy=_TEMPLATES,
    ),
    Message(
        "setup-disk-full",
        "The disk is too full. xl_usefx needs {megabytes} MB of free space for {folder}. "
        "Free some space, and run this setup again.",
        megabytes=MEGABYTES,
        folder=FOLDER,
    ),
    Message(
        "setup-not-written",
        "The files cannot be copied to {folder}. Free some disk space, and run this setup again. "
        "If the disk is not full, ask the person who manages this PC.",
        folder=FOLDER,
    ),
    Message(
        "setup-blocked",
        "Windows did not run the programs in {folder}. A security rule or the virus scanner may "
        "have stopped them. Ask the person who manages this PC to allow that folder. {remedy}",
        folder=FOLDER,
        remedy=_TEMPLATES,
    ),
    Message(
        "setup-remove",
        "This removes xl_usefx from this PC. Your workbooks stay. Close Excel and LibreOffice first.",
    ),
    Message("setup-removed", "xl_usefx is removed"),
    Message("setup-not-removed", "xl_usefx was not removed"),
    Message(
        "setup-in-use",
        "Some files are in use. Restart the PC, then delete the folder {folder}.",
        folder=FOLDER,
    ),
    NOT_INSTALLED,
    REMOVED,
)
