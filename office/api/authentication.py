from typing import Any

from django.utils.translation import gettext
from knox import auth
from rest_framework.exceptions import AuthenticationFailed


class TokenAuthentication(auth.TokenAuthentication):  # type: ignore[misc]
    def authenticate_credentials(self, token: bytes) -> Any:
        """Refuse a token that is not letters and digits before it is looked up.

        Knox fails on bytes that are not UTF-8, and PostgreSQL on a NUL.
        """
        if not token.isalnum():
            raise AuthenticationFailed(gettext("Invalid token."))
        return super().authenticate_credentials(token)
