#!/bin/sh
# Runs Gradle on this project. It takes the first of:
#   1. gradle from the PATH;
#   2. as root on Debian, the gradle package, which it installs;
#   3. Gradle 9.1.0, which it downloads once into the user's cache and verifies.
# GRADLE_ZIP_URL names a mirror of that archive.
set -eu

version=9.1.0
sha256=a17ddd85a26b6a7f5ddb71ff8b05fc5104c0202c6e64782429790c933686c806
url=${GRADLE_ZIP_URL:-https://services.gradle.org/distributions/gradle-$version-bin.zip}
cache=${XDG_CACHE_HOME:-$HOME/.cache}/pincer

has() { command -v "$1" >/dev/null 2>&1; }

download() {
  echo "Downloading $url" >&2
  mkdir -p "$cache"
  scratch=$(mktemp -d "$cache/download.XXXXXX")
  trap 'rm -rf "$scratch"' EXIT
  if has curl; then curl -fsSL -o "$scratch/gradle.zip" "$url"; else wget -q -O "$scratch/gradle.zip" "$url"; fi
  if has sha256sum; then found=$(sha256sum <"$scratch/gradle.zip"); else found=$(shasum -a 256 <"$scratch/gradle.zip"); fi
  if [ "${found%% *}" != "$sha256" ]; then
    echo "The download has the SHA-256 ${found%% *}, not $sha256." >&2
    exit 1
  fi
  (cd "$scratch" && jar xf gradle.zip)
  chmod +x "$scratch/gradle-$version/bin/gradle"
  mv "$scratch/gradle-$version" "$cache/"
  rm -rf "$scratch"
}

if has gradle; then
  gradle=gradle
elif [ -f /etc/debian_version ] && [ "$(id -u)" = 0 ]; then
  echo "Installing Debian's gradle package" >&2
  apt-get update -qq >&2
  DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends gradle >&2
  gradle=gradle
else
  gradle=$cache/gradle-$version/bin/gradle
  [ -x "$gradle" ] || download
fi
exec "$gradle" --project-dir "$(dirname "$0")" "$@"
