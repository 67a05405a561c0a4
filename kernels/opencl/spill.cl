// The paper's alternative MRR (section V-A). lz77.cl leaves back-references in a list in device memory, and each launch
// of this kernel is one round over that list. The list has no holes, so every lane has a reference to try.

#define SPILL_LANES 128

// A work-group takes the oldest references of its block, one per lane. A gap is the output that a waiting reference has
// yet to write. The gaps of the other references all lie later in the output, so a reference is ready unless it reads
// the gap of an earlier lane. The oldest is always ready. Those that are not go back to the front of the list, in
// order.
__kernel __attribute__((reqd_work_group_size(SPILL_LANES, 1, 1)))
void spill(__global const uchar *in, __global uchar *scratch, __global Result *results, __global uchar *all_out) {
    __local uint gap_start[SPILL_LANES], gap_end[SPILL_LANES], waits[SPILL_LANES];
    __global const Block *b = (__global const Block *)in + get_group_id(0);
    __global Result *result = results + get_group_id(0);
    __global Span *list = (__global Span *)(scratch + b->spill) + result->spill_first;
    __global uchar *out = all_out + b->out.at;
    uint count = min(result->spill_end - result->spill_first, (uint)SPILL_LANES);

    Span r = {0, 0, 0};
    if (ITEM < count) r = list[ITEM];
    gap_start[ITEM] = r.to;
    gap_end[ITEM] = r.to + r.count;
    barrier(CLK_LOCAL_MEM_FENCE | CLK_GLOBAL_MEM_FENCE);

    // Of the gaps that end after the source starts, only the first can begin within it.
    uint gap = 0;
    for (uint stride = SPILL_LANES / 2; stride > 0; stride /= 2)
        if (gap + stride <= ITEM && gap_end[gap + stride - 1] <= r.from) gap += stride;
    bool waiting = ITEM < count && gap < ITEM && gap_start[gap] < r.from + r.count;
    if (!waiting) copy_by_lane(out, out, r, gap_start[0], ITEM == 0);
    waits[ITEM] = waiting;
    barrier(CLK_LOCAL_MEM_FENCE);

    uint from_here = 0;
    if (waiting || ITEM == 0)
        for (uint lane = ITEM; lane < count; lane++) from_here += waits[lane];
    if (waiting) list[count - from_here] = r;
    if (ITEM == 0 && count > 0) {
        result->spill_first += count - from_here;
        result->rounds++;
    }
}
