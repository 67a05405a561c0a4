// The paper's alternative MRR (section V-A): a kernel a round, over the back-references
// that wait in device memory, so that every lane has one to try.

#define SPILL_LANES 128

// A work-group takes the oldest references of its block. All other gaps lie after them,
// so one is ready unless it reads what an earlier one of them writes. The oldest is
// always ready. Those that are not go back to the head of the list, in order.
__kernel __attribute__((reqd_work_group_size(SPILL_LANES, 1, 1)))
void spill_round(__global const uchar *in, __global uchar *scratch, __global Result *results, __global uchar *all_out) {
    __local uint gap_start[SPILL_LANES], gap_end[SPILL_LANES], waits[SPILL_LANES];
    __global const Block *b = (__global const Block *)in + get_group_id(0);
    __global Result *result = results + get_group_id(0);
    __global Reference *list = (__global Reference *)(scratch + b->spill) + result->spill_first;
    __global uchar *out = all_out + b->out.at;
    uint count = min(result->spill_end - result->spill_first, (uint)SPILL_LANES);

    Reference r = {0, 0, 0};
    if (LANE < count) r = list[LANE];
    gap_start[LANE] = r.write_pos;
    gap_end[LANE] = r.write_pos + r.length;
    barrier(CLK_LOCAL_MEM_FENCE | CLK_GLOBAL_MEM_FENCE);

    // Of the gaps that end after the source starts, only the first can begin within it.
    uint read_pos = r.write_pos - r.offset, gap = 0;
    for (uint step = SPILL_LANES / 2; step > 0; step /= 2)
        if (gap + step <= LANE && gap_end[gap + step - 1] <= read_pos) gap += step;
    bool waiting = LANE < count && gap < LANE && gap_start[gap] < read_pos + r.length;
    if (!waiting) copy(out + r.write_pos, out + read_pos, r.length, r.offset);
    waits[LANE] = waiting;
    barrier(CLK_LOCAL_MEM_FENCE);

    uint from_here = 0;
    if (waiting || LANE == 0)
        for (uint lane = LANE; lane < count; lane++) from_here += waits[lane];
    if (waiting) list[count - from_here] = r;
    if (LANE == 0 && count > 0) {
        result->spill_first += count - from_here;
        result->rounds++;
    }
}
