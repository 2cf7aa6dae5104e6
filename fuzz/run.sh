#!/bin/sh
# Usage: fuzz/run.sh SECONDS [TARGET]...
# Fuzzes each target from the project's own files. With 0 seconds it only reads those files.
# What it learns, and any input that crashes, stays in build/sanitize/fuzz/.
set -eu
cd "$(dirname "$0")/.."
build=build/sanitize
seconds=$1
shift
# shellcheck disable=SC2046 # the list is meant to be split
[ $# -gt 0 ] || set -- $(basename -s .cpp fuzz/*.cpp)

results() {
  $build/percuss run verification/elastic-stop.toml --quiet -o $build/fuzz/seed.results \
    --set 'output = { history = 0.1, checkpoint = 1, fields = 1 }'
  find $build/fuzz/seed.results -name "$1"
}

# The decks that a file of tests writes.
decks() {
  PERCUSS=$build/percuss "${PYTHON:-/usr/bin/python3}" -m pytest -q "tests/input/test_$1.py" \
    --basetemp="$build/fuzz/decks" >&2
  find $build/fuzz/decks -type f -name "*.$2"
}

seeds() {
  case $1 in
    abaqus) decks abaqus inp ;;
    lsdyna) decks lsdyna k ;;
    case) find examples verification -name '*.toml' ;;
    checkpoint) results checkpoint.bin ;;
    csv) results '*.csv' ;;
    frame) results '*.vtu' ;;
    gmsh) find tests -name '*.msh' ;;
    pieces) find fuzz/seeds/pieces -type f ;; # kept, since this build has no MPI
    record) find examples -name '*.csv' && find fuzz/seeds/record -type f ;;
  esac
}

for target; do
  corpus=$build/fuzz/$target
  mkdir -p "$corpus"
  list=$(seeds "$target")
  echo "$list" | while read -r seed; do
    cp "$seed" "$corpus/seed-$(cksum <"$seed" | cut -d' ' -f1)"
  done
  limit=-max_total_time=$seconds
  [ "$seconds" -gt 0 ] || limit=-runs=0
  # With so many branches, the entropic schedule costs more than the target does.
  "$build/fuzz_$target" "$limit" -entropic=0 -max_len=8192 -timeout=30 -verbosity=0 \
    -print_funcs=0 -print_final_stats=1 -artifact_prefix="$corpus-" "$corpus"
done
