"""What an endorsement changes, in words that a client may read: with no coefficient, load or reason in them."""

from collections.abc import Iterator, Mapping
from decimal import Decimal
from itertools import groupby

from office.printing.blocks import Column, Content, Subheading, Table, TableRow, Total, lines
from office.text import Listed, Message, Percent, Wording, currency_sign, round_half_up
from tariffs.rating.endorsements import Change, Contract, Kind, PricedChange
from tariffs.rating.endorsements.amendments import Amendment
from tariffs.rating.endorsements.amounts import LineChanges
from tariffs.rating.endorsements.changes import change_label
from tariffs.rating.endorsements.timeline import Move
from tariffs.rating.inputs import Fact
from tariffs.rating.labels import field_label, object_title
from tariffs.rating.phrases import about
from tariffs.rating.request import InsuredObject, QuoteRequest


def summary(priced: PricedChange) -> Wording:
    """Say in a sentence what changes."""
    change, day = priced.change, priced.change.effective
    if change.kind is Kind.RISK_INCREASE:
        return Message("From {day} the degree of the insured risk is increased.", day=day)
    if change.kind is Kind.TERMINATION:
        return Message("The contract is terminated early, from 00:00 on {day}.", day=day)
    if change.kind is Kind.INDEXATION:
        return Message("From {day} every sum insured grows by {share}.", day=day, share=Percent(change.percent))
    if isinstance(priced.working, LineChanges):
        return _line_summary(priced.before, change, priced.working)
    return _counts_of_moves(_own_moves(priced))


def line_title(contract: Contract, position: int) -> Listed:
    line = contract.lines[position]
    return Listed(filter(None, (line.name, contract.tariff.risks[line.risk].name)), "; ")


def _own_moves(priced: PricedChange) -> list[Move]:
    """Return an amendment's alterations by date, each with what it finds and what it leaves."""
    return [move for move in priced.after.timeline.moves if move.place >= len(priced.before.alterations)]


def alterations_table(priced: PricedChange, limit: int | None = None) -> Table | None:
    """Tabulate an amendment: each date with its amount, and who changes on it. `limit` is of the rows for one date."""
    if not isinstance(priced.working, Amendment):
        return None
    contract = priced.before
    moves = {day: list(own) for day, own in groupby(_own_moves(priced), key=lambda move: move.alteration.effective)}
    rows: list[TableRow] = []
    listed = Decimal()
    for day, part in priced.working.own_parts().items():
        if not part and day not in moves:
            continue
        amount = round_half_up(part, 2)
        listed += amount
        heading = Message("From {day}", day=day) if day in moves else Message("From {day}, worked out anew", day=day)
        rows.append(Total((heading, "", amount)))
        of_day = moves.get(day, [])
        rows += [(*_describe_move(contract, move), "") for move in of_day[:limit]]
        if limit is not None and len(of_day) > limit:
            rows.append(Subheading(Message("And {count} more on this date.", count=len(of_day) - limit)))
    if listed != priced.amount:
        rows.append((Message("Rounding"), "", priced.amount - listed))
    columns = [
        Column(contract.tariff.object_label or Message("Person or object"), weight=2),
        Column(Message("What changes"), weight=3),
        Column(Listed((Message("Surcharge or refund"), currency_sign(contract.currency))), figures=True),
    ]
    return Table(columns, [*rows, Total((Message("Total"), "", priced.amount))])


def _line_summary(contract: Contract, change: Change, working: LineChanges) -> Message:
    line = working.lines[0]
    name: object = line_title(contract, line.position)
    if len(working.lines) > 1:
        name = object_title(contract.tariff, line.old.object, line.old.name)
    values = {"day": change.effective, "name": name}
    if change.kind is Kind.SUM_CHANGE:
        sums = {"old": contract.money(line.old.sum_insured), "new": contract.money(line.new.sum_insured)}
        return Message("From {day} the sum insured of “{name}” is {new} in place of {old}.", **values, **sums)
    if not line.new.count:
        return Message("From {day} “{name}” is no longer insured.", **values)
    counts = {"old": line.old.count, "new": line.new.count}
    return Message("From {day} the count of “{name}” is {new} in place of {old}.", **values, **counts)


