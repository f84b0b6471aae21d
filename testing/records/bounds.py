"""A check that holds a figure between limits. Being data, it can go to a tablet."""

from typing import Any, NamedTuple

from anchorsite.checks import Check, Clause, Status
from anchorsite.compare import above, at_most, below
from anchorsite.wording import Language, Message, render
from testing.records.fields import Data

_QUANTITY = "{value} {unit}"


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

    def values(self, data: Data) -> list[float]:
        rows = data.get(self.rows, []) if self.rows else [data]
        bound = (row for row in rows if not self.when or row.get(self.when[0]) in self.when[1])
        return [row[self.key] for row in bound if self.key in row]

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
            message = self._compared(template, value, self.low)
        elif self.high is not None and above(value, self.high):
            status, limit = "fail", self.high
            message = self._compared(Message("{value} is above {limit}."), value, self.high)
        else:
            status, message = "pass", self._within(value)
        if status == "fail" and self.remark:
            message = message.then(self.remark)
        return Check(self.id, self.title, self.clause, status, message, value, limit, self.unit)

    def _shown(self, value: float) -> Message | float:
        return Message(_QUANTITY, value=value, unit=self.unit) if self.unit else value

    def _compared(self, text: Message, value: float, limit: float) -> Message:
        return Message(text.template, value=self._shown(value), limit=self._shown(limit))

    def _within(self, value: float) -> Message:
        if self.low is not None and self.high is not None:
            return Message(
                "{value} is between {low} and {high}.",
                value=self._shown(value),
                low=self.low,
                high=self._shown(self.high),
            )
        if self.high is not None:
            return self._compared(Message("{value} ≤ {limit}."), value, self.high)
        text = Message("{value} > {limit}.") if self.strict else Message("{value} ≥ {limit}.")
        return self._compared(text, value, self.low or 0)

    def to_json(self, language: Language) -> Data:
        worded = {"title": self.title, "clause": self.clause, "remark": self.remark or ""}
        return self._asdict() | {key: render(text, language) for key, text in worded.items()}


def around(middle: float | None, margin: float) -> dict[str, Any]:
    return {} if middle is None else {"low": middle - margin, "high": middle + margin}


def judge_bounds(bounds: list[Bound], data: Data) -> list[Check]:
    """One check for each id: a failure if there is one, or else a value that passed."""
    by_id: dict[str, list[Check]] = {}
    for bound in bounds:
        by_id.setdefault(bound.id, []).extend(map(bound.judge, bound.values(data)))
    first = {bound.id: bound for bound in reversed(bounds)}
    order = {"fail": 0, "pass": 1, "not_measured": 2}
    return [
        min(checks, key=lambda check: order[check.status]) if checks else first[key].judge(None)
        for key, checks in by_id.items()
    ]
