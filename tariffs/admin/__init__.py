"""The methodologist's workbench. Importing a module registers its pages with Django admin."""

from tariffs.admin import examples, factors, inputs, insurer, products, risks, site, versions

__all__ = ["examples", "factors", "inputs", "insurer", "products", "risks", "site", "versions"]
