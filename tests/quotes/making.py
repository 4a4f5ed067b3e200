"""Quotes on the made-up product of apiary.yaml. A year of frost on 10 hives at 1 000 costs 1 493.00."""

from lxml import html

from underwriting.quotes.drafting import create_quote
from underwriting.quotes.validation import validate_quote


def entry(**changes):
    lines = [{"risk": "frost", "sum_insured": "1000", "count": "10"}]
    data = {"product": "apiary", "start": "2090-01-01", "end": "2090-12-31", "lines": lines, "policyholder": "Пасека"}
    return validate_quote(data | changes)


def draft(author, **changes):
    return create_quote(entry(**changes), author)


def discounted(coefficient):
    return {"coefficients": {"keeper": coefficient}, "reasons": {"keeper": "Twenty years with bees"}}


def boxes(version, action, **changes):
    """The same quote as the form sends it. `lines__0__count` stands for `lines.0.count`."""
    typed = {"edition": version.pk, "action": action, "key": "k", "policyholder": "Пасека"}
    typed |= {"start": "01.01.2090", "end": "31.12.2090"}
    typed |= {"lines.0.risk": "frost", "lines.0.sum_insured": "1 000", "lines.0.count": "10"}
    return typed | {name.replace("__", "."): text for name, text in changes.items()}


def sent_by(response, action):
    """What a browser would send from this page."""
    (form,) = html.fromstring(response.text).xpath("//form[@id='quote-form']")
    return {**dict(form.form_values()), "action": action}


def timeline(quote):
    return [(event.kind, event.user.username) for event in quote.events.all()]
