# shellcheck shell=bash
# Sizes the heap for this task's part of the machine. Sourced by java.sh.

# find_option NAME ARGUMENT...: sets $option to that option's last value, or to nothing.
find_option() {
  local name=$1 previous='' argument
  shift
  option=
  for argument in "$@"; do
    [[ $previous == "$name" ]] && option=$argument
    [[ $argument == "$name"=* ]] && option=${argument#*=}
    previous=$argument
  done
}

# share_of FLAG: sets $share to this task's part of that percentage, in thousandths of a percent.
share_of() {
  local decimals
  share=80000
  if [[ ${JAVA_OPTS:-} =~ .*-XX:$1=([0-9]{1,3})(\.([0-9]*))? ]]; then
    decimals=${BASH_REMATCH[3]}000
    share=$((10#${BASH_REMATCH[1]} * 1000 + 10#${decimals:0:3}))
  fi
  share=$((share / tasks))
}

# size_young_generation CHOSEN ARGUMENT...: sets $young, in MB.
size_young_generation() {
  local option share heap threads=$cores
  # Each rank allocates, even on a core that it shares.
  find_option --ranks-per-task "${@:2}"
  if is_count "$option" && ((option > threads)); then
    threads=$option
    lower threads "$machine_cores"
  fi
  young=$((16 * threads))
  share_of MaxRAMPercentage
  heap=$(((${memory:-$machine_memory} >> 20) * share / 100000))
  if [[ $1 =~ .*-Xmx([0-9]{1,9})([mMgG]) ]]; then
    heap=$((10#${BASH_REMATCH[1]}))
    [[ ${BASH_REMATCH[2]} == [mM] ]] || heap=$((heap << 10))
  fi
  # The large arrays need most of a small heap.
  lower young $((heap / 4))
}

# size_heap CHOSEN ARGUMENT...: given the user's JVM flags and the command's arguments, sets the
# arrays $heap_flags, which JAVA_OPTS may outrank, and $share_flags, which divide what it asks for.
# It leaves this task's $cores set too.
# shellcheck disable=SC2034 # The results are for the caller.
size_heap() {
  local memory machine_cores machine_memory young option share flag
  count_tasks
  read_limits
  size_young_generation "$@"
  # The first touch of a page can cost more than all later use. So the heap has its full size at
  # once, which touches nothing and spares collections, and short-lived objects reuse a few pages.
  heap_flags=(-XX:MaxRAMPercentage=80 -XX:InitialRAMPercentage=80 "-Xmn${young}m")
  # Java may miss the limit of an ancestor, and cannot know who shares it. The ranks on other
  # machines would inherit the flag, but not the limit.
  find_option --machines "${@:2}"
  if [[ -n $memory && -z $option && $1 != *-XX:MaxRAM=* && $1 != *-XX:-UseContainerSupport* ]]; then
    heap_flags+=("-XX:MaxRAM=$memory")
  fi
  share_flags=()
  ((tasks > 1)) || return 0
  for flag in MaxRAMPercentage InitialRAMPercentage; do
    share_of "$flag"
    printf -v share %d.%03d $((share / 1000)) $((share % 1000))
    share_flags+=("-XX:$flag=$share")
  done
}
