"""The head and the foot of a document."""

from collections.abc import Mapping

from office.printing.blocks import Aside, Block, Content, Paragraph, Signature, Strong, lines
from office.text import Listed, Message
from tariffs.models import Insurer

DRAFT = Message("Draft")


def letterhead(insurer: Insurer) -> list[Block]:
    """Nothing until the insurer's details are entered in admin."""
    if not insurer.name:
        return []
    numbers = (
        insurer.inn and Message("INN {number}", number=insurer.inn),
        insurer.ogrn and Message("OGRN {number}", number=insurer.ogrn),
    )
    details = [detail for detail in (*numbers, insurer.licence) if detail]
    heading = lines(Strong(insurer.name), Aside(insurer.address), Aside(details and Listed(details, " · ")))
    return [Paragraph(heading, "letterhead")]


def signature(role: Content, signer: Mapping[str, str] | None, remark: Content = "") -> Signature:
    """`signer` holds a `name` and a `job_title`. Without one, the lines are left to be filled by hand."""
    if signer is None:
        return Signature(role, remark=remark)
    return Signature(role, signer["name"], Listed(filter(None, (signer["job_title"], remark))))
