#!/bin/bash
# Studies as batch jobs of a real Slurm: two nodes, in namespaces of their own.
# shellcheck source=tests/harness/isolate.sh
source "$(dirname "$0")/isolate.sh"
isolate "studies run under Slurm" munged slurmctld slurmd sbatch nsenter
# shellcheck source=tests/harness/mock.sh
source "$(dirname "$0")/mock.sh"

nodes_are_idle() {
    [[ $(sinfo --noheader --format='%D %T' 2>/dev/null) == '2 idle' ]]
}

# The nodes claim two threads on each core, and give a job hardly any memory unless it asks.
start_cluster() {
    hostname n1
    printf '%s\n' '127.0.0.1 localhost' '192.0.2.1 n1' '192.0.2.2 n2' >"$TMP/hosts"
    mount --bind "$TMP/hosts" /etc/hosts
    join_second_host n2
    mkdir "$TMP"/{state,spool-n1,spool-n2}
    (umask 077 && head -c 128 /dev/urandom >"$TMP/munge.key")
    cat >"$SLURM_CONF" <<END
ClusterName=test
SlurmctldHost=n1
SlurmUser=root
AuthInfo=socket=$TMP/munge.socket
ProctrackType=proctrack/linuxproc
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
DefMemPerCPU=10
StateSaveLocation=$TMP/state
SlurmdSpoolDir=$TMP/spool-%n
TmpFS=$TMP/spool-%n
SlurmctldPidFile=$TMP/slurmctld.pid
SlurmdPidFile=$TMP/slurmd-%n.pid
NodeName=n[1-2] Sockets=1 CoresPerSocket=2 ThreadsPerCore=2 RealMemory=4000
PartitionName=main Nodes=ALL Default=YES MaxTime=8
PartitionName=other Nodes=ALL State=DOWN
END
    munged --foreground --force --key-file="$TMP/munge.key" --socket="$TMP/munge.socket" \
        --pid-file="$TMP/munged.pid" --seed-file="$TMP/munge.seed" >"$TMP/munged.log" 2>&1 &
    eventually test -S "$TMP/munge.socket"
    slurmctld -D >"$TMP/slurmctld.log" 2>&1 &
    slurmd -D >"$TMP/slurmd-n1.log" 2>&1 &
    on_second_host slurmd -D >"$TMP/slurmd-n2.log" 2>&1 &
    eventually nodes_are_idle || fail "$(tail "$TMP"/*.log)"
}

queue_is_empty() {
    [[ -z $(squeue --noheader) ]]
}

wait_for_jobs() {
    PATIENCE=120 eventually queue_is_empty
}

unset "${!SLURM_@}" "${!SBATCH_@}" "${!SQUEUE_@}"
export SLURM_CONF=$TMP/slurm.conf OMPI_MCA_btl=self,vader,tcp
check "a cluster of two nodes starts" start_cluster

enter() {
    mkdir "$TMP/$1"
    cd "$TMP/$1" || return
    PATH=$BIN:$PATH
}

# real_study_runs_with LAUNCHER FOLDER
real_study_runs_with() {
    enter "$2"
    printf '%s\n' "launcher = $1" 'partition = main' 'cores_per_node = 2' 'time_limit = 5' \
        'setup = echo set up' >m.ini
    expect_status 0 schwarzbench run "$ROOT/tests/harness/tiny.ini" --machine m.ini --out out \
        --set kernels=dhat,gcr
    expect_equal "$(grep -c '^Submitted' "$OUT")" 3
    expect_equal "$(grep -c " after $(cat out/jobs/ensemble.id):" "$OUT")" 2
    wait_for_jobs
    expect_states 0 0 5 0
    expect_equal "$(count_records ".valid and .ranks == 2 and (.command | startswith(\"$1\"))")" 4
    expect_text out/jobs/ranks-2.log "set up"
    expect_match out/table1.txt '^ *2 +4\^4'
}
check "a study runs with srun" real_study_runs_with srun "it's \"100%j\""
check "a study runs with mpirun inside sbatch" real_study_runs_with mpirun 'back\slash %j'

# on_two_nodes LAUNCHER: as a user would begin.
on_two_nodes() {
    enter "two-$1"
    printf '%s\n' "launcher = $1" 'partition = main' 'nodes = 2' 'cores_per_node = 1' >m.ini
    expect_status 0 schwarzbench check --machine m.ini --wait 2min
    expect_match "$OUT" '^ok +two nodes'
    expect_match "$OUT" '^ok +shared folder +both nodes'

    local small=(--machine m.ini --set solves=1 --set probe=no --set kernels=gcr)
    schwarzbench run weak "${small[@]}" --out out/weak --set local_lattice=8^4 --set nodes=all
    schwarzbench run strong "${small[@]}" --out out/strong --set lattice=16x8^3 --set nodes=2
    printf '%s\n' 'each_node = yes' 'nodes = 1' 'local_lattice = 8^4' 'replicate = yes' >each.ini
    schwarzbench run each.ini "${small[@]}" --out out/each
    wait_for_jobs
    expect_equal "$(cat out/{weak,strong}/records/*.jsonl | jq -sc 'map(select(.valid and .job_id) |
        [.binding[].host] | length) | sort')" '[1,2,2]'
    expect_equal "$(count_records '[.binding[].host] == ["n1", "n2"]')" 2
    expect_equal "$(cat out/each/records/*.jsonl | jq -sc 'map([.screened, .binding[].host]) | sort')" \
        '[["n1","n1"],["n2","n2"]]'
}
check "check, weak, strong and a run on each node work with srun" on_two_nodes srun
check "and with mpirun" on_two_nodes mpirun

