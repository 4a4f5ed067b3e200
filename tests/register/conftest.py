from tests.quotes.conftest import unprinted

__all__ = ["unprinted"]
