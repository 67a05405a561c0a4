// Entropy decoding for the codings Planes and Wide, with one warp per block and one lane per byte. Each plane is a
// binary tree. A leaf holds bytes as fixed-width indexes into a table. A branch holds one bit per byte, which says from
// which child the byte comes. The kernel works from the leaves up, so that each root ends as a plain array of bytes.

#define BRANCH 255
#define RAW 8

// A Node's bits and table are in the input. Its bytes, and those of a branch's children,
// are in the scratch memory.
typedef struct {
    uint width, bits, table;
    Part bytes, zeros, ones;
} Node;

void unpack_leaf(const Node *n, __global const uchar *in, __global uchar *scratch) {
    for (uint i = LANE; i < n->bytes.count; i += WARP) {
        uint first = i * n->width, field = 0;
        if (n->width > 0) field = in[n->bits + first / 8] | in[n->bits + (first + n->width - 1) / 8] << 8;
        field = field >> first % 8 & ((1u << n->width) - 1);
        scratch[n->bytes.at + i] = n->width == RAW ? field : in[n->table + field];
    }
}

// merge_branch interleaves the bytes of a branch's children. Each 32 bits of the branch serve as a ballot, whose rank
// gives a lane its place in a child. It returns whether the number of one bits is the size of that child.
bool merge_branch(const Node *n, __global const uchar *in, __global uchar *scratch) {
    uint ones = 0;
    for (uint first = 0; first < n->bytes.count; first += WARP) {
        uint lanes = min(n->bytes.count - first, (uint)WARP), votes = 0;
        for (uint i = 0; i < lanes; i += 8) votes |= (uint)in[n->bits + (first + i) / 8] << i;
        votes &= 0xffffffffu >> (WARP - lanes);
        uint before = ones + rank(votes);
        if (LANE < lanes)
            scratch[n->bytes.at + first + LANE] =
                votes >> LANE & 1 ? byte_of(scratch, n->ones, before)
                                  : byte_of(scratch, n->zeros, first + LANE - before);
        ones += popcount(votes);
    }
    return ones == n->ones.count;
}

// The host lists the nodes with children before their parents.
WARP_KERNEL void planes(__global const uchar *in, __global uchar *scratch, __global Result *results, uint blocks) {
    if (WARPS > 1 && WARP_NUMBER >= blocks) return;
    __global const Block *b = (__global const Block *)in + WARP_NUMBER;
    uint status = OK;
    for (uint i = 0; i < b->nodes.count; i++) {
        const Node n = ((__global const Node *)(in + b->nodes.at))[i];
        if (n.width != BRANCH) unpack_leaf(&n, in, scratch);
        else if (!merge_branch(&n, in, scratch)) status = BAD_BRANCH;
        warp_fence(); // between nodes
    }
    if (LANE == 0) results[WARP_NUMBER].status = status;
}
