"""Coefficient tables in xlsx workbooks."""

import datetime
import io
import warnings
import zipfile
from dataclasses import replace
from typing import Any

from openpyxl.reader.excel import ExcelReader
from openpyxl.worksheet.formula import ArrayFormula

from sagitta.formats.draft import ProblemDraft
from sagitta.formats.reading import listed, shown
from sagitta.formats.tables.book import Address, Book
from sagitta.formats.tables.date_styles import date_styles
from sagitta.formats.tables.formula_sheet import read_formula_sheet
from sagitta.formats.tables.formulas import Formulas
from sagitta.formats.tables.grid import Cell, CellRow, cleaned, too_many_cells
from sagitta.formats.tables.layout import relation_column, upright
from sagitta.formats.tables.reader import read_table
from sagitta.formats.tables.solver_names import has_saved_model, read_saved_model
from sagitta.formats.tables.values import Numbers
from sagitta.model import limits
from sagitta.model.errors import InputError

_RESAVE = "Save it as an Excel workbook (.xlsx) or as CSV."


def read_workbook(data: bytes, sheet: str | None = None) -> ProblemDraft:
    """Reads the named sheet, or else the first that has a model."""
    book = _opened(data)
    filled = [title for title in book.visible if book.sheets[title]]
    models = _sheets_with_models(book)
    if sheet is not None:
        title = _sheet_named(book, sheet)
    elif filled:
        title = (models or filled)[0]
    else:
        raise InputError("the workbook is empty", hint="Put the table on a visible sheet.")
    several = f"The workbook has {len(models)} models, on the sheets {listed(models)}."
    try:
        is_saved = has_saved_model(book, title)
        draft = read_saved_model(book, title) if is_saved else read_formula_sheet(book, title)
        draft = draft or _coefficient_table(book, title)
    except InputError as error:
        error.cause += f" (sheet {shown(title)})" if filled[1:] else ""
        error.hint = f"{error.hint} {several}".strip() if models[1:] else error.hint
        raise
    if sheet is None and models[1:]:
        draft.note(f"{several} That on {shown(title)} is read, as no sheet is picked.")
    elif filled[1:]:
        draft.note(f"Of the workbook's sheets, {shown(title)} is read.")
    return draft


def model_sheets(data: bytes) -> list[str]:
    """Lists the titles of the visible sheets that have a model."""
    return _sheets_with_models(_opened(data))


def _opened(data: bytes) -> Book:
    """Opens a workbook, and refuses one that is damaged."""
    try:
        _check_archive(data)
        return _book(data)
    except InputError:
        raise
    except Exception as error:  # openpyxl, zipfile and the XML parser raise all sorts
        raise InputError("this is not an xlsx workbook, or it is damaged", hint=_RESAVE) from error


def _sheets_with_models(book: Book) -> list[str]:
    """Lists the sheets with a model: Solver's own first, and then those with relations."""
    sheets = {title: rows for title in book.visible if (rows := [*book.sheets[title].values()])}
    saved = [title for title in sheets if has_saved_model(book, title)]
    tables = [title for title, rows in sheets.items() if any(map(relation_column, upright(rows)))]
    return list(dict.fromkeys([*saved, *tables]))


def _sheet_named(book: Book, name: str) -> str:
    """Finds the sheet with a name, in any case."""
    filled = {title.casefold(): title for title, rows in book.sheets.items() if rows}
    if name.casefold() not in filled:
        raise InputError(
            f"the workbook has nothing on a sheet called {shown(name)}",
            hint=f"Its sheets are {listed(list(filled.values()))}." if filled else "",
        )
    return filled[name.casefold()]


