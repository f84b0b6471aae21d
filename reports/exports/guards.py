"""Keeps users' text as text in a spreadsheet, in ways that the table reader undoes."""

import re

ZERO_WIDTH_SPACE = "\u200b"
_FORMULA = re.compile(r"\s*[=+@-]")
_MONTHS = "jan|ene|feb|mar|apr|abr|may|jun|jul|aug|ago|sep|oct|nov|dec|dic"
_CONVERTED = re.compile(
    rf"[\W\d]|(?:{_MONTHS})[a-z]*[\W\d]+$|(?:true|false|verdadero|falso)$", re.IGNORECASE
)
_CONTROL_PICTURES = {code: 0x2400 + code for code in range(32) if chr(code) not in "\t\n\r"}
# What XML cannot hold, and the underscore of what would be read as an escape for it.
_NOT_XML = re.compile(r"[\0-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4})")


def for_xlsx(text: str) -> str:
    return _NOT_XML.sub(lambda found: f"_x{ord(found[0]):04X}_", text)


def for_csv(text: str, *, keep_from_numbers: bool) -> str:
    """With `keep_from_numbers`, also what Excel would make a number or a date of, like 007."""
    text = text.translate(_CONTROL_PICTURES)
    is_formula = _FORMULA.match(text)
    if re.search(r'["\r\n]', text):
        # Inside ="…", a quotation mark would end the text and start a formula.
        looks_guarded = text.startswith('="') and text.endswith('"')
        if is_formula:
            return ZERO_WIDTH_SPACE + (f'="{text}"' if looks_guarded else text)
        return text
    return f'="{text}"' if is_formula or (keep_from_numbers and _CONVERTED.match(text)) else text
