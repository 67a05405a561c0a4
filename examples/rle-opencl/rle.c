/* An example plug-in for a device: run-length coding on OpenCL, as pairs of a count and a
 * byte. One work-item takes one block, which is simple and far too little work for a GPU:
 * the example shows the batch functions, and not how to write a fast kernel. */
#define _POSIX_C_SOURCE 200809L
#define CL_TARGET_OPENCL_VERSION 120
#include <CL/cl.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "gompbench.h"

/* A place says where a block lies in the device's two buffers. The kernel stores the output's size in length. */
typedef struct { cl_ulong src, src_size, dst, dst_size, length; } place;

static const char *source =
    "typedef struct { ulong src, src_size, dst, dst_size, length; } place;\n"
    "kernel void decode(global place *places, global const uchar *src, global uchar *dst) {\n"
    "    global place *p = places + get_global_id(0);\n"
    "    ulong out = 0;\n"
    "    src += p->src, dst += p->dst;\n"
    "    for (ulong in = 0; in + 1 < p->src_size && src[in] <= p->dst_size - out; in += 2)\n"
    "        for (uint run = src[in]; run > 0; run--) dst[out++] = src[in + 1];\n"
    "    p->length = out;\n"
    "}\n"
    "kernel void encode(global place *places, global const uchar *src, global uchar *dst) {\n"
    "    global place *p = places + get_global_id(0);\n"
    "    ulong out = 0, run;\n"
    "    src += p->src, dst += p->dst;\n"
    "    for (ulong in = 0; in < p->src_size; in += run) {\n"
    "        for (run = 1; run < 255 && in + run < p->src_size && src[in + run] == src[in];) run++;\n"
    "        dst[out++] = run;\n"
    "        dst[out++] = src[in];\n"
    "    }\n"
    "    p->length = out;\n"
    "}\n";

typedef struct {
    int32_t device_index;
    cl_context cl;
    cl_command_queue queue;
    cl_program program;
    cl_kernel decode, encode;
} context;

static const gompbench_param params[] = {
    {"device", "the OpenCL device by its index; -1 is the first GPU, or else the first device", -1, 63, -1}};

const gompbench_info *gompbench_describe(void) {
    static const gompbench_info info = {
        GOMPBENCH_ABI, 0, 0, 1, params, "rle-opencl", "run-length coding on OpenCL", "1.0"};
    return &info;
}

/* A simulator claims to be of every type, so only a device with exactly one type counts as a GPU or CPU. */
static uint32_t type_of(cl_device_id id) {
    cl_device_type type = 0;
    clGetDeviceInfo(id, CL_DEVICE_TYPE, sizeof type, &type, NULL);
    type &= ~(cl_device_type)CL_DEVICE_TYPE_DEFAULT;
    if (type == CL_DEVICE_TYPE_GPU) return GOMPBENCH_GPU;
    return type == CL_DEVICE_TYPE_CPU ? GOMPBENCH_CPU : GOMPBENCH_OTHER;
}

static cl_device_id find_device(int32_t index) {
    cl_platform_id platforms[16];
    cl_device_id ids[64];
    cl_uint platform_count = 0, count = 0, found;
    clGetPlatformIDs(16, platforms, &platform_count);
    for (cl_uint i = 0; i < platform_count && i < 16 && count < 64; i++)
        if (clGetDeviceIDs(platforms[i], CL_DEVICE_TYPE_ALL, 64 - count, ids + count, &found) == CL_SUCCESS)
            count = count + found < 64 ? count + found : 64;
    if (index >= 0) return (cl_uint)index < count ? ids[index] : NULL;
    for (cl_uint i = 0; i < count; i++)
        if (type_of(ids[i]) == GOMPBENCH_GPU) return ids[i];
    return count > 0 ? ids[0] : NULL;
}

int32_t gompbench_batch_device(const int32_t *values, const char *const *texts, gompbench_device *device) {
    cl_device_id id = find_device(values[0]);
    cl_bool unified = CL_FALSE;
    if (!id) return CL_DEVICE_NOT_FOUND;
    clGetDeviceInfo(id, CL_DEVICE_HOST_UNIFIED_MEMORY, sizeof unified, &unified, NULL);
    device->type = type_of(id);
    device->integrated = unified != CL_FALSE;
    return clGetDeviceInfo(id, CL_DEVICE_NAME, sizeof device->name, device->name, NULL);
}

