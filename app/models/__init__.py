"""Every table. A new one is named here, so that Alembic and foreign keys find it."""

from app.core.database import Base
from app.models.absences import Absence, Why
from app.models.accounts import (
    ApiToken,
    OneTimeLink,
    PasswordAttempt,
    PractitionerDepot,
    Role,
    SignIn,
    User,
)
from app.models.audit import AuditEntry
from app.models.cases import StoredCase
from app.models.covers import Cover
from app.models.exchange import StoredDraft, StoredFeed
from app.models.forms import EditMark, Receipt
from app.models.incidents import Incident, Phase, TimetableVersion
from app.models.plans import ChosenPoint, StoredPlan
from app.models.publishing import Approval, Publication, ReviewRequest
from app.models.railways import BasicPlan, Crew, Days, Railway
from app.models.replanning import Correction, CrewCall, Replan, ReplanRun, Said
from app.models.reviews import Comment, DutyVerdict, Rating, Thread
from app.models.rosters import (
    Attendance,
    AttendanceUpload,
    CalendarDay,
    CrewMember,
    Loan,
    MemberSkill,
    Roster,
)
from app.models.rules import RuleVersion
from app.models.runs import History, Run, Status, Worker
from app.models.uploads import Mapping, Upload, UploadFile

__all__ = [
    "Absence",
    "ApiToken",
    "Approval",
    "Attendance",
    "AttendanceUpload",
    "AuditEntry",
    "Base",
    "BasicPlan",
    "CalendarDay",
    "ChosenPoint",
    "Comment",
    "Correction",
    "Cover",
    "Crew",
    "CrewCall",
    "CrewMember",
    "Days",
    "DutyVerdict",
    "EditMark",
    "History",
    "Incident",
    "Loan",
    "Mapping",
    "MemberSkill",
    "OneTimeLink",
    "PasswordAttempt",
    "Phase",
    "PractitionerDepot",
    "Publication",
    "Railway",
    "Rating",
    "Receipt",
    "Replan",
    "ReplanRun",
    "ReviewRequest",
    "Role",
    "Roster",
    "RuleVersion",
    "Run",
    "Said",
    "SignIn",
    "Status",
    "StoredCase",
    "StoredDraft",
    "StoredFeed",
    "StoredPlan",
    "Thread",
    "TimetableVersion",
    "Upload",
    "UploadFile",
    "User",
    "Why",
    "Worker",
    "is_declared_here",
]


def is_declared_here(name: str | None, kind: str, _parents: object) -> bool:
    """Procrastinate declares its own tables, so autogenerate must not drop them."""
    return not (kind == "table" and name is not None and name.startswith("procrastinate_"))
