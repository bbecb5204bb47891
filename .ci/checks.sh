# Sourced by the scripts whose checks count beside the tests. A check is a command or a function, and stops at its first failing line.
passed=0 failed=0 skipped=0
scratch=$(mktemp -d)
export ORT_DISABLE_TELEMETRY=1 DOTNET_CLI_TELEMETRY_OPTOUT=1 DOTNET_NOLOGO=1 MSBUILDDISABLENODEREUSE=1

check() {
  local started=$SECONDS
  (set -ex; "$@") > "$scratch/check.log" 2>&1
  if [ $? = 0 ]; then
    passed=$((passed + 1))
    echo "ok      ${*//_/ } ($((SECONDS - started)) s)"
    sed -n 's/^measured: /        /p' "$scratch/check.log"
  else
    failed=$((failed + 1))
    echo "FAILED  ${*//_/ }"
    tail -n 40 "$scratch/check.log"
  fi
}

# The command must fail, and say the given words.
refused() {
  local words=$1
  shift
  if "$@" > "$scratch/refusal.log" 2>&1; then return 1; fi
  cat "$scratch/refusal.log"
  grep -qF -- "$words" "$scratch/refusal.log"
}

skip() {
  skipped=$((skipped + 1))
  echo "skipped $1"
}

finish() {
  if [ "$skipped" = 0 ]; then
    echo "$passed passed, $failed failed"
  else
    echo "$passed passed, $failed failed, $skipped skipped"
  fi
  [ "$failed" = 0 ]
}
