"""Which of a workbook's cell styles show a date. Nothing else in its styles matters here."""

from functools import cache
from xml.parsers import expat
from zipfile import ZipFile

from openpyxl.styles.numbers import builtin_format_code, is_date_format

_STYLES = "xl/styles.xml"


def date_styles(archive: ZipFile) -> set[int]:
    """Finds the styles that show dates. They are streamed, as a workbook can have millions."""
    path: list[str] = []
    codes: dict[int, str] = {}
    formats: list[int] = []  # the number format of each style

    def start(name: str, attributes: dict[str, str]) -> None:
        path.append(name.rpartition(":")[2])
        if path[-2:] == ["numFmts", "numFmt"]:
            codes[int(attributes["numFmtId"])] = attributes["formatCode"]
        elif path[-2:] == ["cellXfs", "xf"]:
            formats.append(int(attributes.get("numFmtId", 0)))

    @cache
    def is_date(number: int) -> bool:
        return bool(is_date_format(codes.get(number) or builtin_format_code(number)))

    if _STYLES in archive.namelist():
        parser = expat.ParserCreate()
        parser.StartElementHandler, parser.EndElementHandler = start, lambda _: path.pop()
        with archive.open(_STYLES) as styles:
            parser.ParseFile(styles)
    return {style for style, number in enumerate(formats) if is_date(number)}
