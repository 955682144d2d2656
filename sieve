#!/bin/sh
# The SensorSieve command line of a checkout: builds the ready-to-run folder if it is missing or
# older than a source, then runs the launcher in it.
self=$0
while [ -h "$self" ]; do
  link=$(readlink "$self")
  case $link in /*) self=$link ;; *) self=$(dirname "$self")/$link ;; esac
done
root=$(CDPATH='' cd -P -- "$(dirname "$self")" && pwd) || exit 3
target=$root/features/felix/target

up_to_date() (
  cd "$root" && [ -f "$target/built.txt" ] && [ -x "$target/sensorsieve/sieve" ] &&
    [ -z "$(find pom.xml config bundles/*/pom.xml bundles/*.bnd bundles/*/*.bnd bundles/*/src/main \
      features/launcher/pom.xml features/launcher/bnd.bnd features/launcher/src/main features/felix/pom.xml features/felix/src \
      -newer "$target/built.txt" 2>/dev/null)" ]
)

build() (
  cd "$root" && mkdir -p "$target" || exit
  if command -v flock >/dev/null; then
    exec 9>"$target/build.lock"
    flock 9
    up_to_date && exit
  fi
  if ! command -v mvn >/dev/null; then
    echo "sieve: building needs Maven and JDK 17, and mvn is not on the PATH." >&2
    exit 1
  fi
  echo "sieve: building with Maven, as on first use and after a change of the sources..." >&2
  rm -rf "$target/built.txt" "$target/sensorsieve"
  touch "$target/build.started"
  if ! mvn -B -q -Dmaven.test.skip -Darchives.skip -pl features/felix -am package \
    </dev/null >"$target/build.log" 2>&1; then
    tail -n 40 "$target/build.log" >&2
    echo "sieve: the build failed. Its whole output is in $target/build.log." >&2
    exit 1
  fi
  # A source saved during the build must count as newer.
  touch -r "$target/build.started" "$target/built.txt"
)

up_to_date || build || exit 3
exec "$target/sensorsieve/sieve" "$@"
