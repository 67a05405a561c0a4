// The probe: small kernels that test the warp's operations, before anything else is built in a kernel variant.
// runProbe in variant.go has the expected results.

// probe_width writes whether each lane lies in a warp as the variant needs it to.
WARP_KERNEL void probe_width(__global uint *out) { out[get_global_id(0)] = warp_fits(); }

// probe_warp writes three rows for each warp, which between them use every operation.
WARP_KERNEL void probe_warp(__global uint *out) {
    THIS_WARP(w, WARPS);
    uint total;
    out += 3 * WARP * WARP_NUMBER;
    out[LANE] = ballot(w, LANE % 3 == 0);
    out[WARP + LANE] = exclusive_prefix_sum(w, LANE + 1, &total);
    warp_fence();
    out[2 * WARP + LANE] = out[2 * WARP - 1 - LANE] + total + broadcast(w, LANE, 5) + value_of_lane(w, LANE, LANE ^ 21);
}

// probe_divergence has each warp run a loop a different number of times, as warps do on blocks of their own. Warp n
// should count n + 1 turns. A driver whose sub-group barrier is really a work-group barrier makes all warps follow one
// of them. That gives wrong counts here, where the decoding kernels would crash.
WARP_KERNEL void probe_divergence(__global uint *out) {
    THIS_WARP(w, WARPS);
    uint turns = 0;
    for (uint left = WARP_NUMBER + 1; left != 0; left = popcount(ballot(w, LANE + 1 < left))) {
        turns++;
        warp_fence();
    }
    out[get_global_id(0)] = turns;
}
