# shellcheck shell=bash
# Finds Java and starts the program. Sourced by the start script; all JVM flags are here or in
# heap.sh, and the JVMs of other ranks inherit them.

# shellcheck source=launch/tasks.sh
source "${BASH_SOURCE[0]%/*}/tasks.sh"
# shellcheck source=launch/limits.sh
source "${BASH_SOURCE[0]%/*}/limits.sh"
# shellcheck source=launch/heap.sh
source "${BASH_SOURCE[0]%/*}/heap.sh"

fail() {
  printf '%s\n' "$@" >&2
  exit 1
}

# Java takes the encoding of file names from the locale. It has only ASCII in the C locale of a batch
# job, and falls back to that if any part of the locale is not installed. Other encodings stay.
choose_locale() {
  local encoding installed
  # A part that is not installed adds a warning.
  encoding=$(locale charmap 2>&1) || true
  [[ -z $encoding || $encoding == *[[:space:]]* || $encoding == ANSI_X3.4* || $encoding == *ASCII ]] ||
    return 0
  installed=$(locale -a 2>/dev/null | grep -aiE '\.utf-?8$') || true
  if [[ -z $installed ]] || grep -qi '^C\.' <<<"$installed"; then
    export LC_ALL=C.UTF-8
  else
    export LC_ALL=${installed%%$'\n'*}
  fi
}

