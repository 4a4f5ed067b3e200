"""The product's settings, with one more route: it checks the token and answers with nothing."""

from tarifnik.settings import *  # noqa: F403

ROOT_URLCONF = "benchmarks.rig.empty_route_urls"
