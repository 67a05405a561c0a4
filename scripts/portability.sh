#!/bin/sh
# What is too slow for CI: the race detector, other platforms, and the tests on arm64.
# On Debian the last needs qemu-user and libc6-arm64-cross.
set -eu
scripts/test.sh -race -short ./...
export CGO_ENABLED=0
for platform in darwin/arm64 darwin/amd64 windows/amd64 linux/386; do
	echo "== $platform"
	GOOS=${platform%/*} GOARCH=${platform#*/} go vet ./...
done
export GOMPBENCH_EMULATOR=qemu-aarch64 QEMU_LD_PREFIX="${QEMU_LD_PREFIX:-/usr/aarch64-linux-gnu}"
GOARCH=arm64 scripts/test.sh -timeout 20m -exec qemu-aarch64 ./...
