#!/bin/bash
# A sweep as a SLURM job array, for clusters whose jobs may not connect to each other. Each job solves one part.
#
#   sbatch config/slurm-array.sh config/lifetimes.toml
#   hmf merge results/lifetimes-part-*-of-8 --out results/lifetimes
#
# Submit it again to resume. Further arguments go to 'hmf run', but not --out: each part needs its own folder.
# The array must count from 1. To submit only some of its jobs again, set HMF_PARTS to the size of the whole.

#SBATCH --job-name=hmf
#SBATCH --array=1-8
#SBATCH --cpus-per-task=32
#SBATCH --time=04:00:00
# Warn hmf a minute before the time limit, so that it stops with everything saved.
#SBATCH --signal=B:TERM@60

set -u
part=${SLURM_ARRAY_TASK_ID:?submit this script with sbatch}
exec hmf run "$@" --part "$part/${HMF_PARTS:-$SLURM_ARRAY_TASK_MAX}" \
    ${SLURM_CPUS_PER_TASK:+--threads "$SLURM_CPUS_PER_TASK"}
