"""Excel's Save As dialog gives a web address for a folder that OneDrive keeps, even for Documents."""

from pathlib import Path
from urllib.parse import unquote

from xl_usefx.hosts.excel.registry import Registry
from xl_usefx.messages import bad_input

_LIBRARIES = r"HKEY_CURRENT_USER\Software\SyncEngines\Providers\OneDrive"


def local_file(address: str, registry: Registry) -> Path:
    """The file on this PC that OneDrive copies to `address`. Its folder must exist, and be the only one."""
    files = set()
    for key in registry.subkeys(_LIBRARIES):
        library = registry.values(rf"{_LIBRARIES}\{key}")
        root, folder = (str(library.get(name, "")).rstrip("/") for name in ("urlnamespace", "mountpoint"))
        # A personal OneDrive has the account's id after the root. Excel may or may not write a space as %20.
        for start in (f"{root}/{library.get('cid')}/", f"{root}/") if root and folder else ():
            for written in (address, unquote(address)):
                file = Path(folder, *written[len(start) :].split("/"))
                if written.lower().startswith(start.lower()) and file.parent.is_dir():
                    files.add(file)
                    break
    if len(files) != 1:
        raise bad_input(
            "on-the-web", "That place is on the web. Choose a folder on this PC, such as Downloads."
        )
    return files.pop()
