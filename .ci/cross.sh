# shellcheck shell=bash
# Meson cross files for .ci/run.

# cross_file TRIPLET SYSTEM CPU: prints one, ending in its [binaries] section.
cross_file() {
    cat <<EOF
[host_machine]
system = '$2'
cpu_family = '$3'
cpu = '$3'
endian = 'little'

[binaries]
c = '$1-gcc'
ar = '$1-ar'
strip = '$1-strip'
EOF
}

# unpack_cmocka ARCHITECTURE FOLDER
# With package lists of its own, so that the machine does not gain an architecture and a second libc.
unpack_cmocka() (
    mkdir -p "$2/lists/partial"
    cd "$2" || exit
    local apt=(apt-get -qq -o Dir::State::Lists="$2/lists" -o Dir::State::Status=/dev/null -o Dir::Cache="$2"
        -o APT::Architecture="$1" -o APT::Architectures="$1")
    "${apt[@]}" update
    "${apt[@]}" download libcmocka0 libcmocka-dev
    for package in *.deb; do
        dpkg-deb --extract "$package" .
    done
)

# linux_cross_file TRIPLET CPU ARCHITECTURE FOLDER [EMULATOR] LOADER: prints one that can run the tests.
linux_cross_file() {
    local triplet=$1 cpu=$2 architecture=$3 root=$4
    shift 4
    [ -f "$root/usr/include/cmocka.h" ] || unpack_cmocka "$architecture" "$root" >&2
    local libraries=("$root"/usr/lib/*-linux-gnu)
    cross_file "$triplet" linux "$cpu"
    cat <<EOF
pkgconfig = 'pkg-config'
exe_wrapper = [$(printf "'%s', " "$@")'--library-path', '/usr/$triplet/lib:${libraries[0]}']

[properties]
needs_exe_wrapper = true
sys_root = '$root'
pkg_config_libdir = '${libraries[0]}/pkgconfig'
EOF
}
