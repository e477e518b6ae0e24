# What `run` and `research` share. Sourcing it installs the system's packages that they need.
set -euo pipefail
cd "$(dirname "$0")/.."

# The window's smoke test needs a virtual display, and the libraries that eframe loads at run time.
packages=(
  xvfb xauth xdotool imagemagick libgl1 libglx-mesa0 libgl1-mesa-dri libx11-6 libx11-xcb1 libxcb1
  libxcursor1 libxi6 libxrender1 libxkbcommon0 libxkbcommon-x11-0 libdbus-1-3
  # The window is opened under Wayland too, and the packages are built and checked.
  weston libegl1 libwayland-client0 libwayland-egl1 dpkg-dev desktop-file-utils
  # Tiled draws exported maps and runs the extension, and LDtk's schema checks exported projects.
  tiled python3-jsonschema python3-pip
)
if ! dpkg -s "${packages[@]}" >/dev/null 2>&1; then
  as_root=()
  [ "$(id -u)" = 0 ] || as_root=(sudo)
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq "${packages[@]}" >/dev/null
fi

target=$(realpath -m "${CARGO_TARGET_DIR:-target}")
export WAYTILE_DATA="${WAYTILE_DATA:-$PWD/../shared/data}"

step() {
  printf '\n== %s\n' "$*"
  local began=$SECONDS
  "$@"
  echo "-- $((SECONDS - began)) s"
}

# Runs the tests that read WAYTILE_DATA, and passes its arguments on to them.
real_data_tests() {
  # These load new maps as games do, and Arcade plays them.
  export PYTHONPATH="$target/python${PYTHONPATH:+:$PYTHONPATH}"
  python3 -c 'import pytmx, pytiled_parser, pymunk' >/dev/null 2>&1 ||
    python3 -m pip install --quiet --upgrade --target "$target/python" pytmx==3.32 pytiled_parser==2.2.9 arcade==3.3.3
  cargo test --locked --tests --no-fail-fast -- --ignored --nocapture "$@"
}
