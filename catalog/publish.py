"""Puts a build in its folder in one step, and knows when the folder is out of date."""

import hashlib
import json
import os
import shutil
import signal
import sqlite3
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import Any

import click

import ingest
from catalog.citation import Edition
from ingest.errors import BadInput, CatalogError
from ingest.paths import DATABASE_NAME, DOWNLOADS_NAME, default_out
from ingest.replacing import replace_text
from ingest.schema import SCHEMA_VERSION
from ingest.schema.reading import connect, stored_version
from ingest.workers import Dependent

_STAMP = "build.json"
_STAMP_VERSION = 1
# Copies of the files given to --add, so that a rebuild after an upgrade still has them.
_ADDED = "added"
# The rows of the data folder's curves, from which a build with added files can start.
_OWN_CURVES = ".own-curves.db"


def publish(
    out: Path, data: Path, add: Sequence[Path], seconds: float, new_version: bool = False
) -> Path:
    """Build in this process. Until the new database is whole, the old one stays in place.

    With files to add, the data folder's curves are not computed again if `out` or the default
    folder has them from the same data and code.
    """
    from catalog.downloads import write_downloads
    from ingest.building.pipeline import build_database

    out.mkdir(parents=True, exist_ok=True)
    database, draft = out / DATABASE_NAME, out / f".{DATABASE_NAME}.partial"
    with _sole_builder(out):
        stamp: dict[str, Any] = {"version": _STAMP_VERSION, "inputs": _fingerprint(data)}
        copies = [_copy_name(path) for path in add]
        draft.unlink(missing_ok=True)
        own_curves = out / _OWN_CURVES
        if not (add and _take_own_curves(out, stamp["inputs"])):
            own_curves.unlink(missing_ok=True)
        try:
            build_database(data, draft, add, seconds, new_version, own_curves=own_curves)
            stamp["own_curves"] = _file_hash(own_curves)
            if new_version:
                stamp["inputs"] = _fingerprint(data)
            with draft.open("rb") as file:
                os.fsync(file.fileno())
            for path, name in zip(add, copies, strict=True):
                if not (out / name).exists():
                    (out / name).parent.mkdir(parents=True, exist_ok=True)
                    shutil.copyfile(path, out / name)
            _write_stamp(out, {"version": _STAMP_VERSION, "added": _stamp(out).get("added", [])})
            write_downloads(draft, out / DOWNLOADS_NAME)
            _keep_if_earlier(database)
            draft.replace(database)
        finally:
            draft.unlink(missing_ok=True)
        _write_stamp(out, stamp | {"data": str(data.resolve()), "added": copies})
    return database


def _take_own_curves(out: Path, inputs: str) -> bool:
    """Whether `out` now has an unchanged file of own curves from a build of these inputs."""
    for folder in (out, default_out()):
        if (stamp := _stamp(folder)).get("inputs") == inputs:
            with suppress(OSError):
                if folder.resolve() != out.resolve():
                    shutil.copyfile(folder / _OWN_CURVES, out / _OWN_CURVES)
                if _file_hash(out / _OWN_CURVES) == stamp.get("own_curves"):
                    click.echo(f"Reusing the curves of the build in {folder}.", err=True)
                    return True
    return False


def _file_hash(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


@contextmanager
def _sole_builder(out: Path) -> Iterator[None]:
    from filelock import FileLock, Timeout

    lock = FileLock(out / ".lock")
    try:
        held = lock.acquire(blocking=False)
    except Timeout:
        click.echo(f"Waiting for another build in {out} to finish.", err=True)
        held = lock.acquire()
    with held:
        yield


def _keep_if_earlier(database: Path) -> None:
    """A database of an earlier schema cannot be built again, and someone may have cited it."""
    try:
        with closing(connect(database)) as connection:
            if stored_version(connection) >= SCHEMA_VERSION:
                return
            digest = Edition.of(connection).content_hash
    except (sqlite3.DatabaseError, KeyError):
        return
    kept = database.with_stem(f"{database.stem}-{''.join(filter(str.isalnum, digest[:8]))}")
    try:
        os.link(database, kept)
    except OSError:
        with suppress(shutil.SameFileError):
            shutil.copyfile(database, kept)
    click.echo(f"The database of the earlier release is kept, for `diff`: {kept}", err=True)


def ensure_built(out: Path, data: Path, add: Sequence[Path] = ()) -> Path:
    """The database in `out`, rebuilt in another process if its inputs changed.

    Without `add`, the files that the last build added stay in.
    """
    kept = added_files(out)
    if is_current(out, data) and (not add or [out / _copy_name(path) for path in add] == kept):
        return out / DATABASE_NAME
    command = [sys.executable, "-P", "-m", "catalog", "build", f"--out={out}", f"--data={data}"]
    command += [f"--add={path}" for path in add or kept]
    environment = {**os.environ, "PYTHONPATH": os.pathsep.join(sys.path)}
    child = Dependent(command, stdout=sys.stderr.fileno(), env=environment, start_new_session=True)
    try:
        status = child.wait()
    finally:
        child.terminate()
        child.wait()
    if status == -signal.SIGKILL:
        raise CatalogError("the build was killed, perhaps for lack of memory")
    if status:
        raise (BadInput if status == BadInput.exit_status else CatalogError)("the build failed")
    return out / DATABASE_NAME


def is_current(out: Path, data: Path) -> bool:
    """Whether `out` holds a whole build of this data by this code."""
    is_whole = (out / DATABASE_NAME).is_file() and (out / DOWNLOADS_NAME).is_dir()
    return is_whole and _stamp(out).get("inputs") == _fingerprint(data)


def built_from(out: Path) -> Path | None:
    """The data folder of the last build, if it is known and still there."""
    data = _stamp(out).get("data")
    return Path(data) if data and Path(data).is_dir() else None


def added_files(out: Path) -> list[Path]:
    """The copies of the user's files that are in the last build."""
    return [out / name for name in _stamp(out).get("added", []) if (out / name).is_file()]


def _stamp(out: Path) -> dict[str, Any]:
    try:
        stamp = json.loads((out / _STAMP).read_bytes())
    except (OSError, ValueError):
        return {}
    return stamp if isinstance(stamp, dict) else {}


def _write_stamp(out: Path, stamp: dict[str, Any]) -> None:
    replace_text(out / _STAMP, [json.dumps(stamp, indent=2), "\n"])


def _copy_name(path: Path) -> str:
    return f"{_ADDED}/{hashlib.sha256(path.read_bytes()).hexdigest()[:12]}/{path.name}"


def _fingerprint(data: Path) -> str:
    """A hash of the data and of the code that builds it."""
    digest = hashlib.sha256()

    def include(root: Path, paths: Iterable[Path]) -> None:
        for path in sorted(paths):
            if path.is_file() and not path.name.startswith("."):
                digest.update(f"\0{path.relative_to(root)}\0".encode() + path.read_bytes())

    include(data, data.rglob("*"))
    include(code := Path(ingest.__file__).parent, code.rglob("*.py"))
    include(code := Path(__file__).parent, code.glob("*.py"))
    return digest.hexdigest()
