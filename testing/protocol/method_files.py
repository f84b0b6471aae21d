"""A project's own method as a file, to be taken to another project."""

import json
from typing import IO

from anchorsite.plain.fields import Data
from anchorsite.plain.inputs import InputError, parse_json, read_choice, read_object, read_required
from anchorsite.plain.wording import Message
from testing.methods.sheet import KINDS
from testing.protocol.own_methods import checked

MARK, VERSION = "anchorsite_method", 1
LARGEST_KB = 200


def write(kind: str, specification: Data) -> str:
    """In kN and mm, whatever the project's units."""
    content = {MARK: VERSION, "kind": kind, "specification": specification}
    return json.dumps(content, indent=2, ensure_ascii=False) + "\n"


def read(file: IO[bytes]) -> tuple[str, Data]:
    """The kind of test, and its specification. An InputError names the key at fault."""
    content = file.read(1000 * LARGEST_KB + 1)
    if len(content) > 1000 * LARGEST_KB:
        raise InputError("", Message("A method's file has {most} kB at most.", most=LARGEST_KB))
    found = parse_json(content)
    if not isinstance(found, dict) or type(found.get(MARK)) is not int or found[MARK] < 1:
        raise InputError(MARK, Message("This is not a method that Anchorsite saved."))
    if found[MARK] != VERSION:
        raise InputError(MARK, Message("A later Anchorsite saved this method. Upgrade to read it."))
    kind = read_choice(
        read_object(found, frozenset((MARK, "kind", "specification"))), "kind", KINDS
    )
    specification = read_required(found, "specification")
    try:
        return kind, checked(specification, kind)
    except InputError as error:
        raise error.within("specification") from None
