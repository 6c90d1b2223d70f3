# shellcheck shell=bash
# Finds Java and starts the program. Sourced by the start script; all JVM flags are here, and the
# JVMs of other ranks inherit them.

fail() {
  printf '%s\n' "$@" >&2
  exit 1
}

# Sets $java, from JAVA_HOME or else the path.
find_java() {
  if [[ -n ${JAVA_HOME:-} ]]; then
    java=$JAVA_HOME/bin/java
    [[ -x $java ]] || fail "JAVA_HOME is $JAVA_HOME, which has no bin/java. Correct it or unset it."
  else
    java=$(command -v java) || fail "Java was not found. Install JDK 17 or later, or set JAVA_HOME."
  fi
  # The release file is there in most installations, and saves starting a JVM.
  local release version
  release=$(dirname -- "$(readlink -f -- "$java" 2>/dev/null || echo "$java")")/../release
  if [[ -r $release ]]; then
    version=$(sed -n 's/^JAVA_VERSION="\([0-9]*\).*/\1/p' "$release")
    ((${version:-17} >= 17)) ||
      fail "$java is older than Java 17. Install JDK 17 or later, or set JAVA_HOME."
  fi
}

# Sets the array $jvm_flags.
set_jvm_flags() {
  jvm_flags=(
    --add-modules=jdk.incubator.vector
    -XX:MaxRAMPercentage=80
    # The JVM's warnings would otherwise land among the results on standard output.
    -Xlog:disable -Xlog:all=warning:stderr
  )
  local chosen="${JAVA_OPTS:-} ${JDK_JAVA_OPTIONS:-} ${JAVA_TOOL_OPTIONS:-} ${_JAVA_OPTIONS:-}"
  local collector='-XX:\+Use(Serial|Parallel|G1|Z|Shenandoah|Epsilon)GC'
  [[ $chosen =~ $collector ]] || jvm_flags+=(-XX:+UseParallelGC)
  if grep -qsE '\[(always|madvise)\]' /sys/kernel/mm/transparent_hugepage/enabled; then
    jvm_flags+=(-XX:+UseTransparentHugePages)
  fi
  set -f
  # shellcheck disable=SC2206 # JAVA_OPTS holds several words.
  jvm_flags+=(${JAVA_OPTS:-})
  set +f
}

# run_jar JAR ARGUMENT...: replaces the shell with the program.
run_jar() {
  local jar=$1
  shift
  set_jvm_flags
  # ScriptEntry explains the descriptors.
  exec "$java" "${jvm_flags[@]}" --add-opens=java.base/java.io=ALL-UNNAMED -cp "$jar" \
    dev.solenoid.launcher.ScriptEntry dev.solenoid.cli.Main "$@" \
    3>&2 2> >(exec grep --line-buffered -v '^WARNING: Using incubator modules' >&3)
}
