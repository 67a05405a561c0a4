package gompresso_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"log"
	"os"
	"strings"

	"github.com/gompbench/gompbench/gompresso"
)

func Example() {
	packed, err := gompresso.Compress(nil, []byte("to be or not to be"), gompresso.Options{Coding: gompresso.Byte})
	if err != nil {
		log.Fatal(err)
	}
	text, err := gompresso.Decompress(nil, packed, gompresso.DecoderOptions{MaxSize: 1 << 20})
	fmt.Println(string(text), err)
	// Output: to be or not to be <nil>
}

func ExampleWriter() {
	var file bytes.Buffer
	w, err := gompresso.NewWriter(&file, gompresso.Options{Preset: gompresso.Paper})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Fprintln(w, "a stream of any length")
	if err := w.Close(); err != nil {
		log.Fatal(err)
	}

	r, err := gompresso.NewReader(&file, gompresso.DecoderOptions{})
	if err != nil {
		log.Fatal(err)
	}
	if _, err := io.Copy(os.Stdout, r); err != nil {
		log.Fatal(err)
	}
	// Output: a stream of any length
}

func ExampleReaderAt() {
	text := strings.Repeat("hay ", 100000) + "needle"
	packed, _ := gompresso.Compress(nil, []byte(text), gompresso.Options{BlockSize: 64 << 10})

	r, err := gompresso.NewReaderAt(bytes.NewReader(packed), int64(len(packed)), gompresso.DecoderOptions{})
	if err != nil {
		log.Fatal(err)
	}
	word := make([]byte, 6)
	_, err = r.ReadAt(word, r.Size()-6) // decodes the last block only
	fmt.Println(string(word), err)
	// Output: needle <nil>
}

func ExampleError() {
	packed, _ := gompresso.Compress(nil, []byte("fragile"), gompresso.Options{})
	packed[33] ^= 1

	_, err := gompresso.Decompress(nil, packed, gompresso.DecoderOptions{})
	var place *gompresso.Error
	if errors.Is(err, gompresso.ErrCorrupt) && errors.As(err, &place) {
		fmt.Println("block", place.Block, "at offset", place.Offset, "is damaged")
	}
	// Output: block 0 at offset 18 is damaged
}
