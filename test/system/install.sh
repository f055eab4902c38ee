#!/usr/bin/env bash
# Installs the Debian packages that the system tests need. Does nothing when they are all there.
set -euo pipefail

packages=(
  apparmor bluez bluez-test-tools buildah ca-certificates chromium cpio dbus debootstrap fonts-roboto-unhinted kmod
  mosquitto python3-pip python3-venv qemu-system-x86
)
# The virtual machine's kernel and shell are unpacked, not installed: this machine keeps its own.
guest=${XDG_CACHE_HOME:-$HOME/.cache}/pitwatch-tests/guest
# In the order of loading. With drbg before its hashes the kernel cannot set up pairing.
modules=(
  sha3_generic sha512_generic ctr ecb cmac jitterentropy_rng drbg virtio_pci virtio_console 9pnet_virtio 9p hci_uart
  algif_hash algif_skcipher
)

missing=()
for package in "${packages[@]}"; do
  [ "$(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null)" = installed ] || missing+=("$package")
done
guest_is_current() { [ "$(cat "$guest/modules.txt" 2>/dev/null)" = "${modules[*]}" ]; }
[ ${#missing[@]} -eq 0 ] && guest_is_current && exit 0

apt=(env DEBIAN_FRONTEND=noninteractive apt-get -q -o DPkg::Lock::Timeout=300 -o Acquire::Retries=3)
[ "$(id -u)" -eq 0 ] || apt=(sudo "${apt[@]}")
"${apt[@]}" update
[ ${#missing[@]} -eq 0 ] || "${apt[@]}" install -y --no-install-recommends "${missing[@]}"

if ! guest_is_current; then
  mkdir -p "$(dirname "$guest")"
  work=$(mktemp -d "$guest.XXXXXX")
  trap 'rm -rf "$work"' EXIT
  cd "$work"
  kernel=$(apt-cache depends linux-image-amd64 | awk '/Depends: linux-image/ && !seen++ { print $2 }')
  apt-get -q -o Acquire::Retries=3 -o APT::Sandbox::User=root download "$kernel" busybox-static
  for archive in *.deb; do dpkg -x "$archive" all; done
  # Newer releases keep everything under /usr.
  for folder in bin lib; do [ -e "all/$folder" ] || ln -s "usr/$folder" "all/$folder"; done
  version=$(ls all/lib/modules)
  /sbin/depmod -b all "$version"

  mkdir -p guest/tree/{bin,modules}
  cp "all/boot/vmlinuz-$version" guest/kernel
  cp all/bin/busybox guest/tree/bin/
  /sbin/modprobe -d "$work/all" -S "$version" -C /dev/null --show-depends -a "${modules[@]}" |
    awk '$1 == "insmod" && !seen[$2]++ { printf "%s %03d\n", $2, ++count }' |
    while read -r module number; do cp "$module" "guest/tree/modules/$number-$(basename "$module")"; done
  echo "${modules[*]}" >guest/modules.txt
  rm -rf "$guest"
  mv guest "$guest"
fi
