# Steps take milliseconds, so each runs in a warm worker and Snakemake keeps out of the way.
force-use-threads: true
scheduler: greedy
max-jobs-per-timespan: 10000/1s

# One bad station does not stop the others.
keep-going: true

# metyear keeps its own lock, which a killed build cannot leave behind, and its own receipts.
nolock: true
rerun-incomplete: true
rerun-triggers: [mtime]
drop-metadata: true
