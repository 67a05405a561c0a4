// Huffman decoding (section III-B): a work-group a block, a sub-block a lane, and the
// block's two look-up tables in local memory.

#define HUFFMAN_LANES 128
#define LITERALS 256
#define FIRST_TREE (LITERALS + 48)
#define SECOND_TREE 32

// fill_table enters the symbols of a canonical tree. An entry is a symbol and the length
// of its codeword. The host has checked that the code is complete.
void fill_table(__local ushort *table, uint table_bits, __global const uchar *lengths, uint symbols) {
    for (uint symbol = LANE; symbol < symbols; symbol += HUFFMAN_LANES) {
        uint length = lengths[symbol], first = 0;
        if (length == 0) continue;
        for (uint other = 0; other < symbols; other++) {
            uint n = lengths[other];
            if (n != 0 && (n < length || (n == length && other < symbol))) first += 1u << (table_bits - n);
        }
        for (uint i = 0; i < 1u << (table_bits - length); i++) table[first + i] = symbol << 4 | length;
    }
}

// A Reader is one lane's place in the bit stream. The next bits are at the top of buffer.
typedef struct {
    __global const uchar *stream;
    uint size, next, pos, buffered;
    ulong buffer;
} Reader;

void refill(Reader *r) {
    for (; r->buffered <= 56; r->buffered += 8, r->next++)
        if (r->next < r->size) r->buffer |= (ulong)r->stream[r->next] << (56 - r->buffered);
}

uint read_bits(Reader *r, uint n) {
    uint bits = r->buffer >> 32 >> (32 - n);
    r->buffer <<= n;
    r->buffered -= n;
    r->pos += n;
    return bits;
}

// read_symbol is the paper's single look-up. It leaves enough bits for any extra ones.
uint read_symbol(Reader *r, __local const ushort *table, uint table_bits) {
    if (r->buffered < 32) refill(r);
    uint entry = table[r->buffer >> (64 - table_bits)];
    read_bits(r, entry & 15);
    return entry >> 4;
}

// read_value turns a length or offset symbol and its extra bits into a value.
uint read_value(Reader *r, uint symbol, uint precision) {
    uint extra = max(symbol >> precision, 1u) - 1;
    return ((symbol - (extra << precision)) << extra) + read_bits(r, extra);
}

// A sub-block's literals cannot outnumber its bits over the shortest literal codeword.
// That bound gives each lane a place for them without a count or a second pass.
uint decode_sub_block(const Block *b, __global const uchar *in, __global uchar *scratch,
                      __local const ushort *tables, uint sub_block, uint *literals) {
    __global const uint *starts = (__global const uint *)(in + b->starts);
    uint start = starts[sub_block], end = starts[sub_block + 1];
    Reader r = {in + b->stream.at, b->stream.count, start / 8, start & ~7u, 0, 0};
    refill(&r);
    read_bits(&r, start % 8);

    __global Token *tokens = (__global Token *)(scratch + b->tokens.at);
    uint literal_pos = start / b->shortest_literal, length = 0;
    uint i = sub_block * b->sub_block, last = min(i + b->sub_block, b->tokens.count);
    while (i < last) {
        uint symbol = read_symbol(&r, tables, b->table_bits);
        if (r.pos > end) return BAD_SUB_BLOCK;
        if (symbol < LITERALS) {
            if (length == 255) return BAD_LITERALS;
            scratch[b->literals.at + literal_pos + length++] = symbol;
            continue;
        }
        uint match_length = read_value(&r, symbol - LITERALS, 3);
        uint offset = 1 + read_value(&r, read_symbol(&r, tables + (1u << b->table_bits), b->table_bits), 1);
        tokens[i++] = (Token){literal_pos, offset, length, match_length};
        literal_pos += length;
        *literals += length;
        length = 0;
    }
    return r.pos == end ? OK : BAD_SUB_BLOCK;
}

__kernel __attribute__((reqd_work_group_size(HUFFMAN_LANES, 1, 1)))
void huffman(__global const uchar *in, __global uchar *scratch, __global Result *results, __local ushort *tables) {
    __local uint statuses[HUFFMAN_LANES], counts[HUFFMAN_LANES];
    const Block b = ((__global const Block *)in)[get_group_id(0)];
    uint sub_blocks = 0, status = OK, literals = 0;
    if (b.coding == BIT) {
        fill_table(tables, b.table_bits, in + b.trees, FIRST_TREE);
        fill_table(tables + (1u << b.table_bits), b.table_bits, in + b.trees + FIRST_TREE, SECOND_TREE);
        sub_blocks = (b.tokens.count + b.sub_block - 1) / b.sub_block;
    }
    barrier(CLK_LOCAL_MEM_FENCE); // after the tables

    for (uint i = LANE; i < sub_blocks && status == OK; i += HUFFMAN_LANES)
        status = decode_sub_block(&b, in, scratch, tables, i, &literals);
    statuses[LANE] = status;
    counts[LANE] = literals;
    barrier(CLK_LOCAL_MEM_FENCE);

    if (LANE == 0 && b.coding == BIT) {
        for (uint lane = 1; lane < HUFFMAN_LANES; lane++) {
            status = max(status, statuses[lane]);
            literals += counts[lane];
        }
        results[get_group_id(0)].status = status == OK && literals != b.literals.count ? BAD_LITERALS : status;
    }
}
