from typing import Any

from django.core.exceptions import ValidationError
from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.utils import translation

from underwriting.accounts.models import Role
from underwriting.accounts.users import create_user


class Command(BaseCommand):
    help = "Create a user, and print a generated password as the last line."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("name")
        parser.add_argument("--role", required=True, choices=Role.values)

    @translation.override("en")
    def handle(self, *args: Any, name: str, role: str, **options: Any) -> None:
        try:
            user, password = create_user(name, role)
        except ValidationError as error:
            raise CommandError(f"{name}: {' '.join(error.messages)}") from error
        self.stdout.write(f"Created {user.username} ({role}). Password:\n{password}")
