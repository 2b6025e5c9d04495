#!/usr/bin/env bash
# Builds FastMom as native code and installs it. See docs/install.md.
set -euo pipefail

usage() {
  cat <<'END'
Usage: install.sh [--level LEVEL] [--only program|library] [--target TARGET] PREFIX

Installs PREFIX/bin/fastmom, PREFIX/lib/libfastmom.so, PREFIX/include/fastmom.h and a pkg-config file.
It needs the .NET 10 SDK, and gcc or clang (or the compiler named by CC).

  --level LEVEL   Build one SIMD level only: baseline, avx2, avx512, or native for this processor's best.
  --only PART     Build the program or the C library alone. An earlier install of the other part is kept.
  --target TARGET Build for linux-x64 or linux-arm64. Another processor needs its cross compiler, such as aarch64-linux-gnu-gcc.
END
}

fail() {
  echo "install.sh: $1" >&2
  exit "${2:-1}"
}

prefix='' level='' target='' parts=(program library)
while (($#)); do
  case $1 in
    -h | --help) usage; exit ;;
    --level)
      [[ ${2-} =~ ^(baseline|avx2|avx512|native)$ ]] || fail "--level cannot be '${2-}'; give baseline, avx2, avx512 or native" 2
      level=$2; shift ;;
    --only)
      [[ ${2-} =~ ^(program|library)$ ]] || fail "--only cannot be '${2-}'; give program or library" 2
      parts=("$2"); shift ;;
    --target)
      [[ ${2-} =~ ^linux-(x64|arm64)$ ]] || fail "--target cannot be '${2-}'; give linux-x64 or linux-arm64" 2
      target=$2; shift ;;
    -*) fail "there is no option $1; see --help" 2 ;;
    *) [[ -z $prefix ]] || fail "give one PREFIX, not both '$prefix' and '$1'" 2; prefix=$1 ;;
  esac
  shift
done
[[ -n $prefix ]] || { usage >&2; exit 2; }

unset CDPATH FASTMOM_SIMD
script=${BASH_SOURCE[0]}
[[ ! -L $script ]] || script=$(readlink -f "$script")
root=$(cd "$(dirname "$script")/.." && pwd)
native=$root/src/FastMom.Native
version=$(sed -n 's:.*<Version>\(.*\)</Version>.*:\1:p' "$root/Directory.Build.props")

case $(uname -s) in
  Linux) suffix=so; shared=(-shared '-Wl,-soname,libfastmom.so' '-Wl,-z,nodelete') ;;
  Darwin) suffix=dylib; shared=(-dynamiclib -install_name @rpath/libfastmom.dylib) ;;
  *) fail "native builds are for Linux and macOS; on $(uname -s), install the .NET tool (docs/install.md)" ;;
esac

machine=$(uname -m) runtime=(--use-current-runtime) crossing=''
if [[ -n $target ]]; then
  [[ $(uname -s) == Linux ]] || fail "$target is built on Linux, and this is $(uname -s); leave --target out" 2
  [[ $target == linux-x64 ]] && machine=x86_64 || machine=aarch64
  if [[ $machine != "$(uname -m)" ]]; then
    [[ $level != native ]] || fail "--level native is this processor's, and $target is for another; leave one out" 2
    runtime=(--runtime "$target") crossing=yes CC=${CC:-$machine-linux-gnu-gcc}
    command -v "$CC" >/dev/null || fail "there is no C compiler named $CC; on Debian, install gcc-${machine/_/-}-linux-gnu"
  fi
fi

command -v dotnet >/dev/null || fail "dotnet is not on the PATH; install the .NET 10 SDK"
sdk=$(cd "$root" && dotnet --version 2>/dev/null) || fail "dotnet has no SDK, only a runtime; install the .NET 10 SDK"
((${sdk%%.*} >= 10)) || fail "the .NET SDK is version $sdk; install version 10 or later"
compiler=$(command -v "${CC:-cc}" || { [[ -z ${CC-} ]] && { command -v gcc || command -v clang; }; }) ||
  fail "there is no C compiler${CC:+ named $CC}; install gcc or clang"

# The new files wait inside the prefix, so that renaming alone puts them in place.
mkdir -p "$prefix/lib" 2>/dev/null && prefix=$(cd "$prefix" && pwd) && stage=$(mktemp -d "$prefix/lib/.fastmom.XXXXXX" 2>/dev/null) ||
  fail "cannot write to $prefix; choose a prefix of your own, such as ~/.local"
work=''
trap 'rm -rf "$stage" "$work"' EXIT
work=$(mktemp -d)
for folder in bin include lib/pkgconfig lib/fastmom; do
  mkdir -p "$stage/$folder"
  [[ ! -e $prefix/$folder || (-d $prefix/$folder && -w $prefix/$folder) ]] || fail "cannot write to $prefix/$folder"
done

# Runs a build step, and shows its output only if it fails.
step() {
  "${@:2}" >"$work/log" 2>&1 || { cat "$work/log" >&2; fail "$1; nothing was installed or replaced"; }
}

compile() { "$compiler" -O2 -I"$native" -I"$native/loader" -I"$work" "$@"; }

printf '#include "level.h"\nint main(void) { return puts(level_names[processor_level()]) < 0; }\n' >"$work/probe.c"
step "$compiler cannot build a program; install the C library's headers (libc6-dev or glibc-devel)" compile "$work/probe.c" -o "$work/probe"
[[ -n $crossing ]] && best=baseline || best=$("$work/probe")
if [[ -n $level ]]; then
  levels=("${level/native/$best}")
  [[ $machine == x86_64 || ${levels[0]} == baseline ]] || fail "$level is a level of x86-64, and this is $machine; leave --level out" 2
elif [[ $machine == x86_64 ]]; then
  levels=(baseline avx2 avx512)
