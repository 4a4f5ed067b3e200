"""A version as the checks see it: its rows, and what several checks would each work out from them."""

from collections.abc import Iterator
from functools import cached_property

from tariffs.models import Factor, Risk, Rule, Version
from tariffs.rating.formulas import Formula, FormulaError, parse_condition, tokens_of
from tariffs.versions.compiling import compile_facts, load_cells, with_parts


class Draft:
    def __init__(self, version: Version) -> None:
        self.version = with_parts(version.pk)
        self.facts = compile_facts(self.version)
        self.cells = load_cells(row__factor__version=version)

    def risks_of(self, part: Factor | Rule) -> list[Risk]:
        """Return the risks that a factor or a rule applies to."""
        return [link.risk for link in part.risk_links.all()] or list(self.version.risks.all())

    def condition(self, source: str) -> Formula | None:
        """Parse a condition. None if it is empty or faulty."""
        try:
            return parse_condition(source, self.facts) if source else None
        except FormulaError:
            return None

    @cached_property
    def words_read(self) -> set[str]:
        """The codes that something reads. A formula that does not parse still shows which it means to."""
        return {text for source in self._sources() for kind, text in tokens_of(source) if kind == "word"}

    def _sources(self) -> Iterator[str]:
        for factor in self.version.factors.all():
            yield from (factor.required_when, factor.allowed_when)
            if factor.kind == Factor.Kind.FORMULA:
                yield factor.formula
            elif factor.kind == Factor.Kind.TABLE:
                yield from (*factor.row_keys, factor.column_key)
        yield from (row.formula for row in self.version.inputs.all())
        yield from (rule.when for rule in self.version.rules.all())
        yield from (plan.allowed_when for plan in self.version.payment_plans.all())
