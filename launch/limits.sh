# shellcheck shell=bash
# Reads how many cores and how much memory the tasks on this machine may use. Sourced by java.sh.
# On Linux it starts no process, since it runs on every start.

# Where /proc and /sys are. Tests make up their own.
system_root=

# read_line FILE: sets $line, to nothing if the file cannot be read.
read_line() {
  line=
  { read -r line <"$1"; } 2>/dev/null || true
}

# read_field FILE NAME: sets $field to the word after "NAME:", or to nothing.
read_field() {
  local name
  if [[ -r $1 ]]; then
    while read -r name field _; do
      [[ $name != "$2:" ]] || return 0
    done <"$1"
  fi
  field=
}

# count_cpus LIST: sets $count to the length of a list such as 0-3,8.
count_cpus() {
  local list=$1
  count=0
  while [[ $list =~ ^([0-9]+)(-([0-9]+))?,?(.*)$ ]]; do
    count=$((count + 10#${BASH_REMATCH[3]:-${BASH_REMATCH[1]}} - 10#${BASH_REMATCH[1]} + 1))
    list=${BASH_REMATCH[4]}
  done
}

# lower NAME VALUE: lowers that variable to the value, if it is positive.
lower() {
  if (($2 > 0 && $2 < ${!1})); then
    printf -v "$1" %d "$2"
  fi
}

# apply_cgroup FOLDER: lowers $cores and $memory to the limits of one cgroup, of version 1 or 2.
apply_cgroup() {
  local file line count quota sharers=$tasks
  # Only Slurm is known to give each task a cgroup. Any other may hold all tasks on the machine.
  if ((is_slurm_task)) && [[ $1 =~ /task_[0-9]+(/|$) ]]; then
    sharers=1
  fi
  for file in memory.max memory.limit_in_bytes; do
    read_line "$1/$file"
    # No limit is "max" in version 2, and a number near 2^63 in version 1.
    if [[ $line =~ ^[1-9][0-9]{0,17}$ ]] && ((line < machine_memory)); then
      memory=${memory:-$machine_memory}
      lower memory $((line * (tasks / sharers)))
    fi
  done
  # A task's own cgroup inherits this set, so it counts as shared there too.
  for file in cpuset.cpus.effective cpuset.effective_cpus; do
    read_line "$1/$file"
    count_cpus "$line"
    lower cores $(((count + tasks - 1) / tasks))
  done
  read_line "$1/cpu.max"
  if [[ -z $line ]]; then
    read_line "$1/cpu.cfs_quota_us"
    quota=$line
    read_line "$1/cpu.cfs_period_us"
    line="$quota $line"
  fi
  if [[ $line =~ ^([1-9][0-9]*)\ ([1-9][0-9]*)$ ]]; then
    lower cores $(((BASH_REMATCH[1] - 1) / (BASH_REMATCH[2] * sharers) + 1))
  fi
}

# apply_hierarchy CONTROLLERS TOP MOUNT: applies this process's cgroup and all its ancestors, in
# the hierarchy whose cgroup TOP is mounted at MOUNT. Version 2 has no controllers in its name.
apply_hierarchy() {
  local controllers path top=${2%/}
  while IFS=: read -r _ controllers path; do
    [[ ,$1, == *,"$controllers",* && $path/ == "$top"/* && $path/ != */../* ]] || continue
    path=${path#"$top"}
    path=${path%/}
    while [[ -n $path ]]; do
      apply_cgroup "$system_root$3$path"
      path=${path%/*}
    done
    apply_cgroup "$system_root$3"
  done <"$system_root/proc/self/cgroup"
}

apply_cgroups() {
  local top mount rest
  [[ -r $system_root/proc/self/cgroup && -r $system_root/proc/self/mountinfo ]] || return 0
  while read -r _ _ _ top mount rest; do
    case $rest, in
      *' - cgroup2 '*) apply_hierarchy '' "$top" "$mount" ;;
      *' - cgroup '*,memory,* | *' - cgroup '*,cpu,* | *' - cgroup '*,cpuset,*)
        apply_hierarchy "${rest##* }" "$top" "$mount"
        ;;
    esac
  done <"$system_root/proc/self/mountinfo"
}

# After count_tasks, sets:
#   $machine_cores, $machine_memory   the machine's, in bytes; its memory is 0 if unknown
#   $cores                            those of this task
#   $memory                           that of all tasks together, or nothing if no cgroup limits it
read_limits() {
  local line field count
  read_line "$system_root/sys/devices/system/cpu/online"
  count_cpus "$line"
  ((count > 0)) || count=$(getconf _NPROCESSORS_ONLN)
  machine_cores=$count
  cores=$(((machine_cores + tasks - 1) / tasks))
  # Not nproc, which obeys OMP_NUM_THREADS.
  read_field "$system_root/proc/self/status" Cpus_allowed_list
  count_cpus "$field"
  lower cores "$count"
  read_field "$system_root/proc/meminfo" MemTotal
  machine_memory=$((${field:-0} * 1024))
  memory=
  apply_cgroups
}
