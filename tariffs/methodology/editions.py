"""The two editions of a methodology. They share one text, to which the review edition adds our remarks."""

from collections.abc import Iterator
from enum import StrEnum

from office.printing.blocks import Block, Bullets, Column, Paragraph, Section, Table
from office.text import Message
from tariffs.models import Version
from tariffs.rating.tariff import Tariff
from tariffs.versions.checks import check_version


class Edition(StrEnum):
    FILING = "filing"  # every figure, and no verdict, warning or hint of ours
    REVIEW = "review"


def remarks(version: Version, tariff: Tariff) -> Section:
    return Section(Message("Remarks for the reviewer"), list(_remarks(version, tariff)), appendix=True)


def _remarks(version: Version, tariff: Tariff) -> Iterator[Block]:
    if findings := check_version(version):
        yield Paragraph(Message("The checks of this version find:"), "lead")
        yield Bullets([finding.message for finding in findings])
    else:
        yield Paragraph(Message("The checks find nothing."))
    if hints := [(spec.label, spec.help) for spec in tariff.inputs.values() if spec.help]:
        columns = [Column(Message("Fact about the contract")), Column(Message("Hint"), weight=2)]
        yield Table(columns, hints, Message("Hints on the quote form"))
