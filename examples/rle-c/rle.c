/* An example plug-in: run-length coding. The output is pairs of a count and the byte to repeat. */
#include <stdlib.h>
#include <string.h>

#include "gompbench.h"

/* The state of one thread. */
typedef struct { size_t longest; } context;

/* Each parameter has a name, a help text, a minimum, a maximum and a default. */
static const gompbench_param params[] = {{"longest", "the longest run", 1, 255, 255}};

const gompbench_info *gompbench_describe(void) {
    static const gompbench_info info = {
        GOMPBENCH_ABI,
        0,                   /* max_block: the default of 1 GiB */
        0,                   /* slack: decompression stays within its buffers */
        1, params,           /* param_count and params; 0, NULL if there are none */
        "rle",               /* name, as used in --codecs */
        "run-length coding", /* summary */
        "1.0",               /* version */
    };
    return &info;
}

/* values[i] is the value of params[i]. */
void *gompbench_open(const int32_t *values) {
    context *c = (context *)malloc(sizeof *c);
    if (c) c->longest = (size_t)values[0];
    return c;
}

void gompbench_close(void *c) { free(c); }

/* At worst, every byte becomes a pair. */
size_t gompbench_bound(void *c, size_t size) { return 2 * size; }

ptrdiff_t gompbench_compress(void *c, uint8_t *dst, size_t dst_size, const uint8_t *src, size_t src_size) {
    size_t out = 0, run;
    for (size_t in = 0; in < src_size; in += run) {
        for (run = 1; run < ((context *)c)->longest && in + run < src_size && src[in + run] == src[in];) run++;
        dst[out++] = (uint8_t)run;
        dst[out++] = src[in];
    }
    return (ptrdiff_t)out;
}

ptrdiff_t gompbench_decompress(void *c, uint8_t *dst, size_t dst_size, const uint8_t *src, size_t src_size) {
    size_t out = 0;
    for (size_t in = 0; in + 1 < src_size; in += 2) {
        if (src[in] > dst_size - out) return -1; /* damaged input must not overrun dst */
        memset(dst + out, src[in + 1], src[in]);
        out += src[in];
    }
    return (ptrdiff_t)out;
}