/* There is a context per thread, but only one gets batches. So the device is opened on first use. */
void *gompbench_open(const int32_t *values) {
    context *c = (context *)calloc(1, sizeof *c);
    if (c) c->device_index = values[0];
    return c;
}

static cl_int open_device(context *c) {
    if (c->cl) return c->encode ? CL_SUCCESS : CL_DEVICE_NOT_AVAILABLE;
    cl_device_id id = find_device(c->device_index);
    cl_int err = id ? CL_SUCCESS : CL_DEVICE_NOT_FOUND;
    if (!err) c->cl = clCreateContext(NULL, 1, &id, NULL, NULL, &err);
    if (!err) c->queue = clCreateCommandQueue(c->cl, id, 0, &err);
    if (!err) c->program = clCreateProgramWithSource(c->cl, 1, &source, NULL, &err);
    if (!err) err = clBuildProgram(c->program, 1, &id, "", NULL, NULL);
    if (!err) c->decode = clCreateKernel(c->program, "decode", &err);
    if (!err) c->encode = clCreateKernel(c->program, "encode", &err);
    return err;
}

void gompbench_close(void *opaque) {
    context *c = (context *)opaque;
    if (c->encode) clReleaseKernel(c->encode);
    if (c->decode) clReleaseKernel(c->decode);
    if (c->program) clReleaseProgram(c->program);
    if (c->queue) clReleaseCommandQueue(c->queue);
    if (c->cl) clReleaseContext(c->cl);
    free(c);
}

static double now(void) {
    struct timespec t;
    clock_gettime(CLOCK_MONOTONIC, &t);
    return (double)t.tv_sec + 1e-9 * (double)t.tv_nsec;
}

/* The peak is the best of five transfers of 64 MiB, as for Gompresso. */
int32_t gompbench_batch_link(void *opaque, double *in, double *out) {
    context *c = (context *)opaque;
    const size_t size = 64 << 20;
    void *host = calloc(1, size);
    cl_int err = host ? open_device(c) : CL_OUT_OF_HOST_MEMORY;
    cl_mem buffer = err ? NULL : clCreateBuffer(c->cl, CL_MEM_READ_WRITE, size, NULL, &err);
    *in = *out = 0;
    for (int i = 0; i < 10 && !err; i++) {
        double start = now(), *peak = i % 2 ? out : in;
        err = i % 2 ? clEnqueueReadBuffer(c->queue, buffer, CL_TRUE, 0, size, host, 0, NULL, NULL)
                    : clEnqueueWriteBuffer(c->queue, buffer, CL_TRUE, 0, size, host, 0, NULL, NULL);
        if (!err) err = clFinish(c->queue);
        double rate = (double)size / 1e6 / (now() - start);
        if (rate > *peak) *peak = rate;
    }
    if (buffer) clReleaseMemObject(buffer);
    free(host);
    return err;
}

/* A batch is three buffers, each on the host and on the device, in the order of the kernels' arguments. */
enum { PLACES, INPUT, OUTPUT, BUFFERS };

typedef struct {
    context *c;
    cl_kernel kernel;
    size_t count, size[BUFFERS];
    uint8_t *host[BUFFERS];
    cl_mem device[BUFFERS];
} batch;

/* stage allocates the buffers, and gathers the blocks so that one transfer moves them all. */
static cl_int stage(batch *b, const gompbench_block *blocks) {
    cl_int err = CL_SUCCESS;
    b->size[PLACES] = b->count * sizeof(place);
    b->size[INPUT] = b->size[OUTPUT] = 1; /* OpenCL has no empty buffers */
    for (size_t i = 0; i < b->count; i++) {
        b->size[INPUT] += blocks[i].src_size;
        b->size[OUTPUT] += blocks[i].dst_size;
    }
    for (cl_uint i = 0; i < BUFFERS && !err; i++) {
        b->host[i] = (uint8_t *)calloc(1, b->size[i]);
        if (!b->host[i]) return CL_OUT_OF_HOST_MEMORY;
        b->device[i] = clCreateBuffer(b->c->cl, CL_MEM_READ_WRITE, b->size[i], NULL, &err);
        if (!err) err = clSetKernelArg(b->kernel, i, sizeof(cl_mem), &b->device[i]);
    }
    for (size_t i = 0, src = 0, dst = 0; i < b->count && !err; i++) {
        place p = {src, blocks[i].src_size, dst, blocks[i].dst_size, 0};
        ((place *)b->host[PLACES])[i] = p;
        memcpy(b->host[INPUT] + src, blocks[i].src, blocks[i].src_size);
        src += blocks[i].src_size;
        dst += blocks[i].dst_size;
    }
    return err;
}

