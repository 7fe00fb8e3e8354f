#!/usr/bin/env bash
# Shares one fidnet run among a Slurm job array. The last task to finish writes the output.
#   sbatch --array=1-8 --cpus-per-task=4 fidnet-array.sh hnca --infile hnca.ft2 --outfile decoupled.ft2
# Submit it again after a failure or a time-out: finished planes are skipped. Set FIDNET if the tool is not on PATH.
#SBATCH --job-name=fidnet
#SBATCH --output=fidnet-%A-%a.log
#SBATCH --requeue
set -euo pipefail

if [[ ${SLURM_ARRAY_TASK_MIN:-} != 1 || ${SLURM_ARRAY_TASK_MAX:-} != "${SLURM_ARRAY_TASK_COUNT:-}" ]]; then
  echo "error: submit this script with sbatch --array=1-N." >&2
  exit 2
fi

exec "${FIDNET:-fidnet}" "$@" --shard "$SLURM_ARRAY_TASK_ID/$SLURM_ARRAY_TASK_COUNT" --resume --threads "${SLURM_CPUS_PER_TASK:-1}"
