#!/bin/bash
# The template of a Slurm job for "solenoid scale" on the cluster's own MPI; docs/scaling.md lists
# the placeholders. Add your site's account and partition, and load a JDK and an MPI below.
#SBATCH --job-name={{name}}
#SBATCH --ntasks={{tasks}}
#SBATCH --cpus-per-task={{ranks_per_task}}
#SBATCH --mem-per-cpu=2G
#SBATCH --time=00:30:00
set -euo pipefail
root={{root}}
exec >{{log}} 2>&1

# Build once, so that the tasks do not.
"$root/solenoid" --help >/dev/null

# Some versions of srun do not inherit --cpus-per-task. Add --mpi=pmix or --mpi=pmi2 if the site's
# default does not suit its MPI.
srun --kill-on-bad-exit=1 --ntasks={{tasks}} --cpus-per-task={{ranks_per_task}} \
  "$root/solenoid" run {{arguments}} --launcher mpi --ranks-per-task {{ranks_per_task}}
