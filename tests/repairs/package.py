"""Rules for the zip file and its parts, other than the sheets."""

import posixpath
import re
from collections import Counter
from xml.etree.ElementTree import fromstring

from tests.repairs.formulas import formula_faults, is_a_name, length

RELATIONSHIP_ID = "{http://schemas.openxmlformats.org/officeDocument/2006/relationships}id"
_MAIN = b' xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"'
_ORDERS = {
    "workbook": "fileVersion fileSharing workbookPr workbookProtection bookViews sheets functionGroups "
    "externalReferences definedNames calcPr oleSize customWorkbookViews pivotCaches smartTagPr smartTagTypes "
    "webPublishing fileRecoveryPr webPublishObjects extLst",
    "styleSheet": "numFmts fonts fills borders cellStyleXfs cellXfs cellStyles dxfs tableStyles colors extLst",
    "worksheet": "sheetPr dimension sheetViews sheetFormatPr cols sheetData sheetCalcPr sheetProtection "
    "protectedRanges scenarios autoFilter sortState dataConsolidate customSheetViews mergeCells phoneticPr "
    "conditionalFormatting dataValidations hyperlinks printOptions pageMargins pageSetup headerFooter rowBreaks "
    "colBreaks customProperties cellWatches ignoredErrors smartTags drawing legacyDrawing legacyDrawingHF "
    "picture oleObjects controls webPublishItems tableParts extLst",
    "table": "autoFilter sortState tableColumns tableStyleInfo extLst",
}
_NEVER_EMPTY = ("cols", "mergeCells", "dataValidations", "hyperlinks", "sheetViews", "conditionalFormatting")
_CONTENT_TYPES = {
    "worksheet": "worksheet+xml",
    "styleSheet": "styles+xml",
    "sst": "sharedStrings+xml",
    "table": "table+xml",
    "metadata": "sheetMetadata+xml",
    "workbook": "main+xml",
}


class Package:
    """The XML parts of a workbook. Tags of the spreadsheet's own namespace are bare."""

    def __init__(self, archive):
        self.names = archive.namelist()
        self.parts = {
            name: fromstring(archive.read(name).replace(_MAIN, b"", 1))
            for name in self.names
            if name.endswith((".xml", ".rels"))
        }
        self.book = self.parts["xl/workbook.xml"]
        self.sheets = [sheet.get("name") for sheet in self.book.iter("sheet")]
        self.texts = [text_in(text) for text in self.parts.get("xl/sharedStrings.xml", ())]

    def links(self, part):
        """What a part points to, by the id of the relationship. None stands for a place outside the file."""
        folder, name = posixpath.split(part)
        return {
            link.get("Id"): None
            if link.get("TargetMode") == "External"
            else posixpath.normpath(posixpath.join("/", folder, link.get("Target"))).lstrip("/")
            for link in self.parts.get(posixpath.join(folder, "_rels", f"{name}.rels"), ())
        }

    def styles(self, kind):
        return len(self.parts["xl/styles.xml"].findall(f"{kind}/*"))


def text_in(element):
    return "".join(part.text or "" for part in element.iter("t"))


def repeated(items):
    return [item for item, times in Counter(items).items() if times > 1]


def package_faults(package):
    yield from (f"{name}: is in the zip twice" for name in repeated(map(str.lower, package.names)))
    types = {
        each.get("PartName") or each.get("Extension"): each.get("ContentType")
        for each in package.parts["[Content_Types].xml"]
    }
    for name in types:
        if name.startswith("/") and name[1:] not in package.names:
            yield f"{name}: has a content type, but is missing"
    for name in ["", *package.names]:
        root, links = package.parts.get(name), package.links(name)
        kind = types.get(f"/{name}") or types.get(name.rpartition(".")[2])
        if name and not (kind and kind.endswith(_CONTENT_TYPES.get(getattr(root, "tag", ""), ""))):
            yield f"{name}: has the wrong content type, {kind}"
        yield from (
            f"{name}: points to the missing {to}" for to in {*links.values()} - {None, *package.names}
        )
        if root is not None:
            yield from (f"{name}: {fault}" for fault in _part_faults(root, links))


