#!/bin/bash
# What the harness asks of schedulers, with mocks in their place. slurm.sh has the real Slurm.
# shellcheck disable=SC2016 # the mocks' lines are expanded when they run
# shellcheck source=tests/harness/commands.sh
source "$(dirname "$0")/commands.sh"

# Each call of sbatch leaves its arguments in a line of `submitted`.
new_slurm_case() {
    new_case
    echo 'scheduler = slurm' >>m.ini
    export SUBMITTED=$PWD/submitted
    mock sbatch 'echo "$*" >>"$SUBMITTED"' 'echo "$((40 + $(wc -l <"$SUBMITTED")))"'
    mock squeue true
}

other_cluster_is_asked() {
    new_slurm_case
    mock sbatch 'echo "$*" >>"$SUBMITTED"' 'echo "$((40 + $(wc -l <"$SUBMITTED")));far"' \
        'echo "3 projects are low on time"'
    mock squeue '[[ " $* " == *" --clusters=far "* ]] || { echo "Invalid job id" >&2; exit 1; }' \
        'echo "CLUSTER: far"; [[ -e ended ]] || echo "PENDING (Priority)"'
    expect_status 0 "${RUN[@]}"
    expect_match submitted 'dependency=afterok:41 .*--clusters=far ranks-2.sh$'
    expect_states 5 0 0 0
    expect_text "$OUT" "job 42, ranks-2: PENDING (Priority)"
    expect_status 1 "${RUN[@]}"
    expect_text "$ERR" "scancel --clusters=far 41 42"
    expect_equal "$(wc -l <submitted)" 2
    touch ended
    expect_status 0 "${RUN[@]}"
    expect_equal "$(wc -l <submitted)" 4
}
check "jobs on another cluster are found, and not submitted twice" other_cluster_is_asked

# asked OPTION: its number in the script of ranks-2, without colons.
asked() {
    sed -n "s/^#SBATCH --$1=\([0-9:]*\).*/\1/p" out/jobs/ranks-2.sh | tr -d : | sed 's/^0*\(.\)/\1/'
}

jobs_ask_for_their_needs() {
    new_slurm_case
    local large=(--set lattice=48^4 --set gauge=random --set kernels=gcr)
    expect_status 0 "${RUN[@]}" --no-submit --set machine.time_limit=4h
    (($(asked time) >= 500 && $(asked time) < 2000 && $(asked mem) < 2000))
    expect_text out/jobs/ranks-2.sh '#SBATCH --threads-per-core=1'

    # 32 Krylov vectors of 96 bytes on 48^4 sites are 15552 MiB.
    expect_status 0 "${RUN[@]}" --no-submit "${large[@]}" --set solves=1000
    (($(asked time) > 10000 && $(asked mem) > 15552 && $(asked mem) < 3 * 15552))
    expect_status 0 "${RUN[@]}" --no-submit "${large[@]}" --set solves=1000 \
        --set machine.time_limit=45 --set "machine.memory_per_node=$(($(asked mem) - 1000))M"
    expect_equal "$(asked time) $(asked mem)" "4500 0"

    mock sinfo 'echo "short 5:00"; echo "main* 50:00"'
    expect_status 0 "${RUN[@]}" "${large[@]}" --set solves=1000
    expect_match submitted ' --time=00:50:00 '
    expect_status 0 "${RUN[@]}" --set 'machine.sbatch_options=--mem-per-cpu=2G --hint nomultithread'
    refute grep -e --mem= -e --threads-per-core out/jobs/ranks-2.sh
}
check "jobs ask for their time, their memory and whole cores" jobs_ask_for_their_needs

overruns_are_foretold() {
    new_slurm_case
    local large=("${RUN[@]}" --dry-run --set lattice=48^4 --set gauge=random --set kernels=gcr
        --set machine.time_limit=20)
    expect_status 0 "${large[@]}"
    refute grep Warning "$OUT"
    expect_status 0 "${large[@]}" --set repetitions=200
    expect_match "$OUT" '^Warning: job ranks-2 needs .*time_limit is 20 min. Run the study again'
    expect_status 0 "${large[@]}" --set solves=1000
    expect_text "$OUT" 'One of its points alone needs more'
}
check "a job that will outlast the time limit is named beforehand" overruns_are_foretold

