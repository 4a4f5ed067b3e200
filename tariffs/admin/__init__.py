"""The methodologist's workbench. Importing a module registers its pages with Django admin."""

from tariffs.admin import (  # noqa: F401
    examples,
    factors,
    inputs,
    insurer,
    lists,
    payment_plans,
    products,
    risks,
    rules,
    sections,
    site,
    versions,
)
