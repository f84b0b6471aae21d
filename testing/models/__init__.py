"""What is stored of every subject, a module each."""

from testing.models.attachments import Attachment
from testing.models.doubts import Doubt, DoubtSurvey
from testing.models.drafts import Draft
from testing.models.equipment import Calibration, Instrument, InstrumentKind
from testing.models.footprints import Footprint
from testing.models.ground import OutsideReport
from testing.models.imports import Import, ImportedTest
from testing.models.load_tests import Choice, Decision, Evaluation, Kind, LoadTest, State, Verdict
from testing.models.monitoring import CellAlarm, CellDay, LoadCell
from testing.models.notes import Note, NoteKind
from testing.models.protocol import Protocol
from testing.models.readings import SET_ASIDE, Standing, StoredReading
from testing.models.records import Nonconformity, Record, RecordFile
from testing.models.seals import Seal
from testing.models.signatures import Signature, Signer
from testing.models.unplaced import UnplacedEntry, UnplacedWork
