"""What each column of a header means: its headings read together, its unit, or what the user has said of it."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from xlsxwriter.utility import xl_col_to_name

from office.faults import Code
from office.parsing.cells import cell_text
from office.parsing.errors import Unreadable, quoted
from office.parsing.units import Unit, split_heading, units_in_title
from office.spreadsheets import phrases
from office.spreadsheets.columns import NO_COLUMN, Column, HeaderMatcher, name_columns, normalize_heading, split_pin
from office.spreadsheets.formats.sheet import SheetRow
from office.spreadsheets.merging import filled_cells, merges_of, own_cells
from office.text import Listed, Message, Wording


@dataclass(slots=True)
class Heading:
    position: int  # in the file, from 0
    levels: list[str]  # what stands above the column, from the top down
    text: str  # the level that names the column, or the levels that do so together
    column: Column | None = None
    unit: Unit | None = None  # of a column of money, where the file names one
    is_usual: bool = False  # see `Column.usual_headings`
    is_chosen: bool = False  # by the user

    @property
    def letter(self) -> str:
        return str(xl_col_to_name(self.position))

    @property
    def code(self) -> str:
        return self.column.code if self.column else ""

    @property
    def name(self) -> Wording | str:
        return quoted(self.text) if self.text else self.letter


def read_headings(rows: Sequence[SheetRow], matcher: HeaderMatcher) -> list[Heading]:
    """Read a header's rows together. The lowest heading that is known names a column."""
    headings = [_read_heading(position, levels, matcher) for position, levels in enumerate(_levels(rows))]
    for heading in headings:
        if not heading.column and not heading.is_chosen:
            _name_by_upper_level(heading, headings, matcher)
    named = {heading.code for heading in headings if not heading.is_usual}
    for heading in headings:
        if heading.is_usual and heading.code in named:
            heading.column = None
    return headings


def _levels(rows: Sequence[SheetRow]) -> list[list[str]]:
    """List what stands above each column. A column that only widens its neighbour has nothing."""
    width = max((max(filled_cells(row), default=-1) + 1 for row in rows), default=0)
    own = [[*map(cell_text, own_cells(row)), *[""] * width][:width] for row in rows]
    seen = [[*map(cell_text, row.cells), *[""] * width][:width] for row in rows]
    if not any(map(merges_of, rows)):  # CSV keeps a merged heading only above the first of its columns
        for upper, lower in zip(seen, own[1:], strict=False):
            for position in range(1, width):
                if not upper[position] and _is_subheading(lower[position - 1]) and _is_subheading(lower[position]):
                    upper[position] = upper[position - 1]
    levels = []
    for position in range(width):
        texts = [row[position] for row in seen] if any(row[position] for row in own) else []
        levels.append(list(dict.fromkeys(filter(None, texts))))
    return levels


def _is_subheading(text: str) -> bool:
    return bool(text) and not phrases.is_unit(text)


def _words(levels: Sequence[str]) -> list[str]:
    """Return the levels that are more than a unit."""
    return [level for level in levels if not phrases.is_unit(level)] or list(levels)


def _read_heading(position: int, levels: list[str], matcher: HeaderMatcher) -> Heading:
    """Name a column by its lowest heading, together with the one above it or alone."""
    words = _words(levels)
    heading = Heading(position, levels, words[-1] if words else "")
    heading.is_chosen = split_pin(heading.text)[1] in (NO_COLUMN, *matcher.by_code)
    spellings = [heading.text]
    if len(words) > 1:
        upper, lower = split_heading(words[-2])[0], words[-1]
        spellings[:0] = [f"{upper} {lower}", f"{upper}: {lower}", f"{upper} — {lower}"]
    if levels and levels[-1] != heading.text:
        spellings.insert(0, f"{heading.text}, {levels[-1]}")
    for text in spellings:
        if found := matcher.match(text):
            heading.text, heading.column, heading.is_usual = text, found.column, found.is_usual
            break
    return heading


def _name_by_upper_level(heading: Heading, headings: Sequence[Heading], matcher: HeaderMatcher) -> None:
    """Name a column by a heading further up, unless that is a group's, whose other columns have their own."""
    words = _words(heading.levels)
    for level in reversed(words[:-1]):
        is_group = any(other.column and level in other.levels and other.levels[-1] in other.text for other in headings)
        if (found := matcher.match(level)) and not is_group:
            heading.text, heading.column, heading.is_usual = level, found.column, found.is_usual
            return


