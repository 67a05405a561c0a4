package gompresso

import (
	"container/list"
	"errors"
	"sync"
)

const (
	// cacheLimit bounds the bytes that a blockCache keeps. It has room for four of the largest blocks.
	cacheLimit = 4 * (MaxBlockSize + cacheEntryCost)
	// cacheEntryCost is about what a cached block needs besides its content.
	cacheEntryCost = 256
)

// A blockCache keeps the decoded blocks that a ReaderAt used most recently. It is safe for concurrent use, and reads
// that need a block at the same time share one load of it. The zero value is empty.
type blockCache struct {
	mu     sync.Mutex
	blocks map[int]*cachedBlock // by serial number
	recent list.List            // of *cachedBlock, the most recently used first
	bytes  int
}

type cachedBlock struct {
	serial, size int
	place        *list.Element // in recent, or nil once the block has been evicted
	users        int           // the reads that hold it

	loading sync.Once
	content []byte
	err     error
}

var errLoadPanicked = errors.New("another read of this block panicked")

// read copies the content of a block, from an offset on, to p. If the block is not cached, load must fill it in.
func (c *blockCache) read(p []byte, serial, size, offset int, load func(content []byte) error) (int, error) {
	b := c.acquire(serial, size)
	defer c.release(b)
	b.loading.Do(func() {
		b.err = errLoadPanicked // unless load returns
		if b.content == nil {
			b.content = make([]byte, size)
		}
		b.err = load(b.content)
	})
	if b.err != nil {
		return 0, b.err
	}
	return copy(p, b.content[offset:]), nil
}

// acquire returns the entry of a block. To make room for a new one it evicts old ones, and reuses their memory.
func (c *blockCache) acquire(serial, size int) *cachedBlock {
	c.mu.Lock()
	defer c.mu.Unlock()
	if b := c.blocks[serial]; b != nil {
		b.users++
		c.recent.MoveToFront(b.place)
		return b
	}
	b := &cachedBlock{serial: serial, size: size, users: 1}
	c.bytes += size + cacheEntryCost
	for c.bytes > cacheLimit {
		old := c.recent.Back().Value.(*cachedBlock)
		c.evict(old)
		if old.users == 0 && old.size == size {
			b.content = old.content
		}
	}
	if c.blocks == nil {
		c.blocks = map[int]*cachedBlock{}
	}
	c.blocks[serial], b.place = b, c.recent.PushFront(b)
	return b
}

// release ends a read of b. A failure is not kept, because the source may work the next time.
func (c *blockCache) release(b *cachedBlock) {
	c.mu.Lock()
	defer c.mu.Unlock()
	b.users--
	if b.err != nil && b.place != nil {
		c.evict(b)
	}
}

func (c *blockCache) evict(b *cachedBlock) {
	c.recent.Remove(b.place)
	b.place = nil
	delete(c.blocks, b.serial)
	c.bytes -= b.size + cacheEntryCost
}
