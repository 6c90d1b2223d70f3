#!/bin/bash
# The template of a PBS job for "solenoid scale" on the cluster's own MPI; docs/scaling.md lists
# the placeholders. Add your site's account and queue, and load a JDK and an MPI below.
# The memory is that of one task: 2 GB for each of 8 ranks.
#PBS -N {{name}}
#PBS -l select={{tasks}}:ncpus={{ranks_per_task}}:mpiprocs=1:mem=16gb
#PBS -l walltime=00:30:00
#PBS -j oe
#PBS -V
set -euo pipefail
root={{root}}
exec >{{log}} 2>&1

# Build once, so that the tasks do not.
"$root/solenoid" --help >/dev/null

# A task must not be bound to one core. PALS has a flag of its own for that.
bind=--bind-to
[[ $(mpirun --help 2>&1) != *--cpu-bind* ]] || bind=--cpu-bind
mpirun "$bind" none -n {{tasks}} \
  "$root/solenoid" run {{arguments}} --launcher mpi --ranks-per-task {{ranks_per_task}}
