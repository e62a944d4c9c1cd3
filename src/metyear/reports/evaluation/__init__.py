"""How well one year stands for a record, after SERI's evaluation of the first TMY."""

from metyear.reports.evaluation.comparison import comparison_rows, comparison_text
from metyear.reports.evaluation.files import evaluation_csv, evaluation_files, evaluation_text
from metyear.reports.evaluation.judge import Evaluation, LongTerm, evaluate
from metyear.reports.evaluation.system import DEFAULT_STORAGE

__all__ = [
    "DEFAULT_STORAGE",
    "Evaluation",
    "LongTerm",
    "comparison_rows",
    "comparison_text",
    "evaluate",
    "evaluation_csv",
    "evaluation_files",
    "evaluation_text",
]
