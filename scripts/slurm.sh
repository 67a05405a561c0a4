#!/bin/sh
# Runs `gompbench figures` as a Slurm job array, with a shard a task. From the clone's root:
#
#   job=$(sbatch --parsable --array=1-4 scripts/slurm.sh --profile paper)
#   sbatch --dependency=afterany:$job --wrap "bin/gompbench merge results/shards/*"
#
# The arguments go to gompbench. Submitting it again goes on from what was saved.
#
#SBATCH --job-name=gompbench
#SBATCH --nodes=1
#SBATCH --exclusive
#SBATCH --requeue
set -eu
count=${SLURM_ARRAY_TASK_COUNT:?submit this with --array=1-N}
shard=$((SLURM_ARRAY_TASK_ID - SLURM_ARRAY_TASK_MIN + 1))
exec bin/gompbench figures --shard "$shard/$count" --results "${SHARDS:-results/shards}/$shard" --resume "$@"
