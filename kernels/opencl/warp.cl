// The warp: ballot, shuffle and a fence, in three forms. A work-group of WARP lanes is
// one warp, and all its lanes must make each call together.

#define WARP 32
#define LANE ((uint)get_local_id(0))
#define WARP_KERNEL __kernel __attribute__((reqd_work_group_size(WARP, 1, 1))) SUB_GROUP_WIDTH

// A word of local memory for each lane. Only the last form uses it.
typedef __local uint *Exchange;

#if defined(FORM_NVIDIA)

#define SUB_GROUP_WIDTH

uint ballot(Exchange x, bool vote) {
    uint votes;
    __asm__ volatile("{ .reg .pred p; setp.ne.u32 p, %1, 0; vote.sync.ballot.b32 %0, p, 0xffffffff; }"
                     : "=r"(votes) : "r"((uint)vote));
    return votes;
}

uint shuffle(Exchange x, uint value, uint lane) {
    uint got;
    __asm__ volatile("shfl.sync.idx.b32 %0, %1, %2, 0x1f, 0xffffffff;" : "=r"(got) : "r"(value), "r"(lane));
    return got;
}

void fence(void) { barrier(CLK_GLOBAL_MEM_FENCE); }

#elif defined(FORM_SUB_GROUP)

// The warp must lie in one sub-group. One of 64 lanes holds it; Intel's narrower ones
// are widened; on any other device the self-test fails.
#ifdef cl_khr_subgroups
#pragma OPENCL EXTENSION cl_khr_subgroups : enable
#endif
#ifdef cl_intel_required_subgroup_size
#define SUB_GROUP_WIDTH __attribute__((intel_reqd_sub_group_size(WARP)))
#else
#define SUB_GROUP_WIDTH
#endif

uint ballot(Exchange x, bool vote) { return sub_group_ballot(vote).x; }
uint shuffle(Exchange x, uint value, uint lane) { return sub_group_shuffle(value, lane); }
void fence(void) { sub_group_barrier(CLK_GLOBAL_MEM_FENCE); }

#else

#define SUB_GROUP_WIDTH

void publish(Exchange x, uint value) {
    barrier(CLK_LOCAL_MEM_FENCE); // all lanes have read the values before
    x[LANE] = value;
    barrier(CLK_LOCAL_MEM_FENCE);
}

uint ballot(Exchange x, bool vote) {
    publish(x, (uint)vote << LANE);
    uint votes = 0;
    for (uint lane = 0; lane < WARP; lane++) votes |= x[lane];
    return votes;
}

uint shuffle(Exchange x, uint value, uint lane) {
    publish(x, value);
    return x[lane];
}

void fence(void) { barrier(CLK_GLOBAL_MEM_FENCE); }

#endif

// rank returns how many of the lanes before this one voted.
uint rank(uint votes) { return popcount(votes & ((1u << LANE) - 1)); }

// first_lane returns the first lane that voted. There must be one.
uint first_lane(uint votes) { return popcount(~votes & (votes - 1)); }

// exclusive_prefix_sum returns the sum over the lanes before this one, and sets total.
uint exclusive_prefix_sum(Exchange x, uint value, uint *total) {
    uint sum = value;
#pragma unroll
    for (uint distance = 1; distance < WARP; distance *= 2) {
        uint before = shuffle(x, sum, (LANE - distance) % WARP);
        sum += LANE >= distance ? before : 0;
    }
    *total = shuffle(x, sum, WARP - 1);
    return sum - value;
}

// self_test writes what the host checks before it trusts a form.
WARP_KERNEL void self_test(__global uint *out) {
    __local uint x[WARP];
    uint total;
    out[LANE] = ballot(x, LANE % 3 == 0);
    out[WARP + LANE] = exclusive_prefix_sum(x, LANE + 1, &total);
    fence();
    out[2 * WARP + LANE] = out[2 * WARP - 1 - LANE] + total;
}
