"""How one version differs from another, value by value and cell by cell."""

from tariffs.versions.differences.comparing import Difference, compare_versions
from tariffs.versions.differences.values import value_of

__all__ = ["Difference", "compare_versions", "value_of"]
