#!/bin/sh
# Runs adsat sweep or adsat bench as a Slurm array, with one shard for each task:
#   sbatch --array=1-16 array.sbatch sweep --bits 20 --alpha 1.4:1.8 --out n20
# The array must be one unbroken range. Submit the same line again to resume.
#SBATCH --job-name=adsat
#SBATCH --cpus-per-task=1
#SBATCH --output=adsat-%A-%a.log
set -eu

: "${SLURM_ARRAY_TASK_ID:?submit this script with sbatch --array=1-N}"
shard=$((SLURM_ARRAY_TASK_ID - SLURM_ARRAY_TASK_MIN + 1))
exec "${ADSAT:-adsat}" "$@" --shard "$shard/$SLURM_ARRAY_TASK_COUNT" --jobs "${SLURM_CPUS_PER_TASK:-1}"
