"""Changes the choices of an input by a whole list at once: first a plan to look at, then the plan applied."""

from collections.abc import Iterable, Sequence
from copy import copy
from dataclasses import dataclass, field
from typing import NamedTuple

from office.parsing.choices import match_key, normalize
from office.text import Message, Wording
from tariffs.models import Choice, Input
from tariffs.rating.limits import MAX_CHOICES
from tariffs.versions.bulk import create_rows, delete_rows, update_rows
from tariffs.versions.codes import suggest_code
from tariffs.versions.references import choices_in_use, names_of


class ListedChoice(NamedTuple):
    """A line of a list. Only the Russian name is needed."""

    name_ru: str
    name_en: str = ""
    code: str = ""


@dataclass(slots=True)
class ChoicePlan:
    choices: list[Choice] = field(default_factory=list)  # all that there will be, in order
    added: list[Choice] = field(default_factory=list)
    renamed: list[tuple[Choice, Choice]] = field(default_factory=list)  # each as it is, and as it will be
    removed: list[Choice] = field(default_factory=list)
    is_reordered: bool = False
    faults: list[Wording] = field(default_factory=list)  # with any, the plan may not be applied

    @property
    def is_empty(self) -> bool:
        return not (self.added or self.renamed or self.removed or self.is_reordered)


def search_choices(choices: Iterable[Choice], query: str) -> list[Choice]:
    """Keep the choices whose names or code hold every word of the query.

    It is done here because SQLite ignores the case of Latin letters only.
    """
    words = match_key(query).split()
    found = []
    for choice in choices:
        text = match_key(f"{choice.name_ru} {choice.name_en} {choice.code}")
        if all(word in text for word in words):
            found.append(choice)
    return found


def plan_choices(owner: Input, listed: Sequence[ListedChoice], replace: bool) -> ChoicePlan:
    """Work out what a list would change. With `replace` it becomes the whole list; otherwise it is added.

    A line means a stored choice by its code or, where it gives none, by its Russian name.
    """
    stored = list(owner.choices.all())
    taken = {choice.code for choice in stored} | {line.code for line in listed}
    plan = ChoicePlan()
    for line, before in zip(listed, _match(stored, listed), strict=True):
        if before is None:
            code = line.code or suggest_code(line.name_ru, line.name_en, taken)
            taken.add(code)
            after = Choice(input=owner, code=code, name_ru=line.name_ru, name_en=line.name_en)
            plan.added.append(after)
        else:
            after = copy(before)
            after.name_ru, after.name_en = line.name_ru, line.name_en or before.name_en
            if (after.name_ru, after.name_en) != (before.name_ru, before.name_en):
                plan.renamed.append((before, after))
        plan.choices.append(after)

    kept = {choice.pk: choice for choice in plan.choices if choice.pk}
    if replace:
        plan.removed = [choice for choice in stored if choice.pk not in kept]
        plan.is_reordered = list(kept) != [choice.pk for choice in stored if choice.pk in kept]
    else:
        plan.choices = [kept.get(choice.pk, choice) for choice in stored] + plan.added
    plan.faults = _faults(owner, plan)
    return plan


def apply_choice_plan(plan: ChoicePlan) -> None:
    """Store a plan that has no faults. Call it inside `drafts.editing`."""
    delete_rows(Choice, [choice.pk for choice in plan.removed])
    changed = {after.pk: after for _, after in plan.renamed}
    stored = [choice for choice in plan.choices if choice.pk]
    keeps_places = not plan.is_reordered and plan.choices[: len(stored)] == stored
    position = 0
    for choice in plan.choices:
        position = choice.position if choice.pk and keeps_places else position + 1
        if choice.pk and choice.position != position:
            changed[choice.pk] = choice
        choice.position = position
    update_rows(list(changed.values()), "position", "name_ru", "name_en")
    create_rows(plan.added)


def removal_faults(owner: Input, removed: Iterable[Choice]) -> list[Wording]:
    """Say which of the choices cannot be removed, and what uses each."""
    uses = choices_in_use(owner.version, owner.code)
    faults: list[Wording] = []
    for choice in removed:
        if choice.code in uses:
            users = names_of(uses[choice.code])
            why = Message(
                "The choice “{name}” cannot be removed while these use it: {users}.", name=choice.name, users=users
            )
            faults.append(why)
    return faults


def too_many_choices(count: int) -> Wording:
    return Message(
        "An input may have {limit} choices, and this one would have {count}.", limit=MAX_CHOICES, count=count
    )


def _match(stored: Sequence[Choice], listed: Sequence[ListedChoice]) -> list[Choice | None]:
    """Find the stored choice that each line means. No choice is meant twice."""
    by_code = {choice.code: choice for choice in stored}
    listed_codes = {line.code for line in listed}
    by_name: dict[str, Choice] = {}
    for choice in stored:
        if choice.code not in listed_codes:
            by_name.setdefault(normalize(choice.name_ru), choice)
    matches = []
    for line in listed:
        matches.append(by_code.get(line.code) if line.code else by_name.pop(normalize(line.name_ru), None))
    return matches


def _faults(owner: Input, plan: ChoicePlan) -> list[Wording]:
    faults = removal_faults(owner, plan.removed) if plan.removed else []
    for choice in plan.removed:
        if choice.code in (owner.default, owner.none_value):
            why = Message(
                "The choice “{name}” cannot be removed while it is the default, or means “none”.", name=choice.name
            )
            faults.append(why)
    if len(plan.choices) > MAX_CHOICES:
        faults.append(too_many_choices(len(plan.choices)))
    return faults