one_task_has_several_cpus() {
    enter one-task
    local launcher
    for launcher in mpirun srun; do
        SRUN_CPUS_PER_TASK=4 expect_status 0 salloc --ntasks=1 --cpus-per-task=4 --nodelist=n1 --mem=1G \
            schwarzbench run "$ROOT/tests/harness/tiny.ini" --out "out/$launcher" --set ranks=2 \
            --set kernels=dhat --set gauge=random --set kappa=0.12 --set machine.scheduler=none \
            --set "machine.launcher=$launcher"
    done
    expect_equal "$(count_records '.valid and .ranks == 2 and .mode == "measured"')" 2
}
check "an allocation of one task with several CPUs holds several ranks" one_task_has_several_cpus

new_slurm_case() {
    new_case
    printf '%s\n' 'launcher = env MOCK_RANKS={ranks}' 'cores_per_node = 2' 'scheduler = slurm' >m.ini
}

cancelled_study_resumes() {
    new_slurm_case
    MOCK_FAULT=bicgstab:hang expect_status 0 "${RUN[@]}"
    PATIENCE=60 eventually test -s pids
    expect_states 2 1 2 0
    expect_match "$OUT" 'ranks-2: RUNNING'
    expect_status 0 schwarzbench report out
    expect_status 1 "${RUN[@]}"
    scancel "$(cat out/jobs/ranks-2.id)"
    wait_for_jobs
    expect_status 0 schwarzbench status out
    expect_text "$OUT" "it ended early"
    expect_calls 3

    MOCK_FAULT=gcr:die expect_status 0 "${RUN[@]}"
    expect_equal "$(grep -c '^Submitted' "$OUT")" 1
    wait_for_jobs
    expect_calls 3
    expect_states 0 0 4 1
    expect_text "$OUT" "rank 1 is dying"
}
check "status follows the jobs, and a cancelled study resumes" cancelled_study_resumes

# shellcheck disable=SC2016
site_variables_do_not_mislead() {
    new_slurm_case
    printf '%s\n' 'partition = main' 'exclusive = no' "sbatch_options = --hold --comment='a b'" \
        'setup = export LOADED=module' 'setup = scontrol --details show job $SLURM_JOB_ID' \
        "launcher = srun -n1 sh -c 'echo \$LOADED >>seen' && env MOCK_RANKS={ranks}" \
        'cores_per_node = 2' >m.ini
    local run=(env SBATCH_PARTITION=other SBATCH_TIMELIMIT=1 SBATCH_EXPORT=NONE SBATCH_ARRAY_INX=1-3
        SBATCH_MEM_PER_CPU=5 SBATCH_WAIT=1 SLURM_HINT=multithread SBATCH_WCKEY=site SQUEUE_STATES=RUNNING
        SQUEUE_PARTITION=other SQUEUE_FORMAT2=name "${RUN[@]}" --set gauge=random --set kernels=gcr)
    expect_status 0 timeout 60 "${run[@]}"
    expect_match <(squeue --noheader --array --format='%P %l %m %k %w %K') '^main 8:00 1[0-9]{3}M a b site N/A$'
    expect_status 1 "${run[@]}"
    expect_text "$ERR" "already queued"
    scontrol release "$(cat out/jobs/ranks-2.id)"
    wait_for_jobs
    expect_text out/jobs/ranks-2.log ' CPU_IDs=0-3 '

    expect_status 0 "${run[@]}" --set machine.sbatch_options=--export=NONE --set tol=1e-3
    wait_for_jobs
    expect_equal "$(paste -s -d ' ' seen)" "module module"
}
check "a site's variables neither override the machine nor hide jobs; ranks get whole cores" \
    site_variables_do_not_mislead

queued_study_is_not_submitted_twice() {
    new_slurm_case
    expect_status 1 "${RUN[@]}" --set machine.partition=none
    expect_text "$ERR" "invalid partition"
    MOCK_FAULT=gauge:die expect_status 0 "${RUN[@]}" --set machine.sbatch_options=--hold
    expect_states 5 0 0 0
    expect_match "$OUT" 'ensemble: PENDING'
    expect_status 1 "${RUN[@]}"
    expect_text "$ERR" "scancel $(cat out/jobs/ensemble.id) $(cat out/jobs/ranks-2.id)"
    scontrol release "$(cat out/jobs/ensemble.id),$(cat out/jobs/ranks-2.id)"
    wait_for_jobs
    expect_states 4 0 0 1
    expect_text "$OUT" "it never started"
}
check "jobs are submitted once, and do not outlive a failed ensemble" queued_study_is_not_submitted_twice
