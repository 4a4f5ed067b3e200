"""Let a search match Latin and Cyrillic letters that look alike, in the quotes that are already stored."""

from django.db import migrations
from django.db.models import Q

LATIN = "abcehkmoptxyë"
TO_CYRILLIC = str.maketrans(LATIN, "авсенкмортхуе")


def searchable(text):
    key = text.translate(TO_CYRILLIC)
    return text if key == text else f"{text} {key}"


def add_look_alikes(apps, schema_editor):
    alias = schema_editor.connection.alias
    quotes = apps.get_model("quotes", "Quote").objects.using(alias)
    numbers = apps.get_model("quotes", "PolicyNumber").objects.using(alias)
    index = apps.get_model("register", "WordEnding").objects.using(alias)
    pattern = f"[{LATIN}]"
    columns = ("search_text", "intermediary_search_text", "policy__search_text")
    has_latin = Q.create([(f"{column}__regex", pattern) for column in columns], Q.OR)
    for pk, text, intermediary, number in list(quotes.filter(has_latin).values_list("pk", *columns)):
        quotes.filter(pk=pk).update(search_text=searchable(text), intermediary_search_text=searchable(intermediary))
        numbers.filter(quote=pk).update(search_text=searchable(number or ""))
        words = f"{text} {number or ''}".translate(TO_CYRILLIC).split()
        endings = {word[start:].encode()[:16] for word in words for start in range(len(word) - 2)}
        index.filter(quote=pk).delete()
        index.bulk_create(index.model(quote_id=pk, ending=ending) for ending in sorted(endings))


class Migration(migrations.Migration):
    dependencies = [("quotes", "0003_deals"), ("register", "0001_initial")]

    operations = [migrations.RunPython(add_look_alikes, migrations.RunPython.noop)]
