# shellcheck shell=bash
# Everything that differs from one cluster to the next. Write your value after the "=".
# A variable that is already in the environment, even an empty one, wins over this file.

# Where jobs run and who pays; empty leaves it to SLURM. #SBATCH lines cannot read variables, so
# these reach sbatch through jobs/submit, and through a sweep for the jobs that it submits.
: "${AMERTA_PARTITION=}"
: "${AMERTA_ACCOUNT=}"

# The modules that the program was built with, separated by spaces.
: "${AMERTA_MODULES=}"

# mpirun (Open MPI 4 or 5) or srun (with --mpi=pmix), and more options for it, separated by spaces.
: "${AMERTA_LAUNCHER=mpirun}"
: "${AMERTA_LAUNCHER_OPTIONS=}"

# The program. Empty takes the one installed with these scripts, or else the checkout's
# build/bin/amerta-mpi, or else the one on PATH.
: "${AMERTA_PROGRAM=}"

# How often a job may go back into the queue: a bound on what a mistaken nx can cost.
: "${AMERTA_MAX_REQUEUES=50}"

# A sweep gives each level one core for every so many cells, up to a limit, in ranks of so many
# threads.
: "${AMERTA_CELLS_PER_CORE=10000}"
: "${AMERTA_MAX_CORES=256}"
: "${AMERTA_LEVEL_THREADS=1}"
