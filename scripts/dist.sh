#!/bin/sh
# Builds an archive of both commands for each platform, into dist/. Only the one for this
# machine has cgo, and so the codec zstd.
#
# With --manual FOLDER it only copies the manual there, with the files that the manual needs.
set -eu

# needed PAGE prints what a page links to, and each file of the tree whose path it mentions.
needed() {
	grep -o '\]([^)#]*' "$1" | cut -c3- | grep -v -e : -e '^$' | while read -r link; do
		target=$(dirname "$1")/$link
		folder=$(cd "$(dirname "$target")" && pwd)
		target=$folder/$(basename "$target")
		echo "${target#"$PWD"/}"
	done
	grep -oE '[A-Za-z0-9_./-]+' "$1" | grep -E '^[a-z]+/' | grep -vE '^(bin|dist)/|/(latest|shards)/' |
		sed 's/\.$//' | while read -r path; do
		[ ! -f "$path" ] || echo "$path"
	done
}

# copy_manual FOLDER starts from the README and docs, and follows every page that it reaches.
copy_manual() {
	files=
	reached=$(find README.md LICENSE CITATION.cff docs -type f | sort)
	while [ "$files" != "$reached" ]; do
		files=$reached
		paths=$(for page in $(echo "$files" | grep '\.md$'); do needed "$page"; done)
		# shellcheck disable=SC2086 # no path in the tree has a space
		reached=$(find $files $paths -type f)
		reached=$(echo "$reached" | sort -u)
	done
	mkdir -p "$1"
	echo "$files" | tar -cf - -T - | tar -xf - -C "$1"
	cp -R codecs/plugin "$1/" # where earlier archives have the header

	# The command gompresso takes the name of that folder of sources, so the folder moves.
	if [ -d "$1/gompresso" ]; then
		mkdir "$1/source"
		mv "$1/gompresso" "$1/source/"
		for page in $(echo "$files" | grep '\.md$' | grep -v '^gompresso/'); do
			sed -E 's,\]\(((\.\./)*)gompresso([/)]),](\1source/gompresso\3,g' "$page" >"$1/$page"
		done
	fi
}

if [ "${1:-}" = --manual ]; then
	copy_manual "${2:?name a folder for the manual}"
	exit
fi

version=${1:?the version is unknown: build from a git checkout}
host=$(go env GOHOSTOS)/$(go env GOHOSTARCH)
rm -rf dist
for platform in ${PLATFORMS:-linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64}; do
	name=gompbench-$version-${platform%/*}-${platform#*/}
	copy_manual "dist/$name" # first, because it must free the name gompresso
	cgo=0
	[ "$platform" != "$host" ] || cgo=$(go env CGO_ENABLED)
	CGO_ENABLED=$cgo GOOS=${platform%/*} GOARCH=${platform#*/} go build -trimpath \
		-ldflags "-s -X github.com/gompbench/gompbench/internal/base/version.stamp=$version" -o "dist/$name/" ./cmd/...
	# The manual's commands start with bin/, as in a clone. Windows may be unable to unpack a link.
	mkdir "dist/$name/bin"
	case $platform in
	windows/*) cp "dist/$name"/*.exe "dist/$name/bin/" ;;
	*) ln -s ../gompbench ../gompresso "dist/$name/bin/" ;;
	esac
	tar -czf "dist/$name.tar.gz" -C dist "$name"
	rm -r "dist/$name"
	echo "dist/$name.tar.gz"
done
cd dist
{ sha256sum ./*.tar.gz 2>/dev/null || shasum -a 256 ./*.tar.gz; } >SHA256SUMS
