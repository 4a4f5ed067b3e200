"""A page that is open in somebody's browser, and sends its form as the browser would."""

import lxml.html
from django.urls import reverse


def route(name, *args):
    return reverse(f"admin:tariffs_{name}", args=args)


class Tab:
    def __init__(self, client, url):
        self.client = client
        self._load(client.get(url, follow=True))

    def _load(self, response):
        assert response.status_code == 200
        self.left = bool(response.redirect_chain)
        self.url = f"{response.request['PATH_INFO']}?{response.request['QUERY_STRING']}".rstrip("?")
        self.main = lxml.html.fromstring(response.content.decode()).find(".//main")
        for blank in self.main.xpath(".//template"):
            blank.drop_tree()
        self._form = next(iter(self.main.xpath(".//form[@id='edited']") or self.main.xpath(".//form")), None)
        self.values = {}
        for name, value in () if self._form is None else self._form.form_values():
            self.values.setdefault(name, []).append(value.removeprefix("\n").replace("\n", "\r\n"))

    def send(self, **typed):
        """`perils_0__claims` stands for `perils-0-claims`. None unticks a box."""
        data = self.values | {_field_name(name): value for name, value in typed.items()}
        data = {name: value for name, value in data.items() if value is not None}
        self._load(self.client.post(self._form.action or self.url, data, follow=True))
        return self

    def send_grid(self, rows, **typed):
        return self.send(grid=[text for row in rows for text in row], grid_width=len(rows[0]), **typed)

    def value(self, name):
        return self.values[_field_name(name)][0]

    @property
    def grid(self):
        boxes, width = self.values["grid"], int(self.value("grid_width"))
        return [boxes[start : start + width] for start in range(0, len(boxes), width)]

    @property
    def text(self):
        return _words(self.main)

    def fault(self, name):
        return " ".join(map(_words, self.main.xpath(f".//*[@id='id_{_field_name(name)}_error']")))

    def texts(self, xpath):
        return [_words(element) for element in self.main.xpath(xpath)]

    def rows(self, table="table"):
        return [[_words(cell) for cell in row] for row in self.main.xpath(f".//{table}//tr")]


def _field_name(name):
    prefix, marked, field = name.partition("__")
    return f"{prefix.replace('_', '-')}-{field}" if marked else name


def _words(element):
    return " ".join(element.text_content().split())
