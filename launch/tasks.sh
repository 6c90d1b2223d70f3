# shellcheck shell=bash
# Counts the tasks that srun or mpirun has started on this machine. Sourced by java.sh.

is_count() {
  [[ $1 =~ ^[1-9][0-9]{0,8}$ ]]
}

# Sets $step_tasks: how many tasks the Slurm step has on this node, or else nothing.
count_step_tasks() {
  step_tasks=
  # The batch script and salloc's shell are one process, in a step whose number is missing,
  # negative or just below 2^32.
  [[ ${SLURM_STEP_ID:-} =~ ^[0-9]{1,9}$ && ${SLURM_NODEID:-0} =~ ^[0-9]{1,9}$ ]] || return 0
  # Slurm writes 4(x2),3 for two nodes with four tasks and one with three.
  local list=${SLURM_STEP_TASKS_PER_NODE:-} node=$((10#${SLURM_NODEID:-0}))
  while [[ $list =~ ^([1-9][0-9]*)(\(x([1-9][0-9]*)\))?,?(.*)$ ]] && ((node >= 0)); do
    step_tasks=${BASH_REMATCH[1]} node=$((node - ${BASH_REMATCH[3]:-1})) list=${BASH_REMATCH[4]}
  done
}

# Whether this is a command in the shell of "srun --pty", which the step's other tasks do not run.
# A further srun from that shell inherits the port, but gives its tasks a pipe to read from.
is_in_terminal_step() {
  [[ -n ${SLURM_PTY_PORT:-} && ${SLURM_PROCID:-0} == 0 && ${SLURM_TASK_PID:-} != "$$" &&
    ! -p /proc/${SLURM_TASK_PID:-0}/fd/0 ]]
}

# Sets $tasks, at least 1, and $is_slurm_task: 1 if each is a task of Slurm's own, or else 0.
# shellcheck disable=SC2034 # The results are for the caller.
count_tasks() {
  local name step_tasks
  tasks=1 is_slurm_task=0
  # An mpirun inside a job passes on Slurm's variables too, so its own come first.
  for name in OMPI_COMM_WORLD_LOCAL_SIZE MPI_LOCALNRANKS MV2_COMM_WORLD_LOCAL_SIZE PALS_LOCAL_SIZE; do
    if is_count "${!name:-}"; then
      tasks=${!name}
      return
    fi
  done
  count_step_tasks
  # Where the two agree, srun may have set both.
  if is_count "${PMI_LOCAL_SIZE:-}" && [[ $PMI_LOCAL_SIZE != "$step_tasks" ]]; then
    tasks=$PMI_LOCAL_SIZE
  elif is_count "$step_tasks" && ! is_in_terminal_step; then
    tasks=$step_tasks is_slurm_task=1
  fi
}
