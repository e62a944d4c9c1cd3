import pandas as pd

from metyear.workflow.job import Job, Stored


def main(job: Job) -> None:
    table: pd.DataFrame = job.compute()
    job.write("fs", table.to_csv(index=False, lineterminator="\n"))


def load(stored: Stored) -> pd.DataFrame:
    return pd.read_csv(stored.paths["fs"], float_precision="round_trip")
