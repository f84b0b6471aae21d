"""Reads a page as its user would: its text, and what its form holds."""

from html.parser import HTMLParser

from django.urls import reverse


class Page(HTMLParser):
    def __init__(self, response):
        super().__init__()
        assert response.status_code == 200
        self.values, self.errors, self.tags = {}, {}, set()
        self._words, self._field, self._errors_of = [], None, None
        self.feed(response.content.decode())
        self.text = " ".join(" ".join(self._words).split())

    def handle_starttag(self, tag, attributes):
        found = dict(attributes)
        self.tags.add(tag)
        if tag == "input" and (found.get("type") != "checkbox" or "checked" in found):
            self.values[found.get("name")] = found.get("value", "on" if "checked" in found else "")
        elif tag in ("select", "textarea"):
            self._field = found["name"]
        elif tag == "option" and ("selected" in found or self._field not in self.values):
            self.values[self._field] = found["value"]
        elif tag == "ul" and "errorlist" in found.get("class", ""):
            self._errors_of = found["id"].removeprefix("id_").removesuffix("_error")

    def handle_endtag(self, tag):
        if tag == "ul":
            self._errors_of = None
        elif tag in ("select", "textarea"):
            self._field = None

    def handle_data(self, data):
        self._words.append(data)
        if self._errors_of:
            self.errors[self._errors_of] = self.errors.get(self._errors_of, "") + data
        elif self._field and self.lasttag == "textarea":
            self.values[self._field] = data.removeprefix("\n")


def visit(client, name, *arguments, **query):
    return Page(client.get(reverse(name, args=arguments), query))


def send(client, name, /, *arguments, **typed):
    """Open a form, type over what it holds, and send it. None unticks a box."""
    values = visit(client, name, *arguments).values | typed
    values = {key: value for key, value in values.items() if value is not None}
    return client.post(reverse(name, args=arguments), values)


def save(client, name, /, *arguments, **typed):
    """The page that an accepted form leads to."""
    response = send(client, name, *arguments, **typed)
    assert response.status_code == 302, Page(response).errors or Page(response).text
    return Page(client.get(response.url, follow=True))


def refused(client, name, /, *arguments, **typed):
    """The form again, which must have kept all that was typed but passwords."""
    page = Page(send(client, name, *arguments, **typed))
    for key, value in typed.items():
        if value is not None and "password" not in key:
            assert page.values[key] == str(value), key
    return page
