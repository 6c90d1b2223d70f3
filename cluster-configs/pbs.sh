#!/bin/bash
# The template of a PBS job for "solenoid scale"; docs/scaling.md lists the placeholders.
# Add your site's account and queue, and load a JDK and an MPI below if it needs that.
# mpirun only starts the tasks.
#PBS -N {{name}}
#PBS -l select={{ranks}}:ncpus=1:mpiprocs=1:mem=2gb
#PBS -l walltime=00:30:00
#PBS -j oe
#PBS -V
set -euo pipefail
root={{root}}
exec >{{log}} 2>&1

# Build and fetch once, so that the tasks do neither.
"$root/solenoid" --help >/dev/null
"$root/launch/fetch-mpj" >/dev/null

# PALS does not tell the tasks how many they are.
mpirun -np {{ranks}} "$root/solenoid" run {{arguments}} --ranks {{ranks}} --launcher niodev
