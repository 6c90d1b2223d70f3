# shellcheck shell=bash
# Sourced by the check scripts. Makes the hosts node1 and node2 out of network namespaces, which
# reach each other and nothing else, and solves the channel on threads for comparison.

root=$(CDPATH='' cd -- "$(dirname -- "${BASH_SOURCE[0]}")/.." && pwd -P)
mesh=$(realpath -e -- "${1:-$root/meshes/channel-1k.msh.gz}")
channel=(run "$root/meshes/channel.toml" --mesh "$mesh" --quiet)
ranks=${RANKS:-4}

fail() {
  echo "$1" >&2
  exit 1
}

need() {
  local tool
  for tool; do
    command -v "$tool" >/dev/null || fail "$tool was not found. Install it to run this check."
  done
}

((EUID == 0)) || fail "Making network namespaces needs root."
need ip ss jq unshare nsenter
MPJ_HOME=$("$root/launch/fetch-mpj")
export MPJ_HOME

# Start again with private mounts and processes, so that nothing can outlive the script.
if [[ -z ${TWO_HOSTS_INSIDE:-} ]]; then
  TWO_HOSTS_INSIDE=1 exec unshare --mount --pid --fork --kill-child --mount-proc bash "$0" "$@"
fi

# Java names these files by process number, and ours are not the machine's.
mkdir -p /tmp/hsperfdata_root
mount -t tmpfs -o mode=755 tmpfs /tmp/hsperfdata_root

work=$(mktemp -d)
servers=()
clean_up() {
  local status=$?
  ((status == 0)) || tail -n 8 "$work"/*.log >&2 || true
  { kill -KILL "${servers[@]}" && wait "${servers[@]}"; } 2>/dev/null || true
  umount "$work"/node[12].{net,uts} || true
  rm -rf -- "$work"
}
trap clean_up EXIT
trap 'exit 130' INT TERM

# on HOST COMMAND...
on() {
  nsenter "--net=$work/$1.net" "--uts=$work/$1.uts" -- "${@:2}"
}

# serve HOST NAME COMMAND...: runs it in the background until the script ends.
serve() {
  nsenter "--net=$work/$1.net" "--uts=$work/$1.uts" -- "${@:3}" &>"$work/$2-$1.log" &
  servers+=($!)
}

# await WHAT COMMAND...: waits until the command prints something.
await() {
  local deadline=$((SECONDS + 60))
  until [[ -n $("${@:2}" 2>/dev/null) ]]; do
    ((SECONDS < deadline)) || fail "$1 did not start within 60 seconds."
    sleep 0.3
  done
}

# compare NAME: the results in $work/NAME must be those on threads, to the last bit.
compare() {
  local answer='{ranks, unknowns, solver, dissipation, boundaries, probes}'
  [[ -f $work/$1/summary.json ]] || fail "$1 wrote no results."
  diff <(jq "$answer" "$work/threads/summary.json") <(jq "$answer" "$work/$1/summary.json") ||
    fail "$1 differs from threads."
  echo "$1: the same answer as on threads," \
    "$(jq -r '"\(.ranks) ranks, \(.solver.iterations) iterations"' "$work/$1/summary.json")."
}

for host in node1 node2; do
  touch "$work/$host".{net,uts}
  unshare "--net=$work/$host.net" "--uts=$work/$host.uts" hostname "$host"
done
printf '127.0.0.1 localhost\n10.77.0.1 node1\n10.77.0.2 node2\n' >"$work/hosts"
on node1 ip link add wire type veth peer name wire netns "$work/node2.net"
for i in 1 2; do
  on "node$i" ip address add "10.77.0.$i/24" dev wire
  on "node$i" ip link set wire up
  on "node$i" ip link set lo up
done

"$root/solenoid" "${channel[@]}" --ranks "$ranks" --out "$work/threads" >/dev/null
mount --bind "$work/hosts" /etc/hosts
cd -- "$work" || exit
