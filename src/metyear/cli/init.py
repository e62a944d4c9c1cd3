"""`metyear init`."""

from pathlib import Path
from typing import Annotated

import typer

from metyear.core.errors import MetyearError
from metyear.core.files import write_file
from metyear.workflow.layout import SHIPPED

FOLDERS = ("config", "data")


def init(
    folder: Annotated[Path, typer.Argument(metavar="[DIR]", help="The project's folder.")] = Path(),
) -> None:
    """Start a project folder that holds the example's config and data."""
    example = {
        folder / path.relative_to(SHIPPED): path.read_bytes()
        for name in FOLDERS
        for path in sorted((SHIPPED / name).rglob("*"))
        if path.is_file()
    }
    for path, content in example.items():
        if path.exists() and path.read_bytes() != content:
            raise MetyearError(
                f"{path} already exists and is not the example's, so nothing was written. "
                "Name a new folder, as in `metyear init my-project`."
            )
    for path, content in example.items():
        if not path.exists():
            write_file(path, content)
    go_there = f'  cd "{folder}"\n' if folder != Path() else ""
    print(
        f"The example project is in {folder.resolve()}. Build it with:\n\n{go_there}"
        "  metyear build\n\nThen describe your own stations and sites in config/config.yaml."
    )