templates_get_the_jobs_hosts() {
    new_slurm_case
    mock go 'echo "$1" >>hosts' 'MOCK_RANKS=$2 exec "${@:3}"'
    local run=("${RUN[@]}" --set 'machine.launcher=go {hosts} {ranks}' --set gauge=random --set kernels=gcr)
    expect_status 0 "${run[@]}" --set machine.nodes=3 --set machine.cores_per_node=1
    SLURM_JOB_NODELIST='n[08-10]' out/jobs/ranks-2.sh
    expect_status 0 "${run[@]}" --set machine.scheduler=none --set tol=1e-6
    expect_equal "$(uniq hosts | xargs)" "n08,n09 localhost"
}
check "a launcher's {hosts} are those of its batch job, or this one" templates_get_the_jobs_hosts

memory_request_gives_way() {
    new_slurm_case
    mock sbatch 'if [[ $* == *--mem=* ]]; then echo "--mem is not allowed here" >&2; exit 1; fi' 'echo 7'
    expect_status 0 "${RUN[@]}"
    expect_text "$ERR" "asks for the default"
    refute grep -e --mem out/jobs/ranks-2.sh
}
check "a site that lets no job ask for memory still gets the jobs" memory_request_gives_way

# interface_is LAUNCHER_WORDS LIBRARY DEFAULT LINKED
interface_is() {
    echo "# $2" | cat "$ROOT/tests/harness/mock-program" - >bin/schwarzbench-gcr
    mock scontrol "printf 'MinJobAge = 300\nMpiDefault              = $3\nMpiParams = x\n'"
    mock ldd "echo $4"
    expect_status 0 "${RUN[@]}" --dry-run --set machine.launcher=srun --set kernels=gcr
    expect_match "$OUT" "^$1 --nodes=1 "
}

site_chooses_interface() {
    new_slurm_case
    mock srun 'echo none pmi2 pmix cray_shasta'
    interface_is 'srun --mpi=pmi2' libmpich.so none libmpich.so.12
    interface_is srun libmpich.so cray_shasta libmpich.so.12
    interface_is srun libmpich.so pmix_v4 'libmpich.so.12 libpmix.so.2'
    interface_is 'srun --mpi=pmi2' libmpich.so pmix_v4 libmpich.so.12
    interface_is 'srun --mpi=pmix' ompi_mpi_comm_world '(null)' libmpi.so.40
    interface_is srun ompi_mpi_comm_world pmix_v3 libmpi.so.40
}
check "srun keeps the site's --mpi where it suits the library" site_chooses_interface

# example_submits MACHINE SUBMIT ANSWER QUEUE LISTING ARGUMENTS: the answers are the manuals'.
example_submits() {
    new_case
    export SUBMITTED=$PWD/submitted LISTING=$PWD/listing
    local run=(schwarzbench run s.ini --machine "$1" --out out --set machine.setup=true
        --set 'machine.launcher=env MOCK_RANKS={ranks}' --set machine.cores_per_node=1)
    mock "$2" 'echo "$*" >>"$SUBMITTED"' 'id=$((40 + $(wc -l <"$SUBMITTED")))' "echo \"$3\""
    mock "$4" 'cat "$LISTING"'
    expect_status 0 "${run[@]}"
    expect_match submitted "$6"
    refute grep SBATCH out/jobs/ranks-2.sh

    expect_status 1 "${run[@]}"
    expect_text "$ERR" "does not say whether job 41"
    printf '%s\n' "4$5" "42$5" "421$5" >listing
    expect_status 1 "${run[@]}"
    expect_match "$ERR" 'by their numbers `42[^ ]*`'
    out/jobs/ensemble.sh
    out/jobs/ranks-2.sh
    echo "421$5" >listing
    expect_states 0 0 5 0
    expect_text "$OUT" "ranks-2: ended"
    expect_equal "$(wc -l <submitted)" 2
}
check "the example for PBS Pro submits, waits and finds its jobs" example_submits pbs-example \
    qsub '$id.head' qselect .head \
    ' select=2:ncpus=1:mpiprocs=1:mem=[0-9]+mb .*walltime=00:1.:00 -W depend=afterok:41.head ./ranks-2.sh$'
check "so does that for LSF" example_submits lsf-example \
    bsub 'Job <$id> is submitted to queue <normal>.' bjobs ' PEND' \
    ' -W 1. -x -n 2 -R span\[ptile=1\] -w done\(41\) -ti ./ranks-2.sh$'
