"""The service's limits. Each is read from GCPREDICT_<ITS NAME>."""

from typing import Annotated

from pydantic import Field, PositiveInt, ValidationError
from pydantic_settings import BaseSettings, SettingsConfigDict

from gcpredict.db.jobs import Capacity
from gcpredict.errors import GCPredictError

_MIB = 2**20
_Seconds = Annotated[float, Field(gt=0, le=1e9)]


class Settings(BaseSettings):
    model_config = SettingsConfigDict(env_prefix="GCPREDICT_", frozen=True)

    max_body_bytes: PositiveInt = 1 * _MIB
    max_upload_bytes: PositiveInt = 50 * _MIB
    max_unpacked_bytes: PositiveInt = 200 * _MIB
    max_batch_rows: PositiveInt = 1000
    max_grid_states: PositiveInt = 10_000
    max_file_rows: PositiveInt = 200_000
    max_queued_jobs: PositiveInt = 20
    max_job_storage_bytes: PositiveInt = 2048 * _MIB
    job_keep_seconds: _Seconds = 24 * 3600
    job_timeout_seconds: _Seconds = 3600
    job_lease_seconds: _Seconds = 20

    @classmethod
    def from_environment(cls) -> "Settings":
        try:
            return cls()
        except ValidationError as error:
            first = error.errors()[0]
            name = f"GCPREDICT_{first['loc'][0]}".upper()
            raise GCPredictError(f"{name}: {first['msg']}.", "invalid_setting") from None

    def capacity(self) -> Capacity:
        return Capacity(self.max_queued_jobs, self.max_job_storage_bytes)
