"""A user's own API tokens. Only a token's hash is stored, so it is shown once, as it is made."""

from django.db.models import QuerySet
from knox.models import AuthToken

from underwriting.accounts.models import User


def tokens_of(user: User) -> QuerySet[AuthToken]:
    """Return the user's tokens, the newest first."""
    tokens: QuerySet[AuthToken] = AuthToken.objects.filter(user=user).order_by("-created")
    return tokens


def create_token(user: User) -> str:
    _, token = AuthToken.objects.create(user)
    return str(token)


def revoke_token(user: User, key: str) -> bool:
    """Delete the user's token whose first characters are `key`, and tell whether there was one."""
    if not key.isalnum():  # PostgreSQL would fail on a NUL
        return False
    deleted, _ = tokens_of(user).filter(token_key=key).delete()
    return deleted > 0
