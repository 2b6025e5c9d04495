#!/usr/bin/env bash
# Runs each sh block of the tutorial in an empty folder, and finds each line of the text block after it in what that printed.
set -euo pipefail

if (($# != 1)) || [[ ! -x $1 ]]; then
  echo "Usage: test-tutorial.sh PREFIX/bin/fastmom" >&2
  exit 2
fi

unset CDPATH
page=$(cd "$(dirname "${BASH_SOURCE[0]}")/../docs" && pwd)/tutorial.md
PATH=$(cd "$(dirname "$1")" && pwd):$PATH
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

block='' commands='' output=''
declare -i found=0
while IFS= read -r line; do
  case $block:$line in
    ':```sh') block=sh commands='' ;;
    ':```text') block=text ;;
    'sh:```') block='' output=$(bash -euc "$commands" </dev/null) ;;
    'text:```') block='' ;;
    sh:*) commands+=$line$'\n' ;;
    text:?*)
      if [[ $output != *"$line"* ]]; then
        printf 'test-tutorial.sh: the tutorial shows\n%s\nbut its commands print\n%s\n' "$line" "$output" >&2
        exit 1
      fi
      found+=1
      ;;
  esac
done <"$page"

((found > 0))
echo "The tutorial's commands print its $found lines"
