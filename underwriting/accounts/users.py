"""Creating a user without a browser."""

from django.utils.crypto import get_random_string

from underwriting.accounts.models import User

_PASSWORD_LETTERS = "abcdefghjkmnpqrstuvwxyzABCDEFGHJKLMNPQRSTUVWXYZ23456789"  # none that look alike


def create_user(username: str, role: str) -> tuple[User, str]:
    """Create a user, and return them with a generated password. Raises ValidationError for a bad or taken name."""
    password = get_random_string(16, _PASSWORD_LETTERS)
    user = User(username=username, role=role)
    user.set_password(password)
    user.full_clean()
    user.save()
    return user, password
