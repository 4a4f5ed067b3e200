"""Seeded tariffs and requests that mix the features of the general tariff."""

from datetime import date, timedelta

RISKS = ("fire", "water", "trip")
HEADINGS = {
    "kind": ["a", "b", "c"],
    "floors": ["1..2", "3", "4..9"],
    "age": ["0..24", "25..59", "60..120"],
    "days": ["1..90", "91..2000"],
    "sum_insured": ["1..999999", "1000000..90000000"],
    "total_count": ["1..3", "4..99"],
}
INPUTS = {
    "kind": {"type": "choice", "choices": {"a": "A", "b": "B", "c": "C"}, "per": "object"},
    "floors": {"type": "whole"},
    "value": {"type": "decimal"},
    "share": {"type": "whole", "formula": "100 * object_sum / value"},
    "birth": {"type": "date", "list": "drivers", "required": "yes"},
    "age": {"type": "whole", "formula": "years(birth)"},
}
FORMULAS = ["1 + floors / 7", "max(0.5, 2 - age / 30)", "round(days / 300, 1) + 0.1", "ceil(total_count / 4)", "0.75"]
CONDITIONS = ['kind in ("a", "b")', 'covered("fire")', "months < 12", "drivers > 1"]


def figure(random, low=0.5, high=2):
    return f"{random.uniform(low, high):.{random.randint(1, 3)}f}"


def some(random, chance, **keys):
    return {key: value for key, value in keys.items() if random.random() < chance}


def random_table(random, role):
    keys = random.sample(sorted(HEADINGS.keys() - ({"age"} if role == "base" else set())), random.randint(1, 3))
    width = random.choice([1, len(RISKS)])
    if random.random() < 0.2:
        keys, rows, extra = ["share"], [["0"], ["30"], ["75"], ["400"]], {"interpolate": "yes"}
    else:
        rows = [[random.choice([*HEADINGS[key], "*"]) for key in keys] for _ in range(random.randint(2, 8))]
        rows, extra = rows + [["*"] * len(keys)] * (random.random() < 0.9), {}
    odd_cells = [] if extra else ["-"] if "age" in keys else ["-", "0.5..2", "0.5..2"]

    def cell():
        if odd_cells and random.random() < 0.04:
            return random.choice(odd_cells)
        return figure(random, -0.4, 0.6) if role == "addition" else figure(random)

    lines = [[*row, *(cell() for _ in range(width))] for row in rows]
    if width > 1:
        lines, extra = [[*keys, *RISKS], *lines], {**extra, "column_input": "risk"}
    return {"row_input": keys, "table": "\n".join(f"|{'|'.join(line)}|" for line in lines), **extra}


def random_factor(random):
    role = random.choice(["base", "addition", "term", "coefficient", "coefficient", "coefficient"])
    kind = random.choice(["range", "formula", "table", "table"])
    if kind == "table":
        source = random_table(random, role)
    elif kind == "formula":
        source = {"formula": random.choice([text for text in FORMULAS if role != "base" or "age" not in text])}
    else:
        source = {"allowed": "0.5..2"}
    limits = some(random, 0.3, allowed_when=random.choice(CONDITIONS), risks=random.sample(RISKS, 2))
    return {"role": role, "kind": kind, **source, **limits, **some(random, 0.1, required="yes")}


def random_tariff(random):
    risks = {
        code: {
            "rate_unit": "money" if code == "trip" else "percent",
            **some(random, 0.95, approved_rate=figure(random)),
            **some(random, 0.2, rate_bounds="0.4..3"),
        }
        for code in RISKS
    }
    return {
        "load": "30",
        "allowed_loads": "10..30",
        "term_rule": random.choice(["none", "months", "days", "table"]),
        "term_beyond_year": random.choice(["days", "months", "table"]),
        "term_table": {str(months): f"{0.28 + 0.06 * months:.2f}" for months in range(1, 13)},
        "beyond_bounds": random.choice(["hold", "refuse"]),
        "premium_decimals": random.choice("02"),
        **some(random, 0.3, coefficient_bounds="0.6..2.5", cap="2.5", final_rate_decimals="3", minimum_premium="9000"),
        "risks": risks,
        "lists": {"drivers": {"size": "0..3"}},
        "inputs": INPUTS,
        "factors": {f"f{number}": random_factor(random) for number in range(random.randint(1, 6))},
        "rules": some(random, 0.3, old={"when": "age > 75", "action": random.choice(["decline", "refer"])}),
    }


def random_request(random, tariff):
    ranges = [
        code for code, factor in tariff["factors"].items() if "0.5..2" in str(factor) and "age" not in str(factor)
    ]

    def chosen(chance):
        return some(random, chance, **{code: random.choice(["1", figure(random, 0.45, 2.05)]) for code in ranges})

    def inputs(chance):
        return some(random, chance, kind=random.choice("abc"), floors=str(random.randint(1, 9)), value="20000000")

    def amount():
        return f"{random.randint(10**7, 10**9) / 100:.2f}"

    def insured():
        own = some(random, 0.6, sum_insured=amount())
        covers = [
            {"risk": risk, "coefficients": chosen(0.05), **some(random, 0.1 if own else 1, sum_insured=amount())}
            for risk in random.sample(RISKS, random.randint(1, 3))
        ]
        return {
            **own,
            "count": random.randint(1, 3),
            "inputs": inputs(0.3),
            "coefficients": chosen(0.1),
            "covers": covers,
        }

    start = date(2028, 2, 25) + timedelta(random.randrange(10))
    births = [date(random.randrange(1948, 2012, 4), 2, 26) + timedelta(random.randrange(7)) for _ in range(3)]
    return {
        "start": start.isoformat(),
        "end": (start + timedelta(random.choice([364, 365, random.randrange(900)]))).isoformat(),
        "inputs": inputs(0.85),
        "coefficients": chosen(0.6),
        "objects": [insured() for _ in range(random.randint(1, 3))],
        "lists": {"drivers": [{"birth": birth.isoformat()} for birth in births[: random.randint(0, 3)]]},
        **some(random, 0.3, load=str(random.randint(10, 30))),
    }
