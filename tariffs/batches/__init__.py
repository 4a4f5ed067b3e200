"""Batch files. Each row is a request for one object, priced on its own."""

from tariffs.batches.columns import RESULT_COLUMNS, BatchColumn, batch_columns, columns_of, offered_columns, read_batch
from tariffs.batches.rows import OVERFLOW, RowReader

__all__ = [
    "OVERFLOW",
    "RESULT_COLUMNS",
    "BatchColumn",
    "RowReader",
    "batch_columns",
    "columns_of",
    "offered_columns",
    "read_batch",
]
