"""Reads a PDF back."""

import re
from copy import copy
from io import BytesIO

from django.urls import reverse
from pypdf import PdfReader

from reports.documents.pdf_file import dictionary, stream
from reports.documents.typeset import compile_source
from tests.site import browser

# Lines, shapes and colours, on which pypdf would spend half its time.
NO_TEXT = re.compile(rb"(?m)^q [^\n(]* [lc]\n(?:[^\n(Qq]*\n)*Q\n|/c\d cs [\d. ]+ scn$")


class Printed:
    def __init__(self, content):
        self.content = content
        self.reader = PdfReader(BytesIO(content), strict=True)
        self.read = {}

    def page(self, place):
        """Reading a page costs more than printing it, so each is read only if it is asked for."""
        if place not in self.read:
            page = copy(self.reader.pages[place])
            page.update(
                dictionary(Contents=stream(NO_TEXT.sub(b"", page.get_contents().get_data())))
            )
            self.read[place] = " ".join(page.extract_text().split())
        return self.read[place]

    @property
    def pages(self):
        return [*map(self.page, range(len(self.reader.pages)))]

    @property
    def text(self):
        return " ".join(self.pages)

    def __contains__(self, words):
        """Wherever the lines break."""
        wanted, so_far = "".join(words.split()), ""
        for place in range(len(self.reader.pages)):
            so_far += self.page(place).replace(" ", "")
            if wanted in so_far:
                return True
        return False

    def __repr__(self):
        return self.text

    @property
    def is_pdf_a(self):
        root = self.reader.root_object
        # XMP has two spellings: Typst writes an element, and pyHanko an attribute.
        part = re.search(rb'<pdfaid:part>2<| pdfaid:part="2"', root["/Metadata"].get_data())
        return "/OutputIntents" in root and bool(part)

    def picture_counts(self):
        def pictures(resources):
            drawn = [each.get_object() for each in resources.get("/XObject", {}).values()]
            return sum(each["/Subtype"] == "/Image" for each in drawn)

        return [pictures(page["/Resources"]) for page in self.reader.pages]


def download(person, name, *arguments, **query):
    response = browser(person).get(reverse(name, args=arguments), query)
    assert (response.status_code, response["Content-Type"]) == (200, "application/pdf")
    return Printed(response.getvalue())


def picture():
    return compile_source("#set page(width: 60pt, height: 20pt, fill: teal)", {}, format="png")


def in_spanish(site):
    site.project.language = "es"
    site.project.save()
