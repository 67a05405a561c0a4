// The planes of preset fast: a warp a block, a byte a lane, from the leaves of each tree up.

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

// Each 32 bits of a branch are a ballot already. It returns whether they fit the children.
bool merge_branch(const Node *n, __global const uchar *in, __global uchar *scratch) {
    uint ones = 0;
    for (uint first = 0; first < n->bytes.count; first += WARP) {
        uint lanes = min(n->bytes.count - first, (uint)WARP), votes = 0;
        for (uint i = 0; i < lanes; i += 8) votes |= (uint)in[n->bits + (first + i) / 8] << i;
        votes &= 0xffffffffu >> (WARP - lanes);
        uint before = ones + rank(votes);
        if (LANE < lanes)
            scratch[n->bytes.at + first + LANE] =
                votes >> LANE & 1 ? byte_of(scratch, n->ones, before) : byte_of(scratch, n->zeros, first + LANE - before);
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