else
  levels=(baseline)
fi

# No compiler server stays behind, unless the caller wants one for many builds.
export UseSharedCompilation=${UseSharedCompilation:-false}

# publish PROJECT LEVEL BUILT INSTALLED [PROPERTY...]: compiles a project for one level.
restored=''
publish() {
  local flags=("${@:5}")
  case $2 in
    baseline) flags+=(-p:IlcInstructionSet=) ;;
    avx2) flags+=(-p:IlcInstructionSet=x86-64-v3 -p:IlcMaxVectorTBitWidth=256) ;;
    avx512) flags+=(-p:IlcInstructionSet=x86-64-v4 -p:IlcMaxVectorTBitWidth=256) ;;
  esac
  [[ $restored != "$1" ]] || flags+=(--no-restore)
  restored=$1
  # A later SDK's new warnings must not stop an install.
  DOTNET_NOLOGO=1 step "the $part did not build" dotnet publish "$root/src/$1" -c Release "${runtime[@]}" -nodeReuse:false \
    --artifacts-path "$work/artifacts" -o "$work/$part-$2" -p:PublishAot=true -p:CppCompilerAndLinker="$compiler" \
    -p:RunAnalyzers=false -p:TreatWarningsAsErrors=false "${flags[@]}"
  mkdir -p "$(dirname "$stage/$4")"
  # The linker leaves its output in the page cache as single pages, which take a short run a tenth longer to map than a copy's.
  cp "$work/$part-$2/$3" "$stage/$4"
}

# The launcher holds the build that it is likeliest to choose: this processor's, or the only one.
own=${levels[0]}
[[ " ${levels[*]} " != *" $best "* ]] || own=$best

# Follows the publishing of that build, so that nothing but the link is repeated.
build_launcher() {
  if [[ $(uname -s) == Linux ]]; then
    # Not every system has a static C library.
    local static=true
    compile -static "$work/probe.c" -lm -o "$work/probe" 2>/dev/null || static=false
    step "the launcher did not build" compile -c -DFASTMOM_OWN_LEVEL="${own^^}" "$native/loader/start.c" -o "$work/start.o"
    publish FastMom.Cli "$own" FastMom.Cli bin/fastmom -p:LauncherObject="$work/start.o" -p:StaticExecutable=$static
  else
    step "the launcher did not build" compile "$native/loader/launcher.c" -o "$stage/bin/fastmom"
  fi
}

# verify COMMAND...: every level that this processor can run must start, and report its own vectors.
verify() {
  local level
  [[ -z $crossing ]] || return 0
  for level in baseline avx2 avx512; do
    if [[ " ${levels[*]} " == *" $level "* ]]; then
      FASTMOM_SIMD=$level step "the $level $part does not start" "$@"
      grep -qw "$level" "$work/log" || fail "the $level $part reports '$(cat "$work/log")'; nothing was installed or replaced"
    fi
    [[ $level != "$best" ]] || break
  done
}

files=()
for part in "${parts[@]}"; do
  if [[ $part == program ]]; then
    for level in "${levels[@]}"; do
      echo "Building the program for $level"
      publish FastMom.Cli "$level" FastMom.Cli "lib/fastmom/$level/fastmom"
      [[ $level != "$own" ]] || build_launcher
    done
    verify "$stage/bin/fastmom" --version
    files+=(bin/fastmom)
  else
    awk -f "$native/loader/forward.awk" "$native/fastmom.h" >"$work/forward.inc"
    step "the library's loader did not build" compile -fPIC "${shared[@]}" -DFASTMOM_BUILD_VERSION="\"$version\"" \
      "$native/loader/library.c" -o "$stage/lib/libfastmom.$suffix" -ldl -pthread
    cp "$native/fastmom.h" "$stage/include/"
    sed "s/@VERSION@/$version/" "$native/fastmom.pc.in" >"$stage/lib/pkgconfig/fastmom.pc"
    for level in "${levels[@]}"; do
      echo "Building the library for $level"
      publish FastMom.Native "$level" "FastMom.Native.$suffix" "lib/fastmom/$level/engine.so"
    done
    printf '#include "fastmom.h"\n#include <stdio.h>\nint main(void) { puts(fastmom_simd_level()); puts(fastmom_last_error()); }\n' >"$work/probe.c"
    step "the library does not link" compile "$work/probe.c" -L"$stage/lib" -lfastmom -o "$work/probe"
    verify env LD_LIBRARY_PATH="$stage/lib" DYLD_LIBRARY_PATH="$stage/lib" "$work/probe"
    files+=("lib/libfastmom.$suffix" include/fastmom.h lib/pkgconfig/fastmom.pc)
  fi
done

# Renaming leaves running programs their old files. A level that was not built again goes, or it would hide the new build.
for part in "${parts[@]}"; do
  [[ $part == program ]] && name=fastmom || name=engine.so
  for level in "${levels[@]}"; do
    files=("lib/fastmom/$level/$name" "${files[@]}")
  done
done
for file in "${files[@]}"; do
  mkdir -p "$(dirname "$prefix/$file")"
  mv -f "$stage/$file" "$prefix/$file"
done
for level in baseline avx2 avx512; do
  if [[ " ${levels[*]} " != *" $level "* ]]; then
    [[ ${parts[*]} != *program* ]] || rm -f "$prefix/lib/fastmom/$level/fastmom"
    [[ ${parts[*]} != *library* ]] || rm -f "$prefix/lib/fastmom/$level/engine.so"
  fi
done

echo "Installed FastMom $version (${parts[*]}; ${levels[*]}) in $prefix"
[[ ${parts[0]} != program || -n $target || :$PATH: == *":$prefix/bin:"* ]] || echo "Add $prefix/bin to your PATH to run it as fastmom."
