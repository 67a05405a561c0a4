package opencl

import (
	"sync"
	"time"
)

// A gatherer makes batches of the requests of concurrent callers.
type gatherer[Request any] struct {
	mu      sync.Mutex
	waiting *gathering[Request]
	turn    sync.Mutex // held while a batch is served
}

type gathering[Request any] struct {
	requests []Request
	served   chan struct{}
}

// linger is how long a batch waits for one more request.
const linger = 2 * time.Millisecond

// join returns once the request has been served, by this caller's serve or by another's.
func (g *gatherer[Request]) join(r Request, serve func([]Request)) {
	g.mu.Lock()
	first := g.waiting == nil
	if first {
		g.waiting = &gathering[Request]{served: make(chan struct{})}
	}
	own := g.waiting
	own.requests = append(own.requests, r)
	g.mu.Unlock()
	if !first {
		<-own.served
		return
	}
	defer close(own.served)
	g.turn.Lock()
	defer g.turn.Unlock()
	for seen := 0; !g.closeIfStill(&seen); {
		time.Sleep(linger)
	}
	serve(own.requests)
}

// closeIfStill ends the gathering if no request has come since the last look.
func (g *gatherer[Request]) closeIfStill(seen *int) bool {
	g.mu.Lock()
	defer g.mu.Unlock()
	if n := len(g.waiting.requests); n > *seen {
		*seen = n
		return false
	}
	g.waiting = nil
	return true
}
