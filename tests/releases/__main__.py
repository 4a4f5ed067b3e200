import json
import os
import tomllib
from hashlib import sha256
from pathlib import Path
from tempfile import TemporaryDirectory

import django
from django.core.management import call_command

HERE = Path(__file__).parent


def write_files(folder):
    from tariffs.product_files import export_version
    from tariffs.versions.in_force import current_version
    from tests.backups.filling import fill
    from underwriting.quotes.models import Document

    token = fill()
    call_command("backup", folder / "backup.gz")
    (folder / "product.yaml").write_text(export_version(current_version("passenger-accident")), encoding="utf-8")
    pdf = sha256(Document.objects.get(subject="justification").content).hexdigest()
    (folder / "backup.json").write_text(json.dumps({"test_token": token, "justification_sha256": pdf}, indent=2) + "\n")


def main():
    folder = HERE / tomllib.loads((HERE.parents[1] / "pyproject.toml").read_text())["project"]["version"]
    folder.mkdir(exist_ok=True)
    with TemporaryDirectory() as scratch:
        os.environ.pop("DATABASE_URL", None)
        os.environ.update(TARIFNIK_DATA_DIR=scratch, DJANGO_SETTINGS_MODULE="tarifnik.settings")
        django.setup()
        call_command("migrate", verbosity=0)
        write_files(folder)


if __name__ == "__main__":
    main()
