#!/usr/bin/env bash
# Builds the wheel, and runs the Python tests and the example on it: in a fresh environment of each interpreter, outside the
# checkout, and with no .NET and no compiler on the path. Each interpreter needs NumPy, SciPy, Matplotlib, pytest and tqdm.
set -euo pipefail

from_git=''
[[ ${1-} != --git ]] || { from_git=yes; shift; }
if [[ ${1-} == -* ]]; then
  echo "Usage: test-python.sh [--git] [PYTHON...]; --git also installs the last commit from its URL, with the first interpreter" >&2
  exit 2
fi
(($#)) || set -- python3

fail() {
  echo "test-python.sh: $1" >&2
  exit 1
}

unset CDPATH FASTMOM_SIMD PYTHONPATH
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
export PIP_DISABLE_PIP_VERSION_CHECK=1 PIP_ROOT_USER_ACTION=ignore

environments=()
for python in "$@"; do
  "$python" -c 'import matplotlib, numpy, pytest, scipy, tqdm' ||
    fail "$python lacks a package; install numpy, scipy, matplotlib, pytest and tqdm, or name another interpreter"
  environments+=("$work/environment${#environments[@]}")
  "$python" -m venv --system-site-packages "${environments[-1]}"

  # An environment sees the system's packages, but not those of another environment that it was made from.
  where='import sysconfig; print(sysconfig.get_path("purelib"))'
  "$python" -c 'import sys; print(f"import site; site.addsitedir({sys.argv[1]!r})")' "$("$python" -c "$where")" \
    >"$("${environments[-1]}/bin/python" -c "$where")/parent.pth"
done

"$root/scripts/package.sh" "$work/wheels" wheel
mkdir -p "$work/python" "$work/docs"
cp -R "$root/python/tests" "$root/python/README.md" "$work/python"
cp "$root/docs/python.md" "$work/docs"
cp -R "$root/examples" "$root/bench/python/"*.py "$root/Directory.Build.props" "$root/README.md" "$work"
cd "$work"

# bare ENVIRONMENT ARGUMENT...: its Python, with nothing else on the path.
bare() { env PATH="$1/bin" "$1/bin/python" "${@:2}"; }

for environment in "${environments[@]}"; do
  bare "$environment" -m pip install --quiet --no-index --no-deps --ignore-installed wheels/*.whl
  bare "$environment" -c 'import numpy, platform; print("== Python", platform.python_version(), "with NumPy", numpy.__version__)'
  bare "$environment" -m pytest --quiet -rs python/tests
done

echo "== Memory"
bare "${environments[0]}" memory.py 25000

if [[ -n $from_git ]]; then
  echo "== From a git URL"
  unset FASTMOM_PREFIX
  environment=${environments[0]}
  install=("$environment/bin/python" -m pip install --quiet --no-index --no-deps --no-cache-dir --no-build-isolation "git+file://$root")
  bare "$environment" -m pip uninstall --quiet --yes fastmom
  mkdir tools
  ln -s "$(command -v git)" "$(command -v bash)" "$(command -v dirname)" "$(command -v sed)" "$(command -v uname)" tools
  ! output=$(PATH=$work/tools "${install[@]}" 2>&1) || fail "an install without the .NET SDK succeeded"
  grep -q 'install the .NET 10 SDK' <<<"$output" || fail "an install without the .NET SDK did not name it: $output"
  "${install[@]}"
  bare "$environment" -m pytest --quiet python/tests/test_package.py python/tests/test_physics.py
fi

echo "All passed in $SECONDS s"
