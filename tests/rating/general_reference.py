"""The general tariff priced straight from its file's data, in plain fractions and with no code of the product.

It only says whether a request is refused, not why. It knows the formulas of `random_tariffs`, and no others.
"""

from datetime import date
from fractions import Fraction
from math import ceil, floor, prod

from tests.rating.reference import age_on, half_up, months_of, term_in_years

# Each formula with the facts that it names, and its meaning.
FORMULAS = {
    "years(birth)": (["birth"], lambda f: age_on(f["birth"], f["start"])),
    "100 * object_sum / value": (["object_sum", "value"], lambda f: 100 * f["object_sum"] / f["value"]),
    "1 + floors / 7": (["floors"], lambda f: 1 + f["floors"] / 7),
    "max(0.5, 2 - age / 30)": (["age"], lambda f: max(Fraction(1, 2), 2 - Fraction(f["age"]) / 30)),
    "round(days / 300, 1) + 0.1": (["days"], lambda f: half_up(Fraction(f["days"], 300), 1) + Fraction(1, 10)),
    "ceil(total_count / 4)": (["total_count"], lambda f: Fraction(ceil(Fraction(f["total_count"], 4)))),
    "0.75": ([], lambda f: Fraction(3, 4)),
    'kind in ("a", "b")': (["kind"], lambda f: f["kind"] != "c"),
    'covered("fire")': ([], lambda f: "fire" in f["risks"]),
    "months < 12": (["months"], lambda f: f["months"] < 12),
    "drivers > 1": (["drivers"], lambda f: f["drivers"] > 1),
    "age > 75": (["age"], lambda f: f["age"] > 75),
}
TYPED = ("kind", "floors", "value", "birth", "age", "share")  # or computed: all that is not built in


class Refusal(Exception):
    pass


def require(condition):
    if not condition:
        raise Refusal


def edges(text):
    low, _, high = text.partition("..")
    return Fraction(low), Fraction(high or low)


def holds(heading, fact):
    if heading == "*" or fact is None or isinstance(fact, str):
        return heading in ("*", fact)
    return edges(heading)[0] <= fact <= edges(heading)[1]


def known(formula, facts):
    return all(name in facts for name in FORMULAS[formula][0])


def evaluate(formula, facts):
    return FORMULAS[formula][1](facts)


def is_allowed(factor, facts):
    if "allowed_when" not in factor:
        return True
    require(known(factor["allowed_when"], facts))
    return evaluate(factor["allowed_when"], facts)


def from_table(factor, facts, given):
    keys = factor["row_input"]
    lines = [line.strip("|").split("|") for line in factor["table"].split("\n")]
    column = len(keys)
    if "column_input" in factor:
        column += lines.pop(0)[len(keys) :].index(facts[factor["column_input"]])
    if "interpolate" in factor:
        points, x = [(Fraction(line[0]), Fraction(line[column])) for line in lines], facts.get(keys[0])
        require(x is not None and points[0][0] <= x <= points[-1][0])
        (x0, y0), (x1, y1) = next(pair for pair in zip(points, points[1:], strict=False) if x <= pair[1][0])  # noqa: RUF007
        return y0 + (y1 - y0) * (x - x0) / (x1 - x0)
    rows = [line for line in lines if all(holds(line[at], facts.get(key)) for at, key in enumerate(keys))]
    if not rows and "nobody" in facts:
        return None
    require(rows and rows[0][column] != "-")
    low, high = edges(rows[0][column])
    require(low == high or (given is not None and low <= given <= high))
    return low if low == high else given


def value_for(factor, facts, given):
    """The factor's value for one set of facts, or None where it stays out."""
    is_required = factor["role"] == "base" or "required" in factor
    if is_required and not is_allowed(factor, facts):
        return None
    if factor["kind"] == "range":
        require(given is not None or not is_required)
        if given is None or (given == 1 and factor["role"] == "coefficient"):
            return given
        require(holds(factor["allowed"], given))
        return given if is_allowed(factor, facts) else None
    if factor["kind"] == "formula":
        is_ready = known(factor["formula"], facts)
    else:
        typed = [key for key in factor["row_input"] if key in TYPED]
        is_ready = is_required or not typed or any(key in facts for key in typed)
    require(is_ready or "nobody" in facts or (not is_required and given is None))
    if not is_ready or not is_allowed(factor, facts):
        return None
    return evaluate(factor["formula"], facts) if factor["kind"] == "formula" else from_table(factor, facts, given)


def factor_value(factor, facts, ages, given):
    if "age" in factor.get("row_input", FORMULAS.get(factor.get("formula"), [[]])[0]):
        values = [value_for(factor, facts | {"age": age}, given) for age in ages]
        values = values or [value_for(factor, facts | {"nobody": True}, given)]
        value = max((value for value in values if value is not None), default=None)
    else:
        value = value_for(factor, facts, given)
    require(value is None or given in (None, value))
    return value


