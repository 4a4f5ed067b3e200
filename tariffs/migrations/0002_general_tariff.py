import django.core.validators
import django.db.models.deletion
import office.model_fields
import simple_history.models
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):

    dependencies = [
        ('tariffs', '0001_initial'),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name='HistoricalInputList',
            fields=[
                ('id', models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name='ID')),
                ('code', models.CharField(help_text='Programs, files and formulas use it.', max_length=50, validators=[django.core.validators.RegexValidator('^[a-z][a-z0-9_]*\\Z', 'Begin with a lower-case Latin letter; go on with such letters, digits and _.')], verbose_name='code')),
                ('position', models.PositiveIntegerField(default=0, verbose_name='order')),
                ('name_ru', models.CharField(max_length=200, verbose_name='name (in Russian)')),
                ('name_en', models.CharField(blank=True, max_length=200, verbose_name='name (in English)')),
                ('size', office.model_fields.BandField(blank=True, help_text='Such as 0–5.', null=True, verbose_name='number of members')),
                ('history_id', models.AutoField(primary_key=True, serialize=False)),
                ('history_date', models.DateTimeField(db_index=True)),
                ('history_change_reason', models.CharField(max_length=100, null=True)),
                ('history_type', models.CharField(choices=[('+', 'Created'), ('~', 'Changed'), ('-', 'Deleted')], max_length=1)),
            ],
            options={
                'verbose_name': 'historical list',
                'verbose_name_plural': 'historical lists',
                'ordering': ('-history_date', '-history_id'),
                'get_latest_by': ('history_date', 'history_id'),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name='HistoricalPaymentPlan',
            fields=[
                ('id', models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name='ID')),
                ('code', models.CharField(help_text='Programs, files and formulas use it.', max_length=50, validators=[django.core.validators.RegexValidator('^[a-z][a-z0-9_]*\\Z', 'Begin with a lower-case Latin letter; go on with such letters, digits and _.')], verbose_name='code')),
                ('position', models.PositiveIntegerField(default=0, verbose_name='order')),
                ('name_ru', models.CharField(max_length=200, verbose_name='name (in Russian)')),
                ('name_en', models.CharField(blank=True, max_length=200, verbose_name='name (in English)')),
                ('shares', models.JSONField(default=list, verbose_name='shares of the premium, %')),
                ('due_months', models.JSONField(default=list, verbose_name='due, in months from the start')),
                ('allowed_when', models.CharField(blank=True, max_length=500, verbose_name='allowed only when')),
                ('history_id', models.AutoField(primary_key=True, serialize=False)),
                ('history_date', models.DateTimeField(db_index=True)),
                ('history_change_reason', models.CharField(max_length=100, null=True)),
                ('history_type', models.CharField(choices=[('+', 'Created'), ('~', 'Changed'), ('-', 'Deleted')], max_length=1)),
            ],
            options={
                'verbose_name': 'historical payment plan',
                'verbose_name_plural': 'historical payment plans',
                'ordering': ('-history_date', '-history_id'),
                'get_latest_by': ('history_date', 'history_id'),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name='HistoricalRule',
            fields=[
                ('id', models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name='ID')),
                ('code', models.CharField(help_text='Programs, files and formulas use it.', max_length=50, validators=[django.core.validators.RegexValidator('^[a-z][a-z0-9_]*\\Z', 'Begin with a lower-case Latin letter; go on with such letters, digits and _.')], verbose_name='code')),
                ('position', models.PositiveIntegerField(default=0, verbose_name='order')),
                ('when', models.CharField(max_length=500, verbose_name='when')),
                ('action', models.CharField(choices=[('decline', 'decline the quote'), ('refer', 'refer it to a senior'), ('warn', 'warn the underwriter')], max_length=10, verbose_name='what to do')),
                ('message_ru', models.TextField(verbose_name='message (in Russian)')),
                ('message_en', models.TextField(blank=True, verbose_name='message (in English)')),
                ('history_id', models.AutoField(primary_key=True, serialize=False)),
                ('history_date', models.DateTimeField(db_index=True)),
                ('history_change_reason', models.CharField(max_length=100, null=True)),
                ('history_type', models.CharField(choices=[('+', 'Created'), ('~', 'Changed'), ('-', 'Deleted')], max_length=1)),
            ],
            options={
                'verbose_name': 'historical rule',
                'verbose_name_plural': 'historical rules',
                'ordering': ('-history_date', '-history_id'),
                'get_latest_by': ('history_date', 'history_id'),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name='HistoricalRuleRisk',
            fields=[
                ('id', models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name='ID')),
                ('history_id', models.AutoField(primary_key=True, serialize=False)),
                ('history_date', models.DateTimeField(db_index=True)),
                ('history_change_reason', models.CharField(max_length=100, null=True)),
                ('history_type', models.CharField(choices=[('+', 'Created'), ('~', 'Changed'), ('-', 'Deleted')], max_length=1)),
            ],
            options={
                'verbose_name': 'historical limit to a risk',
                'verbose_name_plural': 'historical limits to risks',
                'ordering': ('-history_date', '-history_id'),
                'get_latest_by': ('history_date', 'history_id'),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name='InputList',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('code', models.CharField(help_text='Programs, files and formulas use it.', max_length=50, validators=[django.core.validators.RegexValidator('^[a-z][a-z0-9_]*\\Z', 'Begin with a lower-case Latin letter; go on with such letters, digits and _.')], verbose_name='code')),
                ('position', models.PositiveIntegerField(default=0, verbose_name='order')),
                ('name_ru', models.CharField(max_length=200, verbose_name='name (in Russian)')),
                ('name_en', models.CharField(blank=True, max_length=200, verbose_name='name (in English)')),
                ('size', office.model_fields.BandField(blank=True, help_text='Such as 0–5.', null=True, verbose_name='number of members')),
            ],
            options={
                'verbose_name': 'list',
                'verbose_name_plural': 'lists',
                'ordering': ('position', 'pk'),
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='PaymentPlan',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('code', models.CharField(help_text='Programs, files and formulas use it.', max_length=50, validators=[django.core.validators.RegexValidator('^[a-z][a-z0-9_]*\\Z', 'Begin with a lower-case Latin letter; go on with such letters, digits and _.')], verbose_name='code')),
                ('position', models.PositiveIntegerField(default=0, verbose_name='order')),
                ('name_ru', models.CharField(max_length=200, verbose_name='name (in Russian)')),
                ('name_en', models.CharField(blank=True, max_length=200, verbose_name='name (in English)')),
                ('shares', models.JSONField(default=list, verbose_name='shares of the premium, %')),
                ('due_months', models.JSONField(default=list, verbose_name='due, in months from the start')),
                ('allowed_when', models.CharField(blank=True, max_length=500, verbose_name='allowed only when')),
            ],
            options={
                'verbose_name': 'payment plan',
                'verbose_name_plural': 'payment plans',
                'ordering': ('position', 'pk'),
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='Rule',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('code', models.CharField(help_text='Programs, files and formulas use it.', max_length=50, validators=[django.core.validators.RegexValidator('^[a-z][a-z0-9_]*\\Z', 'Begin with a lower-case Latin letter; go on with such letters, digits and _.')], verbose_name='code')),
                ('position', models.PositiveIntegerField(default=0, verbose_name='order')),
                ('when', models.CharField(max_length=500, verbose_name='when')),
                ('action', models.CharField(choices=[('decline', 'decline the quote'), ('refer', 'refer it to a senior'), ('warn', 'warn the underwriter')], max_length=10, verbose_name='what to do')),
                ('message_ru', models.TextField(verbose_name='message (in Russian)')),
                ('message_en', models.TextField(blank=True, verbose_name='message (in English)')),
            ],
            options={
                'verbose_name': 'rule',
                'verbose_name_plural': 'rules',
                'ordering': ('position', 'pk'),
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='RuleRisk',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
            ],
            options={
                'verbose_name': 'limit to a risk',
                'verbose_name_plural': 'limits to risks',
                'ordering': ('pk',),
            },
        ),
        migrations.AddField(
            model_name='factor',
            name='column_key',
            field=models.CharField(blank=True, max_length=50, verbose_name='fact that picks the column'),
        ),
        migrations.AddField(
            model_name='factor',
            name='interpolate',
            field=models.BooleanField(default=False, verbose_name='interpolate between the rows'),
        ),
        migrations.AddField(
            model_name='factor',
            name='per_object',
            field=models.BooleanField(default=False, verbose_name='asked for each object'),
        ),
        migrations.AddField(
            model_name='factor',
            name='required',
            field=models.BooleanField(default=False, verbose_name='required wherever it is allowed'),
        ),
        migrations.AddField(
            model_name='factor',
            name='risks',
            field=models.ManyToManyField(blank=True, related_name='+', through='tariffs.FactorRisk', to='tariffs.risk', verbose_name='risks'),
        ),
        migrations.AddField(
            model_name='factor',
            name='role',
            field=models.CharField(choices=[('coefficient', 'a coefficient: multiplies the rate'), ('base', 'a base rate'), ('addition', 'an addition to the base rate'), ('term', 'a term factor: replaces the term rule')], default='coefficient', max_length=12, verbose_name='what it is'),
        ),
        migrations.AddField(
            model_name='factor',
            name='row_keys',
            field=models.JSONField(blank=True, default=list, verbose_name='facts that pick the row'),
        ),
        migrations.AddField(
            model_name='historicalfactor',
            name='column_key',
            field=models.CharField(blank=True, max_length=50, verbose_name='fact that picks the column'),
        ),
        migrations.AddField(
            model_name='historicalfactor',
            name='interpolate',
            field=models.BooleanField(default=False, verbose_name='interpolate between the rows'),
        ),
        migrations.AddField(
            model_name='historicalfactor',
            name='per_object',
            field=models.BooleanField(default=False, verbose_name='asked for each object'),
        ),
        migrations.AddField(
            model_name='historicalfactor',
            name='required',
            field=models.BooleanField(default=False, verbose_name='required wherever it is allowed'),
        ),
        migrations.AddField(
            model_name='historicalfactor',
            name='role',
            field=models.CharField(choices=[('coefficient', 'a coefficient: multiplies the rate'), ('base', 'a base rate'), ('addition', 'an addition to the base rate'), ('term', 'a term factor: replaces the term rule')], default='coefficient', max_length=12, verbose_name='what it is'),
        ),
        migrations.AddField(
            model_name='historicalfactor',
            name='row_keys',
            field=models.JSONField(blank=True, default=list, verbose_name='facts that pick the row'),
        ),
        migrations.AddField(
            model_name='historicalinput',
            name='formula',
            field=models.CharField(blank=True, max_length=500, verbose_name='computed by the formula'),
        ),
        migrations.AddField(
            model_name='historicalinput',
            name='per_object',
            field=models.BooleanField(default=False, verbose_name='asked for each object'),
        ),
        migrations.AddField(
            model_name='historicalrisk',
            name='rate_bounds',
            field=office.model_fields.BandField(blank=True, help_text='After the coefficients, such as 0.1–5.', null=True, verbose_name='bounds on the annual rate'),
        ),
        migrations.AddField(
            model_name='historicalrisk',
            name='rate_unit',
            field=models.CharField(choices=[('percent', 'per cent of the sum insured'), ('money', 'a price in money')], default='percent', max_length=10, verbose_name='the rate is'),
        ),
        migrations.AddField(
            model_name='historicalrisk',
            name='sums',
            field=office.model_fields.RangesField(blank=True, help_text='Ranges or values, with semicolons between them.', null=True, verbose_name='allowed sums insured'),
        ),
        migrations.AddField(
            model_name='historicaltablecolumn',
            name='headings',
            field=models.JSONField(default=list, verbose_name='heading'),
        ),
        migrations.AddField(
            model_name='historicaltablerow',
            name='headings',
            field=models.JSONField(default=list, verbose_name='heading'),
        ),
        migrations.AddField(
            model_name='historicalversion',
            name='amendments',
            field=models.CharField(blank=True, choices=[('days', 'for the remaining days'), ('months', 'for the remaining months')], max_length=10, verbose_name='amendments are charged'),
        ),
        migrations.AddField(
            model_name='historicalversion',
            name='beyond_bounds',
            field=models.CharField(choices=[('refuse', 'refuse the quote'), ('hold', 'take the bound itself')], default='refuse', max_length=10, verbose_name='beyond a bound'),
        ),
        migrations.AddField(
            model_name='historicalversion',
            name='coefficient_bounds',
            field=office.model_fields.BandField(blank=True, help_text='Such as 0.1–10.', null=True, verbose_name='bounds on the product of the coefficients'),
        ),
        migrations.AddField(
            model_name='historicalversion',
            name='cooling_off_days',
            field=models.PositiveSmallIntegerField(blank=True, null=True, validators=[django.core.validators.MaxValueValidator(366)], verbose_name='days of the cooling-off period'),
        ),
        migrations.AddField(
            model_name='historicalversion',
            name='currencies',
            field=models.JSONField(blank=True, default=list, help_text='ISO codes; the first is the default. Empty: roubles.', verbose_name='currencies'),
        ),
        migrations.AddField(
            model_name='historicalversion',
            name='final_rate_decimals',
            field=models.PositiveSmallIntegerField(blank=True, help_text='Empty: it is not rounded.', null=True, validators=[django.core.validators.MaxValueValidator(10)], verbose_name='decimals of the final rate'),
        ),
        migrations.AddField(
            model_name='historicalversion',
            name='minimum_premium',
            field=office.model_fields.AmountField(blank=True, null=True, verbose_name='minimum premium'),
        ),
        migrations.AddField(
            model_name='historicalversion',
            name='object_label_en',
            field=models.CharField(blank=True, max_length=100, verbose_name='what an insured object is called (in English)'),
        ),
        migrations.AddField(
            model_name='historicalversion',
            name='object_label_ru',
            field=models.CharField(blank=True, help_text='Such as Building, Vehicle or Insured person.', max_length=100, verbose_name='what an insured object is called (in Russian)'),
        ),
        migrations.AddField(
            model_name='historicalversion',
            name='premium_decimals',
            field=models.PositiveSmallIntegerField(choices=[(2, 'to the kopeck or cent'), (0, 'to whole roubles or other units')], default=2, verbose_name='rounding of a premium'),
        ),
        migrations.AddField(
            model_name='historicalversion',
            name='refund_agreement',
            field=models.CharField(blank=True, choices=[('pro_rata', 'the unexpired premium'), ('less_load', 'the unexpired premium, less the load'), ('none', 'nothing')], max_length=10, verbose_name='refund by agreement'),
        ),
        migrations.AddField(
            model_name='historicalversion',
            name='refund_cooling_off',
            field=models.CharField(blank=True, choices=[('pro_rata', 'the unexpired premium'), ('less_load', 'the unexpired premium, less the load'), ('none', 'nothing')], max_length=10, verbose_name='refund in the cooling-off period'),
        ),
        migrations.AddField(
            model_name='historicalversion',
            name='refund_refusal',
            field=models.CharField(blank=True, choices=[('pro_rata', 'the unexpired premium'), ('less_load', 'the unexpired premium, less the load'), ('none', 'nothing')], max_length=10, verbose_name="refund on the policyholder's refusal"),
        ),
        migrations.AddField(
            model_name='historicalversion',
            name='refund_risk_ceased',
            field=models.CharField(blank=True, choices=[('pro_rata', 'the unexpired premium'), ('less_load', 'the unexpired premium, less the load'), ('none', 'nothing')], max_length=10, verbose_name='refund when the risk ceases'),
        ),
        migrations.AddField(
            model_name='historicalversion',
            name='term_beyond_year',
            field=models.CharField(choices=[('days', 'days / 365'), ('months', 'months / 12'), ('table', "whole years + the table's value for the remaining months")], default='days', max_length=10, verbose_name='term table beyond 12 months'),
        ),
        migrations.AddField(
            model_name='input',
            name='formula',
            field=models.CharField(blank=True, max_length=500, verbose_name='computed by the formula'),
        ),
        migrations.AddField(
            model_name='input',
            name='per_object',
            field=models.BooleanField(default=False, verbose_name='asked for each object'),
        ),
        migrations.AddField(
            model_name='risk',
            name='rate_bounds',
            field=office.model_fields.BandField(blank=True, help_text='After the coefficients, such as 0.1–5.', null=True, verbose_name='bounds on the annual rate'),
        ),
        migrations.AddField(
            model_name='risk',
            name='rate_unit',
            field=models.CharField(choices=[('percent', 'per cent of the sum insured'), ('money', 'a price in money')], default='percent', max_length=10, verbose_name='the rate is'),
        ),
        migrations.AddField(
            model_name='risk',
            name='sums',
            field=office.model_fields.RangesField(blank=True, help_text='Ranges or values, with semicolons between them.', null=True, verbose_name='allowed sums insured'),
        ),
        migrations.AddField(
            model_name='tablecolumn',
            name='headings',
            field=models.JSONField(default=list, verbose_name='heading'),
        ),
        migrations.AddField(
            model_name='tablerow',
            name='headings',
            field=models.JSONField(default=list, verbose_name='heading'),
        ),
        migrations.AddField(
            model_name='version',
            name='amendments',
            field=models.CharField(blank=True, choices=[('days', 'for the remaining days'), ('months', 'for the remaining months')], max_length=10, verbose_name='amendments are charged'),
        ),
        migrations.AddField(
            model_name='version',
            name='beyond_bounds',
            field=models.CharField(choices=[('refuse', 'refuse the quote'), ('hold', 'take the bound itself')], default='refuse', max_length=10, verbose_name='beyond a bound'),
        ),
        migrations.AddField(
            model_name='version',
            name='coefficient_bounds',
            field=office.model_fields.BandField(blank=True, help_text='Such as 0.1–10.', null=True, verbose_name='bounds on the product of the coefficients'),
        ),
        migrations.AddField(
            model_name='version',
            name='cooling_off_days',
            field=models.PositiveSmallIntegerField(blank=True, null=True, validators=[django.core.validators.MaxValueValidator(366)], verbose_name='days of the cooling-off period'),
        ),
        migrations.AddField(
            model_name='version',
            name='currencies',
            field=models.JSONField(blank=True, default=list, help_text='ISO codes; the first is the default. Empty: roubles.', verbose_name='currencies'),
        ),
        migrations.AddField(
            model_name='version',
            name='final_rate_decimals',
            field=models.PositiveSmallIntegerField(blank=True, help_text='Empty: it is not rounded.', null=True, validators=[django.core.validators.MaxValueValidator(10)], verbose_name='decimals of the final rate'),
        ),
        migrations.AddField(
            model_name='version',
            name='minimum_premium',
            field=office.model_fields.AmountField(blank=True, null=True, verbose_name='minimum premium'),
        ),
        migrations.AddField(
            model_name='version',
            name='object_label_en',
            field=models.CharField(blank=True, max_length=100, verbose_name='what an insured object is called (in English)'),
        ),
        migrations.AddField(
            model_name='version',
            name='object_label_ru',
            field=models.CharField(blank=True, help_text='Such as Building, Vehicle or Insured person.', max_length=100, verbose_name='what an insured object is called (in Russian)'),
        ),
        migrations.AddField(
            model_name='version',
            name='premium_decimals',
            field=models.PositiveSmallIntegerField(choices=[(2, 'to the kopeck or cent'), (0, 'to whole roubles or other units')], default=2, verbose_name='rounding of a premium'),
        ),
        migrations.AddField(
            model_name='version',
            name='refund_agreement',
            field=models.CharField(blank=True, choices=[('pro_rata', 'the unexpired premium'), ('less_load', 'the unexpired premium, less the load'), ('none', 'nothing')], max_length=10, verbose_name='refund by agreement'),
        ),
        migrations.AddField(
            model_name='version',
            name='refund_cooling_off',
            field=models.CharField(blank=True, choices=[('pro_rata', 'the unexpired premium'), ('less_load', 'the unexpired premium, less the load'), ('none', 'nothing')], max_length=10, verbose_name='refund in the cooling-off period'),
        ),
        migrations.AddField(
            model_name='version',
            name='refund_refusal',
            field=models.CharField(blank=True, choices=[('pro_rata', 'the unexpired premium'), ('less_load', 'the unexpired premium, less the load'), ('none', 'nothing')], max_length=10, verbose_name="refund on the policyholder's refusal"),
        ),
        migrations.AddField(
            model_name='version',
            name='refund_risk_ceased',
            field=models.CharField(blank=True, choices=[('pro_rata', 'the unexpired premium'), ('less_load', 'the unexpired premium, less the load'), ('none', 'nothing')], max_length=10, verbose_name='refund when the risk ceases'),
        ),
        migrations.AddField(
            model_name='version',
            name='term_beyond_year',
            field=models.CharField(choices=[('days', 'days / 365'), ('months', 'months / 12'), ('table', "whole years + the table's value for the remaining months")], default='days', max_length=10, verbose_name='term table beyond 12 months'),
        ),
        migrations.AlterField(
            model_name='factorrisk',
            name='factor',
            field=models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='risk_links', to='tariffs.factor', verbose_name='coefficient'),
        ),
        migrations.AlterField(
            model_name='historicalinput',
            name='type',
            field=models.CharField(choices=[('choice', 'choice from a list'), ('whole', 'whole number'), ('decimal', 'decimal number'), ('date', 'date')], default='decimal', max_length=10, verbose_name='type'),
        ),
        migrations.AlterField(
            model_name='historicalrisk',
            name='approved_rate',
            field=office.model_fields.PercentField(blank=True, help_text='It is charged, also in place of a computed rate.', null=True, verbose_name='approved rate'),
        ),
        migrations.AlterField(
            model_name='historicalversion',
            name='contracts',
            field=models.PositiveIntegerField(blank=True, null=True, validators=[django.core.validators.MinValueValidator(1), django.core.validators.MaxValueValidator(1000000000)], verbose_name='expected number of contracts n'),
        ),
        migrations.AlterField(
            model_name='historicalversion',
            name='load',
            field=office.model_fields.PercentField(blank=True, null=True, verbose_name='load f, %'),
        ),
        migrations.AlterField(
            model_name='historicalversion',
            name='term_rule',
            field=models.CharField(choices=[('table', 'by the term table'), ('months', 'months / 12'), ('days', 'whole years + the remaining days / 365'), ('none', 'no term factor')], default='months', max_length=10, verbose_name='term rule'),
        ),
        migrations.AlterField(
            model_name='input',
            name='type',
            field=models.CharField(choices=[('choice', 'choice from a list'), ('whole', 'whole number'), ('decimal', 'decimal number'), ('date', 'date')], default='decimal', max_length=10, verbose_name='type'),
        ),
        migrations.AlterField(
            model_name='risk',
            name='approved_rate',
            field=office.model_fields.PercentField(blank=True, help_text='It is charged, also in place of a computed rate.', null=True, verbose_name='approved rate'),
        ),
        migrations.AlterField(
            model_name='version',
            name='contracts',
            field=models.PositiveIntegerField(blank=True, null=True, validators=[django.core.validators.MinValueValidator(1), django.core.validators.MaxValueValidator(1000000000)], verbose_name='expected number of contracts n'),
        ),
        migrations.AlterField(
            model_name='version',
            name='load',
            field=office.model_fields.PercentField(blank=True, null=True, verbose_name='load f, %'),
        ),
        migrations.AlterField(
            model_name='version',
            name='term_rule',
            field=models.CharField(choices=[('table', 'by the term table'), ('months', 'months / 12'), ('days', 'whole years + the remaining days / 365'), ('none', 'no term factor')], default='months', max_length=10, verbose_name='term rule'),
        ),
        migrations.AddField(
            model_name='historicalinputlist',
            name='history_user',
            field=models.ForeignKey(null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='+', to=settings.AUTH_USER_MODEL),
        ),
        migrations.AddField(
            model_name='historicalinputlist',
            name='version',
            field=models.ForeignKey(blank=True, db_constraint=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to='tariffs.version', verbose_name='tariff version'),
        ),
        migrations.AddField(
            model_name='historicalpaymentplan',
            name='history_user',
            field=models.ForeignKey(null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='+', to=settings.AUTH_USER_MODEL),
        ),
        migrations.AddField(
            model_name='historicalpaymentplan',
            name='version',
            field=models.ForeignKey(blank=True, db_constraint=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to='tariffs.version', verbose_name='tariff version'),
        ),
        migrations.AddField(
            model_name='historicalrule',
            name='history_user',
            field=models.ForeignKey(null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='+', to=settings.AUTH_USER_MODEL),
        ),
        migrations.AddField(
            model_name='historicalrule',
            name='version',
            field=models.ForeignKey(blank=True, db_constraint=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to='tariffs.version', verbose_name='tariff version'),
        ),
        migrations.AddField(
            model_name='historicalrulerisk',
            name='history_user',
            field=models.ForeignKey(null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='+', to=settings.AUTH_USER_MODEL),
        ),
        migrations.AddField(
            model_name='historicalrulerisk',
            name='risk',
            field=models.ForeignKey(blank=True, db_constraint=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to='tariffs.risk', verbose_name='risk'),
        ),
        migrations.AddField(
            model_name='inputlist',
            name='version',
            field=models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='lists', to='tariffs.version', verbose_name='tariff version'),
        ),
        migrations.AddField(
            model_name='historicalinput',
            name='member_of',
            field=models.ForeignKey(blank=True, db_constraint=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to='tariffs.inputlist', verbose_name='asked for each member of the list'),
        ),
        migrations.AddField(
            model_name='input',
            name='member_of',
            field=models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.RESTRICT, related_name='inputs', to='tariffs.inputlist', verbose_name='asked for each member of the list'),
        ),
        migrations.AddField(
            model_name='paymentplan',
            name='version',
            field=models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='payment_plans', to='tariffs.version', verbose_name='tariff version'),
        ),
        migrations.AddField(
            model_name='rule',
            name='version',
            field=models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='rules', to='tariffs.version', verbose_name='tariff version'),
        ),
        migrations.AddField(
            model_name='historicalrulerisk',
            name='rule',
            field=models.ForeignKey(blank=True, db_constraint=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to='tariffs.rule', verbose_name='rule'),
        ),
        migrations.AddField(
            model_name='rulerisk',
            name='risk',
            field=models.ForeignKey(on_delete=django.db.models.deletion.RESTRICT, related_name='+', to='tariffs.risk', verbose_name='risk'),
        ),
        migrations.AddField(
            model_name='rulerisk',
            name='rule',
            field=models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='risk_links', to='tariffs.rule', verbose_name='rule'),
        ),
        migrations.AddField(
            model_name='rule',
            name='risks',
            field=models.ManyToManyField(blank=True, related_name='+', through='tariffs.RuleRisk', to='tariffs.risk', verbose_name='risks'),
        ),
        migrations.AddConstraint(
            model_name='inputlist',
            constraint=models.UniqueConstraint(fields=('version', 'code'), name='list_code_once'),
        ),
        migrations.AddConstraint(
            model_name='paymentplan',
            constraint=models.UniqueConstraint(fields=('version', 'code'), name='payment_plan_code_once'),
        ),
        migrations.AddConstraint(
            model_name='rulerisk',
            constraint=models.UniqueConstraint(fields=('rule', 'risk'), name='rule_risk_once'),
        ),
        migrations.AddConstraint(
            model_name='rule',
            constraint=models.UniqueConstraint(fields=('version', 'code'), name='rule_code_once'),
        ),
    ]
