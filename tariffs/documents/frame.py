"""The head and the foot of a document."""

from collections.abc import Mapping

from office.printing.blocks import Aside, Block, Content, Paragraph, Signature, Strong, lines
from office.text import Listed, Message
from tariffs.models import Insurer

BLANK = "_" * 10  # to be filled by hand
DRAFT = Message("Draft")


def letterhead(insurer: Insurer) -> list[Block]:
    """Return the insurer's name and details, or nothing until they are entered in admin."""
    if not insurer.name:
        return []
    details: list[Content] = []
    if insurer.inn:
        details.append(Message("INN {number}", number=insurer.inn))
    if insurer.ogrn:
        details.append(Message("OGRN {number}", number=insurer.ogrn))
    if insurer.licence:
        details.append(insurer.licence)
    heading = lines(Strong(insurer.name), Aside(insurer.address), Aside(details and Listed(details, " · ")))
    return [Paragraph(heading, "letterhead")]


def with_inn(name: Content, inn: str) -> Listed:
    """Name a party, with its taxpayer's number if that is known."""
    return Listed(filter(None, (name, inn and Message("INN {number}", number=inn))))


def signature(role: Content, signer: Mapping[str, str] | None, remark: Content = "") -> Signature:
    """Make the lines to sign for a `signer` with a `name` and a `job_title`, or blank ones to be filled by hand."""
    if signer is None:
        return Signature(role, remark=remark)
    return Signature(role, signer["name"], Listed(filter(None, (signer["job_title"], remark))))
