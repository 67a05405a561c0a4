package declaration

import (
	"embed"
	"sync"

	"github.com/gompbench/gompbench/results"
)

//go:embed builtin/*.toml
var builtInFiles embed.FS

// BuiltIn returns the experiments that come with gompbench as files, in the order of the report.
func BuiltIn() []*File { return builtIn() }

var builtIn = sync.OnceValue(func() (files []*File) {
	for _, name := range []string{"sweep", "staleness", "subblock", "cwl", "window"} {
		text, _ := builtInFiles.ReadFile("builtin/" + name + ".toml") // Parse refuses an empty text
		f, err := Parse(name+".toml", text)
		if err != nil {
			panic(err) // the files are part of the program
		}
		files = append(files, f)
	}
	return files
})

// Named returns the built-in file of an experiment, or nil if it has none.
func Named(experiment string) *File {
	for _, f := range BuiltIn() {
		if f.Name == experiment {
			return f
		}
	}
	return nil
}

// Of returns the declaration of the records of one experiment: the user's file that they hold,
// or else the built-in file of that name, or else nil.
func Of(records []results.Record) (*File, error) {
	if len(records) == 0 {
		return nil, nil
	}
	r := records[0]
	if r.Declaration == "" {
		return Named(r.Experiment), nil
	}
	f, err := Parse("the declaration in the records of "+r.Experiment, []byte(r.Declaration))
	if err == nil {
		f.Name = r.Experiment // it may have come from the file's name
	}
	return f, err
}
