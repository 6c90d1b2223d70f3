#!/bin/bash
# The template of a Slurm job for "solenoid scale"; docs/scaling.md lists the placeholders.
# Add your site's account and partition, and load a JDK below if it needs that.
#SBATCH --job-name={{name}}
#SBATCH --ntasks={{ranks}}
#SBATCH --cpus-per-task=1
#SBATCH --mem-per-cpu=2G
#SBATCH --time=00:30:00
set -euo pipefail
root={{root}}
exec >{{log}} 2>&1

# Build and fetch once, so that the tasks do neither.
"$root/solenoid" --help >/dev/null
"$root/launch/fetch-mpj" >/dev/null

srun --kill-on-bad-exit=1 "$root/solenoid" run {{arguments}} --launcher niodev
