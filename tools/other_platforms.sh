#!/usr/bin/env bash
# From x86-64 Linux, run tools/main_commands.py on Windows under wine or on emulated ARM, against Linux's answers.
#
#   tools/other_platforms.sh windows|arm SCRATCH_FOLDER [STEP...]
#
# It needs micromamba, uv, a `python` with cvgen[dev] installed, and Debian's wine, wine64 and binutils, or its
# qemu-user-static. What it downloads stays in the scratch folder for the next run.
set -euo pipefail
[[ $# -ge 2 && $1 =~ ^(windows|arm)$ ]] || { echo "usage: $0 windows|arm SCRATCH_FOLDER [STEP...]" >&2; exit 2; }
platform=$1
scratch=$(realpath -m "$2")
shift 2
root=$(realpath "$(dirname "$0")/..")
home=$scratch/$platform
mkdir -p "$home"
cd "$scratch"

# Pip would follow this machine's markers, so uv installs the other platform's dependencies.
install() {
  uv pip install --quiet --python-platform "$1" --python-version 3.11 --only-binary :all: \
    --constraint "$root/constraints.txt" --target "$2" --requirement "$root/pyproject.toml"
}

# As a user has it: from the wheel, with no checkout on the path.
unpack_cvgen() {
  rm -rf "$1"/cvgen*
  python -m zipfile --extract "$scratch"/dist/*.whl "$1"
}

windows() {
  export WINEPREFIX=$home/prefix WINEDEBUG=-all WINEPATH="$home/python;$home/python/Library/bin"
  # Wine 8's C library lacks `crealf`, which numpy needs, so Python's own copy is preferred.
  export WINEDLLOVERRIDES='mscoree=;mshtml=;ucrtbase=n,b'
  local site=$home/python/Lib/site-packages
  if [[ ! -e $home/ready ]]; then
    micromamba create --quiet --yes --prefix "$home/python" --platform win-64 --channel conda-forge python=3.11
    install windows "$site"
    wine wineboot --init
    wine winecfg -v win10
    # Pydantic takes its random numbers from a library that wine 8 lacks; this one forwards to an older name.
    printf 'LIBRARY bcryptprimitives.dll\nEXPORTS\nProcessPrng = advapi32.SystemFunction036\n' >"$home/prng.def"
    ld -m i386pep --shared -e 0 "$home/prng.def" -o "$WINEPREFIX/drive_c/windows/system32/bcryptprimitives.dll"
    touch "$home/ready"
  fi
  unpack_cvgen "$site"
  # Python under wine cannot use a terminal or a file as its standard streams.
  PYTHONPATH='' wine "$home/python/python.exe" "$root/tools/main_commands.py" "$@" </dev/null 2>&1 | cat
}

arm() {
  local site=$home/python/lib/python3.11/site-packages
  if [[ ! -e $home/ready ]]; then
    micromamba create --quiet --yes --no-pyc --prefix "$home/python" --platform linux-aarch64 \
      --channel conda-forge python=3.11 libstdcxx sysroot_linux-aarch64=2.28
    install aarch64-manylinux_2_28 "$site"
    touch "$home/ready"
  fi
  unpack_cvgen "$site"
  # Bytecode is the same on any processor, and slow to make under emulation.
  python -m compileall -q -x /tests/ "$site"/{cvgen,numba,numpy,pydantic,typer}
  # The emulated Python takes this script for its executable, so the processes that it starts are emulated too.
  local emulated=$home/python/bin/python-emulated
  cat >"$emulated" <<SCRIPT
#!/bin/sh
exec qemu-aarch64-static -L "$home/python/aarch64-conda-linux-gnu/sysroot" -cpu neoverse-n1 \
  -0 "$emulated" "$home/python/bin/python3.11" "\$@"
SCRIPT
  chmod +x "$emulated"
  PYTHONPATH='' "$emulated" "$root/tools/main_commands.py" "$@"
}

rm -rf dist
python -m build --wheel --no-isolation --outdir dist "$root" >/dev/null
python "$root/tools/main_commands.py" --write linux.json "$@"
"$platform" --compare linux.json "$@"
