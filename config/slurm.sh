#!/bin/bash
# A sweep as one SLURM job: a seed beside the batch script, and one worker on each node.
#
#   sbatch slurm.sh sweep.toml
#
# At its time limit it queues itself again, until the sweep is finished. After scancel or a failure it does not: submit
# it again to resume, with any number of nodes.
# Further arguments go to the seed, such as --out DIR.
# It needs hmf on the PATH, and a home folder that the nodes share, where the seed keeps the key;
# or else --key FILE, on any disk that they share.
# HMF_HOST and HMF_PORT, if set, are the address and the port at which the workers call the seed.

#SBATCH --job-name=hmf
#SBATCH --nodes=4
#SBATCH --ntasks-per-node=1
#SBATCH --cpus-per-task=32
#SBATCH --time=04:00:00
# The sweep goes on when a node dies, so the job must too.
#SBATCH --no-kill
# Warn this script a minute before the time limit, so that the seed stops with everything saved. scancel sends TERM, so
# another signal tells the two apart.
#SBATCH --signal=B:USR1@60
#SBATCH --requeue
#SBATCH --open-mode=append

set -u
node=${SLURMD_NODENAME:?submit this script with sbatch}
log=$(mktemp)
trap 'rm -f "$log"' EXIT

running() { kill -0 "$1" 2>/dev/null; }

# A node's name in SLURM need not resolve, or may mean loopback. The seed then picks its main address itself.
host=${HMF_HOST:-$(getent ahostsv4 "$node" | awk '$1 !~ /^127\./ { print $1; exit }')}
# scancel signals tee too, which must outlast the seed's last words.
hmf seed "$@" --threads 0 ${host:+--host "$host"} --port "${HMF_PORT:-0}" 2> >(trap '' TERM INT; tee "$log" >&2) &
seed=$!
stopped=
trap 'stopped=for-good; kill "$seed" 2>/dev/null' TERM INT USR2
trap 'stopped=${stopped:-by-limit}; kill "$seed" 2>/dev/null' USR1

address=
while running "$seed" && [[ -z $address ]]; do
    sleep 0.5
    address=$(sed -n 's/.*Start workers with: hmf worker --seed \([^ ]*\).*/\1/p' "$log")
done

# Workers need the key that the seed was given.
key=()
previous=
for argument; do
    [[ $previous == --key ]] && key=(--key "$argument")
    [[ $argument == --key=* ]] && key=("$argument")
    previous=$argument
done

workers=
if [[ -n $address && -z $stopped ]]; then
    # Without --cpus-per-task, a worker takes all that the job has on its node.
    share=(--whole)
    [[ -n ${SLURM_CPUS_PER_TASK:-} ]] && share=(--cpus-per-task="$SLURM_CPUS_PER_TASK")
    srun --no-kill --kill-on-bad-exit=0 --wait=0 "${share[@]}" \
        hmf worker --seed "$address" ${key[@]+"${key[@]}"} ${SLURM_CPUS_PER_TASK:+--threads "$SLURM_CPUS_PER_TASK"} &
    workers=$!
fi

# Workers end a moment before a finished seed says so. If it does not, they have failed, and it would idle to the
# time limit.
alone=0
while running "$seed"; do
    sleep 0.5
    if [[ -z $stopped ]] && ! running "$workers" && ! grep -q ' Finished ' "$log" && ((++alone == 20)); then
        echo "slurm.sh: every worker has ended, but the sweep has not; stopping the seed. See the messages above." >&2
        kill "$seed"
    fi
done

wait "$seed"
status=$?
((alone >= 20 && status == 143)) && status=1
running "$workers" && kill "$workers"
wait

if [[ $stopped == by-limit ]] && ((status == 143)); then
    echo "slurm.sh: the time is up and the sweep is not finished, so the job is queued again." >&2
    scontrol requeue "$SLURM_JOB_ID" || echo "slurm.sh: this site does not allow that; submit it again." >&2
fi
exit "$status"
