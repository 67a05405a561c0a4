// stored copies one stored block per warp, in words of 8 bytes. The payload and the output both start on a word
// boundary, and are padded to the next.
WARP_KERNEL void stored(__global const uchar *in, __global uchar *scratch, __global Result *results,
                        __global uchar *all_out, uint blocks) {
    if (WARP_NUMBER >= blocks) return;
    __global const Block *b = (__global const Block *)in + WARP_NUMBER;
    __global const ulong *from = (__global const ulong *)(in + b->literals.at);
    __global ulong *to = (__global ulong *)(all_out + b->out.at);
    for (uint i = LANE; i < (b->out.count + 7) / 8; i += WARP) to[i] = from[i];
    if (LANE == 0) results[WARP_NUMBER] = (Result){OK, 0, 0, 0};
}
