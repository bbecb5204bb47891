# Sourced after checks.sh. Runs suites side by side, one for each core, as most keep only one busy.
# A suite is a command that ends on "N passed, N failed", on "N of M hold" or on "N of M checks hold".
lanes=$(nproc)
suite_limit_seconds=2400

# Prints how many of a log's checks passed, failed and were skipped. A suite that breaks off, or checks nothing, has failed.
count() {
  awk -v status="$2" '
    /^[0-9]+ of [0-9]+ (checks )?hold$/ { passed = $1; failed = $3 - $1; skipped = 0 }
    /^[0-9]+ passed, [0-9]+ failed/ { passed = $1; failed = $3; skipped = $5 }
    END { print passed + 0, (failed > 0 ? failed : status != 0 || passed == 0), skipped + 0 }' "$1"
}

run_suite() {
  local name=$1 started=$SECONDS log counts
  shift
  log=$(mktemp -p "$scratch")
  # The shell makes a background command ignore interrupts, and some checks send them.
  env --default-signal=INT,QUIT timeout --foreground "$suite_limit_seconds" "$@" < /dev/null > "$log" 2>&1
  counts=$(count "$log" $?)
  echo "$counts $((SECONDS - started)) $name" >> "$scratch/counts"
  {
    flock 9
    echo "== $name"
    sed 's/^/   | /' "$log"
  } 9> "$scratch/printing"
}

# start NAME COMMAND...: waits for a free core, and leaves the suite running.
start() {
  while [ "$(jobs -rp | wc -l)" -ge "$lanes" ]; do sleep 0.5; done
  run_suite "$@" &
}

# The same, but it also waits for the suite's end.
await() {
  start "$@"
  wait $!
}

add_up() {
  local good bad left seconds name
  printf '\n%8s %8s %8s %8s  %s\n' passed failed skipped seconds suite
  while read -r good bad left seconds name; do
    printf '%8s %8s %8s %8s  %s\n' "$good" "$bad" "$left" "$seconds" "$name"
    passed=$((passed + good)) failed=$((failed + bad)) skipped=$((skipped + left))
  done < "$scratch/counts"
  echo "That took $((SECONDS / 60)) minutes and $((SECONDS % 60)) seconds."
}
