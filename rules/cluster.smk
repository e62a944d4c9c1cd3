from metyear.workflow.batches import DONE


rule batch:
    """One cluster job: a build of some stations and sites. docs/cluster.md has the costs."""
    input:
        lambda wildcards: expand(DONE, batch=build.batch(wildcards).after),
    output:
        touch(DONE),
    log:
        "logs/batches/{batch}.log",
    resources:
        mem_mb=lambda wildcards, threads, attempt: attempt * (300 + 500 * threads),
        runtime=lambda wildcards, attempt: attempt * (5 + len(build.batch(wildcards).keys) // 6),
    run:
        build.run_batch(wildcards, threads, log)
