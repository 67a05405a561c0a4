/* A batch plug-in that copies on the host, with the fault that its parameter chooses. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "gompbench.h"

enum { NO_FAULT, IDLE_UNDER_IN, IDLE_IF_REPEATED, FIRST_BLOCK_ONLY, OVERRUN, OVERRUN_IF_DAMAGED,
       NO_TIME, NAN_TIME, LONG_TIME, IDLE_COMPRESSOR };

static const gompbench_param params[] = {{"fault", "what goes wrong", NO_FAULT, IDLE_COMPRESSOR, NO_FAULT}};

const gompbench_info *gompbench_describe(void) {
    static const gompbench_info info = {GOMPBENCH_ABI, 0, 0, 1, params, "test.batch", "a mock", "1"};
    return &info;
}

void *gompbench_open(const int32_t *values) { return memcpy(malloc(sizeof *values), values, sizeof *values); }
void gompbench_close(void *c) { free(c); }
size_t gompbench_bound(void *c, size_t size) { return size; }

ptrdiff_t gompbench_compress(void *c, uint8_t *dst, size_t dst_size, const uint8_t *src, size_t src_size) {
    memcpy(dst, src, src_size);
    return src_size;
}

ptrdiff_t gompbench_decompress(void *c, uint8_t *dst, size_t dst_size, const uint8_t *src, size_t src_size) {
    return gompbench_compress(c, dst, dst_size, src, src_size);
}

int32_t gompbench_batch_device(const int32_t *values, const char *const *texts, gompbench_device *device) {
    *device = (gompbench_device){"a mock", GOMPBENCH_OTHER, 1};
    return 0;
}

int32_t gompbench_batch_link(void *c, double *in, double *out) {
    *in = *out = 0;
    return 0;
}

int32_t gompbench_batch_decompress(void *c, const gompbench_block *blocks, size_t count, uint32_t passes,
                                   uint32_t transfer, double *seconds) {
    int32_t fault = *(int32_t *)c;
    *seconds = 1e-4;
    if (fault == NO_TIME) *seconds = 0;
    if (fault == NAN_TIME) *seconds = NAN;
    if (fault == LONG_TIME) *seconds = 3600;
    if (fault == IDLE_UNDER_IN && transfer == GOMPBENCH_TRANSFER_IN) count = 0;
    if (fault == IDLE_IF_REPEATED && passes > 1) count = 0;
    if (fault == FIRST_BLOCK_ONLY) count = 1;
    for (const gompbench_block *b = blocks; b < blocks + count; b++) {
        memcpy(b->dst, b->src, b->src_size);
        if (fault == OVERRUN || (fault == OVERRUN_IF_DAMAGED && b->src_size < b->dst_size)) b->dst[b->dst_size]++;
    }
    return 0;
}

int32_t gompbench_batch_compress(void *c, const gompbench_block *blocks, size_t count, size_t *lengths) {
    for (size_t i = 0; i < count; i++) {
        lengths[i] = blocks[i].src_size;
        if (*(int32_t *)c != IDLE_COMPRESSOR) memcpy(blocks[i].dst, blocks[i].src, lengths[i]);
    }
    return 0;
}
