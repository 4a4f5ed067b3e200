"""A version as a product file. The same rows always give the same text."""

from collections.abc import Mapping
from typing import Any

import yaml

from tariffs.models import Factor, Input, Risk, Version
from tariffs.product_files import keys
from tariffs.product_files.grid import write_grid
from tariffs.product_files.keys import write_keys, write_value
from tariffs.product_files.requests import write_request
from tariffs.versions.compiling import with_parts

_TITLE = "# A Tarifnik product file: one version of a tariff. Load it with import_tariff, or in admin.\n"
_WIDTH = 100


def export_version(version: Version) -> str:
    version = with_parts(version.pk)
    term_table = {str(row.months): write_value(row.factor) for row in version.term_rows.all()}
    examples = [
        {**write_keys(example, keys.EXAMPLE), "request": write_request(example.request)}
        for example in version.examples.all()
    ]
    paragraphs: list[dict[str, Any]] = [
        {"format": str(keys.FORMAT), "product": version.product.code, **write_keys(version, keys.PRODUCT)},
        write_keys(version, keys.METHOD),
        {**write_keys(version, keys.PRICING), "term_table": term_table},
        {"endorsements": write_keys(version, keys.ENDORSEMENTS)},
        {"risks": {risk.code: _write_risk(risk) for risk in version.risks.all()}},
        {"inputs": {row.code: _write_input(row) for row in version.inputs.all()}},
        {"factors": {factor.code: _write_factor(factor) for factor in version.factors.all()}},
        {"document": write_keys(version, keys.DOCUMENT)},
        {"examples": examples},
    ]
    nodes = [node for node in map(_node, paragraphs) if node.value]
    return _TITLE + "\n".join(yaml.serialize(node, Dumper=_Dumper, allow_unicode=True, width=_WIDTH) for node in nodes)


def _write_risk(risk: Risk) -> dict[str, Any]:
    return {**write_keys(risk, keys.RISK), "perils": [write_keys(peril, keys.PERIL) for peril in risk.perils.all()]}


def _write_input(row: Input) -> dict[str, Any]:
    choices = {choice.code: write_value(choice.name) for choice in row.choices.all()}
    return {**write_keys(row, keys.INPUT), "choices": choices}


def _write_factor(factor: Factor) -> dict[str, Any]:
    return {
        **write_keys(factor, keys.FACTOR),
        "risks": [limit.risk.code for limit in factor.limits.all()],
        "row_input": factor.row_input.code if factor.row_input else "",
        "column_input": factor.column_input.code if factor.column_input else "",
        "table": write_grid(factor),
    }


def _node(value: Mapping[str, Any] | list[Any] | str) -> yaml.Node:
    """A key with nothing under it is left out."""
    if isinstance(value, str):
        return yaml.ScalarNode(_Dumper.DEFAULT_SCALAR_TAG, value, style=_style(value))
    if isinstance(value, list):
        of_codes = all(isinstance(item, str) for item in value)
        return yaml.SequenceNode(_Dumper.DEFAULT_SEQUENCE_TAG, list(map(_node, value)), flow_style=of_codes)
    pairs = [(_node(key), node) for key, item in value.items() if (node := _node(item)).value]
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
