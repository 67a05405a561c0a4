/* The interface of a gompbench plug-in. MIT licence.
 *
 * A plug-in is a shared library that defines the first six functions below. The others are
 * optional. gompbench cuts its input into blocks, opens one context per thread, and calls
 * gompbench_compress and gompbench_decompress once per block. To build and measure one:
 *
 *     cc -O2 -shared -fPIC -I FOLDER_OF_THIS_HEADER -o mine.so mine.c
 *     gompbench check --plugin mine.so NAME
 *     gompbench bench --plugin mine.so --codecs NAME,lz4 FILE
 *
 * NAME is the name in your gompbench_info. See docs/adding-a-codec.md. */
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

/* An integer parameter. The user sets it in a SPEC, as in --codecs NAME:level=3. */
typedef struct {
    const char *name, *help;
    int32_t min, max, default_value;
} gompbench_param;

typedef struct {
    uint32_t abi;       /* GOMPBENCH_ABI */
    uint32_t max_block; /* the largest block in bytes, up to 1 GiB; 0 means 1 GiB */
    uint32_t slack;     /* bytes past the ends of dst and src that decompression may read or write */
    uint32_t param_count;
    const gompbench_param *params;
    const char *name; /* lower-case letters, digits, and any of - _ + . */
    const char *summary, *version;
} gompbench_info;

/* Describes the codec. The result and all that it points to must stay valid, so make them static. */
GOMPBENCH_EXPORT const gompbench_info *gompbench_describe(void);

/* Creates the context of one thread, or returns NULL on failure. values holds the value of each
 * parameter, in the order of params, and is valid only during the call. Several contexts run at
 * once. Calls on one context never overlap, but may come from different threads. */
GOMPBENCH_EXPORT void *gompbench_open(const int32_t *values);

/* Frees a context. */
GOMPBENCH_EXPORT void gompbench_close(void *context);

/* Returns the largest compressed size of a block of size bytes. */
GOMPBENCH_EXPORT size_t gompbench_bound(void *context, size_t size);

/* Compress or decompress one block from src into dst. Both return the length of their output, or a
 * negative number for an error. Neither may throw an exception.
 *
 * When compressing, dst_size is at least the bound, and the block may be empty or incompressible.
 * When decompressing, dst_size is exactly the block's original length. Damaged input may give an
 * error or wrong bytes, but no write outside dst and its slack. */
GOMPBENCH_EXPORT ptrdiff_t gompbench_compress(void *context, uint8_t *dst, size_t dst_size,
                                              const uint8_t *src, size_t src_size);
GOMPBENCH_EXPORT ptrdiff_t gompbench_decompress(void *context, uint8_t *dst, size_t dst_size,
                                                const uint8_t *src, size_t src_size);

/* Optional: parameters that are text or a file. Define both functions, or neither. */

typedef struct {
    const char *name, *help;
    const char *default_value; /* may be NULL */
    uint32_t is_file;          /* 1 for a path; records then hold the file's SHA-256 */
} gompbench_text_param;

/* Returns a static array of the text parameters, and stores its length in *count. */
GOMPBENCH_EXPORT const gompbench_text_param *gompbench_text_params(uint32_t *count);

/* Is called in place of gompbench_open, which must still be defined. texts holds the value of each
 * text parameter, in order, and is valid only during the call. A path is absolute. A text
 * is NULL if it is not set and has no default. */
GOMPBENCH_EXPORT void *gompbench_open_with_texts(const int32_t *values, const char *const *texts);

/* Optional: a codec on a device, such as a GPU, that takes all blocks at once and times
 * itself. Define gompbench_batch_device, _link and _decompress, or none of them. Each
 * returns 0, or any other number for an error. The six functions above are still needed,
 * and must use the same format. gompbench adds the parameter transfer to the codec. */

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
 * there is none. It also runs in the main process, so it should not keep the device open. */
GOMPBENCH_EXPORT int32_t gompbench_batch_device(const int32_t *values, const char *const *texts,
                                                gompbench_device *device);

/* Measures the peak rates of transfers to and from the device, in 10^6 bytes per second. */
GOMPBENCH_EXPORT int32_t gompbench_batch_link(void *context, double *in, double *out);

/* Decompresses all blocks, and does so `passes` times. Stores the total time of all passes in
 * *seconds, leaving out the set-up and the transfers that the mode `transfer` does not cover.
 * In every mode, each dst must hold its decompressed block on return. */
GOMPBENCH_EXPORT int32_t gompbench_batch_decompress(void *context, const gompbench_block *blocks, size_t count,
                                                    uint32_t passes, uint32_t transfer, double *seconds);

/* Optional. Compresses all blocks, and stores their sizes in lengths. gompbench times the
 * whole call, transfers included. */
GOMPBENCH_EXPORT int32_t gompbench_batch_compress(void *context, const gompbench_block *blocks, size_t count,
                                                  size_t *lengths);

#ifdef __cplusplus
}
#endif

#endif
