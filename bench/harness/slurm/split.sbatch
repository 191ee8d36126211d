#!/bin/sh
# Runs the jobs of adsat split as a Slurm array, with one line of jobs.txt for each task:
#   sbatch --array=1-64 split.sbatch work
# All nodes must see the folder. Submit the same line again to resume, and end with adsat join.
#SBATCH --job-name=adsat
#SBATCH --cpus-per-task=1
#SBATCH --output=adsat-%A-%a.log
set -eu

: "${SLURM_ARRAY_TASK_ID:?submit this script with sbatch --array=1-N}"
# A task beyond the last line has nothing to do.
line=$(sed -n "${SLURM_ARRAY_TASK_ID}p" <"${1:?give the folder of the split}/jobs.txt")
eval "exec $line"
