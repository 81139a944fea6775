"""Create the job queue.

The SQL is Procrastinate's own, read from the installed package. Its digest is fixed here, so this
migration makes the same tables for ever or refuses to run.
"""

import hashlib
import re

from alembic import op
from procrastinate.schema import SchemaManager

from solver.errors import KouroError

revision = "0001"
down_revision = None

# Of the schema in Procrastinate 3.10.0, without its comments and layout.
DIGEST = "d6d67256f90bd662c709c18a3fb830aa4b0227b04d11a9e78e627872a33de1f1"


def upgrade() -> None:
    schema = SchemaManager.get_schema()
    statements = " ".join(re.sub(r"--.*", "", schema).split())
    if hashlib.sha256(statements.encode()).hexdigest() != DIGEST:
        raise KouroError(
            "The installed Procrastinate has other tables than Kouro was made for. "
            "Install procrastinate==3.10.0."
        )
    op.get_bind().exec_driver_sql(schema.replace("%", "%%"))
