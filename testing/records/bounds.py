"""A check that holds a figure between limits. Being data, it can go to a tablet."""

from functools import reduce
from typing import Any, NamedTuple

from anchorsite.plain.checks import SEVERITY, Check, Clause, Status
from anchorsite.plain.compare import above, at_most, below
from anchorsite.plain.fields import Data
from anchorsite.plain.wording import LOAD_DECIMALS, Language, Message, quantity, render, trimmed


class Bound(NamedTuple):
    id: str
    title: Message
    clause: Clause
    key: str
    unit: str
    low: float | None = None
    high: float | None = None
    """With neither, the design lacks the figure that would set them."""
    strict: bool = False
    """Whether a value on `low` fails."""
    rows: str = ""
    """The table whose every row holds the key."""
    when: tuple[str, tuple[Any, ...]] | None = None
    """It binds only where this other key has one of these values."""
    remark: Message | None = None
    """Added on failing."""
    optional: bool = False
    """Whether the key, or such a row, may be absent. A row that is there needs its figure."""
    gap: tuple[float, float] | None = None
    """A value strictly between these two fails as well."""
    decimals: int = 4
    """The most that are shown, unless more are needed to tell the value from a limit."""
    per: str = ""
    """The key of a figure that the limits are for each unit of."""

    def values(self, data: Data) -> list[float]:
        return [row[self.key] for row in self._bound_rows(data) if self.key in row]

    def checks(self, data: Data) -> list[Check]:
        """One for each figure that is there, or ought to be."""
        if self.per:
            if self.per not in data:
                return [self.judge(None)]
            low, high = (limit and limit * data[self.per] for limit in (self.low, self.high))
            return self._replace(per="", low=low, high=high).checks(data)
        figures = [row.get(self.key) for row in self._bound_rows(data)]
        if self.rows and not figures and not self.optional:
            figures = [None]
        elif not self.rows and self.optional:
            figures = [*self.values(data)]
        return [self.judge(value) for value in figures]

    def _bound_rows(self, data: Data) -> list[Data]:
        rows = data.get(self.rows, []) if self.rows else [data]
        return [row for row in rows if not self.when or row.get(self.when[0]) in self.when[1]]

    def judge(self, value: float | None) -> Check:
        status: Status = "not_measured"
        limit = self.high if self.low is None else self.low
        if value is None:
            message = Message("Not recorded.")
        elif limit is None:
            message = Message("The design or the protocol gives no limit for this.")
        elif self.low is not None and (at_most if self.strict else below)(value, self.low):
            status = "fail"
            template = Message("{value} is below {limit}.")
            if self.strict:
                template = Message("{value} is not above {limit}.")
            message = self._worded(template, value, limit=self.low)
        elif self.high is not None and above(value, self.high):
            status, limit = "fail", self.high
            message = self._worded(Message("{value} is above {limit}."), value, limit=self.high)
        elif self.gap and above(value, self.gap[0]) and below(value, self.gap[1]):
            status, limit = "fail", self.gap[0]
            template = Message("{value} is in neither range: above {low}, but below {high}.")
            message = self._worded(template, value, low=self.gap[0], high=self.gap[1])
        else:
            status, message = "pass", self._within(value)
        if status == "fail" and self.remark:
            message = message.then(self.remark)
        return Check(self.id, self.title, self.clause, status, message, value, limit, self.unit)

    def _worded(self, text: Message, value: float, **limits: float) -> Message:
        decimals = LOAD_DECIMALS if self.unit == "kN" else self.decimals
        shown = {"value": quantity(trimmed(value, decimals, *limits.values()), self.unit)}
        for name, limit in limits.items():
            shown[name] = quantity(trimmed(limit, decimals, value), self.unit, name != "low")
        return Message(text.template, **shown)

    def _within(self, value: float) -> Message:
        low, high = self.low, self.high
        if self.gap:
            low, high = (low, self.gap[0]) if at_most(value, self.gap[0]) else (self.gap[1], high)
        if low is not None and high is not None:
            text = Message("{value} is between {low} and {high}.")
            return self._worded(text, value, low=low, high=high)
        if high is not None:
            return self._worded(Message("{value} ≤ {limit}."), value, limit=high)
        text = Message("{value} > {limit}.") if self.strict else Message("{value} ≥ {limit}.")
        return self._worded(text, value, limit=low or 0)

    def to_json(self, language: Language) -> Data:
        worded = {"title": self.title, "clause": self.clause, "remark": self.remark or ""}
        return self._asdict() | {key: render(text, language) for key, text in worded.items()}


def around(middle: float | None, margin: float) -> dict[str, Any]:
    return {} if middle is None else {"low": middle - margin, "high": middle + margin}


def judge_bounds(bounds: list[Bound], data: Data) -> list[Check]:
    """One check for each id. It passes only if every figure is there and within its limits."""
    by_id: dict[str, list[Check]] = {}
    for bound in bounds:
        by_id.setdefault(bound.id, []).extend(bound.checks(data))
    return [worst(checks) for checks in by_id.values() if checks]


def worst(checks: list[Check]) -> Check:
    """Every breach is told, or one that a supervisor has closed would hide the next."""
    found = max(checks, key=lambda check: SEVERITY[check.status])
    breaches = {c.message.render(): c.message for c in checks if c.status == "fail"}
    if len(breaches) < 2:
        return found
    return found._replace(message=reduce(Message.then, breaches.values()), value=None, limit=None)


def prefixed(which: Message, check: Check) -> Check:
    return check._replace(message=which.then(check.message))


def in_doubt(check: Check, why: Message) -> Check:
    return check._replace(status="not_measured", message=check.message.then(why))
