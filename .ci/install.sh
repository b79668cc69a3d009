# shellcheck shell=bash
# Installs what the checks need, where it is missing.

has() { command -v "$1" > /dev/null; }

# Takes PACKAGE:COMMAND, or PACKAGE where there is no command to look for.
install_from_debian() {
  local item missing=() apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=120 -o Acquire::Retries=3)
  for item in "$@"; do
    if [[ $item == *:* ]]; then
      has "${item#*:}" || missing+=("${item%:*}")
    elif has dpkg-query && [[ $(dpkg-query -W -f '${Status}' "$item" 2> /dev/null) != *'ok installed' ]]; then
      missing+=("$item")
    fi
  done
  [ ${#missing[@]} -gt 0 ] || return 0
  [ "$(id -u)" = 0 ] || apt=(sudo "${apt[@]}")
  "${apt[@]}" update
  "${apt[@]}" install --yes --no-install-recommends "${missing[@]}" > /dev/null ||
    { echo "Please install: ${missing[*]}"; return 1; }
}

# Takes a folder, and the packages to put there.
install_from_conda() {
  local folder=$PWD/$1
  shift
  [ "$(cat "$folder/installed" 2> /dev/null)" != "$*" ] || return 0
  has micromamba || { echo "Please install micromamba, to fetch this with: $*"; return 1; }
  rm -rf "$folder"
  micromamba create --yes --quiet --prefix "$folder" --override-channels --channel conda-forge "$@" &&
    echo "$*" > "$folder/installed"
}
