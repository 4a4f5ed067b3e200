"""Builds a tariff with no database, from data shaped as a sound product file."""

from dataclasses import replace
from datetime import date
from decimal import Decimal

import yaml

from office.intervals import Ranges
from office.parsing.intervals import read_band, read_cell, read_ranges, read_sum_ranges
from office.text import Text
from tariffs.actuarial.method import derive_rates
from tariffs.actuarial.statistics import PerilStatistics, RiskStatistics
from tariffs.rating.built_ins import built_in_facts
from tariffs.rating.evidence import evidence_of
from tariffs.rating.formulas import parse_condition, parse_formula
from tariffs.rating.inputs import Input, InputList, InputType
from tariffs.rating.operations import Factor, FormulaSource, RangeSource, Role, Rule, RuleAction, TableSource
from tariffs.rating.parsing import read_request
from tariffs.rating.pricing import price, try_price
from tariffs.rating.tables import Table
from tariffs.rating.tariff import ChangeRules, PaymentPlan, Risk, Tariff
from tariffs.rating.terms import TermBeyondYear, TermRule
from tariffs.rating.units import BeyondBounds, RateUnit

YEAR = {"start": "2027-01-01", "end": "2027-12-31"}

_SETTINGS = {
    "currencies": tuple,
    "object_label": Text,
    "load": Decimal,
    "commission": Decimal,
    "allowed_loads": read_ranges,
    "term_rule": TermRule,
    "term_beyond_year": TermBeyondYear,
    "term_table": lambda table: {int(months): Decimal(value) for months, value in table.items()},
    "coefficient_bounds": read_band,
    "beyond_bounds": BeyondBounds,
    "cap": Decimal,
    "final_rate_decimals": int,
    "premium_decimals": int,
    "minimum_premium": Decimal,
}
_RISK = {
    "approved_rate": Decimal,
    "rate_unit": RateUnit,
    "rate_bounds": read_band,
    "sums": read_sum_ranges,
    "exclusive_group": str,
}
_VALUES = {"choice": str, "whole": int, "decimal": Decimal, "date": date.fromisoformat}


def tariff_from(source):
    """`source` is YAML, or what it loads to with every value as text."""
    data = yaml.load(source, yaml.BaseLoader) if isinstance(source, str) else source
    risks = {code: _risk(code, keys, data) for code, keys in data["risks"].items()}
    lists = {code: InputList(code, _name(code, keys), read_band(keys["size"])) for code, keys in _each(data, "lists")}
    plan_names = {code: _name(code, keys) for code, keys in _each(data, "payment_plans")}
    risk_names = {code: risk.name for code, risk in risks.items()}
    facts = built_in_facts(risk_names, data.get("currencies", ()), lists.values(), plan_names)
    for code, keys in _each(data, "inputs"):
        facts[code] = _input(code, keys, facts)
    return Tariff(
        product=data.get("product", "test"),
        name=_name("Test", data),
        changes=_changes(data.get("endorsements") or {}),
        risks=risks,
        lists=lists,
        inputs={code: facts[code] for code, _ in _each(data, "inputs")},
        factors={code: _factor(code, keys, facts) for code, keys in _each(data, "factors")},
        rules={code: _rule(code, keys, facts) for code, keys in _each(data, "rules")},
        payment_plans={code: _plan(code, keys, facts) for code, keys in _each(data, "payment_plans")},
        **_read(data, _SETTINGS),
    )


def calculate(tariff, **request):
    return price(tariff, read_request(tariff, {**YEAR, **request}))


def evidence(tariff, **request):
    return evidence_of(calculate(tariff, **request))


def faults(tariff, **request):
    """The code of each fault, by its field."""
    return {fault.field: fault.code for fault in try_price(tariff, read_request(tariff, {**YEAR, **request})).faults}


def _each(data, section):
    return data.get(section, {}).items()


def _read(keys, readers):
    return {key: read(keys[key]) for key, read in readers.items() if key in keys}


