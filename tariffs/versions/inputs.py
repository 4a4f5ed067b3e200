"""What an input or a list must be among the other facts of its draft."""

from graphlib import CycleError, TopologicalSorter

from office.text import Message, Wording
from tariffs.models import ControlExample, Input, Version
from tariffs.rating.formulas import Formula
from tariffs.rating.inputs import NUMBER_TYPES
from tariffs.versions.mentions import facts_named
from tariffs.versions.parts import store_order
from tariffs.versions.references import names_of, uses_of, uses_of_fact


def type_change_fault(stored: Input, new_type: str) -> Wording | None:
    """Say why an input cannot take another type. Only a whole number and a decimal one are read alike."""
    if stored.type == new_type or {stored.type, new_type} == set(NUMBER_TYPES):
        return None
    users = [user for user in uses_of(stored) if not isinstance(user, ControlExample)]
    if not users:
        return None
    return Message("Its type cannot change while these use it: {users}.", users=names_of(users))


def built_in_code_fault(version: Version, code: str) -> Wording | None:
    """Say why a built-in fact cannot yield its code: whatever reads that fact would silently read another."""
    users = uses_of_fact(version, code)
    if not users:
        return None
    return Message(
        "The code {code} is that of a built-in fact, which these read: {users}.", code=code, users=names_of(users)
    )


def circle_fault(stored: Input, formula: Formula) -> Wording | None:
    """Say why an input cannot be computed by a formula that would come back to it."""
    reads = _reads(stored.version) | {stored.code: set(formula.names)}
    try:
        TopologicalSorter(reads).prepare()
    except CycleError as error:
        if stored.code in error.args[1]:
            return Message("An input cannot be computed from itself, even through other inputs.")
    return None


def order_inputs(version: Version) -> None:
    """Move each computed input below those that it reads, as pricing needs. Call it inside `drafts.editing`."""
    reads = _reads(version)
    waiting, ordered = list(Input.objects.filter(version=version)), []
    while waiting:
        codes = {row.code for row in waiting}
        first_ready = next((row for row in waiting if codes.isdisjoint(reads[row.code])), waiting[0])
        waiting.remove(first_ready)
        ordered.append(first_ready)
    if ordered != sorted(ordered, key=lambda row: (row.position, row.pk)):
        store_order(ordered)


def _reads(version: Version) -> dict[str, set[str]]:
    """Map the code of each input to those of the facts that its formula names."""
    formulas = Input.objects.filter(version=version).values_list("code", "formula")
    return {code: set(facts_named(formula)) for code, formula in formulas}
