// LZ77 decompression (section III-B): a warp a block, a sequence a lane.

typedef struct { uint literal_length, match_length, offset, literal_pos; } Sequence;

// A Cursor counts how much of each shared stream the warp has used.
typedef struct { uint long_literals, long_matches, near, far, middle, last_offset; } Cursor;

uint byte_of(__global const uchar *parts, Part part, uint i) { return i < part.count ? parts[part.at + i] : 0; }

// read_offset gives this lane the offset of sequence i of Planes or Wide.
uint read_offset(Exchange x, const Block *b, __global const uchar *parts, uint i, Cursor *used) {
    bool active = b->coding >= PLANES && i < b->tokens.count, wide = b->coding == WIDE;
    uint high = active ? byte_of(parts, b->high, i) : 0;
    bool repeats = wide && high >= 248, is_long = wide && high >= 128 && !repeats;
    uint near = ballot(x, active && high == 0), far = ballot(x, high != 0 && !repeats), middle = ballot(x, is_long);
    uint offset = high ? byte_of(parts, b->far, used->far + rank(far)) : byte_of(parts, b->near, used->near + rank(near));
    offset += is_long ? (high - 127) * 65536 + (char)byte_of(parts, b->middle, used->middle + rank(middle)) * 256 : high << 8;
    used->near += popcount(near);
    used->far += popcount(far);
    used->middle += popcount(middle);

    int source = (int)LANE - (repeats ? (int)high - 247 : 0);
    uint earlier = shuffle(x, used->last_offset, source & (WARP - 1));
    if (source < 0) offset = earlier, source = LANE;
    for (uint span = 1; span < WARP; span *= 2) source = shuffle(x, source, source);
    return used->last_offset = shuffle(x, offset, source);
}

// read_sequence gives this lane sequence i. Byte is read straight from the compressed bytes.
Sequence read_sequence(Exchange x, const Block *b, __global const uchar *parts, uint i, Cursor *used) {
    bool active = i < b->tokens.count;
    uint token = b->coding == BIT ? 0 : byte_of(parts, b->tokens, i);
    uint literal_code = token & 15, match_code = token >> 4;
    uint long_literals = ballot(x, literal_code == 15);
    uint long_matches = ballot(x, match_code == 15);
    uint offset = read_offset(x, b, parts, i, used);

    Sequence s = {literal_code, match_code ? match_code + 3 : 0, 0, 0};
    if (literal_code == 15) s.literal_length = byte_of(parts, b->long_literals, used->long_literals + rank(long_literals));
    if (match_code == 15) s.match_length = byte_of(parts, b->long_matches, used->long_matches + rank(long_matches));
    if (b->coding >= PLANES) {
        s.offset = offset;
    } else if (b->coding == BYTE) {
        s.offset = byte_of(parts, b->high, 2 * i) | byte_of(parts, b->high, 2 * i + 1) << 8;
    } else if (active) {
        Token t = ((__global const Token *)(parts + b->tokens.at))[i];
        s = (Sequence){t.literal_length, t.match_length, t.offset, t.literal_pos};
    }
    used->long_literals += popcount(long_literals);
    used->long_matches += popcount(long_matches);
    return s;
}

// resolve copies the back-references of the lanes in votes, and returns the rounds it took.
// Under MRR it is Figure 5, under SC the lanes take turns, and under DE all go at once.
uint resolve(Exchange x, uint strategy, uint votes, __global uchar *out, uint write_pos, Sequence s) {
    uint read_pos = write_pos - s.offset, rounds = 0;
    bool pending = votes >> LANE & 1;
    for (; votes != 0; rounds++) {
        uint first_pending = first_lane(votes);
        uint high_water_mark = shuffle(x, write_pos, first_pending);
        bool ready = strategy == DE || LANE == first_pending ||
                     (strategy == MRR && read_pos + s.match_length <= high_water_mark);
        if (pending && ready) {
            copy(out + write_pos, out + read_pos, s.match_length, s.offset);
            pending = false;
        }
        fence(); // between rounds
        votes = ballot(x, pending);
    }
    return rounds;
}

