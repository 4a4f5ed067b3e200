"""The evidence of a price: what a quote stores, and what every page, answer and document is made from."""

from tariffs.rating.evidence.answer import report
from tariffs.rating.evidence.recording import evidence_of
from tariffs.rating.evidence.records import (
    FORMAT,
    CoverRecord,
    Evidence,
    LeftOut,
    ObjectRecord,
    StepRecord,
    Structure,
    TraceRecord,
)
from tariffs.rating.evidence.storing import differences, exact_evidence, load_evidence, store_evidence

__all__ = [
    "FORMAT",
    "CoverRecord",
    "Evidence",
    "LeftOut",
    "ObjectRecord",
    "StepRecord",
    "Structure",
    "TraceRecord",
    "differences",
    "evidence_of",
    "exact_evidence",
    "load_evidence",
    "report",
    "store_evidence",
]
