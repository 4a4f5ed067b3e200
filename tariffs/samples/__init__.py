"""The sample products: product files that show how Tarifnik works. docs/samples.md describes them."""

from collections.abc import Iterator
from pathlib import Path

from django.db import transaction

from tariffs.models import Product
from tariffs.product_files.importing import ProductFile
from tariffs.versions.publishing import mark_published


def sample_files() -> list[Path]:
    return sorted(Path(__file__).parent.glob("*.yaml"))


def load_samples() -> Iterator[tuple[str, bool]]:
    """Publish the samples. Yield each code, and whether it was loaded: a product with a version is left as it is."""
    for path in sample_files():
        sample = ProductFile(path.read_bytes())
        yield sample.product.code, _publish_if_new(sample)


@transaction.atomic
def _publish_if_new(sample: ProductFile) -> bool:
    product, _ = Product.objects.select_for_update().get_or_create(code=sample.product.code)
    if product.versions.exists():
        return False
    # The samples are the same on every installation, so it is the test suite that runs their checks.
    version = sample.save()
    mark_published(version, None, version.starts_on)
    return True
