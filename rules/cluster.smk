from metyear.workflow.batches import DONE


def batch_of(wildcards):
    return build.batches[int(wildcards.batch)]


rule batch:
    """One cluster job: a build of some stations and sites. docs/cluster.md has the costs."""
    input:
        lambda wildcards: expand(DONE, batch=batch_of(wildcards).after),
    output:
        touch(DONE),
    log:
        "logs/batches/{batch}.log",
    resources:
        mem_mb=lambda wildcards, threads, attempt: attempt * (300 + 500 * threads),
        runtime=lambda wildcards, attempt: attempt * (5 + len(batch_of(wildcards).units) // 6),
    run:
        build.run_batch(int(wildcards.batch), threads, log[0])
