#!/bin/bash
#SBATCH --job-name={{name}}
{{root}}/solenoid run {{arguments}} --ranks {{ranks}} >{{log}} 2>&1