def by_term_rule(tariff, start, end):
    months, rule, beyond = months_of(start, end), tariff["term_rule"], tariff["term_beyond_year"]
    table = {int(key): Fraction(value) for key, value in tariff["term_table"].items()} | {0: 0}
    if rule == "table" and months <= 12:
        return table[months]
    if rule == "table" and beyond != "months":
        return months // 12 + table[months % 12] if beyond == "table" else Fraction((end - start).days + 1, 365)
    return {"none": 1, "days": term_in_years(start, end)}.get(rule, Fraction(months, 12))


def bounded(tariff, value, bounds):
    low, high = edges(bounds) if bounds else (value, value)
    require(low <= value <= high or tariff["beyond_bounds"] == "hold")
    return min(max(value, low), high)


def cover_rate(tariff, request, facts, ages, chosen, applied):
    risk, by_role = tariff["risks"][facts["risk"]], {"base": [], "addition": [], "term": [], "coefficient": []}
    for code, factor in tariff["factors"].items():
        passed_over = factor["role"] in ("base", "term") and by_role[factor["role"]]
        if facts["risk"] in factor.get("risks", tariff["risks"]) and not passed_over:
            value = factor_value(factor, facts, ages, chosen.get(code))
            if value is not None:
                by_role[factor["role"]].append(value)
                applied.add(code)
    require(by_role["base"] or "approved_rate" in risk)
    base = (by_role["base"] or [Fraction(risk.get("approved_rate", 0))])[0] + sum(by_role["addition"])
    require(base > 0)
    load = (100 - Fraction(tariff["load"])) / (100 - Fraction(request.get("load", tariff["load"])))
    coefficients = bounded(tariff, prod(by_role["coefficient"]), tariff.get("coefficient_bounds"))
    annual = bounded(tariff, base * load * coefficients, risk.get("rate_bounds"))
    rate = annual * (by_role["term"] or [by_term_rule(tariff, facts["start"], facts["end"])])[0]
    if "cap" in tariff and risk["rate_unit"] == "percent":
        rate = min(rate, Fraction(tariff["cap"]))
    return half_up(rate, int(tariff["final_rate_decimals"])) if "final_rate_decimals" in tariff else rate


def numbers(values):
    return {code: value if code == "kind" else Fraction(value) for code, value in values.items()}


def object_facts(request, insured):
    start, end = date.fromisoformat(request["start"]), date.fromisoformat(request["end"])
    facts = numbers(request["inputs"] | insured["inputs"]) | {
        "start": start,
        "end": end,
        "months": months_of(start, end),
    }
    facts |= {"days": (end - start).days + 1, "drivers": len(request["lists"]["drivers"])}
    facts["total_count"] = sum(item["count"] for item in request["objects"])
    facts["risks"] = {cover["risk"] for cover in insured["covers"]}
    own_sums = sum(Fraction(cover.get("sum_insured", 0)) for cover in insured["covers"])
    facts["object_sum"] = Fraction(insured.get("sum_insured", own_sums))
    if "value" in facts:
        facts["share"] = floor(evaluate("100 * object_sum / value", facts))
    return facts


def require_taken_up(tariff, values, covers):
    """`covers` holds, for each cover in the values' scope, the factors that applied and the narrower values."""
    for code, value in numbers(values).items():
        is_spared = value == 1 and tariff["factors"][code]["role"] == "coefficient"
        require(is_spared or any(code in applied for applied, _ in covers) or all(code in own for _, own in covers))


def reference_price(tariff, request):
    """The premium, the covers' premiums and the total sum; or `Refusal`."""
    start = date.fromisoformat(request["start"])
    ages = [age_on(date.fromisoformat(member["birth"]), start) for member in request["lists"]["drivers"]]
    for rule in tariff["rules"].values():
        require(rule["action"] != "decline" or not any(evaluate(rule["when"], {"age": age}) for age in ages))
    premiums, total, in_quote = [], 0, []
    for insured in request["objects"]:
        facts, in_object = object_facts(request, insured), []
        total += facts["object_sum"] * insured["count"]
        for cover in insured["covers"]:
            amount, applied = Fraction(cover.get("sum_insured", facts["object_sum"])), set()
            require(amount <= facts["object_sum"])
            chosen = numbers(request["coefficients"] | insured["coefficients"] | cover["coefficients"])
            own = facts | {"risk": cover["risk"], "sum_insured": amount}
            rate = cover_rate(tariff, request, own, ages, chosen, applied)
            exposed = amount / 100 if tariff["risks"][cover["risk"]]["rate_unit"] == "percent" else 1
            premiums.append(half_up(exposed * insured["count"] * rate, int(tariff["premium_decimals"])))
            require(premiums[-1] > 0)
            require_taken_up(tariff, cover["coefficients"], [(applied, {})])
            in_object.append((applied, cover["coefficients"]))
            in_quote.append((applied, insured["coefficients"] | cover["coefficients"]))
        require_taken_up(tariff, insured["coefficients"], in_object)
    require_taken_up(tariff, request["coefficients"], in_quote)
    return max(sum(premiums), Fraction(tariff.get("minimum_premium", 0))), premiums, total
