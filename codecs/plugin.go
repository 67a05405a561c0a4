package codecs

import (
	"errors"
	"fmt"
	"path/filepath"
	"strconv"
	"structs"
	"unsafe"

	"github.com/gompbench/gompbench/internal/base/checksum"
	"github.com/gompbench/gompbench/internal/base/dynlib"
)

const (
	pluginABI       = 1
	maxPluginParams = 64
)

// These two are the structs of plugin/gompbench.h.
type pluginInfo struct {
	_                                structs.HostLayout
	abi, maxBlock, slack, paramCount uint32
	params                           *pluginParam
	name, summary, version           *byte
}

type pluginParam struct {
	_                     structs.HostLayout
	name, help            *byte
	least, most, standard int32
}

// LoadPlugin registers the codec of a shared library that implements plugin/gompbench.h.
func LoadPlugin(path string) error {
	if err := loadPlugin(path); err != nil {
		return fmt.Errorf("plug-in %s: %w", path, err)
	}
	return nil
}

func loadPlugin(path string) error {
	path, err := filepath.Abs(path) // or the loader would search for it
	if err != nil {
		return err
	}
	code, err := checksum.File(path)
	if err != nil {
		return err
	}
	lib, err := dynlib.Open(path)
	if err != nil {
		return err
	}
	if after, _ := checksum.File(path); after != code {
		return errors.New("it changed while it was being loaded")
	}
	var describe func() *pluginInfo
	lib.Bind(&describe, "gompbench_describe")
	p := &plugin{lib.Func("gompbench_open"), lib.Func("gompbench_close"), lib.Func("gompbench_bound"), lib.Func("gompbench_compress"), lib.Func("gompbench_decompress")}
	if err := lib.Err(); err != nil {
		return err
	}
	info := describe()
	switch {
	case info == nil:
		return errors.New("gompbench_describe returned NULL")
	case info.abi != pluginABI:
		return fmt.Errorf("it has version %d of the interface, and this gompbench knows %d", info.abi, pluginABI)
	case info.paramCount > maxPluginParams || info.paramCount > 0 && info.params == nil || info.slack > 1<<20:
		return fmt.Errorf("it may have up to %d parameters and 1 MiB of slack", maxPluginParams)
	}
	var params []Param
	for _, c := range unsafe.Slice(info.params, info.paramCount) {
		params = append(params, Param{Name: cString(c.name), Help: cString(c.help), Default: strconv.Itoa(int(c.standard)), Min: int(c.least), Max: int(c.most)})
	}
	textParams, openWithTexts, err := findTextParams(lib)
	if err != nil {
		return err
	}
	params = append(params, textParams...)
	a := Adapter{
		Name: cString(info.name), Summary: cString(info.summary), Version: cString(info.version), Params: params,
		MaxBlock: int(min(info.maxBlock, 1<<30)), Slack: int(info.slack), plugin: path, pluginCode: code,
		New: func(s Spec) (Codec, error) {
			c := &pluginCodec{plugin: p}
			arguments, open, name := argumentsOf(s, params), p.open, "gompbench_open"
			c.Pointer(unsafe.Pointer(&arguments.numbers))
			if openWithTexts != 0 {
				c.Pointer(unsafe.Pointer(&arguments.texts))
				open, name = openWithTexts, "gompbench_open_with_texts"
			}
			c.context = c.Call(open)
			if c.context == 0 {
				return nil, fmt.Errorf("%s returned NULL", name)
			}
			return c, nil
		},
	}
	batch, err := findBatchFuncs(lib)
	if batch != nil {
		err = batch.extend(&a)
	}
	if err != nil {
		return err
	}
	return add(a)
}

func cString(p *byte) string {
	n := 0
	for p != nil && *(*byte)(unsafe.Add(unsafe.Pointer(p), n)) != 0 {
		n++
	}
	return string(unsafe.Slice(p, n))
}

type plugin struct{ open, close, bound, compress, decompress dynlib.Func }

type pluginCodec struct {
	*plugin
	dynlib.Caller
	context int
}

func (c *pluginCodec) Bound(size int) int                      { return c.Int(c.context).Int(size).Call(c.bound) }
func (c *pluginCodec) Compress(dst, src []byte) (int, error)   { return c.run(c.compress, dst, src) }
func (c *pluginCodec) Decompress(dst, src []byte) (int, error) { return c.run(c.decompress, dst, src) }

func (c *pluginCodec) run(f dynlib.Func, dst, src []byte) (int, error) {
	n := c.Int(c.context).Bytes(dst).Int(len(dst)).Bytes(src).Int(len(src)).Call(f)
	if n < 0 {
		return 0, fmt.Errorf("the plug-in returned %d", n)
	}
	return n, nil
}

func (c *pluginCodec) Close() error {
	c.Int(c.context).Call(c.close)
	return nil
}
