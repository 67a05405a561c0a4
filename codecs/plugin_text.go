package codecs

import (
	"errors"
	"fmt"
	"structs"
	"unsafe"

	"github.com/gompbench/gompbench/internal/base/dynlib"
)

// pluginTextParam is the header's gompbench_text_param.
type pluginTextParam struct {
	_                        structs.HostLayout
	name, help, defaultValue *byte
	isFile                   uint32
}

// findTextParams returns a plug-in's text and file parameters, and the function that opens a context
// with them. That function is 0 if the plug-in declares none.
func findTextParams(lib *dynlib.Library) (params []Param, open dynlib.Func, err error) {
	var declare func(count *uint32) *pluginTextParam
	lib.Bind(&declare, "gompbench_text_params")
	open = lib.Func("gompbench_open_with_texts")
	if declare == nil && open == 0 {
		return nil, 0, nil
	}
	if declare == nil || open == 0 {
		return nil, 0, errors.New("it has only one of gompbench_text_params and gompbench_open_with_texts; " +
			"define both, or neither")
	}
	var count uint32
	first := declare(&count)
	if count > maxPluginParams || count > 0 && first == nil {
		return nil, 0, fmt.Errorf("gompbench_text_params gave the count %d; return an array of up to %d parameters",
			count, maxPluginParams)
	}
	for _, c := range unsafe.Slice(first, count) {
		params = append(params, Param{
			Name: cString(c.name), Help: cString(c.help), Default: cString(c.defaultValue),
			Text: c.isFile == 0, File: c.isFile != 0,
		})
	}
	return params, open, nil
}

// pluginArguments are the values of a plug-in's own parameters, as its functions take them.
type pluginArguments struct {
	numbers [maxPluginParams]int32
	texts   [maxPluginParams]*byte // nil for one that is not set and has no default
}

// argumentsOf lists the numbers and the texts of a SPEC, each in the order of their declaration.
func argumentsOf(s Spec, params []Param) *pluginArguments {
	a := new(pluginArguments)
	var numbers []int32
	var texts []*byte
	for _, p := range params {
		switch {
		case !p.Text && !p.File:
			numbers = append(numbers, int32(s.Int(p.Name)))
		case s.Value(p.Name) == "":
			texts = append(texts, nil)
		default:
			texts = append(texts, unsafe.SliceData([]byte(s.Value(p.Name)+"\x00")))
		}
	}
	copy(a.numbers[:], numbers)
	copy(a.texts[:], texts)
	return a
}
