// What the host and the kernels share. place.go has the same layouts.

enum { STORED = 1, BYTE, BIT, PLANES, WIDE };
enum { SC, MRR, DE, MRR_SPILL };
enum { OK, BAD_SUB_BLOCK, BAD_LITERALS, BAD_BRANCH, BAD_ESCAPES, BAD_NEAR, BAD_SIZE, BAD_OFFSET, BAD_PROMISE };

// A Part is some bytes of the input or, if entropy decoding makes them, of the scratch memory.
typedef struct { uint at, count; } Part;

// A Block is what the host found in a block's headers.
typedef struct {
    uint coding, promise;
    Part out;
    // Wide has all eight. Byte has its offsets in high, and Bit tokens and literals only.
    Part long_literals, long_matches, literals, tokens, high, near, far, middle;
    uint spill; // where its spilled back-references go, in the scratch memory

    // Bit. The trees are a codeword length a byte, and the starts a uint a sub-block.
    uint trees, table_bits, shortest_literal, sub_block, starts;
    Part stream;

    Part nodes; // Planes
} Block;

// A Result is what becomes of a block.
typedef struct {
    uint status, rounds;
    uint spill_first, spill_end; // the back-references that still wait
} Result;

// A Token is a sequence as the Huffman kernel hands it on.
typedef struct {
    uint literal_pos;
    ushort offset;
    uchar literal_length, match_length;
} Token;

// A Reference is a back-reference that waits in device memory.
typedef struct {
    uint write_pos, offset, length;
} Reference;

// copy moves bytes forwards, 8 at a time if they are at least that far apart.
void copy(__global uchar *to, __global const uchar *from, uint length, uint distance) {
    uint i = 0;
    if (distance >= 8)
        for (; i + 8 <= length; i += 8) vstore8(vload8(0, from + i), 0, to + i);
    for (; i < length; i++) to[i] = from[i];
}
