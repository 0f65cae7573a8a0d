# shellcheck shell=bash
# Set-up that the other scripts share. All of it speaks on standard error.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

build_packages=(gcc libc6-dev make cmake liblua5.4-dev libopenblas-openmp-dev libmetis-dev)
build_packages+=(libgeos-dev libqhull-dev libexpat1-dev zlib1g-dev libedit-dev)
build_packages+=(libarpack2-dev)
# shellcheck disable=SC2034 # for the scripts that read this one
petsc_packages=(petsc-dev pkgconf openmpi-bin)

fail() {
    echo "polywg: $*" >&2
    exit 1
}

as_root() {
    if [ "$(id -u)" = 0 ]; then
        "$@"
    elif command -v sudo >/dev/null; then
        sudo "$@"
    else
        fail "there is no sudo here; as root, run: $*"
    fi
}

is_debian() {
    command -v dpkg-query >/dev/null && command -v apt-get >/dev/null
}

# Installs those of the given Debian packages that are missing. Scripts that run side by side take
# turns, as apt gives up when it finds itself at work.
install_packages() {
    is_debian || return 0
    local package installed missing=()
    installed=$(dpkg-query -W -f='${db:Status-Status} ${Package}\n' "$@" 2>/dev/null || true)
    for package in "$@"; do
        grep -qxF "installed $package" <<<"$installed" || missing+=("$package")
    done
    [ ${#missing[@]} -gt 0 ] || return 0
    echo "polywg: installing ${missing[*]}" >&2
    local in_turn=(flock --close /var/lib/dpkg)
    as_root "${in_turn[@]}" apt-get update -qq </dev/null >&2 ||
        echo "polywg: using the old package lists" >&2
    as_root "${in_turn[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends "${missing[@]}" </dev/null >&2
}

# Runs a command, and shows what it printed only if it fails.
quietly() {
    local output
    output=$("$@" 2>&1 </dev/null) || {
        echo "$output" >&2
        return 1
    }
}

# configure FOLDER [CMAKE OPTIONS]
configure() {
    install_packages "${build_packages[@]}"
    quietly cmake -S "$root" -B "$@" ||
        fail "cannot configure the build. Install a C11 compiler with OpenMP, CMake, and the" \
            "development files of Lua 5.4, BLAS, LAPACK and METIS 5. Debian's names are:" \
            "${build_packages[*]}"
}

# compile FOLDER [TARGET]
compile() {
    quietly cmake --build "$1" --parallel "$(getconf _NPROCESSORS_ONLN)" --target "${2:-all}" ||
        fail "the build failed"
}

# Brings build/polywg up to date; costs one `find` when it already is.
build_program() {
    local stamp=$root/build/up-to-date
    if [ -x "$root/build/polywg" ] && [ -e "$stamp" ] &&
        [ -z "$(cd "$root" && find CMakeLists.txt include src lua scripts docs -newer "$stamp")" ]; then
        return
    fi
    echo "polywg: building build/polywg" >&2
    configure "$root/build"
    touch "$stamp.new"
    compile "$root/build" polywg_program
    mv "$stamp.new" "$stamp"
}
