"""The tariff justification of one quote: how its premium follows from the statistics, to the kopeck."""

from underwriting.quotes.justification.document import justification_document, justification_pdf

__all__ = ["justification_document", "justification_pdf"]
