"""The formulas of endorsements, as the methodology states them and an endorsement works them."""

LINE_CHANGE = "(C1 * N1 - C0 * N0) * (Tyear / 100) * (m / 12)"
UNEXPIRED_PART = "P * (d / D)"


def risk_increase(excess_only: bool) -> str:
    return f"P0 * {'(K - 1)' if excess_only else 'K'} * (d / D)"


def refund(unexpired: str, keeps_load: bool) -> str:
    return f"{unexpired} * ((100 - f) / 100)" if keeps_load else unexpired


def amendment_part(in_days: bool) -> str:
    return f"(P1 - P0) * {'(d / D)' if in_days else '(m / M)'}"
