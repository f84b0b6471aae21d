"""From a file's bytes to its cells."""

import pickle
import subprocess
import sys
import threading
from contextlib import suppress
from pathlib import Path

from anchorsite.plain.wording import Message
from anchorsite.tables.grid import MOST_BYTES, Grid, TableError
from anchorsite.tables.text import decoded, read_text

WORKBOOK_SECONDS = 60
_WORKBOOK_STARTS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_READER = (
    "import sys; sys.path.append(sys.argv[1]); from anchorsite.tables.workbook import main; main()"
)


def is_workbook(content: bytes) -> bool:
    return content.startswith(_WORKBOOK_STARTS)


def read_grid(content: bytes | str, *, sheet: str | None = None) -> Grid:
    """CSV, a paste, XLSX, XLS or ODS, told by their bytes. Raises TableError.

    `sheet` is a workbook's; without it, the first visible one with data is read.
    """
    with Reader() as reader:
        return reader.read(content, sheet, every=False)[0]


def read_grids(content: bytes | str, *, sheet: str | None = None) -> list[Grid]:
    """Every sheet with data, the visible ones first; or only the one that is named."""
    with Reader() as reader:
        return reader.read(content, sheet, every=not sheet)


class Reader:
    """Reads file after file, and all their workbooks in one other process.

    A damaged workbook can make the Rust reader abort or never end.
    """

    def __init__(self) -> None:
        self._child: subprocess.Popen[bytes] | None = None

    def __enter__(self) -> "Reader":
        return self

    def __exit__(self, *_error: object) -> None:
        if child := self._child:
            self._child = None
            with suppress(OSError), child:
                child.kill()

    def read(
        self, content: bytes | str, sheet: str | None = None, every: bool = True
    ) -> list[Grid]:
        if len(content) > MOST_BYTES:
            reason = Message("The file is larger than {most} MB.", most=MOST_BYTES // 2**20)
            raise TableError(reason)
        if isinstance(content, str):
            grids = [read_text(content)]
        elif is_workbook(content):
            answer = self._ask((content, sheet, every))
            if isinstance(answer, Message):
                raise TableError(answer)
            grids = answer
        else:
            grids = [read_text(decoded(content))]
        if not any(grid.rows for grid in grids):
            problems = (grid.problem for grid in grids if grid.problem)
            raise TableError(next(problems, Message("The table is empty.")))
        return grids

    def _ask(self, request: tuple[bytes, str | None, bool]) -> list[Grid] | Message:
        child = self._child = self._child or subprocess.Popen(
            [sys.executable, "-P", "-c", _READER, str(Path(__file__).parents[2])],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
        )
        assert child.stdin and child.stdout
        watch = threading.Timer(WORKBOOK_SECONDS, child.kill)
        watch.daemon = True
        watch.start()
        try:
            pickle.dump(request, child.stdin)
            child.stdin.flush()
            answer: list[Grid] | Message = pickle.load(child.stdout)
        except (OSError, EOFError, pickle.UnpicklingError):
            self.__exit__()
            answer = Message(
                "The workbook cannot be read: it is damaged, has a password, or has cells very far "
                "from its table. Save the sheet as CSV."
            )
        finally:
            watch.cancel()
        return answer
