#!/bin/busybox sh
# The virtual machine's first process. It makes the host's files its root, read-only, and runs the agent there.
set -e
/bin/busybox --install -s /bin
for module in /modules/*; do insmod "$module"; done
mkdir /host
mount -t 9p -o trans=virtio,version=9p2000.L,ro,cache=loose,msize=512000 host /host
mount -t proc proc /host/proc
mount -t sysfs sysfs /host/sys
mount -t devtmpfs dev /host/dev
mount -t tmpfs run /host/run
mount -t tmpfs state /host/var/lib/bluetooth
mount -t debugfs debug /host/sys/kernel/debug
mkdir /host/run/dbus
ip link set lo up
until [ -e /host/dev/vport*p1 ]; do sleep 0.1; done
# The kernel's command line gives these two.
exec chroot /host "$GUEST_NODE" "$GUEST_AGENT" "/dev/$(basename /host/dev/vport*p1)"
