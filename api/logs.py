"""Logging that leaves out what is secret: jobs' ids, and the structures in query strings."""

import copy
import logging
import re
from typing import Any

from uvicorn.config import LOGGING_CONFIG

_SECRETS = re.compile(r"(?<=/jobs/)[^/]+|[0-9a-f]{32,}|gcp_[\w-]+")


class WithoutSecrets(logging.Filter):
    def filter(self, record: logging.LogRecord) -> bool:
        if isinstance(record.args, tuple) and len(record.args) == 5:
            client, method, target, *rest = record.args
            path = _SECRETS.sub("*", str(target).partition("?")[0])
            record.args = (client, method, path, *rest)
        return True


def log_config() -> dict[str, Any]:
    config = copy.deepcopy(LOGGING_CONFIG)
    config["filters"] = {"without_secrets": {"()": f"{__name__}.WithoutSecrets"}}
    config["handlers"]["access"] |= {"filters": ["without_secrets"], "stream": "ext://sys.stderr"}
    config["loggers"]["gcpredict"] = {"handlers": ["default"], "level": "INFO", "propagate": False}
    for formatter in config["formatters"].values():
        formatter["fmt"] = "%(asctime)s " + formatter["fmt"]
    return config