# Sets $java, from JAVA_HOME or else the path; $java_home, which is wrong if that is a wrapper; and
# $java_version, where that folder tells it.
find_java() {
  if [[ -n ${JAVA_HOME:-} ]]; then
    java=$JAVA_HOME/bin/java
    [[ -x $java ]] || fail "JAVA_HOME is $JAVA_HOME, which has no bin/java. Correct it or unset it."
  else
    java=$(command -v java) || fail "Java was not found. Install JDK 17 or later, or set JAVA_HOME."
  fi
  java_home=$(dirname -- "$(readlink -f -- "$java" 2>/dev/null || echo "$java")")/..
  # The release file is there in most installations, and saves starting a JVM.
  local release=$java_home/release
  java_version=
  if [[ -r $release && $(<"$release") =~ JAVA_VERSION=\"(([0-9]+)[0-9._]*) ]]; then
    java_version=${BASH_REMATCH[1]}
    ((BASH_REMATCH[2] >= 17)) ||
      fail "$java is older than Java 17. Install JDK 17 or later, or set JAVA_HOME."
  fi
}

# set_jvm_flags [ARGUMENT...]: sets the array $jvm_flags, for the command with those arguments.
set_jvm_flags() {
  # In the order in which Java reads them.
  local chosen="${JAVA_TOOL_OPTIONS:-} ${JDK_JAVA_OPTIONS:-} ${JAVA_OPTS:-} ${_JAVA_OPTIONS:-}"
  local heap_flags share_flags cores
  size_heap "$chosen" "$@"
  jvm_flags=(
    --add-modules=jdk.incubator.vector
    # JNA loads MPI, of which JDK 24 and later would warn.
    --enable-native-access=ALL-UNNAMED
    "${heap_flags[@]}"
    # The kernels index only arrays that are padded for them; the solver's tests check that.
    -Djdk.incubator.vector.VECTOR_ACCESS_OOB_CHECK=0
    # Few objects are small, and the kernels need not unpack a reference at each call.
    -XX:-UseCompressedOops
    # A run is short and so are its loops: compile early, and compile each kernel only once.
    -XX:LoopUnrollLimit=0
    -XX:Tier3BackEdgeThreshold=3000 -XX:Tier0BackedgeNotifyFreqLog=8
    # Most other methods are called too seldom to repay even the quick compiler.
    -XX:Tier3InvocationThreshold=800 -XX:Tier3MinInvocationThreshold=250 -XX:Tier3CompileThreshold=5000
    -XX:CompileCommand=quiet
    # Only the numerical loops repay the optimising compiler, which competes with the ranks.
    -XX:Tier4InvocationThreshold=50000 -XX:Tier4MinInvocationThreshold=2000
    -XX:Tier4CompileThreshold=330000
    -XX:Tier4BackEdgeThreshold=1000000
    '-XX:CompileCommand=CompileThresholdScaling,dev.solenoid.linalg.*::*,0.15'
    # A kernel that is compiled before the Vector API's profiles count puts its vectors on the heap.
    -XX:ProfileMaturityPercentage=1
    # Compiling a method again inside each of its callers costs more than the calls.
    -XX:InlineSmallCode=1000
    # The JVM's warnings would otherwise land among the results on standard output.
    -Xlog:disable '-Xlog:all=warning,cds*=off:stderr'
  )
  # With no core to spare, slow code that runs on would only take time from its own compiler.
  if ((cores == 1)); then
    jvm_flags+=(-XX:-BackgroundCompilation -Dsolenoid.oneCore=true)
  fi
  local kernel
  # The warm-up's few rounds must get each kernel compiled. Whole names are the quickest to match.
  for kernel in DenseProduct {Double,DoublePanel,Quad,Octet,Float,Twelve,Rounded}Loops; do
    jvm_flags+=("-XX:CompileCommand=CompileThresholdScaling,dev.solenoid.linalg.$kernel::*,0.01")
  done
  for kernel in DenseProduct::{multiply,copy,tiles,narrowTile} DoubleLoops::{multiply,scaleColumns,addTransposedProduct,round,dot,addScaled,multiplyEntries} \
    RoundedLoops::{subtractDots,subtractRows} \
    DoublePanelLoops::{join,split,pack,bothWays,spread} QuadLoops::{dots,addTransposed,relax,update} \
    OctetLoops::{dots,addTransposed} FloatLoops::{pack,dots,combine,spread} TwelveLoops::{dots,combine,spread}; do
    jvm_flags+=("-XX:CompileCommand=dontinline,dev.solenoid.linalg.$kernel")
  done
  local collector='-XX:\+Use(Serial|Parallel|G1|Z|Shenandoah|Epsilon)GC'
  # Nearly all memory is large arrays that live to the end: place them once, and never copy them.
  # A collection that is asked for would else leave a twentieth of the heap to garbage.
  [[ $chosen =~ $collector ]] ||
    jvm_flags+=(-XX:+UseSerialGC -XX:PretenureSizeThreshold=256k -XX:MarkSweepDeadRatio=0)
  if grep -qsE '\[(always|madvise)\]' /sys/kernel/mm/transparent_hugepage/enabled; then
    jvm_flags+=(-XX:+UseTransparentHugePages)
  fi
  set -f
  # shellcheck disable=SC2206 # JAVA_OPTS holds several words.
  jvm_flags+=(${JAVA_OPTS:-})
  set +f
  if ((tasks > 1)); then
    jvm_flags+=("${share_flags[@]}")
  fi
}

# class_archive JAR: sets $archive to where this Java keeps its own classes and the jar's, parsed,
# and succeeds if that has the jar's date. With the archive of another jar, path or version, Java
# would share no classes at all.
class_archive() {
  archive=$(cksum <<<"$1 $java $java_version")
  archive=${1%.jar}.${archive%% *}.jsa
  [[ -e $archive && ! $archive -nt $1 && ! $archive -ot $1 ]]
}

# archive_classes JAR MESHES: makes that archive, if it is missing, of the classes that small cases
# load. Starts are only slower without it, so a failure leaves an empty file, which is not used.
archive_classes() {
  local archive scratch
  if class_archive "$1" || [[ ! -w ${1%/*} ]]; then
    return 0
  fi
  scratch=$(mktemp -d "$archive.XXXXXX") || return 0
  local flags=(--add-modules=jdk.incubator.vector --enable-native-access=ALL-UNNAMED -XX:-UseCompressedOops -cp "$1")
  # Only a whole archive, not one on top of the JDK's, takes classes as old as picocli's. It refuses
  # those that a lambda in it has linked.
  {
    "$java" "${flags[@]}" "-XX:DumpLoadedClassList=$scratch/loaded" \
      dev.solenoid.launcher.ScriptEntry 2 dev.solenoid.cli.Rehearsal "$2" "$scratch" &&
      grep -v '^@lambda-proxy.*picocli' "$scratch/loaded" >"$scratch/classes" &&
      "$java" "${flags[@]}" -Xshare:dump "-XX:SharedClassListFile=$scratch/classes" \
        "-XX:SharedArchiveFile=$scratch/archive"
  } </dev/null &>/dev/null || rm -f -- "$scratch/archive"
  touch -r "$1" -- "$scratch/archive"
  mv -f -- "$scratch/archive" "$archive"
  rm -r -- "$scratch"
}

# open_spare REDIRECTION: opens a descriptor that is not in use, and sets $spare to its number. Any
# inherited one may be MPI's line to its starter. Bash 3.2 cannot choose the number itself.
open_spare() {
  spare=3
  while { true >&"$spare"; } 2>/dev/null; do
    spare=$((spare + 1))
  done
  eval "exec $spare$1"
}

# The JVM takes SIGSEGV in its normal work, and some of MPI's network libraries install a handler of
# their own. The JDK's libjsig keeps the JVM's in front, and passes on what is not meant for it.
preload_jsig() {
  local library=$java_home/lib/libjsig.so spare
  if [[ ! -f $library ]]; then
    library=$("$java" -Xmx32m -XshowSettings:properties -version </dev/null 2>&1 |
      sed -n 's|^ *java\.home = \(.*\)|\1/lib/libjsig.so|p') || true
    [[ -f $library ]] || return 0
  fi
  # LD_PRELOAD cannot quote its separators. This name holds in the JVM's children too.
  if [[ $library == *[\ :]* ]]; then
    # shellcheck disable=SC2016 # open_spare expands it.
    open_spare '<"$library"'
    library=/proc/$$/fd/$spare
  fi
  # Last, because a sanitiser must be the first.
  export LD_PRELOAD=${LD_PRELOAD:+$LD_PRELOAD:}$library
}

# run_jar JAR ARGUMENT...: replaces the shell with the program.
run_jar() {
  local jar=$1
  shift
  set_jvm_flags "$@"
  # The step's other tasks never start, so Java must not wait for them.
  if is_in_terminal_step; then
    unset SLURM_STEP_ID SLURM_STEP_NUM_TASKS
  fi
  # A tiny case may then do without the vector kernels.
  jvm_flags+=(-Dsolenoid.oneCommand=true)
  local archive
  if class_archive "$jar" && [[ -s $archive ]]; then
    jvm_flags+=("-XX:SharedArchiveFile=$archive")
  fi
  # Before the user's flags. Java announces that it has read this file; the filter below hides that.
  jvm_flags=(-XX:+UnlockDiagnosticVMOptions -XX:+DisplayVMOutputToStderr
    "-XX:CompilerDirectivesFile=${BASH_SOURCE[0]%/*}/compiler.json" "${jvm_flags[@]}")
  # Java cannot tell whether standard error is a terminal.
  if [[ -t 2 && ${TERM:-dumb} != dumb ]]; then
    jvm_flags+=(-Dsolenoid.terminal=true)
  fi
  local option spare
  find_option --launcher "$@"
  if [[ $option == [mM][pP][iI] ]]; then
    preload_jsig
  fi
  # ScriptEntry explains the descriptors. libjsig warns of a library's use of signal(). The filter
  # outlives Ctrl-C, after which a run in time still speaks.
  open_spare '>&2'
  exec "$java" "${jvm_flags[@]}" --add-opens=java.base/java.io=ALL-UNNAMED -cp "$jar" \
    dev.solenoid.launcher.ScriptEntry "$spare" dev.solenoid.cli.Main "$@" \
    2> >(trap '' INT TERM && exec grep --line-buffered -v -e '^WARNING: Using incubator modules' \
      -e '^1 compiler directives added$' -e 'VM warning: the use of signal() and sigset()' >&"$spare")
}
