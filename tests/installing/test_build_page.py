"""The page's build, without its packages. tests/browser runs what it builds."""

import hashlib
import re
from base64 import b64encode

import pytest

from install import build_page, page_packages
from install.page_packages import Package, packages
from xl_usefx.errors import UsefxError


@pytest.fixture
def fetched(tmp_path, monkeypatch):
    """The packages that were asked for. Each one holds b"good"."""
    names = []
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    monkeypatch.setattr(
        Package,
        "_fetch",
        lambda self, folder: names.append(self.name) or (folder / "file").write_bytes(b"good"),
    )
    return names


def test_a_package_is_fetched_once_and_again_if_its_copy_changes(fetched):
    package = Package("pip", "made-up", "1", hashlib.sha256(b"good").hexdigest())
    package.path()
    package.path().write_bytes(b"changed")
    assert (package.path().read_bytes(), fetched) == (b"good", ["made-up"] * 2)


def test_a_package_with_another_hash_is_refused_and_not_kept(fetched):
    with pytest.raises(UsefxError, match="SHA-256"):
        Package("npm", "made-up", "1", "0" * 64).path()
    assert list(page_packages.cache().iterdir()) == []


def test_each_package_is_pinned_by_version_and_hash():
    assert {"pyodide", "numpy"} <= set(packages())
    for each in packages().values():
        assert re.fullmatch(r"(npm|pip) \d[\w.]+ [0-9a-f]{64}", f"{each.client} {each.version} {each.sha256}")


def test_the_stand_in_takes_the_place_of_scipy():
    assert b"import scipy" not in (special := build_page.our_files()["xl_usefx/core/special.py"])
    assert b"from scipy" not in special
    assert b"def betaincinv" in special


def test_the_policy_allows_the_pages_own_script_and_no_address():
    page = build_page.page([b"part"], b"demo", [("Made-up", "</pre><b>")])
    (policy,), (script,) = (
        re.findall(r'Policy" content="(.*)"', page),
        re.findall(r"(?s)<script>(.*?)</script>", page),
    )
    sources = {source for rule in policy.split("; ") for source in rule.split()[1:]}
    hashes = {source for source in sources if source.startswith("'sha256-")}
    assert policy.startswith("default-src 'none';")
    assert sources - hashes == {"'none'", "data:", "'wasm-unsafe-eval'"}
    assert f"'sha256-{b64encode(hashlib.sha256(script.encode()).digest()).decode()}'" in hashes
    assert "&lt;/pre&gt;&lt;b&gt;" in page


def test_the_screen_never_writes_markup_or_uses_storage():
    assert not re.search(
        r"innerHTML|outerHTML|insertAdjacent|Storage|indexedDB|cookie|caches", build_page.script()
    )
