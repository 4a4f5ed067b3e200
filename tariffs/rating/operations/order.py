"""The order of a tariff's operations.

base   = the base rate + every addition                 above 0
annual = base × load factor × the coefficients          their product and the result within their bounds
rate   = annual × term factor                           at most the cap; then rounded
"""

from typing import TYPE_CHECKING

from tariffs.rating.operations.base_rate import OwnRate, PositiveBase
from tariffs.rating.operations.bounds import Cap, CoefficientBounds, RateBounds, Rounding
from tariffs.rating.operations.load import LoadFactor
from tariffs.rating.operations.operation import Operation, Role
from tariffs.rating.operations.term import TermFactor

if TYPE_CHECKING:
    from tariffs.rating.tariff import Tariff

# No factor may take these. The other operations' codes hold a hyphen, which a factor's cannot.
RESERVED_CODES = (LoadFactor.code, TermFactor.code, Cap.code)


def build_operations(tariff: "Tariff") -> tuple[Operation, ...]:
    """Return the operations that a tariff's factors, rules and settings come to."""

    def factors(role: Role) -> list[Operation]:
        return [factor for factor in tariff.factors.values() if factor.role is role]

    operations = [*factors(Role.BASE), OwnRate(tariff)]
    if additions := factors(Role.ADDITION):
        operations += [*additions, PositiveBase()]
    if tariff.load is not None:
        operations.append(LoadFactor(tariff.load, tariff.allowed_loads))
    coefficients = factors(Role.COEFFICIENT)
    if tariff.coefficient_bounds:
        coefficients.append(CoefficientBounds(tariff.coefficient_bounds))
    term = [*factors(Role.TERM), TermFactor(tariff)]
    # The term is read more easily before the coefficients, but a bound on the annual rate has to precede it.
    if any(risk.rate_bounds for risk in tariff.risks.values()):
        operations += [*coefficients, RateBounds(tariff), *term]
    else:
        operations += [*term, *coefficients]
    if tariff.cap is not None:
        operations.append(Cap(tariff.cap))
    if tariff.final_rate_decimals is not None:
        operations.append(Rounding(tariff.final_rate_decimals))
    return (*operations, *tariff.rules.values())
