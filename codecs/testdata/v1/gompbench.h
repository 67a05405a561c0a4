/* The interface of a gompbench plug-in: a shared library that defines the six
 * functions below. Load it with `gompbench --plugin FILE`. MIT licence. */
#ifndef GOMPBENCH_H
#define GOMPBENCH_H

#include <stddef.h>
#include <stdint.h>

#define GOMPBENCH_ABI 1

#ifdef _WIN32
#define GOMPBENCH_EXPORT __declspec(dllexport)
#else
#define GOMPBENCH_EXPORT __attribute__((visibility("default")))
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* A key that a SPEC may set, as in name:key=value. */
typedef struct {
    const char *name, *help;
    int32_t min, max, default_value;
} gompbench_param;

typedef struct {
    uint32_t abi;       /* GOMPBENCH_ABI */
    uint32_t max_block; /* the largest block; 0 means 1 GiB, which is also the most */
    uint32_t slack;     /* bytes beyond dst and src that decompression may touch */
    uint32_t param_count;
    const gompbench_param *params;
    const char *name; /* lower-case letters, digits, and any of - _ + . */
    const char *summary, *version;
} gompbench_info;

/* Returns a description that stays valid. */
GOMPBENCH_EXPORT const gompbench_info *gompbench_describe(void);

/* Makes one worker's context, or returns NULL. values has one for each parameter, in
 * order, and is valid only during the call. Several contexts run at once. Calls on one
 * never overlap, but may come from different threads. */
GOMPBENCH_EXPORT void *gompbench_open(const int32_t *values);
GOMPBENCH_EXPORT void gompbench_close(void *context);

/* Returns the room that gompbench_compress needs for size bytes. */
GOMPBENCH_EXPORT size_t gompbench_bound(void *context, size_t size);

/* Both return the length of their output, or a negative number for an error. When
 * decompressing, dst_size is the length that the block had. Neither may throw. */
GOMPBENCH_EXPORT ptrdiff_t gompbench_compress(void *context, uint8_t *dst, size_t dst_size, const uint8_t *src, size_t src_size);
GOMPBENCH_EXPORT ptrdiff_t gompbench_decompress(void *context, uint8_t *dst, size_t dst_size, const uint8_t *src, size_t src_size);

#ifdef __cplusplus
}
#endif

#endif
