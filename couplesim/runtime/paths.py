"""Where the bundled files and the private cache live."""

import os
import stat
from pathlib import Path

import platformdirs

PACKAGE = Path(__file__).resolve().parent.parent
BUNDLE = PACKAGE / "_bundle" if (PACKAGE / "_bundle").is_dir() else PACKAGE.parent
PRECOMPUTED = Path(os.environ.get("COUPLESIM_PRECOMPUTED") or BUNDLE / "precomputed")
PUBLISHED = PACKAGE / "published"


def cache_folder(name: str) -> Path | None:
    """A folder that only this user can write to, or None where there can be none."""
    root = Path(os.environ.get("COUPLESIM_CACHE") or platformdirs.user_cache_dir("couplesim", appauthor=False))
    folder = root / name
    try:
        root.mkdir(mode=0o700, parents=True, exist_ok=True)
        folder.mkdir(mode=0o700, exist_ok=True)
        status = folder.stat()
    except OSError:
        return None
    if hasattr(os, "getuid") and (status.st_uid != os.getuid() or status.st_mode & (stat.S_IWGRP | stat.S_IWOTH)):
        return None
    return folder
