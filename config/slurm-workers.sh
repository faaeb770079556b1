#!/bin/bash
# Adds workers to a running sweep, one on each node. Its seed may be in another job, or on a login node.
#
#   sbatch slurm-workers.sh results/sweep
#
# The argument is the seed's output folder, on a disk that the nodes share. Further arguments go to 'hmf worker'.
# The workers follow a seed that restarts elsewhere. They end with the sweep, or after ten minutes without a seed.

#SBATCH --job-name=hmf-workers
#SBATCH --nodes=4
#SBATCH --ntasks-per-node=1
#SBATCH --cpus-per-task=32
#SBATCH --time=04:00:00
#SBATCH --no-kill
# Warn the workers a minute before the time limit, so that they save.
#SBATCH --signal=TERM@60

set -u
folder=${1:?name the output folder of the sweep}
: "${SLURM_JOB_ID:?submit this script with sbatch}"

# The job may have waited in the queue for longer than the sweep took.
if hmf status "$folder" 2>/dev/null | grep -q '^finished'; then
    echo "slurm-workers.sh: the sweep in $folder is finished." >&2
    exit 0
fi

# Without --cpus-per-task, a worker takes all that the job has on its node.
share=(--whole)
[[ -n ${SLURM_CPUS_PER_TASK:-} ]] && share=(--cpus-per-task="$SLURM_CPUS_PER_TASK")
exec srun --no-kill --kill-on-bad-exit=0 --wait=0 "${share[@]}" \
    hmf worker --seed "$folder/" ${SLURM_CPUS_PER_TASK:+--threads "$SLURM_CPUS_PER_TASK"} "${@:2}"
