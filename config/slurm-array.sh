#!/bin/bash
# A sweep as a SLURM job array, for clusters whose jobs may not connect to each other. Each job solves one part.
#
#   sbatch slurm-array.sh sweep.toml
#   hmf merge results/sweep-part-*-of-8 --out results/sweep
#
# Submit it again to resume. Further arguments go to 'hmf run', but not --out: each part needs its own folder.
# The --array line below sets the number of parts, unless HMF_PARTS does. So sbatch --array=3 repeats part 3 of 8.

#SBATCH --job-name=hmf
#SBATCH --array=1-8
#SBATCH --cpus-per-task=32
#SBATCH --time=04:00:00
# Warn hmf a minute before the time limit, so that it stops with everything saved.
#SBATCH --signal=B:TERM@60

set -u
part=${SLURM_ARRAY_TASK_ID:?submit this script with sbatch}
parts=${HMF_PARTS:-$(sed -n 's/^#SBATCH --array=1-\([0-9]*\).*/\1/p' "$0")}
exec hmf run "$@" --part "$part/${parts:?set HMF_PARTS to the number of parts}" \
    ${SLURM_CPUS_PER_TASK:+--threads "$SLURM_CPUS_PER_TASK"}
