package datasets

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"os"
	"strings"
	"time"

	"github.com/gompbench/gompbench/internal/base/progress"
)

// These are variables so that tests can shorten them.
var (
	stallTimeout = time.Minute
	retryPause   = 2 * time.Second
)

// maxTriesWithoutProgress is how often in a row a mirror may fail without sending a new byte.
const maxTriesWithoutProgress = 3

// errRefused marks a failure that trying the same mirror again would not fix.
var errRefused = errors.New("refused")

// Fetch downloads the dataset into the cache, unless an intact copy is there. It resumes an earlier
// download, tries the mirrors in order, and accepts only bytes with the right checksum. It writes
// its progress to log, and a note if the cached copy was damaged.
func (s Source) Fetch(ctx context.Context, log io.Writer) error {
	_, err := s.fetch(ctx, log)
	return err
}

// fetch returns the path of a checked copy of the dataset. If it returns both a path and an
// error, the copy is valid but could not be put in the cache.
func (s Source) fetch(ctx context.Context, log io.Writer) (file string, err error) {
	err = s.check()
	if err == nil {
		return s.Path(), nil
	}
	if errors.Is(err, ErrDamaged) {
		fmt.Fprintf(log, "note: the cached %s is damaged; fetching it again\n", s.Path())
	}
	if s.module == "" {
		if err := s.fetchArchive(ctx, log); err != nil {
			return "", err
		}
		return s.Path(), nil
	}
	file, err = s.moduleFile(ctx, log)
	if err != nil {
		return "", err
	}
	if err := s.store(file); err != nil {
		return file, fmt.Errorf("%s cannot be cached: %w", s.Name, err)
	}
	return s.Path(), nil
}

// isDiskError reports whether err comes from the local file system, so that no retry or mirror can help.
func isDiskError(err error) bool {
	_, ok := errors.AsType[*os.PathError](err)
	return ok
}

// fetchArchive tries each mirror in turn.
func (s Source) fetchArchive(ctx context.Context, log io.Writer) error {
	if err := os.MkdirAll(CacheDir(), 0o777); err != nil {
		return err
	}
	var failures []string
	for _, url := range s.URLs {
		err := s.fetchFrom(ctx, url, log)
		if err == nil || isDiskError(err) || ctx.Err() != nil {
			return err
		}
		failures = append(failures, fmt.Sprintf("%s: %v", url, err))
	}
	return fmt.Errorf("%s was not fetched (%s); try again, or download it by hand "+
		"and run gompbench data fetch %s --archive FILE",
		s.Name, strings.Join(failures, "; "), s.Name)
}

// fetchFrom downloads the archive from one mirror, and imports it.
func (s Source) fetchFrom(ctx context.Context, url string, log io.Writer) error {
	part := s.Path() + ".part"
	for {
		resumed := fileSize(part) > 0
		if err := s.download(ctx, url, part, log); err != nil {
			return err
		}
		err := s.Import(part)
		if err != nil && !errors.Is(err, errWrongBytes) {
			return err
		}
		// If a resumed download is wrong, the earlier part may be at fault, so try this mirror from the start.
		if removeErr := os.Remove(part); err == nil || !resumed || removeErr != nil {
			return errors.Join(err, removeErr)
		}
	}
}

func fileSize(path string) int64 {
	if info, err := os.Stat(path); err == nil {
		return info.Size()
	}
	return 0
}

// download completes the file part, over as many connections as it takes.
func (s Source) download(ctx context.Context, url, part string, log io.Writer) error {
	for tries, most := 1, fileSize(part); ; tries++ {
		err := s.request(ctx, url, part, log)
		if size := fileSize(part); size > most {
			tries, most = 0, size
		}
		if err == nil || isDiskError(err) || errors.Is(err, errRefused) || tries == maxTriesWithoutProgress {
			return err
		}
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(retryPause):
		}
	}
}

