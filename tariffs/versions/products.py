"""A product comes with its first draft, and goes with its last one."""

from django.db import transaction
from django.db.models import ProtectedError, RestrictedError

from office.faults import Blocked
from office.text import Message
from tariffs.models import Product, Version
from tariffs.versions.drafts import copy_to_draft, delete_draft, save_draft


@transaction.atomic
def create_product(code: str, first_draft: Version, model: Version | None = None) -> Version:
    """Store a new product. Its first draft is an unsaved version, or else a copy of a `model` under that one's name."""
    product = first_draft.product = Product.objects.create(code=code)
    if model:
        return copy_to_draft(model, product=product, name_ru=first_draft.name_ru, name_en=first_draft.name_en)
    return save_draft(first_draft, ())


@transaction.atomic
def discard_draft(draft: Version) -> None:
    """Delete a draft, and its product if that has no other version. Raises `Blocked`."""
    try:
        delete_draft(draft)
    except (ProtectedError, RestrictedError) as error:
        raise Blocked("in_use", Message("The draft cannot be deleted while a job that used it is kept.")) from error
    if not draft.product.versions.exists():
        draft.product.delete()