def _counts_of_moves(moves: list[Move]) -> Listed:
    added = sum(move.before is None for move in moves)
    removed = sum(move.after is None for move in moves)
    changed = len({move.number for move in moves if move.before and move.after and move.number is not None})
    sentences = []
    if added:
        sentences.append(Message("Added to the contract: {count}.", count=added))
    if removed:
        sentences.append(Message("Removed from the contract: {count}.", count=removed))
    if changed:
        sentences.append(Message("Insured on changed terms: {count}.", count=changed))
    if any(move.number is None for move in moves):
        sentences.append(Message("The terms of the whole contract change."))
    return Listed(sentences, " ")


def _describe_move(contract: Contract, move: Move) -> tuple[Content, Content]:
    """Return whom a move is about, and what happens."""
    before, after = move.before, move.after
    if isinstance(before, QuoteRequest) and isinstance(after, QuoteRequest):
        return Message("The whole contract"), _differences(_terms(contract, before), _terms(contract, after))
    insured = before or after
    assert isinstance(insured, InsuredObject)
    assert move.number is not None
    title = object_title(contract.tariff, move.number, insured.name)
    if after is None:
        return title, Message("Removed from the contract.")
    assert isinstance(after, InsuredObject)
    new = _particulars(contract, after)
    if before is None:
        told = Listed((about(label, value) for key, (label, value) in new.items() if key != "name"), "; ")
        return title, lines(Message("Added to the contract."), told)
    return title, _differences(_particulars(contract, insured), new)


_Particulars = Mapping[str, tuple[object, Wording]]  # by key: a label and a value


def _particulars(contract: Contract, insured: InsuredObject) -> _Particulars:
    tariff = contract.tariff
    found = dict(_facts(contract, insured.inputs))
    if insured.name:
        found["name"] = field_label(None, "name"), Listed([insured.name])
    if insured.sum_insured is not None:
        found["sum_insured"] = field_label(None, "sum_insured"), contract.money(insured.sum_insured)
    if insured.count != 1:
        found["count"] = change_label(tariff, "count"), Listed([insured.count])
    covers: list[Wording] = []
    for cover in insured.covers:
        name = tariff.risks[cover.risk].name
        own_sum = cover.sum_insured and Message("{risk} ({sum})", risk=name, sum=contract.money(cover.sum_insured))
        covers.append(own_sum or name)
    found["covers"] = field_label(None, "covers"), Listed(covers, " + ")
    return found


def _terms(contract: Contract, request: QuoteRequest) -> _Particulars:
    found = dict(_facts(contract, request.inputs))
    for code, members in request.lists.items():
        for position, member in enumerate(members):
            facts = Listed((about(label, value) for _, (label, value) in _facts(contract, member)), ", ")
            found[f"lists.{code}.{position}"] = contract.tariff.lists[code].describe_member(position), facts
    return found


def _facts(contract: Contract, given: Mapping[str, Fact]) -> Iterator[tuple[str, tuple[object, Wording]]]:
    for code, spec in contract.tariff.inputs.items():
        if code in given:
            yield f"inputs.{code}", (spec.label, Listed([spec.describe(given[code])]))


def _differences(old: _Particulars, new: _Particulars) -> Content:
    """Word what differs. Where only a chosen value does, the client is told just that the rate changes."""
    told = []
    for key, (label, _) in {**old, **new}.items():
        unstated: Wording = Listed([1]) if key == "count" else Message("not stated")
        was, now = (side[key][1] if key in side else unstated for side in (old, new))
        if was.in_language("ru") != now.in_language("ru"):
            told.append(about(label, Message("{new} in place of {old}", new=now, old=was)))
    return lines(*told) if told else Message("The insurance rate is revised.")
