"""Tells a workbook that needs a password from a damaged one."""

import zipfile

from gcpredict.errors import TableError
from gcpredict.tables.formats.workbook import member_stream

_MANIFEST = "META-INF/manifest.xml"
_MAX_MANIFEST_BYTES = 1_000_000
# An encrypted .xlsx is wrapped in the container of .xls, whose list of parts is in UTF-16.
_ENCRYPTED_PARTS = [
    f"{name}\0".encode("utf-16-le") for name in ("EncryptedPackage", "EncryptionInfo")
]


def protected() -> TableError:
    return TableError(
        "The workbook is protected by a password: open it, remove the protection and save a copy."
    )


def is_encrypted_xlsx(content: bytes) -> bool:
    return all(name in content for name in _ENCRYPTED_PARTS)


def is_encrypted_ods(archive: zipfile.ZipFile) -> bool:
    """Its manifest says how each part is encrypted."""
    if _MANIFEST not in archive.namelist():
        return False
    with member_stream(archive, _MANIFEST) as stream:
        return b"encryption-data" in stream.read(_MAX_MANIFEST_BYTES)
