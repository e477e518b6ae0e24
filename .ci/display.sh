# What the scripts that drive real windows share. Sourcing it starts Xvfb on the first free display,
# or on XVFB_DISPLAY, and sets `program` to the first argument, or else to a debug build.
set -euo pipefail
cd "$(dirname "$0")/.."

if [ $# -eq 0 ]; then cargo build --quiet; fi
program=$(realpath "${1:-${CARGO_TARGET_DIR:-target}/debug/waytile}")
scratch=$(mktemp -d)
started=()
trap 'kill "${started[@]}" 2>/dev/null || true; wait 2>/dev/null; rm -rf "$scratch"' EXIT

fail() {
    echo "$(basename "$0"): $1" >&2
    cat "$scratch/log" >&2
    exit 1
}

# Retries a command for up to a minute.
await() {
    local what=$1
    shift
    for _ in $(seq 300); do
        if "$@" >/dev/null 2>&1; then return; fi
        sleep 0.2
    done
    fail "gave up waiting for $what"
}

open_window() {
    # With no session bus and no zenity to be found, paths are typed in the window.
    env -u WAYLAND_DISPLAY PATH="$scratch" DBUS_SESSION_BUS_ADDRESS="unix:path=$scratch/no-bus" \
        WAYTILE_HOME="$scratch/home" WINIT_X11_SCALE_FACTOR=1 "$program" "$@" >>"$scratch/log" 2>&1 &
    editor=$!
    started+=("$editor")
    await "the window" xdotool search --onlyvisible --name ' - Waytile$'
    window=$(xdotool search --onlyvisible --name ' - Waytile$')
    xdotool windowfocus "$window"
    settle
}

point() { xdotool mousemove --window "$window" "$1" "$2" sleep 0.15; }
settle() { point 900 10 && await "the window to come to rest" is_still; }
click() { point "$1" "$2" && xdotool click 1 && settle; }
press() { xdotool key "$1" && settle; }
# Drags through some points, each given as "X Y".
draw() {
    point $1
    xdotool mousedown 1
    for place in "${@:2}"; do point $place; done
    xdotool mouseup 1
    settle
}
is_titled() { [ "$(xdotool getwindowname "$window")" = "$1 - Waytile" ]; }
shoot() { import -window "$window" "$scratch/$1.png"; }
changed_pixels() { compare -metric AE "$scratch/$1.png" "$scratch/$2.png" null: 2>&1 | cut -d' ' -f1 || true; }
is_still() { shoot earlier && sleep 1 && shoot later && [ "$(changed_pixels earlier later)" = 0 ]; }

touch "$scratch/log"
Xvfb ${XVFB_DISPLAY:+"$XVFB_DISPLAY"} -displayfd 3 -screen 0 1280x720x24 -noreset \
    3>"$scratch/display" 2>/dev/null &
started+=($!)
await "Xvfb" test -s "$scratch/display"
DISPLAY=:$(cat "$scratch/display")
export DISPLAY