def apply_choices(headings: Sequence[Heading], chosen: Mapping[int, str], matcher: HeaderMatcher) -> list[Wording]:
    """Give the columns the meanings that the user chose, and say where those differ from their headings'."""
    changes = []
    for heading in headings:
        code = chosen.get(heading.position)
        if code is None or (code and code not in matcher.by_code):
            continue
        if code != heading.code:
            meaning = matcher.by_code[code].label if code else Message("not used")
            changes.append(Listed((heading.name, meaning), " → "))
        heading.column, heading.is_chosen = matcher.by_code.get(code), True
    return [Message("Read as you chose: {columns}.", columns=Listed(changes, "; "))] if changes else []


def check_headings(headings: Sequence[Heading], matcher: HeaderMatcher, harmless: Iterable[str] = ()) -> None:
    """Refuse a header that repeats, misspells or lacks a column. A `harmless` heading is never a misspelling."""
    found: dict[str, Heading] = {}
    faults, ignored = [], set(map(normalize_heading, harmless))
    for heading in headings:
        if heading.code in found and found[heading.code].column:
            names = {"first": found[heading.code].name, "second": heading.name}
            faults.append(Message("The columns {first} and {second} mean the same. Keep one.", **names))
        elif heading.column:
            found[heading.code] = heading
            faults += _unit_faults(heading, heading.column)
        elif heading.is_chosen or matcher.match(heading.text) or normalize_heading(heading.text) in ignored:
            continue
        elif misspelt := matcher.misspelt(heading.text):
            found.setdefault(misspelt[0].code, heading)
            why = Message(
                "The column {heading} looks like a misspelt {meant}. Correct it, or give it quite another name.",
                heading=heading.name,
                meant=quoted(misspelt[1]),
            )
            faults.append(why)
    missing = [column for column in matcher.columns if column.required and column.code not in found]
    if missing:
        faults.append(Message("The file lacks these columns: {columns}.", columns=name_columns(missing)))
    if faults:
        raise Unreadable(Listed(faults, " "), Code.REQUIRED if missing else Code.UNKNOWN)


def _unit_faults(heading: Heading, column: Column) -> list[Message]:
    """Refuse a column such as «Пробег» above «тыс. км», whose figures would be read a thousand times too small."""
    unread = [level for level in heading.levels if level not in heading.text and phrases.is_unit(level)]
    if column.unit or not any(map(phrases.names_multiple, unread)):
        return []
    return [
        Message(
            "The column {heading} is in {unit}, which cannot be converted. Write its figures out in full.",
            heading=heading.name,
            unit=quoted(unread[0]),
        )
    ]


def apply_units(headings: Sequence[Heading], titles: Sequence[SheetRow]) -> list[Wording]:
    """Give each column of money the unit of its heading, or else of the titles, and say which are converted."""
    notes: list[Wording] = []
    in_titles = {unit for row in titles for unit in units_in_row(row)}
    for heading in headings:
        if heading.column is None or heading.column.unit is None:
            continue
        units = _units_in_heading(heading) or in_titles
        multipliers, currencies = {unit.multiplier for unit in units}, {unit.currency for unit in units} - {""}
        if len(multipliers) > 1 or len(currencies) > 1:
            why = Message(
                "The column {heading} may be in any of: {units}. Name its unit in its own heading, once.",
                heading=heading.name,
                units=Listed(unit.name for unit in sorted(units)),
            )
            raise Unreadable(why)
        if units:
            heading.unit = Unit(multipliers.pop(), "".join(currencies))
            if heading.unit.multiplier != heading.column.unit.multiplier:
                notes.append(unit_note(heading.name, heading.unit))
    return notes


def unit_note(name: Wording | str, unit: Unit) -> Message:
    return Message("The figures of {name} are read in: {unit}.", name=name, unit=unit.name)


def units_in_row(row: SheetRow) -> set[Unit]:
    return units_in_title(", ".join(cell for cell in filled_cells(row).values() if isinstance(cell, str)))


def _units_in_heading(heading: Heading) -> set[Unit]:
    units = set()
    for level in heading.levels:
        words = split_pin(level)[0]
        unit = split_heading(words)[1]
        units |= {unit} if unit else units_in_title(words)
    return units


def title_of(heading: Heading, matcher: HeaderMatcher) -> str:
    """Write a heading so that, alone in one row, it is read back with the same meaning and unit."""
    title, pinned = split_pin(heading.text) if heading.is_chosen else (heading.text, "")
    if heading.unit and not _units_in_heading(Heading(heading.position, [title], title)):
        title = f"{title}, {heading.unit}".removeprefix(", ")
    if heading.column:
        needs_pin = bool(pinned) or matcher.code_for(title) != heading.code
    else:
        needs_pin = heading.is_chosen and bool(pinned or matcher.match(title) or matcher.misspelt(title))
    return f"{title} [{heading.code or NO_COLUMN}]".lstrip() if needs_pin else title