def _coefficient_table(book: Book, title: str) -> ProblemDraft:
    """Reads a sheet as a table. Formulas are worked out, as a saved value may be a placeholder."""
    rows = [dict(row) for row in book.sheets[title].values()]
    scratch = ProblemDraft("table")
    formulas = Formulas(book, {}, Numbers(rows, "", scratch))
    failures = {}
    for row in rows:
        for k, cell in row.items():
            if cell.formula and (cell.is_number or cell.text == cell.formula):
                try:
                    value = formulas.of(Address(title, cell.line, k)).constant
                    row[k] = replace(cell, text=str(value), is_number=False)
                except InputError as error:
                    row[k] = replace(cell, text=cell.formula, is_number=False)
                    failures[cell.line, k] = error
    try:
        draft = read_table(rows)
    except InputError as error:
        raise failures.get((error.line or 0, error.column or 0), error) from None
    draft.notes |= scratch.notes
    return draft


def _too_large() -> InputError:
    """Makes the error for a workbook that unpacks past the limit."""
    return InputError(
        f"the workbook unpacks to more than {limits.FILE_BYTES:,} bytes, which is the limit",
        hint="Save the table alone as CSV.",
        code="limit",
    )


def _check_archive(data: bytes) -> None:
    """Refuses an archive that declares too much content, or XML entities."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(entry.file_size for entry in archive.infolist()) > limits.FILE_BYTES:
            raise _too_large()
        for entry in archive.infolist():
            if b"<!ENTITY" in archive.read(entry).replace(b"\0", b""):  # which can expand
                raise InputError("the workbook declares XML entities", hint=_RESAVE)


def _loaded(data: bytes, *, as_values: bool) -> Any:
    """Loads a workbook as openpyxl does, without its objects for every style: a kilobyte each."""
    reader = ExcelReader(io.BytesIO(data), read_only=True, data_only=as_values, keep_links=False)
    reader.read_manifest()
    reader.read_strings()
    reader.read_workbook()
    reader.wb._date_formats = date_styles(reader.archive) if as_values else set()
    reader.read_worksheets()
    reader.parser.assign_names()
    return reader.wb


def _book(data: bytes) -> Book:
    """Reads a workbook's cells, formulas and defined names."""
    book = Book()
    cells = characters = 0
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # on extensions, which don't matter here
        books = [_loaded(data, as_values=True), _loaded(data, as_values=False)]
        scopes = {"": books[0]} | {sheet.title.lower(): sheet for sheet in books[0].worksheets}
        for scope, holder in scopes.items():
            book.names |= {(scope, n.lower()): d.value for n, d in holder.defined_names.items()}
        for values, formulas in zip(books[0].worksheets, books[1].worksheets, strict=True):
            rows = book.sheets[values.title] = {}
            book.visible += [values.title] if values.sheet_state == "visible" else []
            # The size that a sheet declares is often wrong.
            values.reset_dimensions()
            formulas.reset_dimensions()
            arrays = []
            for line, pair in enumerate(zip(values.values, formulas.values, strict=True), 1):
                cells += len(pair[0]) + 4
                # One long shared string can stand in any number of cells.
                characters += sum(len(value) for value in pair[1] if isinstance(value, str))
                if characters > limits.FILE_BYTES:
                    raise _too_large()
                if cells > limits.TABLE_CELLS:
                    raise too_many_cells()
                if row := _row(line, *pair):
                    rows[line] = row
                arrays += [source for source in pair[1] if isinstance(source, ArrayFormula)]
            for array in arrays:  # only its first cell holds it, and the rest look like data
                for address in (a for row in book.area(array.ref, values.title) for a in row):
                    if cell := book.at(address):
                        rows[address.line][address.column] = replace(cell, formula=array.text)
    return book


def _row(line: int, values: Any, sources: Any) -> CellRow:
    """Makes a row's cells from its values and formulas."""
    row = {}
    for k, (value, source) in enumerate(zip(values, sources, strict=True), 1):
        if source is None:
            continue
        spelling = str(getattr(source, "text", source))
        formula = spelling if spelling.startswith("=") and spelling != value else ""
        if isinstance(value, datetime.datetime):
            value = value.date()
        text = formula if value is None else cleaned(str(value))
        if text.strip("-–—"):
            row[k] = Cell(text, line, k, type(value) in (int, float), formula)
    return row