// Damage sets status, which stops all writing. No loop depends on damaged data for its end.
WARP_KERNEL void lz77(__global const uchar *in, __global uchar *scratch, __global Result *results,
                      __global uchar *all_out, uint strategy) {
    __local uint x[WARP];
    const Block b = ((__global const Block *)in)[get_group_id(0)];
    __global Result *result = results + get_group_id(0);
    __global const uchar *parts = b.coding <= BYTE ? in : scratch;
    __global Reference *spill = (__global Reference *)(scratch + b.spill);
    __global uchar *out = all_out + b.out.at;

    uint pos = 0, literal_pos = 0, status = OK, rounds = 0, spilled = 0;
    uint earlier_status = b.coding >= BIT ? result->status : OK;
    uint sequences = earlier_status == OK ? b.tokens.count : 0;
    Cursor used = {0, 0, 0, 0, 0, 0};
    if (b.coding == STORED) {
        for (uint i = 8 * LANE; i < b.out.count; i += 8 * WARP) copy(out + i, in + b.literals.at + i, min(b.out.count - i, 8u), 8);
        pos = literal_pos = b.out.count;
    }

    for (uint first = 0; first < sequences; first += WARP) {
        // (a) Read the sequences. One prefix sum finds each literal string.
        Sequence s = read_sequence(x, &b, parts, first + LANE, &used);
        uint literal_bytes, out_bytes;
        uint literal_start = literal_pos + exclusive_prefix_sum(x, s.literal_length, &literal_bytes);
        if (b.coding == BIT) literal_start = s.literal_pos;

        // (b) A second prefix sum finds where it goes.
        uint out_pos = pos + exclusive_prefix_sum(x, s.literal_length + s.match_length, &out_bytes);
        uint write_pos = out_pos + s.literal_length;
        bool nested = s.match_length > 0 && write_pos - pos + s.match_length > s.offset;
        uint outside = ballot(x, first + LANE < sequences && (s.offset == 0 || s.offset > write_pos));
        uint nested_lanes = ballot(x, nested);
        if (status == OK) {
            if (literal_bytes > b.literals.count - literal_pos || out_bytes > b.out.count - pos) status = BAD_SIZE;
            else if (outside) status = BAD_OFFSET;
            else if (b.promise && nested_lanes) status = BAD_PROMISE;
        }
        if (status == OK) copy(out + out_pos, parts + b.literals.at + literal_start, s.literal_length, 8);
        fence(); // after the literals

        // (c) Resolve the back-references. The alternative MRR leaves to later kernels
        // those that are nested, and all that follow one, for they may read its gap.
        uint votes = ballot(x, status == OK && s.match_length > 0);
        if (strategy == MRR_SPILL && (spilled > 0 || nested_lanes != 0)) {
            if (votes >> LANE & 1) spill[spilled + rank(votes)] = (Reference){write_pos, s.offset, s.match_length};
            spilled += popcount(votes);
            votes = 0;
        }
        rounds += resolve(x, strategy == MRR_SPILL ? DE : strategy, votes, out, write_pos, s);
        pos += out_bytes;
        literal_pos += literal_bytes;
    }

    if (earlier_status != OK) status = earlier_status;
    else if (used.near != b.near.count || used.far != b.far.count || used.middle != b.middle.count) status = BAD_NEAR;
    else if (used.long_literals != b.long_literals.count || used.long_matches != b.long_matches.count) status = BAD_ESCAPES;
    else if (status == OK && (pos != b.out.count || literal_pos != b.literals.count)) status = BAD_SIZE;
    fence(); // all lanes have read the result
    if (LANE == 0) *result = (Result){status, rounds, 0, status == OK ? spilled : 0};
}
