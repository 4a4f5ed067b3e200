from tariffs.product_files import import_version
from tariffs.samples import sample_files


def draft_of(product):
    """One sample as a draft, which is several times quicker than loading all five."""
    return import_version(next(path for path in sample_files() if product in path.name).read_bytes())