def _part_faults(root, links):
    if root.tag.endswith("}Relationships") and repeated(link.get("Id") for link in root):
        yield "two relationships have one id"
    children = [child for child in root if not child.tag.startswith("{")]
    if order := _ORDERS.get(root.tag, "").split():
        tags = [child.tag for child in children]
        if not {*tags} <= {*order} or tags != sorted(tags, key=order.index):
            yield f"elements are out of the schema's order: {tags}"
        yield from (f"{tag} stands twice" for tag in repeated(tags) if tag != "conditionalFormatting")
    for child in root:
        if int(child.get("count", len(child))) != len(child):
            yield f"{child.tag} has a wrong count"
        if child.tag in _NEVER_EMPTY and not len(child):
            yield f"{child.tag} is empty"
        for element in child.iter() if child.tag != "sheetData" else ():
            if element.get(RELATIONSHIP_ID) not in (None, *links):
                yield f"{element.tag} has an unknown relationship"


def workbook_faults(package):
    yield from (("workbook", fault) for fault in _sheet_list_faults(package))
    yield from (("names", fault) for fault in _name_faults(package))
    yield from (("styles", fault) for fault in _style_faults(package))
    if any(length(text) > 32_767 for text in package.texts):
        yield "texts", "a text is longer than 32,767"
    for part, root in package.parts.items():
        if root.tag.endswith("}chartSpace"):
            yield from ((part, fault) for fault in _chart_faults(root, package.sheets))


def _sheet_list_faults(package):
    sheets = list(package.book.iter("sheet"))
    for name in package.sheets:
        if not 0 < length(name) <= 31 or re.search(r"[][:*?/\\]|^'|'$|^history$", name, re.IGNORECASE):
            yield f"no sheet can be called {name}"
    if repeated(map(str.lower, package.sheets)) or repeated(sheet.get("sheetId") for sheet in sheets):
        yield "two sheets have one name or id"
    shown = [place for place, sheet in enumerate(sheets) if sheet.get("state", "visible") == "visible"]
    if any(int(view.get("activeTab", 0)) not in shown for view in package.book.iter("workbookView")):
        yield "the active sheet is hidden or missing"


def _name_faults(package):
    names = list(package.book.iter("definedName"))
    tables = [root for root in package.parts.values() if root.tag == "table"]
    called = [
        (each.get("displayName") or each.get("name"), each.get("localSheetId")) for each in names + tables
    ]
    yield from (f"{name} is not allowed as a name" for name, _ in called if not is_a_name(name))
    yield from (f"{name} is defined twice" for name, _ in repeated((n.lower(), at) for n, at in called))
    for name in names:
        if int(name.get("localSheetId", 0)) >= len(package.sheets) or not name.text:
            yield f"{name.get('name')} has no sheet or no formula"
        if length(name.get("comment")) > 255:
            yield f"the comment of {name.get('name')} is longer than 255"
        yield from formula_faults(name.text or "", package.sheets)


def _style_faults(package):
    styles = package.parts["xl/styles.xml"]
    formats = {int(each.get("numFmtId")): each.get("formatCode") for each in styles.iter("numFmt")}
    for code in formats.values():
        if length(code) > 255 or re.sub(r"\\.", "", code).count('"') % 2:
            yield f"the number format {code[:60]} is too long, or has an open quote"
    most = {"fontId": "fonts", "fillId": "fills", "borderId": "borders", "xfId": "cellStyleXfs"}
    most = {attribute: package.styles(kind) for attribute, kind in most.items()}
    for style in styles.iter("xf"):
        number = int(style.get("numFmtId", 0))
        if any(int(style.get(key, 0)) >= n for key, n in most.items()) or (
            number > 163 and number not in formats
        ):
            yield "a style points to nothing"
    if package.styles("cellXfs") > 65_490:
        yield "there are too many styles"


def _chart_faults(chart, sheets):
    for formula in chart.iterfind(".//{*}f"):
        yield from formula_faults(formula.text, sheets)
    for reference in chart.iterfind(".//*[{*}f]"):
        count = reference.find("*/{*}ptCount")
        places = [int(point.get("idx")) for point in reference.iterfind("*/{*}pt")]
        if count is None or any(place >= int(count.get("val")) for place in places):
            yield "a chart lacks the values that Protected View draws from"
    for plot in chart.iterfind(".//{*}plotArea/*[{*}ser]"):
        vary = plot.find("{*}varyColors")
        if "pie" not in plot.tag and (vary is None or vary.get("val") not in ("0", "false")):
            yield "without varyColors=False, a single series lists every point in the legend"
        if repeated(each.get("val") for each in plot.iterfind("{*}ser/{*}idx")):
            yield "two series have one index"
