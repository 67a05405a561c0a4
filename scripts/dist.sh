#!/bin/sh
# Builds an archive of both commands for each platform, into dist/. Only the one for this
# machine has cgo, and so the codec zstd.
set -eu
version=${1:?the version is unknown: build from a git checkout}
host=$(go env GOHOSTOS)/$(go env GOHOSTARCH)
rm -rf dist
for platform in ${PLATFORMS:-linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64}; do
	name=gompbench-$version-${platform%/*}-${platform#*/}
	cgo=0
	[ "$platform" != "$host" ] || cgo=$(go env CGO_ENABLED)
	CGO_ENABLED=$cgo GOOS=${platform%/*} GOARCH=${platform#*/} go build -trimpath \
		-ldflags "-s -X github.com/gompbench/gompbench/internal/base/version.stamp=$version" -o "dist/$name/" ./cmd/...
	cp -R README.md LICENSE CITATION.cff docs codecs/plugin "dist/$name/"
	tar -czf "dist/$name.tar.gz" -C dist "$name"
	rm -r "dist/$name"
	echo "dist/$name.tar.gz"
done
cd dist
{ sha256sum ./*.tar.gz 2>/dev/null || shasum -a 256 ./*.tar.gz; } >SHA256SUMS
