"""What a first `run` puts into the database, so that no page is empty. The data is in examples.yaml."""

from contextlib import suppress
from datetime import timedelta
from pathlib import Path
from typing import Any

import yaml
from django.db import transaction
from django.utils import timezone

from office.faults import Refused
from tariffs.models import Insurer, Product
from tariffs.rating.terms import term_end
from underwriting.accounts.models import Role, User
from underwriting.accounts.users import create_user
from underwriting.quotes.drafting import create_quote
from underwriting.quotes.issuing import issue_quote
from underwriting.quotes.models import AuthorityLimit
from underwriting.quotes.validation import validate_quote


@transaction.atomic
def create_examples() -> dict[str, str]:
    """Create the example users and quotes, and return the generated passwords by user.

    It is one transaction, so an interrupted start leaves no user whose password was never shown.
    """
    examples = yaml.load(Path(__file__).with_name("examples.yaml").read_bytes(), yaml.BaseLoader)
    users, passwords = {}, {}
    for role in Role.values:
        users[role], passwords[role] = create_user(role, role)
    if not Insurer.objects.exists():
        Insurer.objects.create(**examples["insurer"])
    for limit in examples["limits"]:
        user, product = users[limit.pop("user")], Product.objects.filter(code=limit.pop("product", "")).first()
        AuthorityLimit.objects.create(user=user, product=product, **limit)
    for example in examples["quotes"]:
        with suppress(Refused):  # the user has a product of their own under a sample's code
            _make_quote(example, users[example["author"]])
    return passwords


def _make_quote(example: dict[str, Any], author: User) -> None:
    start = timezone.localdate() + timedelta(days=int(example["starts_in_days"]))
    period = {"start": start.isoformat(), "end": term_end(start, int(example["months"])).isoformat()}
    quote = create_quote(validate_quote({**example["entry"], **period}), author)
    if example["step"] == "issue":
        issue_quote(quote, author)
