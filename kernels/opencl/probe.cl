// What the host checks before it builds anything else in a form.

// probe_width writes whether each lane lies in a warp as the form needs it to.
WARP_KERNEL void probe_width(__global uint *out) { out[get_global_id(0)] = warp_fits(); }

// probe_warp writes three rows for each warp, from its calls of each kind.
WARP_KERNEL void probe_warp(__global uint *out) {
    THIS_WARP(w, WARPS);
    uint total;
    out += 3 * WARP * WARP_NUMBER;
    out[LANE] = ballot(w, LANE % 3 == 0);
    out[WARP + LANE] = exclusive_prefix_sum(w, LANE + 1, &total);
    warp_fence();
    out[2 * WARP + LANE] = out[2 * WARP - 1 - LANE] + total + broadcast(w, LANE, 5) + value_of_lane(w, LANE, LANE ^ 21);
}
