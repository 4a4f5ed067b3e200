"""A stored table to be read on a page: some rows at a time, with a search among their headings."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache

from django.core.paginator import Page, Paginator
from django.http import QueryDict

from office.parsing.choices import match_key
from tariffs.admin.grid_field import MAX_BOXES, DrawnGrid, draw_grid
from tariffs.grids.headings import HeadingFormat
from tariffs.grids.storing import empty_table, load_headings, load_table
from tariffs.grids.texts import as_texts
from tariffs.models import Factor
from tariffs.rating.inputs import Input
from tariffs.rating.operations import Role

_ROWS_ON_PAGE = 100


@dataclass(frozen=True, slots=True)
class TablePage:
    grid: DrawnGrid
    page: "Page[int]"  # of the ids of the rows
    query: str


def table_page(factor: Factor, facts: Mapping[str, Input], parameters: QueryDict) -> TablePage | None:
    """Draw the rows that the page's address asks for. None where the factor has no table."""
    if not factor.row_keys:
        return None
    query = parameters.get("q", "")
    size = min(_ROWS_ON_PAGE, max(MAX_BOXES // (factor.columns.count() or 1), 1))
    page = Paginator(_find_rows(factor, facts, query), size).get_page(parameters.get("page"))
    table = load_table(factor, facts, list(page.object_list))
    grid = draw_grid(as_texts(table), table, Role(factor.role))
    return TablePage(grid if table.rows else replace(grid, rows=[]), page, query)


def _find_rows(factor: Factor, facts: Mapping[str, Input], query: str) -> Sequence[int]:
    """Return the ids of the rows whose headings hold every word of the query."""
    words = match_key(query).split()
    if not words:
        return list(factor.rows.values_list("pk", flat=True))
    formats = [HeadingFormat(key) for key in empty_table(factor, facts).row_keys]

    @cache
    def written(key_format: HeadingFormat, stored: str) -> str:
        return match_key(key_format.write(load_headings([key_format.key], [stored])[0]))

    found = []
    for pk, headings in factor.rows.values_list("pk", "headings"):
        text = " ".join(map(written, formats, headings))
        if all(word in text for word in words):
            found.append(pk)
    return found