// request makes one HTTP request for the rest of the file part, and appends what arrives.
func (s Source) request(ctx context.Context, url, part string, log io.Writer) error {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	stall := time.AfterFunc(stallTimeout, func() { cancel(fmt.Errorf("no data came for %v", stallTimeout)) })
	defer stall.Stop()

	have := fileSize(part)
	req, err := http.NewRequestWithContext(ctx, http.MethodGet, url, http.NoBody)
	if err != nil {
		return fmt.Errorf("%w: %w", errRefused, err)
	}
	req.Header.Set("Accept-Encoding", "identity") // or a .tar.gz might be unpacked on the way
	if have > 0 {
		req.Header.Set("Range", fmt.Sprintf("bytes=%d-", have))
	}
	resp, err := http.DefaultClient.Do(req)
	if err != nil {
		return err
	}
	defer resp.Body.Close()

	continuesPart := strings.HasPrefix(resp.Header.Get("Content-Range"), fmt.Sprintf("bytes %d-", have))
	switch code := resp.StatusCode; {
	case code == http.StatusOK && have > 0:
		return s.restart(resp, part, log, stall)
	case code == http.StatusOK:
	case code == http.StatusPartialContent && continuesPart:
	case code == http.StatusRequestedRangeNotSatisfiable && have > 0:
		return nil // it is complete, or the checksum will tell
	case code >= http.StatusInternalServerError || code == http.StatusTooManyRequests:
		return errors.New(resp.Status)
	default:
		return fmt.Errorf("%w: %s", errRefused, resp.Status)
	}
	return s.receive(resp, part, log, stall)
}

// restart handles a reply that starts from the beginning although a range was requested. It may be the
// archive, from a mirror that cannot resume, or just an error page. So it is saved separately, and replaces
// part only if it starts like an archive and is either complete or longer than part.
func (s Source) restart(resp *http.Response, part string, log io.Writer, stall *time.Timer) error {
	fresh := part + ".new"
	if err := os.RemoveAll(fresh); err != nil { // an interrupted run may have left it
		return err
	}
	defer os.Remove(fresh)
	err := s.receive(resp, fresh, log, stall)
	switch isArchive := beginsAsArchive(fresh); {
	case isArchive && (err == nil || fileSize(fresh) > fileSize(part)):
		return errors.Join(err, os.Rename(fresh, part))
	case err == nil:
		return fmt.Errorf("%w: it sends something that is not an archive", errRefused)
	}
	return err
}

// beginsAsArchive reports whether a file has the signature of gzip or zip.
func beginsAsArchive(path string) bool {
	f, err := os.Open(path)
	if err != nil {
		return false
	}
	defer f.Close()
	var magic [2]byte
	_, _ = io.ReadFull(f, magic[:]) // a shorter file has neither
	return string(magic[:]) == "\x1f\x8b" || string(magic[:]) == "PK"
}

// receive appends the body of a reply to the file part.
func (s Source) receive(resp *http.Response, part string, log io.Writer, stall *time.Timer) error {
	have := fileSize(part)
	f, err := os.OpenFile(part, os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o666)
	if err != nil {
		return err
	}
	total := int64(-1)
	if resp.ContentLength >= 0 {
		total = have + resp.ContentLength
	}
	meter := progress.NewBytes(log, s.Name, have, total)
	defer meter.Clear()
	body := io.LimitReader(resp.Body, s.packed+1-have) // one byte more reveals an oversized reply
	n, err := io.Copy(io.MultiWriter(f, meter, watchdog{stall, stallTimeout}), body)
	err = errors.Join(err, f.Close())
	if have+n > s.packed {
		tooLarge := fmt.Errorf("%w: it sends more than the %d bytes that the archive can have", errRefused, s.packed)
		return errors.Join(tooLarge, os.Remove(part))
	}
	return err
}

// A watchdog is a writer that restarts a timer on each write, so that the timer fires only if writes stop.
type watchdog struct {
	timer   *time.Timer
	timeout time.Duration
}

func (w watchdog) Write(p []byte) (int, error) {
	w.timer.Reset(w.timeout)
	return len(p), nil
}
