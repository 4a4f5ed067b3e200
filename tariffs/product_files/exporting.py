"""A version as a product file. The same rows always give the same text."""

from collections.abc import Mapping
from typing import Any

import yaml

from tariffs.models import Factor, Input, Risk, Rule, Version
from tariffs.product_files import keys
from tariffs.product_files.format_1 import fits_format_1
from tariffs.product_files.grid import write_grid
from tariffs.product_files.keys import write_keys
from tariffs.product_files.requests import write_request
from tariffs.product_files.values import write_value
from tariffs.versions.compiling import Cells, load_cells, with_parts
from tariffs.versions.published import order_of

_TITLE = "# A Tarifnik product file: one version of a tariff. Load it with import_tariff, or in admin.\n"
_WIDTH = 100


def export_version(version: Version) -> str:
    """Write a version in the oldest format that can hold it."""
    version = with_parts(version.pk)
    version.order_number, version.order_date = order_of(version)
    paragraphs = _write_paragraphs(version)
    is_format_1 = fits_format_1(version, {key: value for part in paragraphs for key, value in part.items()})
    if is_format_1 or any(risk.has_statistics for risk in version.risks.all()):
        paragraphs[1] = write_keys(version, keys.METHOD, stated=keys.METHOD)
    paragraphs[0] = {"format": "1" if is_format_1 else str(keys.FORMATS[-1]), **paragraphs[0]}
    nodes = [_node(paragraph) for paragraph in paragraphs if paragraph]
    return _TITLE + "\n".join(yaml.serialize(node, Dumper=_Dumper, allow_unicode=True, width=_WIDTH) for node in nodes)


def _write_paragraphs(version: Version) -> list[dict[str, Any]]:
    """Write the groups of top-level keys that blank lines set apart."""
    cells = load_cells(row__factor__version=version)
    term_table = {str(row.months): write_value(row.factor) for row in version.term_rows.all()}
    examples = [
        {**write_keys(example, keys.EXAMPLE), "request": write_request(example.request)}
        for example in version.examples.all()
    ]
    paragraphs: list[dict[str, Any]] = [
        {"product": version.product.code, **write_keys(version, keys.PRODUCT)},
        write_keys(version, keys.METHOD),
        {**write_keys(version, keys.PRICING), "term_table": term_table},
        {"payment_plans": {plan.code: write_keys(plan, keys.PAYMENT_PLAN) for plan in version.payment_plans.all()}},
        {"endorsements": {**write_keys(version, keys.ENDORSEMENTS), "refunds": version.refunds}},
        {"risks": {risk.code: _write_risk(risk) for risk in version.risks.all()}},
        {"lists": {members.code: write_keys(members, keys.LIST) for members in version.lists.all()}},
        {"inputs": {row.code: _write_input(row) for row in version.inputs.all()}},
        {"factors": {factor.code: _write_factor(factor, cells) for factor in version.factors.all()}},
        {"rules": {rule.code: _write_rule(rule) for rule in version.rules.all()}},
        {"document": write_keys(version, keys.DOCUMENT)},
        {"sections": {section.code: write_keys(section, keys.SECTION) for section in version.sections.all()}},
        {"examples": examples},
    ]
    return [_without_empty_keys(paragraph) for paragraph in paragraphs]


def _write_risk(risk: Risk) -> dict[str, Any]:
    return {**write_keys(risk, keys.RISK), "perils": [write_keys(peril, keys.PERIL) for peril in risk.perils.all()]}


def _write_input(row: Input) -> dict[str, Any]:
    return {
        **write_keys(row, keys.INPUT),
        "list": row.member_of.code if row.member_of else "",
        "choices": {choice.code: write_value(choice.name) for choice in row.choices.all()},
    }


def _write_factor(factor: Factor, cells: Cells) -> dict[str, Any]:
    return {
        **write_keys(factor, keys.FACTOR),
        "risks": [link.risk.code for link in factor.risk_links.all()],
        "row_input": factor.row_keys[0] if len(factor.row_keys) == 1 else factor.row_keys,
        "column_input": factor.column_key,
        "table": write_grid(factor, cells),
    }


def _write_rule(rule: Rule) -> dict[str, Any]:
    return {**write_keys(rule, keys.RULE), "risks": [link.risk.code for link in rule.risk_links.all()]}


def _without_empty_keys(value: Any) -> Any:
    if isinstance(value, list):
        return [_without_empty_keys(item) for item in value]
    if not isinstance(value, Mapping):
        return value
    pruned = {key: _without_empty_keys(item) for key, item in value.items()}
    return {key: item for key, item in pruned.items() if item}


def _node(value: Mapping[str, Any] | list[Any] | str) -> yaml.Node:
    if isinstance(value, str):
        return yaml.ScalarNode(_Dumper.DEFAULT_SCALAR_TAG, value, style=_style(value))
    if isinstance(value, list):
        of_codes = all(isinstance(item, str) for item in value)
        return yaml.SequenceNode(_Dumper.DEFAULT_SEQUENCE_TAG, list(map(_node, value)), flow_style=of_codes)
    pairs = [(_node(key), _node(item)) for key, item in value.items()]
    return yaml.MappingNode(_Dumper.DEFAULT_MAPPING_TAG, pairs, flow_style=False)


def _style(text: str) -> str | None:
    if not text.replace("\n", "").replace("\u00a0", "").isprintable():
        return '"'  # the one style with escapes
    if "\n" in text:
        return "|"
    return ">" if len(text) > _WIDTH - 15 else None


class _Dumper(yaml.BaseDumper):
    """Knows no types, so it never quotes `0.470` or `yes`. Indents a list under its key."""

    def increase_indent(self, flow: bool = False, indentless: bool = False) -> None:
        super().increase_indent(flow, indentless=False)
