// Sub-group calls for Oclgrind, which has none, in a work-group that is one sub-group of 32 lanes.
//
// Oclgrind reports a race when two lanes touch one address with no fence between them. On a card a ballot or a shuffle
// is not a fence, so it must not be one here. The lanes therefore trade values with atomics, which never count as a
// race, and wait at barriers that have no fence flags. Only sub_group_barrier orders memory.

#define TEST_LANES 32
#define TEST_SLOTS 4096 // at least the work-items that run at one time

// Oclgrind runs only OpenCL C 1.2, which has no global variables. It keeps constants in writable global memory.
__constant uint test_slots[TEST_SLOTS] = {0};

uint test_lane(void) { return get_local_id(0) % TEST_LANES; }

__global uint *test_slot(uint lane) {
    return (__global uint *)(size_t)test_slots + (get_global_id(0) - test_lane()) % TEST_SLOTS + lane;
}

uint test_shuffle(uint value, uint lane) {
    atomic_xchg(test_slot(test_lane()), value);
    barrier(0);
    uint got = atomic_or(test_slot(lane), 0);
    barrier(0);
    return got;
}

uint test_sum(uint value) {
    atomic_xchg(test_slot(test_lane()), 0);
    barrier(0);
    atomic_add(test_slot(0), value);
    barrier(0);
    uint sum = atomic_or(test_slot(0), 0);
    barrier(0);
    return sum;
}

uint test_scan(uint value) {
    for (uint reach = 1; reach < TEST_LANES; reach *= 2) {
        uint before = test_shuffle(value, (test_lane() - reach) % TEST_LANES);
        if (test_lane() >= reach) value += before;
    }
    return value;
}

#define get_sub_group_size() TEST_LANES
#define get_sub_group_local_id() test_lane()
#define sub_group_barrier(flags) barrier(flags)
#define sub_group_shuffle(value, lane) test_shuffle(value, lane)
#define sub_group_broadcast(value, lane) test_shuffle(value, lane)
#define sub_group_reduce_add(value) test_sum(value)
#define sub_group_ballot(vote) ((uint4)(test_sum((uint)((vote) != 0) << test_lane()), 0, 0, 0))
#define sub_group_scan_inclusive_add(value) test_scan(value)
