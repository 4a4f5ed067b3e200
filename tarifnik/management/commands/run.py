from django.conf import settings
from django.core.management import call_command
from django.db import connection

from tarifnik.examples import create_examples
from tarifnik.invocation import program_name
from tarifnik.management.commands import serve
from underwriting.accounts.models import User


class Command(serve.Command):
    help = "Try Tarifnik: set up the database, the sample products, example users and quotes, and serve."

    def prepare(self) -> None:
        call_command("migrate", verbosity=0, interactive=False)
        call_command("load_samples", verbosity=0)
        if connection.vendor == "sqlite":
            self.stdout.write(f"The data is kept in {settings.DATA_DIR}")
        if User.objects.exists():
            self.stdout.write(f"To set a forgotten password anew: {program_name()} changepassword NAME")
            return
        self.stdout.write("Making example users and quotes...")
        self.stdout.flush()
        passwords = create_examples()
        self.stdout.write("\nThere is a user for each role. Note the passwords: they are not shown again.\n\n")
        for name, password in passwords.items():
            self.stdout.write(f"  {name:<15}{password}")
        self.stdout.write("\n")
