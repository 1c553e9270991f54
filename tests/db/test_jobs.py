import io

import pytest
import sqlalchemy as sa

from gcpredict.db import jobs, schema, tokens
from gcpredict.db.audit import change
from gcpredict.db.errors import NotFoundError
from gcpredict.db.tokens import digest_of
from gcpredict.errors import GCPredictError

pytestmark = pytest.mark.storage

ROOM = jobs.Capacity(active_jobs=2, stored_bytes=10**7)
LAPSED, HELD = -1, 1000


def submit(database, content=b"CCO", room=ROOM):
    return digest_of(jobs.submit(database, "screen", {}, room, io.BytesIO(content)))


def state(database, digest):
    with database.reading() as connection:
        return jobs.find(connection, digest)


def test_a_file_comes_back_whole(database):
    content = bytes(range(256)) * 10_000
    digest = submit(database, content)
    with database.reading() as connection:
        assert b"".join(jobs.file_parts(connection, digest, "input")) == content


def test_jobs_are_taken_once_and_in_order(database):
    digests = [submit(database), submit(database)]
    assert [jobs.claim_next(database, HELD).digest for _ in digests] == digests
    assert jobs.claim_next(database, HELD) is None


def test_a_runner_given_up_for_dead_can_write_nothing(database):
    digest = submit(database)
    first, second = jobs.claim_next(database, HELD), jobs.claim_next(database, LAPSED)
    with database.writing() as connection:
        assert jobs.end(connection, second, {"by": "second"})
        assert not jobs.end(connection, first, {"by": "first"})
    assert (state(database, digest).result, state(database, digest).stored_bytes) == (
        {"by": "second"},
        0,
    )


def test_a_job_that_keeps_killing_its_runner_fails(database):
    digest = submit(database)
    for _ in range(jobs.MAX_ATTEMPTS):
        assert jobs.claim_next(database, LAPSED)
    assert jobs.claim_next(database, LAPSED) is None
    assert state(database, digest).error["code"] == "interrupted"


def test_a_full_queue_or_store_refuses_until_there_is_room(database):
    first = submit(database)
    with pytest.raises(GCPredictError, match="space"):
        submit(database, room=ROOM._replace(stored_bytes=3))
    submit(database)
    with pytest.raises(GCPredictError, match="queue"):
        submit(database)
    with database.writing() as connection:
        jobs.cancel(connection, first)
    submit(database)


def test_only_ended_jobs_expire_and_their_files_go_too(database):
    ended, waiting = submit(database), submit(database)
    claim = jobs.claim_next(database, HELD)
    with database.writing() as connection:
        jobs.store_file(connection, ended, "output", io.BytesIO(b"rows"))
        jobs.end(connection, claim, {})
    jobs.delete_expired(database, HELD)
    assert state(database, ended).status == "done"
    jobs.delete_expired(database, LAPSED)
    with pytest.raises(NotFoundError):
        state(database, ended)
    with database.reading() as connection:
        assert connection.scalars(sa.select(schema.job_files.c.job)).all() == [waiting]


def test_secrets_are_stored_only_as_digests(database):
    job_id = jobs.submit(database, "refit", {}, ROOM)
    with change(database, "ann") as current:
        secret = tokens.create(current, "robot")
    with database.reading() as connection:
        tables = schema.tokens, schema.jobs, schema.audit_log
        stored = str([connection.execute(table.select()).all() for table in tables])
        assert tokens.name_of(connection, secret) == "robot"
        assert tokens.name_of(connection, digest_of(secret)) is None
    assert secret not in stored
    assert job_id not in stored
