#!/usr/bin/env bash
# Plays an RGB-D recording through CameraCapture and PointCloudServer, wired with stock rtshell,
# and saves the clouds that a separate process receives. Run it where rtvision is on PATH.
#
# RTCD="rtcd2_python" uses OpenRTM's own rtcd; DEPTH_SCALE=5000 reads TUM's depth files.
# The recording plays as a live camera does, so a machine that cannot keep up skips frames.
# FRAME_RATE is 4 by default, which leaves time to write every cloud to disk.
set -euo pipefail

if (($# < 1 || $# > 3)) || [[ $1 == -h || $1 == --help ]]; then
  echo "usage: $0 RECORDING [OUTPUT_FOLDER [CAMERA_FILE]]" >&2
  exit 2
fi
recording=$1 output=${2:-clouds} camera=${3:-}

work=$(mktemp -d)
started=()
finish() {
  for pid in "${started[@]}"; do
    kill "$pid" 2>/dev/null && wait "$pid" || true
  done
  rm -rf "$work"
}
trap finish EXIT

# Repeats a command until it works, for half a minute or so.
await() {
  for _ in {1..100}; do
    "$@" >/dev/null 2>&1 && return
    sleep 0.2
  done
  echo "gave up waiting for: $*" >&2
  cat "$work/rtcd.log" >&2
  return 1
}

# A name server of its own, so that nothing else on this machine is disturbed.
port=$(python -c 'from rtc.nameserver import free_port; print(free_port())')
names=/127.0.0.1:$port
capture=$names/CameraCapture0.rtc
server=$names/PointCloudServer0.rtc
rtvision init "$work" >/dev/null
rtvision nameserver --port "$port" >"$work/rtcd.log" &
started=("$!")
await rtls "$names/"
${RTCD:-rtvision rtcd} -f "$work/rtc.conf" -o "corba.nameservers:127.0.0.1:$port" >>"$work/rtcd.log" 2>&1 &
started=("$!" "${started[@]}")
await rtcat "$server"

# `sources` is a comma-separated list, so the one entry goes in quotes.
rtconf "$capture" set sources "\"rgbd:${recording//\"/\"\"}\""
rtconf "$capture" set cameras "\"${camera//\"/\"\"}\""
rtconf "$capture" set depth_scale "${DEPTH_SCALE:-1000}"
rtconf "$capture" set loop 0
rtconf "$capture" set frame_rate "${FRAME_RATE:-4}"
rtconf "$server" set address "" # no UDP
rtcon "$capture:images" "$server:images" --property dataport.subscription_type=flush

python "$(dirname "$0")/receive_clouds.py" "$server:pc" "$output" &
receiver=$!
started=("$receiver" "${started[@]}")
has_receiver() { [[ $(rtcat -ll "$server:pc") == *"Connected to"* ]]; }
await has_receiver

# The log names the cause if a component is in its error state.
check() { ! grep ' ERROR ' "$work/rtcd.log" >&2; }
rtact "$server" "$capture"
sleep 1
check
wait "$receiver"
check
