"""Names a table's inputs and choices by their codes, where 0001 linked to their rows. History is restated too.

It stands alone because PostgreSQL alters no table in the transaction that has changed its rows.
"""

from django.db import migrations

BATCH = 500


def name_by_code(apps, schema_editor):
    def rows_of(name):
        return apps.get_model("tariffs", name).objects.using(schema_editor.connection.alias)

    def codes_of(name):
        """A deleted row keeps the last code that its history knows."""
        last_known = rows_of(f"Historical{name}").order_by("history_id").values_list("id", "code")
        return dict(last_known) | dict(rows_of(name).values_list("id", "code"))

    inputs, choices = codes_of("Input"), codes_of("Choice")
    for name in ("Factor", "HistoricalFactor"):
        factors = list(rows_of(name).exclude(row_input_id=None, column_input_id=None))
        for factor in factors:
            factor.row_keys = [inputs[factor.row_input_id]] if factor.row_input_id in inputs else []
            factor.column_key = inputs.get(factor.column_input_id, "")
        rows_of(name).bulk_update(factors, ["row_keys", "column_key"], BATCH)
    for name in ("TableRow", "HistoricalTableRow", "TableColumn", "HistoricalTableColumn"):
        lines = list(rows_of(name).all())
        for line in lines:
            line.headings = [choices.get(line.choice_id, "") if line.band is None else str(line.band)]
        rows_of(name).bulk_update(lines, ["headings"], BATCH)


class Migration(migrations.Migration):
    dependencies = [("tariffs", "0002_general_tariff")]

    operations = [migrations.RunPython(name_by_code)]