static cl_int upload(batch *b, int i) {
    return clEnqueueWriteBuffer(b->c->queue, b->device[i], CL_TRUE, 0, b->size[i], b->host[i], 0, NULL, NULL);
}

static cl_int download(batch *b, int i) {
    return clEnqueueReadBuffer(b->c->queue, b->device[i], CL_TRUE, 0, b->size[i], b->host[i], 0, NULL, NULL);
}

/* pass runs the kernel once, with the transfers of a mode, and waits for it. */
static cl_int pass(batch *b, uint32_t transfer) {
    const size_t group_size = 1;
    cl_int err = CL_SUCCESS;
    if (transfer != GOMPBENCH_TRANSFER_NONE) {
        err = upload(b, PLACES);
        if (!err) err = upload(b, INPUT);
    }
    if (!err) err = clEnqueueNDRangeKernel(b->c->queue, b->kernel, 1, NULL, &b->count, &group_size, 0, NULL, NULL);
    if (!err && transfer == GOMPBENCH_TRANSFER_INOUT) err = download(b, OUTPUT);
    return err ? err : clFinish(b->c->queue);
}

/* deliver copies the downloaded output to the blocks, and fetches its lengths. */
static cl_int deliver(batch *b, const gompbench_block *blocks) {
    cl_int err = download(b, PLACES);
    const place *places = (const place *)b->host[PLACES];
    for (size_t i = 0; i < b->count && !err; i++)
        memcpy(blocks[i].dst, b->host[OUTPUT] + places[i].dst, places[i].length);
    return err;
}

static void release(batch *b) {
    for (int i = 0; i < BUFFERS; i++) {
        if (b->device[i]) clReleaseMemObject(b->device[i]);
        free(b->host[i]);
    }
}

int32_t gompbench_batch_decompress(void *opaque, const gompbench_block *blocks, size_t count, uint32_t passes,
                                   uint32_t transfer, double *seconds) {
    context *c = (context *)opaque;
    cl_int err = open_device(c);
    batch b = {c, c->decode, count, {0}, {0}, {0}};
    if (!err) err = stage(&b, blocks);
    /* An untimed pass puts the input on the device, and makes the driver allocate and compile. */
    if (!err) err = pass(&b, GOMPBENCH_TRANSFER_INOUT);

    double start = now();
    for (uint32_t i = 0; i < passes && !err; i++) err = pass(&b, transfer);
    *seconds = now() - start;

    if (!err && transfer != GOMPBENCH_TRANSFER_INOUT) err = download(&b, OUTPUT);
    if (!err) err = deliver(&b, blocks);
    for (size_t i = 0; i < count && !err; i++)
        if (((place *)b.host[PLACES])[i].length != blocks[i].dst_size) err = 1; /* the block is damaged */
    release(&b);
    return err;
}

int32_t gompbench_batch_compress(void *opaque, const gompbench_block *blocks, size_t count, size_t *lengths) {
    context *c = (context *)opaque;
    cl_int err = open_device(c);
    batch b = {c, c->encode, count, {0}, {0}, {0}};
    if (!err) err = stage(&b, blocks);
    if (!err) err = pass(&b, GOMPBENCH_TRANSFER_INOUT);
    if (!err) err = deliver(&b, blocks);
    for (size_t i = 0; i < count && !err; i++) lengths[i] = ((place *)b.host[PLACES])[i].length;
    release(&b);
    return err;
}

/* The functions for one block run on the host. gompbench verifies the device's output with them. */

size_t gompbench_bound(void *c, size_t size) { return 2 * size; }

ptrdiff_t gompbench_compress(void *c, uint8_t *dst, size_t dst_size, const uint8_t *src, size_t src_size) {
    size_t out = 0, run;
    for (size_t in = 0; in < src_size; in += run) {
        for (run = 1; run < 255 && in + run < src_size && src[in + run] == src[in];) run++;
        dst[out++] = (uint8_t)run;
        dst[out++] = src[in];
    }
    return (ptrdiff_t)out;
}

ptrdiff_t gompbench_decompress(void *c, uint8_t *dst, size_t dst_size, const uint8_t *src, size_t src_size) {
    size_t out = 0;
    for (size_t in = 0; in + 1 < src_size; in += 2) {
        if (src[in] > dst_size - out) return -1;
        memset(dst + out, src[in + 1], src[in]);
        out += src[in];
    }
    return (ptrdiff_t)out;
}
