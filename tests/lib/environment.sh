# shellcheck shell=bash
# What every test starts from: the folders, and an MPI that works as root and with more ranks
# than cores. BUILD, BIN and MPIRUN may be set beforehand.

ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
BUILD=${BUILD:-build}
[[ $BUILD == /* ]] || BUILD=$ROOT/$BUILD
BIN=${BIN:-$BUILD/bin}
[[ $BIN == /* ]] || BIN=$PWD/$BIN
MPIRUN=${MPIRUN:-mpirun}
export ROOT BUILD BIN MPIRUN

# Open MPI's settings go in the environment, which other libraries ignore. Keeping to shared
# memory halves the time of a launch.
export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
export OMPI_MCA_mpi_yield_when_idle=1 OMPI_MCA_pml=ob1 OMPI_MCA_btl=self,vader
export OMPI_MCA_odls_base_sigkill_timeout=0

# Inside a job the harness would take the job's nodes for the machine.
unset SLURM_JOB_NODELIST PBS_NODEFILE LSB_MCPU_HOSTS

# A sanitizer's finding must not pass for the programs' own exit status 1.
export ASAN_OPTIONS=${ASAN_OPTIONS:-exitcode=99:allocator_may_return_null=1}
export UBSAN_OPTIONS=${UBSAN_OPTIONS:-exitcode=99:print_stacktrace=1}
