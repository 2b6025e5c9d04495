#!/usr/bin/env bash
# Builds FastMom's packages. See docs/install.md.
set -euo pipefail

usage() {
  cat <<'END'
Usage: package.sh DIR [TARGET...]

Builds each target into DIR, or all of them if none is named.

  wheel   DIR/fastmom-VERSION-py3-none-PLATFORM.whl, the Python package with the native library at every SIMD level.
          It needs what install.sh needs, and a Python 3.10 or later with pip. PYTHON in the environment chooses one.
END
}

fail() {
  echo "package.sh: $1" >&2
  exit "${2:-1}"
}

for word in "$@"; do
  [[ $word != -h && $word != --help ]] || { usage; exit; }
  [[ $word != -* ]] || fail "there is no option $word; see --help" 2
done
[[ -n ${1-} ]] || { usage >&2; exit 2; }
out=$1
shift
(($#)) || set -- wheel
for target in "$@"; do
  [[ $target == wheel ]] || fail "there is no target '$target'; give wheel" 2
done

unset CDPATH
script=${BASH_SOURCE[0]}
[[ ! -L $script ]] || script=$(readlink -f "$script")
root=$(cd "$(dirname "$script")/.." && pwd)

# A package waits inside DIR, so that renaming alone puts it in place.
mkdir -p "$out" 2>/dev/null && out=$(cd "$out" && pwd) && stage=$(mktemp -d "$out/.fastmom.XXXXXX" 2>/dev/null) ||
  fail "cannot write to $out; choose a folder of your own"
work=''
trap 'rm -rf "$stage" "$work"' EXIT
work=$(mktemp -d)

has_back_end() {
  "$1" -c '
import sys, setuptools
version = tuple(map(int, setuptools.__version__.split(".")[:2]))
if version < (70, 1):
    import wheel
sys.exit(sys.version_info < (3, 10) or version < (65, 2))' 2>/dev/null && "$1" -m pip --version >/dev/null 2>&1
}

package_wheel() {
  # An interpreter that has the build back end needs no download. Otherwise pip fetches one.
  local python=${PYTHON:-python3} isolation=()
  if has_back_end "$python"; then
    isolation=(--no-build-isolation)
  elif [[ -z ${PYTHON-} ]] && has_back_end /usr/bin/python3; then
    python=/usr/bin/python3 isolation=(--no-build-isolation)
  fi
  "$python" -m pip --version >/dev/null 2>&1 || fail "'$python' is not a Python with pip; install python3-pip, python3-setuptools and python3-wheel"

  # The checkout gets no build folders, so nothing of an earlier build can reach the wheel.
  printf '[build]\nbuild_base = %s\n[egg_info]\negg_base = %s\n' "$work/build" "$work" >"$work/setup.cfg"
  echo "Building the wheel"
  (cd "$work" && DIST_EXTRA_CONFIG=$work/setup.cfg "$python" -m pip wheel --no-deps --no-cache-dir --disable-pip-version-check \
    ${isolation[@]+"${isolation[@]}"} --wheel-dir "$stage" "$root") >"$work/log" 2>&1 ||
    { cat "$work/log" >&2; fail "the wheel did not build; nothing was written"; }
}

for target in "$@"; do
  "package_$target"
done
for file in "$stage"/*; do
  mv -f "$file" "$out/"
  echo "Wrote $out/${file##*/}"
done
