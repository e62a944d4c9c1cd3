"""The results that a site can ask for under `outputs:`, and the files that each makes."""

import unicodedata

# Formats that need no rule of their own, and their suffixes.
EXPORTS = {
    "fmt": ".fmt",
    "csv": ".csv",
    "tmy2": ".tm2",
    "try": ".try",
    "measured": ".measured",
    "model-weather": ".mw",
}

OUTPUTS = {
    "bin": ("{site}.bin",),
    "epw": ("{site}.epw",),
    # Not <site>.stat, which OpenStudio would take for EnergyPlus's format.
    "stat": ("stat.txt", "stat.csv"),
    "report": ("report.html",),
    "ddy": ("{site}.ddy",),
    "evaluation": ("evaluation.txt", "evaluation.csv"),
    **{output: ("{site}" + suffix,) for output, suffix in EXPORTS.items()},
}
DEFAULT_OUTPUTS = ("bin", "epw", "stat", "report")
# What a site has or lacks according to its method and normals.
SELECTION_RESULTS = ("fs.csv", "selection.csv", "candidates.csv", "targets.csv")


def folder_name(name: str) -> str:
    """The same for two ids that Windows or macOS would take for one folder."""
    return unicodedata.normalize("NFC", name).casefold()
