# shellcheck shell=bash disable=SC2154
# Windows under wine, with Python for Windows as the simulators' interpreter, for .ci/check-platforms.

export WINEPREFIX=$scratch/wine WINEDEBUG=-all WINEDLLOVERRIDES='mshtml=;winemenubuilder.exe='

windows_path() { echo "Z:${1//\//\\}"; }

# As on a new Windows, the only python3 is one in WindowsApps that does not run Python.
start_wine() {
  local python
  python=$(windows_path "$repository/artifacts/windows-python")
  mkdir "$scratch/WindowsApps" "$WINEPREFIX"
  echo '@exit /b 9009' > "$scratch/WindowsApps/python3.cmd"
  WINEPATH="$(windows_path "$scratch/WindowsApps");$python;$python\\Library\\bin"
  export WINEPATH
  { wineserver --persistent && timeout "$patience" wine wineboot --init; } > "$scratch/log" 2>&1 < /dev/null
}

# This ends the processes of our own prefix alone.
stop_wine() { [ ! -d "$WINEPREFIX" ] || { wineserver --kill; wineserver --wait; }; }

# Output goes to files, since wine's server would hold a pipe open.
on_windows() { timeout "$patience" wine "$scratch/windows/Brink.Cli.exe" "$@" > out.json 2> err.txt; }

# Waits for a condition while the latest background job lives.
eventually() {
  local limit=$((SECONDS + patience))
  until "$@"; do
    [ $SECONDS -lt $limit ] && kill -0 $! || return 1
    sleep 0.2
  done
}

# Starts a run of six points in the background, and returns when its simulator is holding the fourth.
start_held_run() {
  problem 'command = ["python3", "bowl.py"]'
  echo 3 > hold
  on_windows solve p.toml --solver random --seed 1 --max-evals 6 "$@" &
  eventually test -s held
}

# Takes kill or close. Python cannot use the streams that wine gives it, so cmd.exe redirects them.
end_held_run() {
  wine cmd /c "python end_run.py $1 < held > ended.txt 2>&1"
  cat ended.txt
  wait
  grep -F "The simulator has ended" ended.txt
  rm hold
}

expect_resumes_without_repeating() {
  on_windows resume p.brink --json
  [ "$(wc -l < calls)" -eq 6 ]
  expect_as_on_linux p.toml --solver random --seed 1 --max-evals 6
}

# The example as it is shipped, with python3 in its command.
solve_the_bracket() {
  local options=(--solver random --seed 1 --max-evals 8)
  cp "$repository"/examples/bracket/bracket.{py,toml} .
  sed -i "s/^mode = .*/$1/" bracket.toml
  on_windows solve bracket.toml "${options[@]}" --json
  expect .feasible
  expect_as_on_linux bracket.toml "${options[@]}"
}

check_windows_once_mode() { solve_the_bracket 'mode = "once"'; }

check_windows_stream_mode() { solve_the_bracket 'mode = "stream"'; }

check_windows_files_mode() { solve_the_bracket 'mode = "files"\ncopy = ["bracket.py"]'; }

# No simulator answers before all 16 run. A pool of four threads shows at once, on any machine, if a child blocks one of them.
solve_with_16_workers() {
  problem 'command = ["python3", "bowl.py", "--meet", "16"]' "mode = '$1'" 'timeout = "2m"'
  DOTNET_ThreadPool_ForceMaxWorkerThreads=4 on_windows solve p.toml --solver random --max-evals 32 --workers 16 --batch 16 --json
  expect '.evaluations == 32 and .failed == 0'
}

check_windows_16_workers_in_once_mode() { solve_with_16_workers once; }

check_windows_16_workers_in_stream_mode() { solve_with_16_workers stream; }

check_windows_a_hung_simulator_times_out() {
  problem 'command = ["forward.cmd"]' 'timeout = "1s"'
  echo 0 > hold
  on_windows solve p.toml --max-evals 2 --json && false
  expect '.evaluations == 2 and .failed == 2'
  grep -F "timed out after 1 s" err.txt
}

# Unlike Windows' own, wine's cmd.exe expands what it has just expanded, so percent signs cannot be tried here.
check_windows_a_cmd_file_gets_its_arguments_as_text() {
  local words='"job=beam", "a,b;c", "R&D", "x|y", "<in>", "a b", "", "!OS!", "^", "(é)", "C:\\a b\\", "say \"a&b\"", "-1.5"'
  mkdir 'R&D (new)'
  cd 'R&D (new)' || return
  problem "command = [\"forward.cmd\", \"--record\", $words]"
  on_windows solve p.toml --solver random --max-evals 2 --json
  expect '.failed == 0'
  jq --exit-status ". == [$words]" arguments.json
  [ "$(tr -d '\r' < second.txt)" = '"job=beam"' ]
}

check_windows_a_line_break_for_a_cmd_file_is_refused() {
  problem 'command = ["forward.cmd", "one\ntwo"]'
  on_windows solve p.toml && false
  grep -F "cannot hold a line break" err.txt
}

check_windows_env_sets_the_search_path_in_any_case() {
  mkdir bin
  printf '@echo {"f": 7}\r\n' > bin/seven.bat
  problem 'command = ["seven"]' 'env = { Path = "{{problem_dir}}/bin" }'
  on_windows solve p.toml --solver random --max-evals 2 --json
  expect '.objective == 7'
}

check_windows_exit_code_9009_stops_the_run_early() {
  printf '@no-such-solver\r\n@exit /b %%errorlevel%%\r\n' > missing.cmd
  problem 'command = ["missing.cmd"]'
  on_windows solve p.toml --solver random --json && false
  expect '.evaluations == 3'
  grep -F "exit code 9009 (a command was not found)" err.txt
}

check_windows_a_killed_run_resumes() {
  start_held_run
  end_held_run kill
  [ -e p.brink-wal ]
  expect_resumes_without_repeating
}

check_windows_closing_the_console_saves_the_run() {
  start_held_run --json
  end_held_run close
  expect '.status == "cancelled" and .evaluations == 3'
  [ ! -e p.brink-wal ]
  expect_resumes_without_repeating
}

check_windows_a_run_file_on_a_share_is_warned_of_and_keeps_no_shared_memory() {
  local run='\\server\share\p.brink'
  mkdir -p "$WINEPREFIX/dosdevices/unc/server"
  ln -s "$PWD" "$WINEPREFIX/dosdevices/unc/server/share"
  start_held_run --run "$run"
  grep -F "is on a network file system" err.txt
  [ ! -e p.brink-shm ]
  wine "$scratch/windows/Brink.Cli.exe" show "$run" --json > shown.json
  jq --exit-status '.status == "running" and .evaluations == 3' shown.json
  end_held_run kill
  expect_resumes_without_repeating
}
