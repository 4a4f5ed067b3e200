"""Requests to the samples of the general tariff. Their premiums are worked by hand, here or in cases/general.json."""

YEAR = {"start": "2027-01-01", "end": "2027-12-31"}


def insured(kind, amount, *risks, **own):
    inputs = {"kind": kind, **own.pop("inputs", {})}
    return {"sum_insured": amount, "inputs": inputs, "covers": [{"risk": risk} for risk in risks], **own}


# 50 000 000 × (0.096 + 0.015 + 0.036) % = 73 500.00
BUILDING = insured("building", "50000000", "fire", "water", "nature", name="Склад")
# 10 000 000 × (0.16 + 0.04) % = 20 000.00
EQUIPMENT = insured("equipment", "10000000", "fire", "theft", name="Станки")
PROPERTY = {"product": "property", **YEAR, "objects": [BUILDING]}

YOUNG_DRIVER = {"birth": "2002-06-01", "experience": 4, "driver_class": 4}  # 1.13
NEW_DRIVER = {"birth": "1981-06-01", "experience": 0, "driver_class": 4}  # 1.50
# 5 000 × 1.80 for Moscow × 1.10 for the power × 1.13 = 11 187.00
MOTOR = {
    "product": "motor-liability",
    **YEAR,
    "inputs": {"owner": "person", "vehicle": "car", "territory": "moscow", "power": "87"},
    "coefficients": {"tb": "5000"},
    "lists": {"drivers": [YOUNG_DRIVER]},
    "objects": [{"covers": [{"risk": "liability"}]}],
}

# 10 days × 0.78 = 7.80 €
TRAVEL = {
    "product": "travel",
    "start": "2027-01-01",
    "end": "2027-01-10",
    "objects": [{"sum_insured": "30000", "inputs": {"birth": "1986-06-01"}, "covers": [{"risk": "medical"}]}],
}
