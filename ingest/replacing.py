"""Writes a file in one step, so that a kill leaves the old one or the new one."""

import os
from collections.abc import Iterable
from pathlib import Path


def replace_text(path: Path, pieces: Iterable[str]) -> None:
    draft = path.with_name(f".{path.name}.{os.getpid()}")
    with draft.open("w", encoding="utf-8", newline="\n") as file:
        file.writelines(pieces)
        file.flush()
        os.fsync(file.fileno())
    draft.replace(path)
