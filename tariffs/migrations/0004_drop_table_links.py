from django.db import migrations


class Migration(migrations.Migration):
    dependencies = [("tariffs", "0003_table_keys_by_code")]

    operations = [
        migrations.RemoveConstraint(
            model_name='tablecolumn',
            name='tablecolumn_is_a_band_or_a_choice',
        ),
        migrations.RemoveConstraint(
            model_name='tablerow',
            name='tablerow_is_a_band_or_a_choice',
        ),
        migrations.RemoveField(
            model_name='factor',
            name='column_input',
        ),
        migrations.RemoveField(
            model_name='factor',
            name='row_input',
        ),
        migrations.RemoveField(
            model_name='historicalfactor',
            name='column_input',
        ),
        migrations.RemoveField(
            model_name='historicalfactor',
            name='row_input',
        ),
        migrations.RemoveField(
            model_name='historicaltablecolumn',
            name='band',
        ),
        migrations.RemoveField(
            model_name='historicaltablecolumn',
            name='choice',
        ),
        migrations.RemoveField(
            model_name='historicaltablerow',
            name='band',
        ),
        migrations.RemoveField(
            model_name='historicaltablerow',
            name='choice',
        ),
        migrations.RemoveField(
            model_name='tablecolumn',
            name='band',
        ),
        migrations.RemoveField(
            model_name='tablecolumn',
            name='choice',
        ),
        migrations.RemoveField(
            model_name='tablerow',
            name='band',
        ),
        migrations.RemoveField(
            model_name='tablerow',
            name='choice',
        ),
    ]
