"""The standards' methods. A project's own starts as a copy of one of these."""

from testing.methods import fhwa, gec7, guide57, nlt257, nlt258
from testing.methods.method import Method

BUILT_IN: dict[str, Method] = {
    method.id: method
    for method in (nlt257.METHOD, nlt258.METHOD, guide57.METHOD, fhwa.METHOD, gec7.METHOD)
}
