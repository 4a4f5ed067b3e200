"""The tariff justification of one quote: how its premium follows from the tariff, to the kopeck.

Every figure comes from the quote's stored evidence. Nothing here prices, or multiplies a rate.
"""

from underwriting.quotes.justification.document import justification_document, justification_pdf

__all__ = ["justification_document", "justification_pdf"]
