"""`metyear build --dry-run`: what a build would do and why, in a screenful."""

import textwrap
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import TypeVar

from metyear.pipeline.entries import Entry
from metyear.workflow.session import Session

MOST_REASONS = 5
MOST_NAMES = 4
WIDTH = 99

Key = TypeVar("Key")


def print_plan(session: Session) -> None:
    if not session.stale:
        pages = " and ".join(session.outdated_overview())
        print(
            f"Would write only {pages}." if pages else "Nothing to do: every result is up to date."
        )
        return
    runnable = set(session.runnable(session.stale))
    by_reason, by_fault = defaultdict(list), defaultdict(list)
    for entry in (session.entries[key] for key in session.stale):
        if entry.key in runnable and not _unmatched(session, entry):
            by_reason[entry.is_site, session.survey.due[entry.key].reason].append(entry)
        else:
            failure = session.failure(entry.key)
            cause = failure.cause if failure else f"No file matches {_unmatched(session, entry)}."
            by_fault[cause].append(entry)

    lines = []
    if by_reason:
        lines.append(f"Would build {_count([e for some in by_reason.values() for e in some])}.")
    for (_, reason), some in _largest(by_reason, MOST_REASONS):
        lines += _work(session, some, reason)
    if len(by_reason) > MOST_REASONS:
        lines.append(f"  ... and others, for {len(by_reason) - MOST_REASONS} more reasons.")
    if by_fault:
        lines.append(f"Would fail: {_count([e for some in by_fault.values() for e in some])}.")
    for cause, some in _largest(by_fault, MOST_REASONS // 2):
        lines += _wrapped(f"{_names(some)}: {cause}", 2)
    if done := [session.entries[key] for key in session.wanted if key not in session.survey.due]:
        lines.append(f"Up to date: {_count(done)}.")
    print("\n".join([*lines, "This was a dry run: nothing was changed."]))


def _work(session: Session, entries: Sequence[Entry], reason: str) -> list[str]:
    steps = (step for entry in entries for step in session.due_steps(entry.key))
    files = {
        "Writes": [name for step in steps for name in step.stage.results.values()],
        "Removes": [
            "{site}" + path.suffix if path.stem == entry.id else path.name
            for entry in entries
            for path in session.removals(entry.key)
        ],
    }
    site = entries[0].id if len(entries) == 1 else "<site>"
    said = " ".join(f"{verb} {', '.join(dict.fromkeys(n))}." for verb, n in files.items() if n)
    heading = f"{_names(entries)}: {reason}."
    return _wrapped(heading.replace("{site}", site), 2) + _wrapped(said.replace("{site}", site), 4)


def _unmatched(session: Session, entry: Entry) -> str:
    stations = [session.entries[key] for key in entry.stations] or [entry]
    return ", ".join(pattern for station in stations for pattern in station.settings["unmatched"])


def _largest(groups: Mapping[Key, list[Entry]], most: int) -> list[tuple[Key, list[Entry]]]:
    """The `most` largest groups, in their own order."""
    kept = set(sorted(groups, key=lambda key: -len(groups[key]))[:most])
    return [(key, some) for key, some in groups.items() if key in kept]


def _count(entries: Sequence[Entry]) -> str:
    """Such as "1 station and 3 sites"."""
    sites = sum(entry.is_site for entry in entries)
    counts = {"station": len(entries) - sites, "site": sites}
    return " and ".join(f"{n:,} {kind}{'s' * (n > 1)}" for kind, n in counts.items() if n)


def _names(entries: Sequence[Entry]) -> str:
    """Such as "2 sites (albany, boston)"."""
    names = list(dict.fromkeys(entry.id for entry in entries))
    more = ", ..." * (len(names) > MOST_NAMES)
    return f"{_count(entries)} ({', '.join(names[:MOST_NAMES])}{more})"


def _wrapped(text: str, indent: int) -> list[str]:
    return textwrap.wrap(
        text, WIDTH, initial_indent=" " * indent, subsequent_indent="    ", break_on_hyphens=False
    )
