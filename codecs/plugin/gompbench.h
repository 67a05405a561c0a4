/* The interface of a gompbench plug-in: a shared library that defines the six
 * functions below, and any of the optional ones after them. Load it with
 * `gompbench --plugin FILE`. MIT licence. */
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

/* Optional: parameters that are text or a file. Define both functions, or neither. */

typedef struct {
    const char *name, *help;
    const char *default_value; /* may be NULL */
    uint32_t is_file;          /* 1 for a path; records then hold the file's SHA-256 */
} gompbench_text_param;

/* Returns an array that stays valid, and sets its length. */
GOMPBENCH_EXPORT const gompbench_text_param *gompbench_text_params(uint32_t *count);

/* Is called in place of gompbench_open, which must still be defined. texts has one for each
 * text parameter, in order, and is valid only during the call. A path is absolute. A text
 * is NULL if it is not set and has no default. */
GOMPBENCH_EXPORT void *gompbench_open_with_texts(const int32_t *values, const char *const *texts);

/* Optional: a codec on a device, such as a GPU, that takes all blocks at once and times
 * itself. Define gompbench_batch_device, _link and _decompress, or none of them. Each
 * returns 0, or any other number for an error. The six functions above are still needed,
 * and must use the same format. The codec gets the SPEC key transfer. */

enum { GOMPBENCH_OTHER = 0, GOMPBENCH_CPU = 1, GOMPBENCH_GPU = 2 };

typedef struct {
    char name[256];
    uint32_t type;       /* GOMPBENCH_GPU only for real hardware; a simulator is GOMPBENCH_OTHER */
    uint32_t integrated; /* 1 if it shares the host's memory, and so has no PCIe link */
} gompbench_device;

/* What the reported time covers. */
enum {
    GOMPBENCH_TRANSFER_NONE = 0, /* the kernels only */
    GOMPBENCH_TRANSFER_IN = 1,   /* also parsing on the host, and sending the input in each pass */
    GOMPBENCH_TRANSFER_INOUT = 2 /* also fetching the output in each pass */
};

/* Both buffers are in the host's memory, and are valid only during the call. */
typedef struct {
    uint8_t *dst;
    size_t dst_size;
    const uint8_t *src;
    size_t src_size;
} gompbench_block;

/* Describes the device that a context with these values and texts would use, or fails if
 * there is none. It also runs in the main process, and so should not keep hold of the device. */
GOMPBENCH_EXPORT int32_t gompbench_batch_device(const int32_t *values, const char *const *texts,
                                                gompbench_device *device);

/* Measures the peak rates of transfers to and from the device, in 10^6 bytes per second. */
GOMPBENCH_EXPORT int32_t gompbench_batch_link(void *context, double *in, double *out);

/* Decompresses all blocks, passes times over, and sets the seconds that all passes took
 * together. Set-up is left out of that time, as are the transfers that the mode does not
 * cover. Under every mode, each dst must hold its block on return. */
GOMPBENCH_EXPORT int32_t gompbench_batch_decompress(void *context, const gompbench_block *blocks, size_t count,
                                                    uint32_t passes, uint32_t transfer, double *seconds);

/* May be left out. Compresses all blocks, and sets their lengths. gompbench times the
 * whole call, transfers included. */
GOMPBENCH_EXPORT int32_t gompbench_batch_compress(void *context, const gompbench_block *blocks, size_t count,
                                                  size_t *lengths);

#ifdef __cplusplus
}
#endif

#endif
