// The two ways of copying literals and matches. With copy=lane, the paper's way, each lane copies its own sequence.
// With copy=warp, neighbouring lanes write neighbouring bytes, so that the warp's accesses are coalesced.
// kernels/warp/transactions.go counts the memory accesses of both.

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

// copy_by_lane is the paper's copy: a lane moves its own span, one word at a time. Other lanes may be writing at or
// after the position settled, so a word that reaches past it is not loaded, and single bytes are copied instead. A lane
// that leads has the earliest unfinished span, so everything before its own position is settled.
void copy_by_lane(__global uchar *out, __global const uchar *source, Span s, uint settled, bool leads) {
    while (s.count > 0) {
        uint n = min(s.count, 8 - s.to % 8);
        if (((s.from + n + 7) & ~7u) <= (leads ? s.to : settled))
            store_bytes(out, s.to, load_bytes(source, s.from, n), n);
        else
            for (uint i = 0; i < n; i++) out[s.to + i] = source[s.from + i];
        s.to += n, s.from += n, s.count -= n;
    }
}

// source_of returns where byte i of a match comes from. A match that overlaps its own output
// repeats the bytes before it.
uint source_of(Span match, uint i) {
    uint offset = match.to - match.from;
    return match.from + (i >= offset ? i % offset : i);
}

// A row is WARP neighbouring bytes of the output, one per lane. The warp loads ROWS rows before it
// stores any, so that it waits for memory only once for them all. A lane's marks for them fill one uint.
#define ROWS 4

// owners_of_rows finds the sequence that each of this lane's bytes belongs to, in the rows from base
// on. Sequences that copy something are numbered from 1, so a byte's owner is the number of them that
// start at or before it. passed counts those that start before base, and is moved past the rows.
// Each lane gives the start of its sequence, or one before base if it has nothing to copy.
void owners_of_rows(Warp w, uint base, uint start, uint *passed, uint owners[ROWS]) {
    uint place = start - base;
    if (place < ROWS * WARP) w->starts[place % WARP][place / WARP] = 1;
    warp_fence(); // after the starts are marked
    uint marks = *(__local Four *)w->starts[LANE];
    *(__local Four *)w->starts[LANE] = 0;
#pragma unroll
    for (uint row = 0; row < ROWS; row++) {
        uint votes = ballot(w, marks & 0xffu << 8 * row);
        owners[row] = *passed + popcount(votes << (WARP - 1 - LANE));
        *passed += popcount(votes);
    }
    warp_fence(); // after the marks are cleared
}

// copy_rows writes a group's output from start to end, row by row: the literal string of each lane,
// and the match that follows it. The matches must read only what lies before start. A match with
// a count of 0 leaves its gap for a later round.
void copy_rows(Warp w, __global uchar *out, __global const uchar *parts, Span literals, Span match,
               uint start, uint end) {
    bool copies = literals.count + match.count > 0;
    uint number = 1 + rank(ballot(w, copies)), passed = 0;
    *(__local Four *)w->starts[LANE] = 0;
    // An entry has the end of the literals (x) and of the match (y), and what to add to the position of
    // a byte to get its source, for each of the two (z, w). Entry 0 owns the bytes before the first sequence.
    if (LANE == 0) w->copies[0] = (uint4)(0);
    if (copies) {
        w->copies[number] = (uint4)(match.to, match.to + match.count, literals.from - literals.to,
                                    match.from - match.to);
    }
    warp_fence(); // after the sequences are listed

    for (uint base = start - start % WARP; base < end; base += ROWS * WARP) {
        uint owners[ROWS], bytes[ROWS];
        bool wanted[ROWS];
        owners_of_rows(w, base, copies ? literals.to : base - 1, &passed, owners);
#pragma unroll
        for (uint row = 0; row < ROWS; row++) {
            uint4 owner = w->copies[owners[row]];
            uint to = base + row * WARP + LANE;
            bool is_literal = to < owner.x;
            __global const uchar *source = (is_literal ? parts : out) + (to + (is_literal ? owner.z : owner.w));
            wanted[row] = to < owner.y;
            if (wanted[row]) bytes[row] = *source;
        }
        __global uchar *column = out + base + LANE;
#pragma unroll
        for (uint row = 0; row < ROWS; row++)
            if (wanted[row]) column[row * WARP] = bytes[row];
    }
}

// copy_by_teams copies the matches of a round of MRR, which are few, because copy_rows has done those not nested.
// It splits the warp into teams of 32, 16 or 8 neighbouring lanes, and each takes one match at a time.
// No match may read what another writes.
void copy_by_teams(Warp w, __global uchar *out, Span match) {
    uint votes = ballot(w, match.count > 0), matches = popcount(votes);
    if (match.count > 0) w->copies[rank(votes)] = (uint4)(match.to, match.from, match.count, 0);
    warp_fence(); // after the matches are listed
    uint shift = matches == 1 ? 5 : matches == 2 ? 4 : 3, team = 1 << shift;
    for (uint m = LANE >> shift; m < matches; m += WARP >> shift) {
        uint4 listed = w->copies[m];
        Span s = {listed.x, listed.y, listed.z};
        for (uint i = LANE & (team - 1); i < s.count; i += 2 * team) {
            uint first = out[source_of(s, i)], second = 0; // two loads share one wait
            if (i + team < s.count) second = out[source_of(s, i + team)];
            out[s.to + i] = first;
            if (i + team < s.count) out[s.to + i + team] = second;
        }
    }
}

// copy_matches is one round of MRR. The lanes that take no part have empty spans.
void copy_matches(Warp w, __global uchar *out, Span s, uint settled, bool leads) {
#if COPY == BY_WARP
    copy_by_teams(w, out, s);
#else
    copy_by_lane(out, out, s, settled, leads);
#endif
}

// copy_one_match is a round in which only one lane has a turn.
void copy_one_match(Warp w, __global uchar *out, Span s, uint lane) {
#if COPY == BY_WARP
    uint to = broadcast(w, s.to, lane), both = broadcast(w, (s.to - s.from) << 8 | s.count, lane);
    Span match = {to, to - (both >> 8), both & 255};
    for (uint i = LANE; i < match.count; i += WARP) out[to + i] = out[source_of(match, i)];
#else
    if (LANE == lane) copy_by_lane(out, out, s, 0, true);
#endif
}
