"""The paths and globs in a config."""

import glob
from pathlib import Path


def project_path(text: str | Path) -> Path:
    """A path from the config, which may have been written on Windows."""
    return Path(str(text).replace("\\", "/")).expanduser()


def matching_files(pattern: str) -> list[str]:
    """The files that a path, a folder or a glob names."""
    path = project_path(pattern)
    if path.is_file():
        return [path.as_posix()]
    # What exists is taken as written: a folder's name may hold brackets.
    folder = next((folder for folder in (path, *path.parents) if folder.is_dir()), path)
    wildcard = Path(glob.escape(str(folder)), "*" if folder == path else path.relative_to(folder))
    matches = map(Path, glob.glob(str(wildcard), recursive=True))  # noqa: PTH207 (may be absolute)
    # Excel keeps a ~$ file beside each workbook that is open.
    return sorted(p.as_posix() for p in matches if p.is_file() and not p.name.startswith("~$"))
