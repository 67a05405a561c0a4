// The paper's match search (section III-A, and Figure 7 with DE). There is one warp per block, and each lane compares
// every 32nd position of the window. warp.Search is the Go version.

#define MIN_MATCH 4
#define MAX_LITERALS 255
#define TAIL 8 // no match starts nearer the end of a block

// A Parse is a block and the state of its search. A launch takes a limited number of steps and saves this state,
// because a GPU that also drives a display kills a kernel that runs for seconds. anchor is where the current literal
// string starts, and warp_hwm is where the current group starts.
typedef struct { uint at, size, first_sequence, sequences, pos, anchor, warp_hwm; } Parse;

// best_in_lane returns this lane's best match as one number, so that the maximum over the warp is the best of all. The
// high 16 bits are the length. The low 16 bits break ties, and are greater for the preferred offset. No match reads
// past mark.
uint best_in_lane(__global const uchar *in, uint pos, uint mark, uint window, uint longest, uint oldest) {
    uint best = 0, first_two = in[pos] | in[pos + 1] << 8;
    for (uint offset = 1 + LANE; offset <= min(window, pos); offset += WARP) {
        uint from = pos - offset, n = 0;
        if ((in[from] | in[from + 1] << 8) != first_two) continue;
        uint most = min(longest, sub_sat(mark, from));
        while (n < most && in[from + n] == in[pos + n]) n++;
        best = max(best, n << 16 | (oldest ? offset : 0xffff - offset));
    }
    return best;
}

uint warp_max(Warp w, uint value) {
    publish(w, value);
    for (uint lane = 0; lane < WARP; lane++) value = max(value, w->shown[lane]);
    return value;
}

WARP_KERNEL void search(__global const uchar *all_in, __global Parse *parses, __global uint *all_sequences, uint blocks,
                        uint window, uint lookahead, uint de, uint oldest, uint steps) {
    THIS_WARP(w, blocks);
    Parse p = parses[WARP_NUMBER];
    __global const uchar *in = all_in + p.at;
    for (; steps > 0 && p.anchor < p.size; steps--) {
        // Under DE short literal strings end the first groups early, so that matching can begin.
        uint most_literals = de ? min(8 + min(p.warp_hwm, window) / WARP, (uint)MAX_LITERALS) : MAX_LITERALS;
        bool too_long = p.pos - p.anchor > most_literals, searches = !too_long && p.pos + TAIL <= p.size;
        uint best = warp_max(w, searches ? best_in_lane(in, p.pos, de ? p.warp_hwm : p.size, window,
                                                        min(lookahead, p.size - p.pos), oldest)
                                         : 0);

        uint literals = min(p.pos - p.anchor, most_literals), n = best >> 16,
             offset = oldest ? best & 0xffff : ~best & 0xffff;
        if (n < MIN_MATCH) n = 0, offset = 1;
        if (n > 0 || too_long || p.pos == p.size) {
            if (LANE == 0) all_sequences[p.first_sequence + p.sequences] = literals | n << 8 | offset << 16;
            p.anchor += literals + n;
            p.pos += n;
            if (++p.sequences % WARP == 0) p.warp_hwm = p.anchor;
        } else {
            p.pos++;
        }
    }
    warp_fence(); // all lanes have read the parse
    if (LANE == 0) parses[WARP_NUMBER] = p;
}
