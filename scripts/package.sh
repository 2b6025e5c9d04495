#!/usr/bin/env bash
# Builds FastMom's packages. See docs/install.md.
set -euo pipefail

usage() {
  cat <<'END'
Usage: package.sh DIR [TARGET...]

Builds each target into DIR, or all of them if none is named, with a checksum in FILE.sha256. All need what install.sh needs.

  wheel         fastmom-VERSION-py3-none-PLATFORM.whl, the Python package with the native library at every SIMD level.
                It needs a Python 3.10 or later with pip. PYTHON in the environment chooses one.
  linux-x64     fastmom-VERSION-TARGET.tar.gz, with the program and the C library as install.sh lays them out.
  linux-arm64   Another processor than this one needs its cross compiler, on Debian gcc-aarch64-linux-gnu and libc6-dev-arm64-cross.
  win-x64       fastmom-VERSION-win-x64.zip, with fastmom.exe. On Debian it needs gcc-mingw-w64-x86-64-win32, lld, llvm and python3.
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
(($#)) || set -- wheel linux-x64 linux-arm64 win-x64
for target in "$@"; do
  [[ $target =~ ^(wheel|linux-x64|linux-arm64|win-x64)$ ]] || fail "there is no target '$target'; give wheel, linux-x64, linux-arm64 or win-x64" 2
done

unset CDPATH
script=${BASH_SOURCE[0]}
[[ ! -L $script ]] || script=$(readlink -f "$script")
root=$(cd "$(dirname "$script")/.." && pwd)
version=$(sed -n 's:.*<Version>\(.*\)</Version>.*:\1:p' "$root/Directory.Build.props")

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

# add_manual FOLDER: what an archive holds beside the program. The .NET runtime is linked in, so its notices go along.
add_manual() {
  local dotnet
  dotnet=$(dirname "$(readlink -f "$(command -v dotnet)")")
  mkdir -p "$1/examples" "$1/licenses"
  cp -R "$root/README.md" "$root/LICENSE" "$root/docs" "$1"
  cp "$root"/examples/*.nec "$1/examples"
  for notice in LICENSE.txt ThirdPartyNotices.txt; do
    [[ ! -e $dotnet/$notice ]] || cp "$dotnet/$notice" "$1/licenses/dotnet-$notice"
  done
}

package_linux() {
  local name=fastmom-$version-$1
  "$root/scripts/install.sh" --target "$1" "$work/$name" | grep --line-buffered '^Building' || fail "$1 did not build; nothing was written"
  add_manual "$work/$name"
  tar --create --gzip --owner=0 --group=0 --numeric-owner --sort=name --file "$stage/$name.tar.gz" --directory "$work" "$name"
}

package_windows() {
  command -v python3 >/dev/null || fail "there is no python3, which writes the zip file; install it"
  mkdir -p "$work/windows"
  "$root/scripts/build-windows.sh" "$work/windows/fastmom.exe" || fail "win-x64 did not build; nothing was written"
  add_manual "$work/windows"
  (cd "$work/windows" && python3 -m zipfile --create "$stage/fastmom-$version-win-x64.zip" ./*)
}

for target in "$@"; do
  case $target in
    wheel) package_wheel ;;
    linux-*) package_linux "$target" ;;
    win-x64) package_windows ;;
  esac
done
cd "$stage"
for file in *; do
  if command -v sha256sum >/dev/null; then sha256sum "$file"; else shasum -a 256 "$file"; fi >"$file.sha256"
  mv -f "$file" "$file.sha256" "$out/"
  echo "Wrote $out/$file"
done
