"""Pure: what a change to an issued quote costs. `price_change()` is the one way to an endorsement's amount."""

from tariffs.rating.endorsements.changes import ENDORSEMENT_KINDS, FIELDS, Change, Kind, allowed_kinds
from tariffs.rating.endorsements.contract import Contract
from tariffs.rating.endorsements.pricing import PricedChange, price_change

__all__ = ["ENDORSEMENT_KINDS", "FIELDS", "Change", "Contract", "Kind", "PricedChange", "allowed_kinds", "price_change"]
