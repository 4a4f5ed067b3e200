from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from underwriting.accounts.models import User
from underwriting.accounts.tokens import create_token


class Command(BaseCommand):
    help = "Create an API token for a user, and print it as the last line. Only its hash is stored."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("name")

    def handle(self, *args: Any, name: str, **options: Any) -> None:
        user = None
        if name.isprintable():  # else the database could not be asked for it
            user = User.objects.filter(username=name).first()
        if user is None:
            raise CommandError(f"There is no user {name!r}. Create one with create_user.")
        if not user.is_active:
            raise CommandError(f"The user {name!r} is not active, so a token would be refused.")
        self.stdout.write(f"Created a token for {name}. It is shown only once:\n{create_token(user)}")
