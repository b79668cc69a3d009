# shellcheck shell=bash disable=SC2154
# Other kinds of Linux, for .ci/check-platforms.

on_arm() {
  DOTNET_SYSTEM_GLOBALIZATION_INVARIANT=1 DOTNET_EnableWriteXorExecute=0 \
    timeout "$patience" qemu-aarch64 -L /usr/aarch64-linux-gnu -E "LD_LIBRARY_PATH=$repository/artifacts/arm-openssl/lib" \
    "$scratch/arm/Brink.Cli" "$@" > out.json 2> err.txt
}

dotnet_root() { dirname "$(realpath "$(command -v dotnet)")"; }

# The budget ends most runs before they converge, so that one differing bit on the way shows in the result.
check_arm_gives_the_same_bits() {
  local arguments=(compare g02 g09 g13 rc15 rc19 --solver auto --solver cma --solver bmo
    --seeds 2 --max-evals 1500 --full-budget --json)
  "$brink" "${arguments[@]}" > x64.json
  on_arm "${arguments[@]}"
  diff x64.json out.json
}

check_arm_runs_a_simulator_with_a_run_file() {
  problem 'command = ["python3", "bowl.py"]' 'mode = "stream"'
  on_arm solve p.toml --solver cma --seed 1 --max-evals 30 --json
  "$brink" resume p.brink --max-evals 60 --json > out.json 2> err.txt
  [ ! -s err.txt ]
  expect_as_on_linux p.toml --solver cma --seed 1 --max-evals 60
}

# The installed tool gets RHEL 8's loader and libraries. Its simulator reports which C library that has really loaded.
check_glibc_2_28_runs_a_simulator_with_a_run_file() {
  local glibc=$repository/artifacts/glibc old
  local libraries=$glibc/x86_64-conda-linux-gnu/sysroot/lib64
  cp -r "$(dirname "$(realpath "$brink")")" tool
  old=$PWD/tool/Brink.Cli
  patchelf --set-interpreter "$libraries/ld-2.28.so" "$old"
  patchelf --force-rpath --set-rpath "$libraries:$glibc/lib" "$old"
  DOTNET_ROOT=$(dotnet_root)
  export DOTNET_ROOT DOTNET_SYSTEM_GLOBALIZATION_INVARIANT=1

  mkdir "a 'b' \$c"
  cd "a 'b' \$c" || return
  # shellcheck disable=SC2016
  problem 'mode = "files"' 'copy = ["bowl.py"]' \
    'commands = [["sh", "-c", "cat /proc/$PPID/maps > maps"], ["python3", "bowl.py", "--record", "$HOME; *", ""]]'
  timeout "$patience" "$old" solve p.toml --solver random --seed 1 --max-evals 4 --workers 2 > err.txt
  timeout "$patience" "$old" resume p.brink --max-evals 8 --json > out.json
  grep -q libc-2.28.so p.brink-points/*/maps
  # shellcheck disable=SC2016
  jq --exit-status '. == ["$HOME; *", ""]' p.brink-points/*/arguments.json
  expect_as_on_linux p.toml --solver random --seed 1 --max-evals 8

  problem 'command = ["./bowl.py"]'
  "$old" solve p.toml 2> err.txt && false
  grep -F "could not be started: Permission denied" err.txt
}

# Nothing here can run a musl program, so this only looks at what is installed.
check_musl_gets_a_package_of_its_own() {
  DOTNET_RUNTIME_ID=linux-musl-x64 install_tool tools
  [[ $(patchelf --print-interpreter "$(realpath tools/brink)") == /lib/ld-musl-* ]]
  [[ $(patchelf --print-needed "$(dirname "$(realpath tools/brink)")/libe_sqlite3.so") != *libc.so.6* ]]
}

# The only runtime that the tool finds is today's, under the number of a later one.
check_the_tool_rolls_forward_to_a_later_runtime() {
  local runtimes=shared/Microsoft.NETCore.App
  mkdir -p later/$runtimes
  cp -r "$(dotnet_root)/host" later
  cp -r "$(printf '%s\n' "$(dotnet_root)"/$runtimes/* | sort -V | tail -1)" later/$runtimes/99.0.0
  DOTNET_ROOT=$PWD/later DOTNET_ROOT_X64=$PWD/later COREHOST_TRACE=1 "$brink" solve g04 --seed 1 --json > out.json 2> trace
  grep -q 99.0.0/libcoreclr.so trace
  expect .feasible
  [ "$(dotnet msbuild "$repository/src/Brink.Cluster.Cli" -getProperty:RollForward)" = Major ]
}
