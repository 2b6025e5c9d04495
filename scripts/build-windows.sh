#!/usr/bin/env bash
# Builds the Windows program on Linux: one native file that holds every SIMD level. See CONTRIBUTING.md.
set -euo pipefail

fail() {
  echo "build-windows.sh: $1" >&2
  exit "${2:-1}"
}

(($# == 1)) && [[ $1 != -* ]] || fail "give the file to write, such as fastmom.exe" 2
compiler=x86_64-w64-mingw32-gcc
command -v dotnet >/dev/null || fail "dotnet is not on the PATH; install the .NET 10 SDK"
for tool in $compiler lld-link llvm-{nm,objcopy,dlltool}; do
  command -v "$tool" >/dev/null || fail "there is no $tool; on Debian, install gcc-mingw-w64-x86-64-win32, lld and llvm"
done

unset CDPATH
export LC_ALL=C DOTNET_NOLOGO=1 UseSharedCompilation=${UseSharedCompilation:-false}
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
loader=$root/src/FastMom.Native/loader
levels=(baseline avx2 avx512)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# Runs a build step, and shows its output only if it fails.
step() {
  "${@:2}" >"$work/log" 2>&1 || { cat "$work/log" >&2; fail "$1; nothing was written"; }
}

# The SDK's own link needs Visual C++, so the command "true" stands in for it. The version and the manifest come with the first.
for level in "${levels[@]}"; do
  echo "Building the Windows program for $level"
  case $level in
    baseline) flags=(-restore) ;;
    avx2) flags=(-p:IlcInstructionSet=x86-64-v3 -p:IlcMaxVectorTBitWidth=256 -p:IlcGenerateWin32Resources=false) ;;
    avx512) flags=(-p:IlcInstructionSet=x86-64-v4 -p:IlcMaxVectorTBitWidth=256 -p:IlcGenerateWin32Resources=false) ;;
  esac
  step "the program did not build" dotnet msbuild "$root/src/FastMom.Cli" '-t:Build;ComputeResolvedFilesToPublishList' "${flags[@]}" \
    -p:Configuration=Release -p:RuntimeIdentifier=win-x64 -p:PublishAot=true -p:_IsPublishing=true -p:ArtifactsPath="$work/artifacts" \
    -p:DisableUnsupportedError=true -p:IlcUseEnvironmentalTools=true -p:CppLinker=true -p:RunAnalyzers=false -p:TreatWarningsAsErrors=false \
    -nodeReuse:false -getProperty:IlcSdkPath -getResultOutputFile:"$work/$level.sdk"
  mv "$work"/artifacts/obj/FastMom.Cli/*/native/FastMom.Cli.obj "$work/$level.obj"
done

sdk=$(<"$work/baseline.sdk")
runtime=("$sdk"/bootstrapper.obj "$sdk"/{Runtime.WorkstationGC,Runtime.VxsortEnabled,eventpipe-disabled,standalonegc-disabled,aotminipal}.lib)

# The builds define the same names, so each gets its level as a prefix. The runtime's data is the first build's, and needs no SIMD.
llvm-nm --undefined-only --format=just-symbols "${runtime[@]}" 2>/dev/null >"$work/wanted"
llvm-nm --extern-only --defined-only "$work/baseline.obj" | awk 'NR == FNR { wanted[$1]; next } $3 in wanted { print $2, $3 }' \
  "$work/wanted" - >"$work/shared"
for level in "${levels[@]}"; do
  llvm-nm --extern-only --defined-only --format=just-symbols "$work/$level.obj" | awk -v level="$level" '{ print $0, level "_" $0 }' >"$work/names"
  step "the $level build cannot be renamed" llvm-objcopy --redefine-syms="$work/names" "$work/$level.obj"
done
aliases=()
while read -r kind name; do
  if [[ $kind == T ]]; then
    printf '.globl %s\n%s: cmpl $1, fastmom_level(%%rip); jb baseline_%s; je avx2_%s; jmp avx512_%s\n' \
      "${name/InitializeModules/start_modules}"{,} "$name"{,,}
  else
    aliases+=("/alternatename:$name=baseline_$name")
  fi
done <"$work/shared" >"$work/jumps.s"

for source in "$loader"/windows/*.c "$work/jumps.s"; do
  step "$source did not compile" $compiler -c -O2 -Wall -Werror -D_UCRT -D__USE_MINGW_ANSI_STDIO=0 -I"$loader" "$source" -o "$work/${source##*/}.o"
done

# MinGW leaves some of Windows's functions out of its import library, in favour of its own, which use the x87.
printf '%s\n' 'LIBRARY ucrtbase.dll' EXPORTS strnlen {{,a}{sin,cos,tan}{,h},atan2,cbrt,ceil,exp,floor,fma,fmod,log{,2,10},modf,pow,sqrt}{,f} \
  >"$work/ucrt.def"
step "the import library did not build" llvm-dlltool -m i386:x86-64 -d "$work/ucrt.def" -l "$work/ucrt.lib"
imports=("$work/ucrt.lib")
for library in ucrt kernel32 advapi32 bcrypt ntdll gcc; do
  imports+=("$($compiler -print-file-name="lib$library.a")")
done

# Sections that start on pages of the file are mapped by Wine, and not read.
builds=("${levels[@]/#/$work/}")
step "the program did not link" lld-link /out:"$work/fastmom.exe" /entry:fastmom_start /subsystem:console /stack:1572864 /nodefaultlib \
  /opt:ref /filealign:4096 /Brepro /manifest:no /merge:.managedcode=.text /alternatename:__chkstk=___chkstk_ms "${aliases[@]}" \
  "${builds[@]/%/.obj}" "$work"/*.o "${runtime[@]}" "${imports[@]}"
cp "$work/fastmom.exe" "$1"
