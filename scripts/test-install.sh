#!/usr/bin/env bash
# Proves that the committed tree installs and works without its checkout: the native program and library at each SIMD level,
# the .NET tool, the NuGet package and the three examples. The install stays in PREFIX.
# Beyond what install.sh needs, it uses git, pkg-config and python3.
set -euo pipefail

if (($# < 1)) || [[ $1 == -* ]]; then
  echo "Usage: test-install.sh PREFIX [--level LEVEL]" >&2
  exit 2
fi

unset CDPATH FASTMOM_SIMD
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
mkdir -p "$1"
prefix=$(cd "$1" && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
export DOTNET_NOLOGO=1 UseSharedCompilation=${UseSharedCompilation:-false}

fail() {
  echo "test-install.sh: $1" >&2
  exit 1
}

# expect PATTERN COMMAND...: the command succeeds, and prints the pattern.
expect() {
  local output
  output=$("${@:2}" 2>&1) || fail "'${*:2}' failed: $output"
  grep -Eq -- "$1" <<<"$output" || fail "'${*:2}' did not print '$1': $output"
}

# refuses STATUS PATTERN COMMAND...
refuses() {
  local output status=0
  output=$("${@:3}" 2>&1) || status=$?
  if ((status != $1)) || ! grep -Eq -- "$2" <<<"$output"; then fail "'${*:3}' ended with $status, not $1 and '$2': $output"; fi
}

echo "== Install and pack a clone, then delete it"
git clone -q "file://$root" clone
clone/scripts/install.sh "${@:2}" "$prefix"
for project in FastMom.Cli FastMom; do
  dotnet pack "clone/src/$project" -o packages -v q -nodeReuse:false -p:RunAnalyzers=false
done
cp -R clone/examples clone/tests/native clone/bench/native/memory.c .

echo "== A failed install leaves the earlier one whole"
snapshot() { (cd "$prefix" && find bin lib include -type f -exec cksum {} + | sort); }
before=$(snapshot)
mkdir broken
printf '#!/bin/sh\n[ "$1" = --version ] && echo 10.0.100\n' >broken/dotnet
chmod +x broken/dotnet
refuses 1 'nothing was installed' env PATH="$work/broken:$PATH" clone/scripts/install.sh "$prefix"
refuses 1 'no C compiler' env CC=no-such-compiler clone/scripts/install.sh "$prefix"
[[ $(snapshot) == "$before" ]] || fail "a failed install changed the prefix"
rm -rf clone

# The paper's dipole with a gap of 0.01 wavelengths.
dipole='77\.41[0-9]* \+ j9\.(39|38[5-9])'
export PKG_CONFIG_PATH=$prefix/lib/pkgconfig
version=$(pkg-config --modversion fastmom)
build() {
  "${CC:-cc}" -std=c11 -O1 -Wall -Wextra -Werror "${@:2}" -I"$prefix/include" -L"$prefix/lib" -lfastmom -lm -pthread -o "$1"
}
build native-test native/*.c
build memory memory.c
read -ra flags <<<"$(pkg-config --cflags --libs fastmom)"
"${CC:-cc}" examples/c/dipole.c "${flags[@]}" -o dipole
for function in $(grep -oE '\bfastmom_[a-z_]+\(' "$prefix/include/fastmom.h" | grep -v fastmom_progress | sort -u); do
  grep -qF "$function" native/* || fail "no test calls $function)"
done

best=$("$prefix/bin/fastmom" --version | grep -oE 'baseline|avx2|avx512')
for level in baseline avx2 avx512; do
  if [[ -e $prefix/lib/fastmom/$level/fastmom ]]; then
    echo "== SIMD level $level"
    expect "^fastmom $version .*$level, native" env FASTMOM_SIMD=$level "$prefix/bin/fastmom" --version
    expect "$dipole" env FASTMOM_SIMD=$level "$prefix/bin/fastmom" compare
    FASTMOM_SIMD=$level LD_LIBRARY_PATH=$prefix/lib ./native-test $level
  fi
  [[ $level != "$best" ]] || break
done
refuses 2 'FASTMOM_SIMD cannot be' env FASTMOM_SIMD=avx3 "$prefix/bin/fastmom" --version
refuses 1 'FASTMOM_SIMD cannot be' env FASTMOM_SIMD=avx3 LD_LIBRARY_PATH="$prefix/lib" ./dipole

echo "== Open streams and signals"
for stream in /dev/stdout /dev/fd/1; do
  { echo before; "$prefix/bin/fastmom" run examples/yagi.nec --quiet --sweep-csv $stream; echo after; } >stream.txt
  expect '^before run 1 after$' sh -c 'cut -d, -f1 stream.txt | xargs'
done
refuses 2 'standard input is closed' sh -c '"$0" run - <&-' "$prefix/bin/fastmom"
mkdir signalled
printf '%s\n' 'GW 1 9 0 0 -0.24 0 0 0.24 0.001' 'EX 0 1 5 0 1' 'RP 0 1801 1441 1000 0 0 0.1 0.25' >long.nec
for signal in TERM INT; do
  echo earlier >signalled/a.out
  # A script's background job ignores SIGINT unless it is given back.
  env --default-signal=INT "$prefix/bin/fastmom" -i long.nec -o signalled/a.out &
  until [[ -n $(find signalled -name '*.tmp' -size +0 2>/dev/null) ]]; do
    kill -0 $! 2>/dev/null || fail "the listing was written before SIG$signal could be sent"
  done
  kill -s $signal $!
  ! wait $! 2>/dev/null || fail "SIG$signal did not stop the run"
  [[ $(ls -A signalled) == a.out && $(<signalled/a.out) == earlier ]] || fail "SIG$signal left a file behind, or lost the earlier listing"
done

echo "== Caps on memory"
printf '%s\n' 'GW 1 9 0 0 -0.24 0 0 0.24 0.001' 'EX 0 1 5 0 1' 'NE 0 150 150 100 1 1 1 0.1 0.1 0.1' >large.nec
printf '%s\n' 'GW 1 9 0 0 -0.24 0 0 0.24 0.001' 'EX 0 1 5 0 1' 'FR 0 200 0 0 280 0.1' 'RP 0 181 361 1000 0 0 1 1' >sweep.nec
capped() { (ulimit -v $(($1 * 1024)) && exec "$prefix/bin/fastmom" run "$2" --threads 2); }
refuses 1 'too low to start' capped 60 sweep.nec
for mebibytes in 150 250 350 450 500; do
  refuses 1 'ran out of memory' capped $mebibytes large.nec
done
# All its patterns together take 400 MiB.
expect '299\.9 +65341' capped 250 sweep.nec

echo "== The C and Python examples, and memory"
expect "$dipole" env LD_LIBRARY_PATH="$prefix/lib" ./dipole
expect "$dipole" env LD_LIBRARY_PATH="$prefix/lib" python3 examples/python/dipole.py
LD_LIBRARY_PATH=$prefix/lib ./memory

echo "== Moved, and through links"
mkdir -p 'moved here/bin' 'moved here/lib' links
cp "$prefix/bin/fastmom" 'moved here/bin'
cp -R "$prefix/lib/fastmom" "$prefix"/lib/libfastmom.* 'moved here/lib'
ln -s '../moved here/bin/fastmom' "$work/moved here"/lib/libfastmom.* links
expect "$best" env PATH="$work/links:$PATH" fastmom --version
expect "$dipole" env LD_LIBRARY_PATH="$work/links" ./dipole
expect "$best" python3 -c 'import ctypes, sys; f = ctypes.CDLL(sys.argv[1]).fastmom_simd_level; f.restype = ctypes.c_char_p; print(f())' \
  "$work/moved here"/lib/libfastmom.*
rm -r 'moved here/lib/fastmom'
refuses 1 'has no build' links/fastmom --version
refuses 1 'has no build' env LD_LIBRARY_PATH="$work/links" ./dipole

echo "== The .NET tool and the C# example"
# A package cache of its own keeps an earlier build of the same version from standing in for this one.
export NUGET_PACKAGES=$work/cache
dotnet tool install FastMom.Tool --version "$version" --source "$work/packages" --tool-path tool >/dev/null
expect "^fastmom $version .*just-in-time" tool/fastmom --version
expect "$dipole" tool/fastmom compare
for file in README.md lib/net10.0/FastMom.xml; do
  expect "^$file" python3 -m zipfile -l "packages/FastMom.$version.nupkg"
done
expect 'FastMom\.pdb' python3 -m zipfile -l "packages/FastMom.$version.snupkg"
dotnet build examples/csharp -o yagi -v q -nodeReuse:false -warnaserror -p:RestoreAdditionalProjectSources="$work/packages"
cmp -s "cache/fastmom/$version/fastmom.$version.nupkg" "packages/FastMom.$version.nupkg" || fail "the example used another FastMom package"
dotnet yagi/Yagi.dll | tee yagi.txt
# A matched three-element Yagi has 8 to 10 dBi, and the converged gain must bear out NEC-2's.
awk '/^Start/ { start = $2 } /^Best/ { gain = $2; swr = $5 } /^Converged/ { converged = $2 }
  END { exit !(gain > start + 0.5 && gain > 8 && gain < 10 && swr < 1.5 && (converged - gain) ^ 2 < 0.04) }' yagi.txt ||
  fail "the optimised Yagi is not as good as it should be"

echo "All passed in $SECONDS s; the install is in $prefix"
