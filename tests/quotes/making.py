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
    """The same quote as the form of release 1.0.0 sent it. `lines__0__count` stands for `lines.0.count`."""
    typed = {"edition": version.pk, "action": action, "key": "k", "checked": "on", "policyholder": "Пасека"}
    typed |= {"start": "01.01.2090", "end": "31.12.2090"}
    typed |= {"lines.0.risk": "frost", "lines.0.sum_insured": "1 000", "lines.0.count": "10"}
    return typed | {name.replace("__", "."): text for name, text in changes.items()}


def sent_by(response, action):
    """What a browser would send from this page."""
    (form,) = html.fromstring(response.text).xpath("//form[@id='quote-form']")
    sent = {}
    for name, value in form.form_values():
        sent.setdefault(name, []).append(value)
    return {name: values if len(values) > 1 else values[0] for name, values in sent.items()} | {"action": action}


def text_at(response, element_id):
    found = html.fromstring(response.text).get_element_by_id(element_id, None)
    return None if found is None else " ".join(found.text_content().split())


def confirm_list(client, address, page):
    preview = page.context["preview"]
    return client.post(address, sent_by(page, "list:add:all")) if preview and not preview.faults else page


class OpenForm:
    """The quote form in a browser that runs no script."""

    def __init__(self, client, address):
        self.client, self.address = client, address
        self.page = client.get(address)

    def press(self, action, typed=None):
        """Type into fields that the page shows, and press a button. None unticks a box."""
        sent = sent_by(self.page, action)
        tree = html.fromstring(self.page.text)
        for name, text in (typed or {}).items():
            assert tree.xpath("//*[@name=$name][not(ancestor::*[@hidden])]", name=name), f"{name} is not shown"
            sent[name] = text
        self.page = self.client.post(self.address, {name: text for name, text in sent.items() if text is not None})
        return self

    def upload(self, file, action="upload", typed=None):
        """Upload a list, and take all its rows if the preview offers that."""
        self.press(action, {"people": file, **(typed or {})})
        self.page = confirm_list(self.client, self.address, self.page)
        return self

    def __getitem__(self, element_id):
        return text_at(self.page, element_id)

    @property
    def fields(self):
        return sent_by(self.page, "")

    @property
    def faults(self):
        """The texts that stand at the fields."""
        slots = html.fromstring(self.page.text).find_class("fault")
        return {slot.get("id").removesuffix(":fault"): " ".join(slot.text.split()) for slot in slots if slot.text}

    @property
    def request(self):
        return self.page.context["form"].assessment.request


def timeline(quote):
    return [(event.kind, event.user.username) for event in quote.events.all()]
