"""Turns a valid draft into the next version of its set."""

from gcpredict.db import drafts, set_rows, sets
from gcpredict.db.audit import change
from gcpredict.db.database import Database
from gcpredict.db.schema import now, parameter_sets
from gcpredict.errors import ParameterSetError
from gcpredict.upkeep.set_checks import problems_of


def publish(
    database: Database, actor: str, label: str, revision: int | None, as_default: bool = False
) -> sets.SetSummary:
    with database.reading() as connection:
        checked = drafts.find(connection, label)
        content = set_rows.read(connection, checked)
    # Checked outside the write lock, which would otherwise be held for seconds.
    if problems := problems_of(content):
        raise ParameterSetError(f"{checked.label} was not published. {' '.join(problems)}")
    with change(database, actor) as current:
        drafts.editable(current, label, revision)
        draft = drafts.editable(current, label, checked.revision)
        family = set_rows.versions(current.connection, parameter_sets.c.name == draft.name)
        number = 1 + max(version.version for version in family)
        set_rows.update(current, draft.id, version=number, published_at=now())
        published = f"{draft.name}@{number}"
        current.record("publish", published, draft.label, published)
        if as_default:
            sets.choose_default(current, published)
        return sets.summary(current.connection, published)
