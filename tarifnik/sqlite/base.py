"""Django's SQLite backend, with PostgreSQL's ranges of integers.

SQLite stores 64 bits in any integer column. Django takes each integer field's validators from its backend, so a form
or a product file would accept a value that cannot later move to PostgreSQL.
"""

from django.db.backends.base.operations import BaseDatabaseOperations
from django.db.backends.sqlite3 import base, operations


class DatabaseOperations(operations.DatabaseOperations):
    integer_field_range = BaseDatabaseOperations.integer_field_range


class DatabaseWrapper(base.DatabaseWrapper):
    ops_class = DatabaseOperations
