package datasets

import (
	"bytes"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	ps "github.com/shirou/gopsutil/v4/process"
	"golang.org/x/sync/errgroup"

	"github.com/gompbench/gompbench/internal/testkit/samples"
)

const fakeModule = "example.com/data@v1.0.0"

// moduleSource returns a dataset in a module, and gives it a proxy and empty caches.
func moduleSource(t *testing.T, proxy http.HandlerFunc) Source {
	samples.Tool(t, "go")
	server := httptest.NewServer(proxy)
	t.Cleanup(server.Close)
	for name, value := range map[string]string{
		"GOMPBENCH_CACHE": t.TempDir(), "GOMODCACHE": t.TempDir(), "GOPROXY": server.URL,
		"GOENV": "off", "GOFLAGS": "-modcacherw", "GONOPROXY": "none",
	} {
		t.Setenv(name, value)
	}
	moduleStall = time.Minute
	return Source{
		Name: "set", module: fakeModule, members: []string{"testdata/set"},
		unpacked: int64(len(content)), memberSum: sum(content),
	}
}

// proxyOf serves a module that holds data, and sends its zip in pieces with pauses between.
func proxyOf(data []byte, pause time.Duration) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		switch path.Ext(r.URL.Path) {
		case ".info":
			fmt.Fprint(w, `{"Version":"v1.0.0"}`)
		case ".mod":
			fmt.Fprint(w, "module example.com/data\ngo 1.999\n")
		case ".zip":
			for piece := range slices.Chunk(zipOf(data, fakeModule+"/testdata/set"), 5000) {
				_, _ = w.Write(piece)
				w.(http.Flusher).Flush()
				time.Sleep(pause)
			}
		default:
			http.NotFound(w, r)
		}
	}
}

func write(t *testing.T, file string, data []byte) string {
	t.Helper()
	if err := os.WriteFile(file, data, 0o777); err != nil {
		t.Fatal(err)
	}
	return file
}

func TestShardsFetchAModuleTogether(t *testing.T) {
	s := moduleSource(t, proxyOf(content, 0))
	// Neither the user's module, even around the temporary folder, nor their workspace is used.
	project := t.TempDir()
	write(t, filepath.Join(project, "go.mod"), []byte("not a go.mod"))
	t.Setenv("GOWORK", write(t, filepath.Join(project, "go.work"), []byte("not a go.work")))
	t.Setenv("GOFLAGS", "-modcacherw -mod=vendor -modfile=other.mod")
	t.Setenv("GOTOOLCHAIN", "go1.999.0")
	t.Setenv("TMPDIR", filepath.Join(project, "tmp"))
	t.Chdir(project)
	if err := os.Mkdir("tmp", 0o777); err != nil {
		t.Fatal(err)
	}
	var shards errgroup.Group
	for range 3 {
		shards.Go(func() error { return s.Fetch(t.Context(), io.Discard) })
	}
	if err := shards.Wait(); err != nil {
		t.Fatal(err)
	}
	wantCache(t, "set")
}

func TestAModuleNeedsNeitherProxyNorCacheOnceItIsThere(t *testing.T) {
	s := moduleSource(t, proxyOf(content, 0))
	if err := s.Fetch(t.Context(), io.Discard); err != nil {
		t.Fatal(err)
	}
	t.Setenv("GOPROXY", "off")
	var log bytes.Buffer
	write(t, s.Path(), content[:49_999])
	d, err := s.Get(t.Context(), 10, &log)
	if err != nil || d.Size != 10 || !strings.Contains(log.String(), s.Path()+" is damaged") {
		t.Errorf("a damaged entry: %+v, %v, %q", d, err, &log)
	}
	wantCache(t, "set")

	t.Setenv("GOMPBENCH_CACHE", filepath.Join(s.Path(), "under a file"))
	d, err = s.Get(t.Context(), 0, &log)
	noted := strings.Contains(log.String(), "cannot be cached")
	if err != nil || d.Materialize("") != nil || d.SHA256 != sum(content) || !noted {
		t.Errorf("an unwritable cache: %+v, %v, %q", d, err, &log)
	}
}

func TestAFailedModuleNamesTheCause(t *testing.T) {
	silent := func(_ http.ResponseWriter, r *http.Request) { <-r.Context().Done() }
	for want, c := range map[string]struct {
		proxy           http.HandlerFunc
		variable, value string
	}{
		"no go command": {silent, "PATH", ""},
		"GOPROXY=off":   {silent, "GOPROXY", "off"},
		"parsing":       {silent, "GOFLAGS", "nonsense"},
		"404":           {proxy: http.NotFound},
		"wrong SHA-256": {proxy: proxyOf(content[1:], 0)},
		"no data came":  {proxy: silent},
	} {
		t.Run(want, func(t *testing.T) {
			s := moduleSource(t, c.proxy)
			if c.variable != "" {
				t.Setenv(c.variable, c.value)
			} else if want == "no data came" {
				moduleStall = time.Second
			}
			err := s.Fetch(t.Context(), io.Discard)
			if err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "\n") {
				t.Errorf("got %v", err)
			}
			wantCache(t, "")
		})
	}
}

func TestASlowModuleIsWaitedFor(t *testing.T) {
	stall := samples.Patience(2 * time.Second)
	s := moduleSource(t, proxyOf(content, stall/6))
	moduleStall = stall
	if err := s.Fetch(t.Context(), io.Discard); err != nil {
		t.Error(err)
	}
	wantCache(t, "set")
}

func TestAStalledCommandLeavesNoChild(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the go command is played by a shell script")
	}
	s, dir := moduleSource(t, http.NotFound), t.TempDir()
	write(t, filepath.Join(dir, "go"), []byte("#!/bin/sh\nsleep 60 & echo $! >\"$0.child\"; wait\n"))
	t.Setenv("PATH", dir+":"+os.Getenv("PATH"))
	moduleStall = samples.Patience(3 * time.Second)
	if err := s.Fetch(t.Context(), io.Discard); err == nil || !strings.Contains(err.Error(), "no data came") {
		t.Fatal(err)
	}
	var child ps.Process
	noted, _ := os.ReadFile(filepath.Join(dir, "go.child"))
	if _, err := fmt.Sscan(string(noted), &child.Pid); err != nil {
		t.Fatal(err)
	}
	for start := time.Now(); time.Since(start) < 5*time.Second; time.Sleep(10 * time.Millisecond) {
		if status, err := child.Status(); err != nil || slices.Contains(status, ps.Zombie) {
			return
		}
	}
	t.Error("the child still runs")
}
