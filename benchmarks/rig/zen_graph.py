"""The same tariff as a decision graph of GoRules ZEN, built from the same tables."""

from collections.abc import Iterable
from decimal import Decimal
from typing import Any

import zen

from benchmarks.rig.portfolios import as_record, two_way_tables
from office.intervals import Interval
from tariffs.rating.request import QuoteRequest
from tariffs.rating.tariff import TableFactor, Tariff

Node = dict[str, Any]


class Zen:
    """By its fastest path: a static loader and no trace. It validates nothing, which is to its advantage."""

    def __init__(self, tariff: Tariff) -> None:
        self.engine = zen.ZenEngine({"loader": {"type": "static", "content": {"tariff": _graph(tariff)}}})

    @staticmethod
    def context(request: QuoteRequest) -> dict[str, object]:
        """ZEN takes JSON's numbers, and turns them into decimals of its own."""
        record = as_record(request)
        del record["start"], record["end"]
        return {code: float(value) if isinstance(value, Decimal) else value for code, value in record.items()}

    def premiums(self, contexts: Iterable[dict[str, object]]) -> list[float]:
        evaluate = self.engine.evaluate
        return [evaluate("tariff", context)["result"]["premium"] for context in contexts]


def _graph(tariff: Tariff) -> dict[str, Any]:
    """The tables stand side by side: a chain that passes the context through them is no faster."""
    tables = [_base_rates(tariff), *map(_table, two_way_tables(tariff))]
    factors = " * ".join(f"(t_{table.code} ?? 1)" for table in two_way_tables(tariff))
    expression = {"id": "e", "key": "premium", "value": f"round(sum_insured * count * base_rate * {factors} / 100, 2)"}
    total = _node("premium", "expressionNode", {"expressions": [expression]})
    edges = [("in", "premium"), ("premium", "out")]
    edges += [edge for table in tables for edge in (("in", table["id"]), (table["id"], "premium"))]
    return {
        "nodes": [_node("in", "inputNode"), *tables, total, _node("out", "outputNode")],
        "edges": [{"id": f"{source}-{target}", "sourceId": source, "targetId": target} for source, target in edges],
    }


def _node(name: str, kind: str, content: Node | None = None) -> Node:
    return {"id": name, "name": name, "type": kind, **({"content": content} if content else {})}


def _decision(output: str, fields: list[str], rules: Iterable[list[str]]) -> Node:
    columns = [{"id": field, "name": field, "field": field} for field in [*fields, output]]
    content = {
        "hitPolicy": "first",
        "inputs": columns[:-1],
        "outputs": columns[-1:],
        "rules": [{"_id": str(n), **dict(zip([*fields, output], rule, strict=True))} for n, rule in enumerate(rules)],
    }
    return _node(output, "decisionTableNode", content)


def _base_rates(tariff: Tariff) -> Node:
    """The product's formula gives 1 at its inputs' defaults, which the requests keep: ZEN is spared it."""
    return _decision("base_rate", ["risk"], ([_test(code), str(risk.base_rate)] for code, risk in tariff.risks.items()))


def _table(table: TableFactor) -> Node:
    assert table.columns is not None
    rules = (
        [_test(column), _test(row), f"k_{table.code}" if cell.point is None else str(cell.point)]
        for row, cells in zip(table.rows.headings, table.cells, strict=True)
        for column, cell in zip(table.columns.headings, cells, strict=True)
        if cell is not None
    )
    return _decision(f"t_{table.code}", [table.columns.input.code, table.rows.input.code], rules)


def _test(heading: Interval | str) -> str:
    if isinstance(heading, str):
        return f'"{heading}"'
    if heading.high is None:
        return f"{'>=' if heading.includes_low else '>'} {heading.low}"
    return f"{'[' if heading.includes_low else '('}{heading.low}..{heading.high}{']' if heading.includes_high else ')'}"
