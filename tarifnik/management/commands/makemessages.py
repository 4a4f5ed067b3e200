from typing import Any

from django.core.management.commands import makemessages


class Command(makemessages.Command):
    """Collects the pure packages' `Message` and `Counted` too, into a catalogue that diffs well."""

    xgettext_options = [*makemessages.Command.xgettext_options, "--keyword=Message", "--keyword=Counted:1,2"]
    msgmerge_options = ["-q", "--backup=none", "--update", "--no-fuzzy-matching", "--sort-output"]

    def handle(self, *args: Any, **options: Any) -> None:
        options["locale"] = options["locale"] or ["ru"]
        options["ignore_patterns"] += ["tests", "data", "dist", "docs", "benchmarks", "migrations"]
        options.update(no_obsolete=True, no_wrap=True, no_location=not options["add_location"])
        super().handle(*args, **options)
