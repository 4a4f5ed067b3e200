"""A product file as a new draft. What is well formed is imported; whether it is a sound tariff, the checks say."""

from collections.abc import Iterator, Mapping
from typing import TypeVar

from django.contrib.auth.base_user import AbstractBaseUser
from django.db import transaction

from office.intervals import Interval
from office.parsing.dates import read_any_date
from office.parsing.errors import quoted
from office.parsing.numbers import read_percent
from office.text import Message, Text, plain
from tariffs import models
from tariffs.models.parts import CodedPart
from tariffs.product_files import keys
from tariffs.product_files.faults import FaultyFile, FileFault
from tariffs.product_files.grid import read_grid
from tariffs.product_files.keys import read_field, read_keys, required_keys
from tariffs.product_files.outline import Node, read_outline
from tariffs.product_files.requests import read_request
from tariffs.product_files.values import refuse_ambiguous
from tariffs.rating.built_ins import built_in_facts
from tariffs.rating.inputs import Input, InputList, InputType
from tariffs.rating.limits import MAX_CHOICES, MAX_ROW_KEYS
from tariffs.rating.operations import Role
from tariffs.rating.phrases import abridged, not_among
from tariffs.rating.units import RateUnit
from tariffs.versions.drafts import save_draft

_Coded = TypeVar("_Coded", bound=CodedPart)
_Found = TypeVar("_Found")

_SECTIONS = (
    "format",
    "product",
    "term_table",
    "payment_plans",
    "endorsements",
    "risks",
    "lists",
    "inputs",
    "factors",
    "rules",
    "document",
    "sections",
    "examples",
)


def import_version(content: bytes | str, user: AbstractBaseUser | None = None) -> models.Version:
    """Store a file as a new draft of its product. Raises `FaultyFile`, and then stores nothing."""
    return ProductFile(content).save(user)


