// The two ways of copying. kernels/warp/transactions.go counts the accesses that they make.

typedef ulong __attribute__((may_alias)) Eight;
typedef uint __attribute__((may_alias)) Four;
typedef ushort __attribute__((may_alias)) Two;

// load_bytes returns n bytes, at most 8, from the one or two aligned words that hold them.
ulong load_bytes(__global const uchar *source, uint from, uint n) {
    __global const Eight *words = (__global const Eight *)source + from / 8;
    uint skip = from % 8;
    ulong bytes = words[0] >> 8 * skip;
    if (skip + n > 8) bytes |= words[1] << (64 - 8 * skip);
    return bytes;
}

// store_bytes writes n bytes, which lie in one word, in the largest aligned pieces.
void store_bytes(__global uchar *out, uint to, ulong bytes, uint n) {
#define PIECE(Type, wanted)                                        \
    if (n >= sizeof(Type) && (wanted)) {                           \
        *(__global Type *)(out + to) = (Type)bytes;                \
        to += sizeof(Type), n -= sizeof(Type);                     \
        bytes = bytes >> 4 * sizeof(Type) >> 4 * sizeof(Type);     \
    }
    PIECE(uchar, to & 1)
    PIECE(Two, to & 2)
    PIECE(Eight, true)
    PIECE(Four, true)
    PIECE(Two, true)
    PIECE(uchar, true)
}

#define ALL_SETTLED 0xffffffffu

// copy_by_lane is the paper's copy: a lane moves its own span, a word at a time. It loads no word
// that reaches past settled, where other lanes may be writing. If it leads, none does so behind it.
void copy_by_lane(__global uchar *out, __global const uchar *source, Span s, uint settled, bool leads) {
    while (s.count > 0) {
        uint n = min(s.count, 8 - s.to % 8);
        if (((s.from + n + 7) & ~7u) <= (leads ? s.to : settled)) store_bytes(out, s.to, load_bytes(source, s.from, n), n);
        else for (uint i = 0; i < n; i++) out[s.to + i] = source[s.from + i];
        s.to += n, s.from += n, s.count -= n;
    }
}

// source_of returns where byte i of a span comes from. A match that overlaps its own output
// repeats the bytes before it.
uint source_of(uint to, uint from, uint i, bool is_match) { return from + (is_match && i >= to - from ? i % (to - from) : i); }

// copy_by_warp lays the spans of all lanes end to end, and gives neighbouring bytes to
// neighbouring lanes. No span may read what another writes.
void copy_by_warp(Warp w, __global uchar *out, __global const uchar *source, Span s, bool is_match) {
    uint total, start = exclusive_prefix_sum(w, s.count, &total);
    warp_fence(); // all lanes have read the spans before
    w->start[LANE] = start, w->to[LANE] = s.to, w->from[LANE] = s.from;
    warp_fence();
    for (uint i = LANE; i < total; i += WARP) {
        uint owner = 0;
#pragma unroll
        for (uint stride = WARP / 2; stride > 0; stride /= 2) owner += w->start[owner + stride] <= i ? stride : 0;
        uint within = i - w->start[owner], to = w->to[owner];
        out[to + within] = source[source_of(to, w->from[owner], within, is_match)];
    }
}

// copy_literals copies the literal string of each lane.
void copy_literals(Warp w, __global uchar *out, __global const uchar *source, Span s) {
#if COPY == BY_WARP
    copy_by_warp(w, out, source, s, false);
#else
    copy_by_lane(out, source, s, ALL_SETTLED, false);
#endif
}

// copy_matches is one round. The lanes that sit it out have empty spans.
void copy_matches(Warp w, __global uchar *out, Span s, uint settled, bool leads) {
#if COPY == BY_WARP
    copy_by_warp(w, out, out, s, true);
#else
    copy_by_lane(out, out, s, settled, leads);
#endif
}

// copy_one_match is a round in which only one lane has a turn.
void copy_one_match(Warp w, __global uchar *out, Span s, uint lane) {
#if COPY == BY_WARP
    uint to = broadcast(w, s.to, lane), both = broadcast(w, (s.to - s.from) << 8 | s.count, lane);
    for (uint i = LANE; i < (both & 255); i += WARP) out[to + i] = out[source_of(to, to - (both >> 8), i, true)];
#else
    if (LANE == lane) copy_by_lane(out, out, s, 0, true);
#endif
}
