/* A plug-in with a number, a text and a file. Its bound shows the values that it was given. */
#include <stdio.h>
#include <stdlib.h>

#include "gompbench.h"

const gompbench_info *gompbench_describe(void) {
    static const gompbench_param params[] = {{"ones", "a digit", 0, 9, 1}};
    static const gompbench_info info = {GOMPBENCH_ABI, 0, 0, 1, params, "test.text", "a mock", "1"};
    return &info;
}

const gompbench_text_param *gompbench_text_params(uint32_t *count) {
    static const gompbench_text_param params[] = {{"hundreds", "a file with a digit", NULL, 1}, {"tens", "a digit", "2", 0}};
    *count = 2;
    return params;
}

void *gompbench_open_with_texts(const int32_t *values, const char *const *texts) {
    size_t *bound = malloc(sizeof *bound);
    *bound = values[0] + 10 * atoi(texts[1]);
    if (texts[0]) {
        FILE *f = fopen(texts[0], "r");
        *bound += 100 * (fgetc(f) - '0');
        fclose(f);
    }
    return bound;
}

void *gompbench_open(const int32_t *values) { return NULL; }
void gompbench_close(void *c) { free(c); }
size_t gompbench_bound(void *c, size_t size) { return *(size_t *)c; }
ptrdiff_t gompbench_compress(void *c, uint8_t *dst, size_t dst_size, const uint8_t *src, size_t src_size) { return -1; }
ptrdiff_t gompbench_decompress(void *c, uint8_t *dst, size_t dst_size, const uint8_t *src, size_t src_size) { return -1; }
