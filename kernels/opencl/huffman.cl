// Huffman decoding (section III-B): a work-group a block, sub-blocks to each lane, and the
// block's two look-up tables in local memory.

#define HUFFMAN_LANES 128
#define LITERALS 256
#define FIRST_TREE (LITERALS + 48)
#define SECOND_TREE 32

#define MAX_CODEWORD 12

// place_symbols sets where the entries of each symbol of a canonical tree start. A lane takes the
// symbols of one codeword length. The host has checked that the code is complete.
void place_symbols(__local ushort *starts, uint table_bits, __global const uchar *lengths, uint symbols, uint own) {
    uint next = 0;
    for (uint symbol = 0; symbol < symbols; symbol++)
        if (lengths[symbol] != 0 && lengths[symbol] < own) next += 1u << (table_bits - lengths[symbol]);
    for (uint symbol = 0; symbol < symbols; symbol++)
        if (lengths[symbol] == own) starts[symbol] = next, next += 1u << (table_bits - own);
}

// fill_tables enters the symbols of both trees. An entry is a symbol and the length of its codeword.
void fill_tables(__local ushort *tables, __local const ushort *starts, uint table_bits, __global const uchar *lengths) {
    for (uint i = ITEM; i < FIRST_TREE + SECOND_TREE; i += HUFFMAN_LANES) {
        uint n = lengths[i], second = i >= FIRST_TREE;
        __local ushort *entries = tables + (second << table_bits) + (n != 0 ? starts[i] : 0);
        for (uint j = 0; n != 0 && j < 1u << (table_bits - n); j++) entries[j] = (i - second * FIRST_TREE) << 4 | n;
    }
}

// A Reader is one lane's place in a stream of bits. The next bits are at the top of buffer.
typedef struct {
    __global const uint *words;
    uint next, end, pos, buffered;
    ulong buffer;
} Reader;

// refill leaves at least 32 bits in the buffer, with one aligned load at most.
void refill(Reader *r) {
    if (r->buffered >= 32) return;
    uint word = r->next < r->end ? r->words[r->next] : 0;
    r->buffer |= (ulong)as_uint(as_uchar4(word).wzyx) << (32 - r->buffered);
    r->next++, r->buffered += 32;
}

uint read_bits(Reader *r, uint n) {
    uint bits = r->buffer >> 32 >> (32 - n);
    r->buffer <<= n;
    r->buffered -= n;
    r->pos += n;
    return bits;
}

Reader reader_at(__global const uchar *in, Part stream, uint pos) {
    uint skip = stream.at % 4 * 8 + pos;
    Reader r = {(__global const uint *)in, stream.at / 4 + skip / 32, (stream.at + stream.count + 3) / 4, pos - skip % 32, 0, 0};
    refill(&r);
    read_bits(&r, skip % 32);
    return r;
}

// read_symbol is the paper's single look-up. It leaves enough bits for any extra ones.
uint read_symbol(Reader *r, __local const ushort *table, uint table_bits) {
    refill(r);
    uint entry = table[r->buffer >> (64 - table_bits)];
    read_bits(r, entry & 15);
    return entry >> 4;
}

// read_value turns a length or offset symbol and its extra bits into a value.
uint read_value(Reader *r, uint symbol, uint precision) {
    uint extra = max(symbol >> precision, 1u) - 1;
    return ((symbol - (extra << precision)) << extra) + read_bits(r, extra);
}

// read_size returns the bits of the next sub-block.
uint read_size(Reader *sizes, const Block *b) {
    refill(sizes);
    return b->smallest_size + read_bits(sizes, b->size_bits);
}

// A sub-block's literals cannot outnumber its bits over the shortest literal codeword.
// That bound gives each lane a place for them without a count or a second pass.
uint decode_sub_block(const Block *b, Reader *r, uint end, __global uchar *scratch, __local const ushort *tables,
                      uint sub_block, uint *literals) {
    __global Token *tokens = (__global Token *)(scratch + b->tokens.at);
    uint literal_pos = r->pos / b->shortest_literal, run = 0;
    uint i = sub_block * b->sub_block, last = min(i + b->sub_block, b->tokens.count);
    while (i < last) {
        uint symbol = read_symbol(r, tables, b->table_bits);
        if (r->pos > end) return BAD_SUB_BLOCK;
        if (symbol < LITERALS) {
            if (run == 255) return BAD_LITERALS;
            scratch[b->literals.at + literal_pos + run++] = symbol;
            continue;
        }
        uint match_length = read_value(r, symbol - LITERALS, 3);
        uint offset = 1 + read_value(r, read_symbol(r, tables + (1u << b->table_bits), b->table_bits), 1);
        tokens[i++] = (Token){literal_pos, offset, run, match_length};
        literal_pos += run;
        *literals += run;
        run = 0;
    }
    return r->pos == end ? OK : BAD_SUB_BLOCK;
}

// Each lane takes a stretch of sub-blocks. A prefix sum of their sizes says where its own begins.
__kernel __attribute__((reqd_work_group_size(HUFFMAN_LANES, 1, 1)))
void huffman(__global const uchar *in, __global uchar *scratch, __global Result *results, __local ushort *tables) {
    __local ushort starts[FIRST_TREE + SECOND_TREE];
    __local uint bits[HUFFMAN_LANES], statuses[HUFFMAN_LANES], counts[HUFFMAN_LANES];
    const Block b = ((__global const Block *)in)[get_group_id(0)];
    uint sub_blocks = (b.tokens.count + b.sub_block - 1) / b.sub_block, each = (sub_blocks + HUFFMAN_LANES - 1) / HUFFMAN_LANES;
    uint first = min(ITEM * each, sub_blocks), last = min(first + each, sub_blocks), own_bits = 0;
    Reader sizes = reader_at(in, b.sizes, first * b.size_bits), again = sizes;
    for (uint i = first; i < last; i++) own_bits = add_sat(own_bits, read_size(&again, &b));
    bits[ITEM] = own_bits;
    if (ITEM < 2 * MAX_CODEWORD) {
        uint skip = ITEM % 2 * FIRST_TREE;
        place_symbols(starts + skip, b.table_bits, in + b.trees + skip, skip ? SECOND_TREE : FIRST_TREE, 1 + ITEM / 2);
    }
    barrier(CLK_LOCAL_MEM_FENCE);

    fill_tables(tables, starts, b.table_bits, in + b.trees);
    uint start = 0, total = 0;
    for (uint lane = 0; lane < HUFFMAN_LANES; lane++) {
        start = lane == ITEM ? total : start;
        total = add_sat(total, bits[lane]);
    }
    barrier(CLK_LOCAL_MEM_FENCE); // after the tables

    uint status = add_sat(total, 7u) / 8 == b.stream.count ? OK : BAD_SIZES, literals = 0;
    Reader r = reader_at(in, b.stream, status == OK ? start : 0);
    for (uint i = first; i < last && status == OK; i++)
        status = decode_sub_block(&b, &r, r.pos + read_size(&sizes, &b), scratch, tables, i, &literals);
    statuses[ITEM] = status;
    counts[ITEM] = literals;
    barrier(CLK_LOCAL_MEM_FENCE);

    if (ITEM == 0) {
        for (uint lane = 1; lane < HUFFMAN_LANES; lane++) {
            status = max(status, statuses[lane]);
            literals += counts[lane];
        }
        results[get_group_id(0)].status = status == OK && literals != b.literals.count ? BAD_LITERALS : status;
    }
}
