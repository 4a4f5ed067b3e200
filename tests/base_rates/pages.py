import re
from html import unescape


def words(response):
    """A page's text, as it is read: without its tags, and with one kind of space."""
    html = response if isinstance(response, str) else response.text
    return " ".join(unescape(re.sub(r"<[^>]+>", " ", html)).split())
