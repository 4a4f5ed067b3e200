"""A product file as a new draft. What is well formed is imported; whether it is a sound tariff, the checks say."""

from collections.abc import Iterator, Mapping
from typing import TypeVar

from django.contrib.auth.base_user import AbstractBaseUser
from django.db import transaction

from office.parsing.errors import quoted
from office.parsing.numbers import read_percent
from office.text import Listed, Message, plain
from tariffs import models
from tariffs.models.parts import NamedPart
from tariffs.product_files import keys
from tariffs.product_files.faults import FaultyFile, FileFault
from tariffs.product_files.grid import read_grid
from tariffs.product_files.keys import read_field, read_keys
from tariffs.product_files.outline import Node, read_outline
from tariffs.product_files.requests import read_request
from tariffs.rating.inputs import InputType
from tariffs.rating.phrases import not_among
from tariffs.versions.drafts import save_draft

_Named = TypeVar("_Named", bound=NamedPart)
_SECTIONS = ("format", "product", "term_table", "endorsements", "risks", "inputs", "factors", "document", "examples")


def import_version(content: bytes | str, user: AbstractBaseUser | None = None) -> models.Version:
    """Raises `FaultyFile`, and then stores nothing."""
    return ProductFile(content).save(user)


class ProductFile:
    """The rows that a file describes, not yet saved."""

    def __init__(self, content: bytes | str) -> None:
        root = read_outline(content)
        _check_format(root)
        self.product = models.Product()
        self.version = models.Version()
        self.parts: list[models.Part] = []
        self._risks: dict[str, models.Risk] = {}
        self._inputs: dict[str, models.Input] = {}
        self._choices: dict[str, dict[str, models.Choice]] = {}
        self._read(root)
        if root.faults:
            raise FaultyFile(root.faults)

    @transaction.atomic
    def save(self, user: AbstractBaseUser | None = None) -> models.Version:
        self.version.product, _ = models.Product.objects.get_or_create(code=self.product.code)
        return save_draft(self.version, self.parts, user, reason="imported from a product file")

    def _read(self, root: Node) -> None:
        nodes = read_keys(self.version, root, keys.PRODUCT + keys.METHOD + keys.PRICING, *_SECTIONS)
        if not nodes["product"]:
            nodes["product"].refuse(Message("this key is required."))
        read_field(self.product, "code", nodes["product"])
        read_keys(self.version, nodes["endorsements"], keys.ENDORSEMENTS)
        read_keys(self.version, nodes["document"], keys.DOCUMENT)
        self._read_term_table(nodes["term_table"])
        for risk, node in self._named(models.Risk, nodes["risks"], version=self.version):
            self._read_risk(risk, node)
        for row, node in self._named(models.Input, nodes["inputs"], version=self.version, type=""):
            self._read_input(row, node)
        for factor, node in self._named(models.Factor, nodes["factors"], version=self.version):
            self._read_factor(factor, node)
        for node in nodes["examples"].items():
            example = models.ControlExample(version=self.version)
            example.request = read_request(read_keys(example, node, keys.EXAMPLE, "request")["request"])
            self.parts.append(example)

    def _named(self, model: type[_Named], section: Node, **fields: object) -> Iterator[tuple[_Named, Node]]:
        """A row for each key of the section. A faulty code is kept, so that what refers to it is not blamed."""
        for position, (code, node) in enumerate(section.entries().items(), 1):
            part = model(code=code, position=position, **fields)
            read_field(part, "code", node.key(code))
            self.parts.append(part)
            yield part, node

    def _read_term_table(self, table: Node) -> None:
        lines: dict[int, int] = {}
        for months, node in table.entries().items():
            row = models.TermRow(version=self.version)
            read_field(row, "months", node.key(months))
            read_field(row, "factor", node)
            if row.months in lines:
                node.refuse(Message("this key is already given in line {line}.", line=str(lines[row.months])))
            elif row.months:
                lines[row.months] = node.line
            if node:
                self.parts.append(row)

    def _read_risk(self, risk: models.Risk, node: Node) -> None:
        self._risks[risk.code] = risk
        for position, item in enumerate(read_keys(risk, node, keys.RISK, "perils")["perils"].items(), 1):
            peril = models.Peril(risk=risk, position=position)
            read_keys(peril, item, keys.PERIL)
            self.parts.append(peril)

    def _read_input(self, row: models.Input, node: Node) -> None:
        self._inputs[row.code] = row
        choices = self._choices[row.code] = {}
        nodes = read_keys(row, node, keys.INPUT, "choices")
        for choice, name in self._named(models.Choice, nodes["choices"], input=row):
            keys.read_text(choice, "name", name)
            choices[choice.code] = choice
        if row.type in (InputType.WHOLE, InputType.DECIMAL):
            for key in ("default", "none_value"):
                if getattr(row, key):
                    setattr(row, key, nodes[key].read(lambda text: plain(read_percent(text))))

    def _read_factor(self, factor: models.Factor, node: Node) -> None:
        nodes = read_keys(factor, node, keys.FACTOR, "risks", "row_input", "column_input", "table")
        risks = [nodes["risks"]] if isinstance(nodes["risks"].content, str) else nodes["risks"].items()
        limits = {risk.code: risk for item in risks if (risk := _find(item, self._risks))}
        self.parts += (models.FactorRisk(factor=factor, risk=risk) for risk in limits.values())
        factor.row_input = _find(nodes["row_input"], self._inputs)
        factor.column_input = _find(nodes["column_input"], self._inputs)
        if nodes["table"] and not nodes["row_input"]:
            nodes["row_input"].refuse(Message("this key is required."))
        if factor.row_input and (factor.column_input or not nodes["column_input"]):
            self.parts += read_grid(factor, nodes["table"], self._choices)


def _check_format(root: Node) -> None:
    """Comes first and alone: the faults of a file in another format would mean nothing."""
    node = root.content.get("format") if isinstance(root.content, dict) else None
    if node is None:
        why = Message("This is not a product file: it lacks the line “format: {format}”.", format=keys.FORMAT)
        raise FaultyFile([FileFault(0, "", why)])
    given = node.content.strip() if isinstance(node.content, str) else "…"
    if given == str(keys.FORMAT):
        return
    if given.isdecimal() and given.lstrip("0") not in ("", str(keys.FORMAT)):
        why = Message(
            "the file is in format {given}, and this release reads format {format}. Upgrade Tarifnik to import it.",
            given=quoted(given),
            format=keys.FORMAT,
        )
    else:
        why = Message("{given} is not a format. Write {format}.", given=quoted(given), format=keys.FORMAT)
    raise FaultyFile([FileFault(node.line, node.path, why)])


def _find(node: Node, known: Mapping[str, _Named]) -> _Named | None:
    code = node.read(str)
    if code is not None and code not in known:
        node.refuse(not_among(code[:50], Listed(known or "—")))
    return known.get(code or "")
