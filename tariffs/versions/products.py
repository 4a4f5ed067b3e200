"""A product comes with its first draft, and goes with its last one."""

from django.db import transaction
from django.db.models import ProtectedError, RestrictedError

from office.faults import Blocked
from office.text import Message
from tariffs.models import Product, Version
from tariffs.versions.drafts import delete_draft, save_draft


@transaction.atomic
def create_product(code: str, first_draft: Version) -> Version:
    """Store a new product with an unsaved version as its first draft."""
    first_draft.product = Product.objects.create(code=code)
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
