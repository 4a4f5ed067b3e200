"""The product file: one version as readable YAML. docs/product-file.md describes it."""

from tariffs.product_files.exporting import export_version
from tariffs.product_files.faults import FaultyFile, FileFault
from tariffs.product_files.importing import import_version
from tariffs.product_files.outline import MAX_BYTES

__all__ = ["MAX_BYTES", "FaultyFile", "FileFault", "export_version", "import_version"]
