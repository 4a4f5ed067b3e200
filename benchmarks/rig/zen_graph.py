"""Sample tariffs as decision graphs of GoRules ZEN, built from the same tables."""

from collections.abc import Iterable, Sequence
from datetime import date
from decimal import Decimal
from itertools import pairwise
from typing import Any

import zen

from benchmarks.rig.portfolios import as_record, tables_of
from tariffs.rating.request import QuoteRequest
from tariffs.rating.tables import Table, TableHeading
from tariffs.rating.tariff import Tariff

Node = dict[str, Any]
Graph = dict[str, Any]


class Zen:
    """By its fastest path: a static loader and no trace. It validates nothing, which is to its advantage."""

    def __init__(self, graph: Graph) -> None:
        self.engine = zen.ZenEngine({"loader": {"type": "static", "content": {"tariff": graph}}})

    @staticmethod
    def context(request: QuoteRequest) -> dict[str, Any]:
        """Return a request as JSON's values. ZEN turns the numbers into decimals of its own."""
        record = as_record(request)
        del record["end"]
        if not request.lists:
            del record["start"]  # only the drivers' ages need it
        context: dict[str, Any] = _as_json({**record, **request.lists})
        return context

    def premiums(self, contexts: Iterable[dict[str, object]]) -> list[float]:
        evaluate = self.engine.evaluate
        return [evaluate("tariff", context)["result"]["premium"] for context in contexts]


def passenger_graph(tariff: Tariff) -> Graph:
    """Build the base rates and the two-way tables. The formula gives 1 for the requests, and ZEN is spared it."""
    base_rates = ([_test(code), str(risk.base_rate)] for code, risk in tariff.risks.items())
    tables = {code: table for code, table in tables_of(tariff).items() if table.column_key}
    factors = " * ".join(f"(t_{code} ?? 1)" for code in tables)
    nodes = [_decision("base_rate", ["risk"], base_rates), *(_table(code, table) for code, table in tables.items())]
    return _graph([[node] for node in nodes], f"sum_insured * count * base_rate * {factors} / 100")


def motor_graph(tariff: Tariff) -> Graph:
    """Build the tables, two of which loop over the drivers. ZEN is spared the rule and the check of the corridor."""
    tables = tables_of(tariff)
    ages = _expression("ages", "drivers", "map(drivers, {age: d(start).diff(#.birth, 'y'), experience: #.experience})")
    branches = [[_table(code, tables[code])] for code in ("tb", "kt", "kbm_owner", "ko", "km", "ks")]
    branches.append([_table("kbm_drivers", tables["kbm_drivers"], loop="drivers")])
    branches.append([ages, _table("kvs", tables["kvs"], loop="drivers")])
    worst = "max(map(kvs, #.t_kvs)) * max(map(kbm_drivers, #.t_kbm_drivers)) * (owner == 'company' ? 1.8 : 1)"
    power = "(vehicle in ['car', 'taxi'] ? t_km : 1)"
    return _graph(branches, f"t_tb * t_kt * t_ks * {power} * (len(drivers) == 0 ? t_kbm_owner * t_ko : {worst})")


def _graph(branches: Sequence[Sequence[Node]], premium: str) -> Graph:
    """Set the branches side by side: a chain that passes the context through them is no faster."""
    nodes = [_node("in", "inputNode"), _expression("total", "premium", f"round({premium}, 2)")]
    edges = [("in", "total"), ("total", "out")]
    for branch in branches:
        nodes += branch
        names = ["in", *(node["id"] for node in branch), "total"]
        edges += pairwise(names)
    return {
        "nodes": [*nodes, _node("out", "outputNode")],
        "edges": [{"id": f"{source}-{target}", "sourceId": source, "targetId": target} for source, target in edges],
    }


def _node(name: str, kind: str, content: Node | None = None) -> Node:
    return {"id": name, "name": name, "type": kind, **({"content": content} if content else {})}


def _expression(name: str, key: str, value: str) -> Node:
    return _node(name, "expressionNode", {"expressions": [{"id": key, "key": key, "value": value}]})


def _decision(output: str, fields: list[str], rules: Iterable[list[str]], **settings: str) -> Node:
    columns = [{"id": field, "name": field, "field": field} for field in [*fields, output]]
    content = {
        "hitPolicy": "first",
        "inputs": columns[:-1],
        "outputs": columns[-1:],
        "rules": [{"_id": str(n), **dict(zip([*fields, output], rule, strict=True))} for n, rule in enumerate(rules)],
        **settings,
    }
    return _node(output, "decisionTableNode", content)


def _table(code: str, table: Table, loop: str = "") -> Node:
    """Build a table that gives `t_CODE`; or, looping over a list, one such value for each member under `CODE`."""
    rules = []
    for row, cells in enumerate(table.cells):
        for column, cell in enumerate(cells):
            if cell is not None:
                tests = [_test(heading) for _, heading in table.place(row, column)]
                rules.append([*reversed(tests), f"k_{code}" if cell.point is None else str(cell.point)])
    settings = {"executionMode": "loop", "inputField": loop, "outputPath": code} if loop else {}
    return _decision(f"t_{code}", [key.code for key in reversed(table.keys)], rules, **settings)


def _test(heading: TableHeading) -> str:
    if heading is None:
        return ""
    if isinstance(heading, str):
        return f'"{heading}"'
    if heading.point is not None:
        return str(heading.point)
    if heading.high is None:
        return f"{'>=' if heading.includes_low else '>'} {heading.low}"
    return f"{'[' if heading.includes_low else '('}{heading.low}..{heading.high}{']' if heading.includes_high else ')'}"


def _as_json(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _as_json(item) for key, item in value.items() if item is not None}
    if isinstance(value, list):
        return [_as_json(item) for item in value]
    if isinstance(value, date):
        return value.isoformat()
    return float(value) if isinstance(value, Decimal) else value
