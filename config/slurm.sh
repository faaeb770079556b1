#!/bin/bash
# A sweep as one SLURM job: a seed beside the batch script, and one worker on each node.
#
#   sbatch config/slurm.sh config/paper.toml
#
# Submit it again to resume, with any number of nodes. Further arguments go to the seed, such as --out DIR.
# It needs hmf on the PATH, and a home folder that the nodes share, where the seed keeps the key.

#SBATCH --job-name=hmf
#SBATCH --nodes=4
#SBATCH --ntasks-per-node=1
#SBATCH --cpus-per-task=32
#SBATCH --time=04:00:00
# Warn this script a minute before the time limit, so that the seed stops with everything saved.
#SBATCH --signal=B:TERM@60

set -u
status=
host=${SLURMD_NODENAME:?submit this script with sbatch}
port=${HMF_PORT:-$((20000 + SLURM_JOB_ID % 10000))}

hmf seed "$@" --threads 0 --host "$host" --port "$port" &
seed=$!

# The sweep goes on when a worker or a node dies, so the step must too.
srun --no-kill --kill-on-bad-exit=0 --wait=0 --cpus-per-task="$SLURM_CPUS_PER_TASK" \
    hmf worker --seed "$host:$port" --threads "$SLURM_CPUS_PER_TASK" &
workers=$!

# A signal ends the first wait early; the second then collects the seed's own exit code.
trap 'kill "$seed"; wait "$seed"; status=$?' TERM
wait "$seed"
status=${status:-$?}

kill "$workers" 2>/dev/null
wait
exit "$status"
