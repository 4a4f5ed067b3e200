"""Pure: a document is described once, in `blocks`, and printed as PDF/A (`pdf`) or as DOCX (`word`)."""

from office.printing.engine import PrintingUnavailable

__all__ = ["PrintingUnavailable"]
