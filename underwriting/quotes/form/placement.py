"""Where the form asks for each fact and each chosen value, and where it shows what the tariff settles."""

from collections import defaultdict
from collections.abc import Iterable

from tariffs.rating.inputs import Input
from tariffs.rating.operations import Description
from tariffs.rating.tariff import Tariff
from underwriting.quotes.form.raw_data import Fields, RawFormData

_BUILT_INS_OF_A_ROW = frozenset({"sum_insured", "object_sum", "count"})
_BUILT_INS_OF_A_COVER = frozenset({"risk", "sum_insured"})


class Placement:
    """Sorts a tariff's facts and factors among the parts of the form.

    The rows ask for what the tariff marks `per: object`, and for whatever some row already has a field for.

    A table or a formula stands beside the last of its facts; with the rows or a list, if it reads theirs;
    and else among the coefficients.
    """

    def __init__(self, tariff: Tariff, raw: RawFormData) -> None:
        self.tariff = tariff
        self.factors = {item.code: item for item in tariff.descriptions if item.code in tariff.factors}
        typed = tariff.input_groups[""].typed
        in_rows = [row.fields for row in raw.objects]
        in_covers = [cover.fields for row in raw.objects for cover in row.covers]

        # Codes, in the tariff's order, and then any that only another version knows.
        asked = [code for code, spec in typed.items() if spec.per_object]
        self.row_inputs = _codes("inputs", typed, asked, in_rows)
        per_cover = [code for code, factor in self.factors.items() if self._is_chosen_per_cover(factor)]
        per_row = [code for code, factor in self.factors.items() if self._is_chosen_per_row(factor)]
        self.asked_in_rows = {*per_cover, *per_row}
        per_row = [code for code in per_row if code not in per_cover]
        self.row_coefficients = _codes("coefficients", self.factors, per_row, in_rows)
        self.cover_coefficients = _codes("coefficients", self.factors, per_cover, in_covers)

        self.quote_facts: list[Input] = []
        self.computed_in_rows: list[Input] = []
        for spec in tariff.inputs.values():
            if spec.member_of:
                continue
            if spec.formula and self._differs_by_row(spec.sources):
                self.computed_in_rows.append(spec)
            elif spec.formula or not spec.per_object or raw.has(f"inputs.{spec.code}"):
                self.quote_facts.append(spec)

        self.settled_in_rows: list[Description] = []
        self.with_list: dict[str, list[Description]] = defaultdict(list)
        self.beside_fact: dict[str, list[Description]] = defaultdict(list)
        self.among_coefficients: list[Description] = []
        for factor in self.factors.values():
            self._place(factor)

    def _place(self, factor: Description) -> None:
        if factor.allowed:
            self.among_coefficients.append(factor)
        elif factor.code in self.asked_in_rows or self._differs_by_row(self._sources(factor.reads)):
            self.settled_in_rows.append(factor)
            self.among_coefficients.append(factor)  # for its reason, and for a value given to the whole quote
        elif lists := [self.tariff.facts[code].member_of for code in factor.reads if self.tariff.facts[code].member_of]:
            self.with_list[lists[0]].append(factor)
        elif fact := self._last_fact(_own_facts(factor)) or self._last_fact(factor.reads):
            self.beside_fact[fact].append(factor)
        else:
            self.among_coefficients.append(factor)

    def _last_fact(self, codes: Iterable[str]) -> str | None:
        read = set(codes)
        return next((spec.code for spec in reversed(self.quote_facts) if spec.code in read), None)

    def _sources(self, codes: Iterable[str]) -> set[str]:
        return {source for code in codes for source in self.tariff.facts[code].sources}

    def _differs_by_row(self, sources: Iterable[str]) -> bool:
        built_ins = _BUILT_INS_OF_A_ROW - self.tariff.inputs.keys()
        return any(code in self.row_inputs or code in built_ins for code in sources)

    def _is_chosen_per_row(self, factor: Description) -> bool:
        return factor.is_chosen and (factor.per_object or self._differs_by_row(self._sources(_own_facts(factor))))

    def _is_chosen_per_cover(self, factor: Description) -> bool:
        built_ins = self._sources(_own_facts(factor)) - self.tariff.inputs.keys()
        return factor.is_chosen and len(self.tariff.risks) > 1 and not built_ins.isdisjoint(_BUILT_INS_OF_A_COVER)


def _own_facts(factor: Description) -> list[str]:
    """List the facts that give a factor its number, without those that only its conditions read."""
    if factor.table:
        return [key.code for key in factor.table.keys]
    return list(factor.formula.names) if factor.formula else []


def _codes(section: str, known: Iterable[str], asked: Iterable[str], holders: Iterable[Fields]) -> list[str]:
    """List the codes that are asked for or have a field. One that the tariff lacks stays only while it holds text."""
    prefix = f"{section}."
    has_text = dict.fromkeys(asked, False)
    for fields in holders:
        for name, text in fields.items():
            if name.startswith(prefix):
                code = name.removeprefix(prefix)
                has_text[code] = has_text.get(code, False) or bool(text.strip())
    codes = [code for code in known if code in has_text]
    return codes + [code for code in has_text if has_text[code] and code not in codes]
