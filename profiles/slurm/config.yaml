# To adapt this, copy it to profiles/slurm/config.yaml in your project. See docs/cluster.md.
executor: slurm
jobs: 100 # in the queue at once
retries: 2 # each with more memory and time
latency-wait: 60 # seconds for a shared file system to show new files
config:
  - batch_size=200 # stations and sites to a job

# default-resources:
#   slurm_account: my-account
#   slurm_partition: short

slurm-status-command: squeue # works without an accounting database
slurm-init-seconds-before-status-checks: 10