class ProductFile:
    """The rows that a file describes, not yet saved."""

    def __init__(self, content: bytes | str) -> None:
        root = read_outline(content)
        self.format = _read_format(root)
        self.product = models.Product()
        self.version = models.Version()
        self.parts: list[models.Part] = []
        self._risks: dict[str, models.Risk] = {}
        self._lists: dict[str, models.InputList] = {}
        self._facts: dict[str, Input] = {}  # what may pick a table's row or column
        self._untyped: set[str] = set()  # the inputs whose type is at fault
        self._read(root)
        if root.faults:
            raise FaultyFile(root.faults)

    @transaction.atomic
    def save(self, user: AbstractBaseUser | None = None) -> models.Version:
        self.version.product, _ = models.Product.objects.get_or_create(code=self.product.code)
        return save_draft(self.version, self.parts, user, reason="imported from a product file")

    def _read(self, root: Node) -> None:
        nodes = self._read_settings(root)
        for risk, node in self._coded(models.Risk, nodes["risks"], version=self.version):
            self._read_risk(risk, node)
        for members, node in self._coded(models.InputList, nodes["lists"], version=self.version):
            read_keys(members, node, keys.LIST)
            self._lists[members.code] = members
        plans: dict[str, Text] = {}
        for plan, node in self._coded(models.PaymentPlan, nodes["payment_plans"], version=self.version):
            read_keys(plan, node, keys.PAYMENT_PLAN)
            plans[plan.code] = plan.name
        risks = {code: risk.name for code, risk in self._risks.items()}
        lists = [InputList(code, members.name, Interval()) for code, members in self._lists.items()]
        self._facts = built_in_facts(risks, self.version.currencies, lists, plans)
        for row, node in self._coded(models.Input, nodes["inputs"], version=self.version, type=""):
            self._read_input(row, node)
        for factor, node in self._coded(models.Factor, nodes["factors"], version=self.version):
            self._read_factor(factor, node)
        for rule, node in self._coded(models.Rule, nodes["rules"], version=self.version):
            for risk in self._find_risks(read_keys(rule, node, keys.RULE, "risks")["risks"]):
                self.parts.append(models.RuleRisk(rule=rule, risk=risk))
        for section, node in self._coded(models.Section, nodes["sections"], version=self.version):
            read_keys(section, node, keys.SECTION)
        for node in nodes["examples"].items():
            example = models.ControlExample(version=self.version)
            example.request = read_request(read_keys(example, node, keys.EXAMPLE, "request")["request"])
            self.parts.append(example)

    def _read_settings(self, root: Node) -> dict[str, Node]:
        """Read what the version itself holds, and return the nodes of the top level."""
        settings = keys.PRODUCT + keys.METHOD + keys.PRICING
        required = ["product", *required_keys(models.Version, settings)]
        if self.format == 1:
            required += (*keys.METHOD, "load")
        elif _has_statistics(root):
            required += ("quantile_table", "guarantee", "rate_decimals")  # the checks ask for n and the load
        nodes = read_keys(self.version, root, settings, *_SECTIONS, required=required)
        read_field(self.product, "code", nodes["product"])
        refunds = read_keys(self.version, nodes["endorsements"], keys.ENDORSEMENTS, "refunds")["refunds"]
        for ground, node in refunds.keys(models.Version.REFUND_GROUNDS).items():
            read_field(self.version, f"refund_{ground}", node)
        read_keys(self.version, nodes["document"], keys.DOCUMENT)
        self._read_term_table(nodes["term_table"])
        return nodes

    def _coded(self, model: type[_Coded], section: Node, **fields: object) -> Iterator[tuple[_Coded, Node]]:
        """Yield a row for each key of the section. A faulty code is kept, so that what refers to it is not blamed."""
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
        nodes = read_keys(risk, node, keys.RISK, "perils")
        if risk.rate_unit == RateUnit.MONEY and risk.approved_rate is not None:
            nodes["approved_rate"].read(refuse_ambiguous)
        for position, item in enumerate(nodes["perils"].items(), 1):
            peril = models.Peril(risk=risk, position=position)
            read_keys(peril, item, keys.PERIL)
            self.parts.append(peril)

    def _read_input(self, row: models.Input, node: Node) -> None:
        required = required_keys(models.Input, keys.INPUT)
        if node.child("formula") and not node.child("type"):
            row.type, required = InputType.DECIMAL.value, ("name",)
        nodes = read_keys(row, node, keys.INPUT, "list", "choices", required=required)
        row.member_of = _find(nodes["list"], self._lists)
        choices = {}
        for choice, name in self._coded(models.Choice, nodes["choices"], input=row):
            keys.read_text(choice, "name", name)
            choices[choice.code] = choice.name
        if len(choices) > MAX_CHOICES:
            nodes["choices"].refuse(Message("an input has at most {limit} choices.", limit=MAX_CHOICES))
        if not row.type:
            self._untyped.add(row.code)
        kind = InputType(row.type or InputType.CHOICE)
        self._facts[row.code] = Input(row.code, row.name, kind, choices=choices)
        for key in ("default", "none_value"):
            if getattr(row, key) and kind is InputType.DATE:
                setattr(row, key, nodes[key].read(lambda text: read_any_date(text).isoformat()))
            elif getattr(row, key) and kind is not InputType.CHOICE:
                setattr(row, key, nodes[key].read(lambda text: plain(read_percent(text))))

    def _read_factor(self, factor: models.Factor, node: Node) -> None:
        nodes = read_keys(factor, node, keys.FACTOR, "risks", "row_input", "column_input", "table")
        risks = self._find_risks(nodes["risks"])
        self.parts += (models.FactorRisk(factor=factor, risk=risk) for risk in risks)
        units = {risk.rate_unit for risk in risks or self._risks.values()}
        is_money = factor.role in (Role.BASE, Role.ADDITION) and units == {RateUnit.MONEY}
        if is_money and factor.allowed:
            nodes["allowed"].read(refuse_ambiguous)
        self._read_table(factor, nodes, is_money)

    def _read_table(self, factor: models.Factor, nodes: Mapping[str, Node], is_money: bool) -> None:
        node = nodes["table"]
        faults_before = len(node.faults)
        found = [_find(item, self._facts) for item in nodes["row_input"].values()]
        row_keys = [key for key in found if key]
        column_key = _find(nodes["column_input"], self._facts)
        factor.row_keys = [key.code for key in row_keys]
        factor.column_key = column_key.code if column_key else ""
        if len(row_keys) > MAX_ROW_KEYS:
            nodes["row_input"].refuse(Message("at most {limit} facts may pick the row.", limit=MAX_ROW_KEYS))
        if node and not found and len(node.faults) == faults_before:
            nodes["row_input"].refuse(Message("this key is required."))
        # With a key at fault, nothing can be said of the headings.
        has_sound_keys = self._untyped.isdisjoint((*factor.row_keys, factor.column_key))
        if row_keys and has_sound_keys and len(node.faults) == faults_before:
            self.parts += read_grid(factor, node, row_keys, column_key, is_money)

    def _find_risks(self, node: Node) -> list[models.Risk]:
        found = [_find(item, self._risks) for item in node.values()]
        return list({risk.code: risk for risk in found if risk}.values())


def _read_format(root: Node) -> int:
    """Read the format. It comes first and alone: the faults of a file in another format would mean nothing."""
    newest = keys.FORMATS[-1]
    node = root.child("format")
    if node is None:
        why = Message("This is not a product file: it lacks the line “format: {format}”.", format=newest)
        raise FaultyFile([FileFault(0, "", why)])
    given = node.content.strip() if isinstance(node.content, str) else "…"
    if given in map(str, keys.FORMATS):
        return int(given)
    if given.isdecimal() and given.lstrip("0") not in ("", *map(str, keys.FORMATS)):
        why = Message(
            "the file is in format {given}, and this release reads format {format}. Upgrade Tarifnik to import it.",
            given=quoted(given),
            format=newest,
        )
    else:
        why = Message("{given} is not a format. Write {format}.", given=quoted(given), format=newest)
    raise FaultyFile([FileFault(node.line, node.path, why)])


def _has_statistics(root: Node) -> bool:
    risks = root.child("risks")
    if risks is None or not isinstance(risks.content, dict):
        return False
    return any(risk.child("perils") for risk in risks.content.values())


def _find(node: Node, known: Mapping[str, _Found]) -> _Found | None:
    code = node.read(str)
    if code is not None and code not in known:
        node.refuse(not_among(code[:50], abridged(known or "—")))
    return known.get(code or "")