def _text(value):
    return Text(value) if isinstance(value, str) else Text(**value)


def _name(code, keys):
    return _text(keys.get("name", code))


def _risk(code, keys, data):
    risk = Risk(code=code, name=_name(code, keys), **_read(keys, _RISK))
    if "perils" not in keys:
        return risk
    perils = tuple(PerilStatistics(**{key: Decimal(value) for key, value in peril.items()}) for peril in keys["perils"])
    statistics = RiskStatistics(
        perils=perils, contracts=int(data["contracts"]), quantile=Decimal(1), load=Decimal(data["load"])
    )
    return replace(risk, statistics=statistics, rates=derive_rates(statistics))


def _input(code, keys, facts):
    formula = parse_formula(keys["formula"], facts) if "formula" in keys else None
    value = _VALUES[keys["type"]]
    return Input(
        code,
        _name(code, keys),
        InputType(keys["type"]),
        choices={choice: _text(label) for choice, label in keys.get("choices", {}).items()},
        required="required" in keys,
        per_object="per" in keys,
        formula=formula,
        member_of=formula.lists[0] if formula and formula.lists else keys.get("list", ""),
        **_read(keys, {"unit": _text, "bounds": read_band, "default": value, "none_value": value}),
    )


def _factor(code, keys, facts):
    if keys["kind"] == "range":
        source = RangeSource(read_ranges(keys["allowed"]))
    elif keys["kind"] == "formula":
        source = FormulaSource(parse_formula(keys["formula"], facts))
    else:
        source = TableSource(table_from(keys, facts))
    conditions = {key: parse_condition(keys[key], facts) for key in ("required_when", "allowed_when") if key in keys}
    return Factor(
        code=code,
        name=_name(code, keys),
        source=source,
        role=Role(keys.get("role", "coefficient")),
        risks=frozenset(keys.get("risks", ())),
        required="required" in keys,
        per_object="per" in keys,
        **conditions,
    )


def table_from(keys, facts):
    codes = [keys["row_input"]] if isinstance(keys["row_input"], str) else keys["row_input"]
    row_keys, column_key = tuple(facts[code] for code in codes), facts.get(keys.get("column_input"))
    lines = [
        [cell.strip() for cell in line.strip().strip("|").split("|")] for line in keys["table"].strip().split("\n")
    ]
    width = len(row_keys)
    columns = tuple(_heading(column_key, text) for text in lines.pop(0)[width:]) if column_key else (None,)
    return Table(
        row_keys=row_keys,
        column_key=column_key,
        rows=tuple(tuple(map(_heading, row_keys, line)) for line in lines),
        columns=columns,
        cells=tuple(tuple(None if text == "-" else read_cell(text) for text in line[width:]) for line in lines),
        interpolate="interpolate" in keys,
    )


def _heading(key, text):
    if text == "*":
        return None
    return text if key.type is InputType.CHOICE else read_band(text)


def _rule(code, keys, facts):
    return Rule(
        code=code,
        when=parse_condition(keys["when"], facts),
        action=RuleAction(keys["action"]),
        message=_text(keys.get("message", code)),
        risks=frozenset(keys.get("risks", ())),
    )


def _plan(code, keys, facts):
    return PaymentPlan(
        code=code,
        name=_name(code, keys),
        shares=tuple(share.low for share in Ranges.parse(keys["shares"])),
        due_months=tuple(int(months) for months in keys["due_months"].split(";")),
        allowed_when=parse_condition(keys["allowed_when"], facts) if "allowed_when" in keys else None,
    )


def _changes(keys):
    switches = {
        name: keys.get(name) == "yes"
        for name in ("allows_termination", "termination_keeps_load", "refund_whole_months")
    }
    days = int(keys["cooling_off_days"]) if "cooling_off_days" in keys else None
    return ChangeRules(
        amendments=keys.get("amendments", ""), refunds=keys.get("refunds", {}), cooling_off_days=days, **switches
    )
