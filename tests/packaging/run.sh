#!/bin/sh
# Builds examples/step.c outside the checkout in each way that doc/getting-started.md gives.
set -eu
root=$(cd "$(dirname "$0")/../.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
cc=${CC:-cc}

fail() {
    echo "packaging: $*" >&2
    exit 1
}

# try WAY COMMAND...: runs a program that was built in that way.
try() {
    way=$1
    shift
    "$@" | tail -n 1 | grep -q '(6,1)  (0,1)$' || fail "the robots did not arrive: $way"
    echo "ok: $way"
}

links_shared() {
    readelf --dynamic "$1" | grep -q 'NEEDED.*libpdstar\.so\.1'
}

# host_project KIND: a copy of that folder here, with the program to build.
host_project() {
    cp -R "$root/tests/packaging/$1" "$1"
    cp "$root/examples/step.c" "$1"
}

# A repository of the files as they are now, so that changes can be tried before they are committed.
git init --quiet repository
git -C "$root" ls-files -z --cached --others --exclude-standard |
    tar -C "$root" --null --files-from=- --ignore-failed-read -cf - | tar -C repository -xf -
git -C repository add --all
git -C repository -c user.name=test -c user.email=test@example.invalid commit --quiet --message=snapshot

meson setup dist repository >/dev/null
meson dist -C dist --no-tests >/dev/null
mkdir source
tar -C source --strip-components=1 -xf dist/meson-dist/pdstar-*.tar.xz

# With cmocka out of sight, as on a machine that lacks it.
PKG_CONFIG_LIBDIR=/nonexistent CMAKE=false \
    meson setup build source --prefix="$scratch/prefix" --libdir=lib --buildtype=debug >/dev/null
[ ! -d build/tests ] || fail 'cmocka was found after all'
meson install -C build --quiet >/dev/null
version=$(meson introspect build --projectinfo | sed 's/^{"version": "\([^"]*\)".*/\1/')
rm -rf build source
LD_LIBRARY_PATH=prefix/lib prefix/bin/pdstar-sim --version | grep -qF "$version" ||
    fail 'the installed pdstar-sim does not run'
echo 'ok: a tarball builds and installs without cmocka'

host_project meson
mkdir meson/subprojects
cat >meson/subprojects/pdstar.wrap <<EOF
[wrap-git]
url = file://$scratch/repository
revision = HEAD

[provide]
dependency_names = pdstar
EOF
meson setup meson/build meson --force-fallback-for=pdstar >/dev/null
meson compile -C meson/build >/dev/null
[ ! -d meson/build/subprojects/pdstar/examples ] || fail 'a subproject builds more than the library'
try 'a Meson subproject from a git URL' meson/build/step

export PKG_CONFIG_PATH="$scratch/prefix/lib/pkgconfig"
pkg-config --exact-version="$version" pdstar

# shellcheck disable=SC2046 # pkg-config prints several arguments
$cc "$root/examples/step.c" $(pkg-config --cflags --libs pdstar) -o shared
links_shared shared || fail 'pkg-config did not give the shared library'
try 'pkg-config, shared' env LD_LIBRARY_PATH=prefix/lib ./shared

# shellcheck disable=SC2046
$cc -static "$root/examples/step.c" $(pkg-config --static --cflags --libs pdstar) -o static
try 'pkg-config, static' ./static

host_project cmake
cmake -S cmake -B cmake/build -G Ninja >/dev/null
cmake --build cmake/build >/dev/null
try CMake cmake/build/step
