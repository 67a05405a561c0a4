// Huffman decoding (section III-B). One work-group decodes one block. It builds the block's two
// look-up tables in local memory, and then each lane decodes a range of sub-blocks into
// tokens and literals, which the LZ77 kernel reads.

#define HUFFMAN_LANES 128
#define LITERALS 256
#define FIRST_TREE (LITERALS + 48)
#define SECOND_TREE 32
#define SYMBOLS (FIRST_TREE + SECOND_TREE)

#define MAX_CODEWORD 12

// sum_of_lanes_before returns the sum of value over the earlier lanes of the work-group, and sets
// total. It saturates, because damaged sizes can be large. sums has a word for each lane and each row.
#define ROW 16
uint sum_of_lanes_before(__local uint *sums, uint value, uint *total) {
    __local uint *row_sums = sums + HUFFMAN_LANES;
    uint row = ITEM / ROW, before = 0;
    sums[ITEM] = value;
    barrier(CLK_LOCAL_MEM_FENCE);
    for (uint i = 0; i < ITEM % ROW; i++) before = add_sat(before, sums[row * ROW + i]);
    if (ITEM % ROW == ROW - 1) row_sums[row] = add_sat(before, value);
    barrier(CLK_LOCAL_MEM_FENCE);
    *total = 0;
#pragma unroll
    for (uint i = 0; i < HUFFMAN_LANES / ROW; i++) {
        before = add_sat(before, i < row ? row_sums[i] : 0);
        *total = add_sat(*total, row_sums[i]);
    }
    return before;
}

// A canonical code orders its symbols by codeword length, and then by number. To place them in
// parallel, each lane takes the symbols of one length within one slice of an alphabet, and the lanes
// are in that same order. The first tree has SLICES slices, and the second has one.
#define SLICES 9
#define SLICE ((FIRST_TREE + SLICES - 1) / SLICES)

// place_symbols sets where the table entries of each symbol start. The host has checked that both
// codes are complete, so the first fills its table exactly and the second starts right after it.
void place_symbols(__local ushort *starts, __local const uchar *lengths, uint table_bits, __local uint *sums) {
    bool second = ITEM >= SLICES * MAX_CODEWORD;
    uint codeword_bits = 1 + (second ? ITEM - SLICES * MAX_CODEWORD : ITEM / SLICES);
    uint first = second ? FIRST_TREE : ITEM % SLICES * SLICE,
         end = second ? SYMBOLS : min(first + SLICE, (uint)FIRST_TREE);
    uint entries_each = (1u << table_bits) >> codeword_bits, entries = 0, total;
    for (uint symbol = first; symbol < end; symbol++) entries += lengths[symbol] == codeword_bits ? entries_each : 0;
    uint next = sum_of_lanes_before(sums, entries, &total);
    for (uint symbol = first; symbol < end; symbol++)
        if (lengths[symbol] == codeword_bits) starts[symbol] = next, next += entries_each;
}

// fill_tables enters the symbols of both trees. An entry is a symbol and the length of its codeword.
void fill_tables(__local ushort *tables, __local const ushort *starts, __local const uchar *lengths, uint table_bits) {
    for (uint i = ITEM; i < SYMBOLS; i += HUFFMAN_LANES) {
        uint codeword_bits = lengths[i], entries = codeword_bits != 0 ? 1u << (table_bits - codeword_bits) : 0;
        uint entry = (i < FIRST_TREE ? i : i - FIRST_TREE) << 4 | codeword_bits,
             start = codeword_bits != 0 ? starts[i] : 0;
        for (uint j = 0; j < entries; j++) tables[start + j] = entry;
    }
}

// A Reader is one lane's place in a stream of bits. The next bits are at the top of buffer, and
// the word after them is loaded ahead of its use. Past the end of the stream its last word repeats.
typedef struct {
    __global const uint *words;
    uint next, last, ahead, pos, buffered;
    ulong buffer;
} Reader;

void load_next_word(Reader *r) { r->ahead = r->words[min(r->next++, r->last)]; }

// refill leaves at least 32 bits in the buffer, with one aligned load at most.
void refill(Reader *r) {
    if (r->buffered >= 32) return;
    r->buffer |= (ulong)as_uint(as_uchar4(r->ahead).wzyx) << (32 - r->buffered);
    r->buffered += 32;
    load_next_word(r);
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
    Reader r = {
        .words = (__global const uint *)in,
        .next = stream.at / 4 + skip / 32,
        .last = (stream.at + stream.count - 1) / 4,
        .pos = pos - skip % 32,
    };
    load_next_word(&r);
    refill(&r);
    read_bits(&r, skip % 32);
    return r;
}

// look_up is the paper's single look-up. It returns the entry of the next codeword, and consumes nothing.
uint look_up(const Reader *r, __local const ushort *table, uint table_bits) {
    return table[(uint)(r->buffer >> 32) >> (32 - table_bits)];
}

bool is_literal(uint entry) { return entry >> 4 < LITERALS; }

// read_symbol consumes the codeword of an entry, and returns its symbol.
uint read_symbol(Reader *r, uint entry) {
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

// A LiteralWriter collects a lane's literals, and stores them in the scratch memory a word at a time.
typedef struct {
    __global ulong *words;
    uint pos;      // of the next literal, in bytes
    ulong pending; // the literals of the word that pos is in
} LiteralWriter;

// literal_writer_at gives a lane a place for its literals without counting them first. The earlier lanes cannot have
// more literals than their bits divided by the length of the shortest literal codeword. The slack, which is
// literalSlack in place.go, lets each lane start and end on a whole word.
#define LITERAL_SLACK 16
LiteralWriter literal_writer_at(const Block *b, __global uchar *scratch, uint bit_pos) {
    uint pos = (bit_pos / b->shortest_literal + ITEM * LITERAL_SLACK) & ~7u;
    return (LiteralWriter){(__global ulong *)(scratch + b->literals.at), pos, 0};
}

void write_literal(LiteralWriter *w, uint literal) {
    w->pending |= (ulong)literal << w->pos % 8 * 8;
    if (++w->pos % 8 != 0) return;
    w->words[w->pos / 8 - 1] = w->pending;
    w->pending = 0;
}

void flush_literals(LiteralWriter *w) {
    if (w->pos % 8 != 0) w->words[w->pos / 8] = w->pending;
}

// token_as_word lays out a Token so that it takes one store.
ulong token_as_word(uint literal_pos, uint offset, uint literal_length, uint match_length) {
    return literal_pos | (ulong)((offset & 0xffff) | (literal_length & 0xff) << 16 | match_length << 24) << 32;
}

// A Start is where a lane's range of sub-blocks begins.
typedef struct { uint sub_block, bit; } Start;

// share_out gives each lane a range of sub-blocks with about the same number of bits. Equal numbers
// of sub-blocks would leave most lanes idle: one that is full of literals has over ten times the
// usual symbols. Lane i gets those from starts[i] up to starts[i + 1].
//
// It returns false, and gives out nothing, if the sizes do not add up to the stream's.
bool share_out(__local Start *starts, const Block *b, __global const uchar *in, __local uint *sums) {
    // First each lane adds up the sizes of an equal number of sub-blocks.
    uint sub_blocks = (b->tokens.count + b->sub_block - 1) / b->sub_block;
    uint each = (sub_blocks + HUFFMAN_LANES - 1) / HUFFMAN_LANES;
    uint first = min(ITEM * each, sub_blocks), last = min(first + each, sub_blocks), own_bits = 0, all_bits;
    Reader sizes = reader_at(in, b->sizes, first * b->size_bits), again = sizes;
    for (uint i = first; i < last; i++) own_bits = add_sat(own_bits, read_size(&again, b));
    starts[ITEM + 1] = (Start){sub_blocks, 0};
    uint bit = sum_of_lanes_before(sums, own_bits, &all_bits);
    bool valid = add_sat(all_bits, 7u) / 8 == b->stream.count;

    // Then it looks for the shares that begin within its sub-blocks, and moves each to the nearer end.
    uint share = all_bits / HUFFMAN_LANES + 1, lane = max((bit + share - 1) / share, 1u);
    for (uint i = first; i < last && valid; i++) {
        uint size = read_size(&sizes, b);
        for (; lane * share < bit + size; lane++)
            starts[lane] = lane * share - bit < size / 2 ? (Start){i, bit} : (Start){i + 1, bit + size};
        bit += size;
    }
    if (ITEM == 0) starts[0] = (Start){valid ? 0 : sub_blocks, 0};
    return valid;
}

// decode_sub_blocks decodes those from first up to last. r is at the first one's bits.
//
// The lanes of a warp take each turn of the loop together, and do not wait for each other at the
// end of a sub-block. A turn reads up to three symbols, of which only the last can be a match.
uint decode_sub_blocks(const Block *b, __global const uchar *in, __global uchar *scratch, __local const ushort *tables,
                       uint first, uint last, Reader *r, LiteralWriter *literals) {
    __global ulong *tokens = (__global ulong *)(scratch + b->tokens.at);
    uint i = min(first * b->sub_block, b->tokens.count), last_token = min(last * b->sub_block, b->tokens.count);
    Reader sizes = reader_at(in, b->sizes, first * b->size_bits);
    // The current sub-block ends at this token and at this bit.
    uint end_token = min(i + b->sub_block, last_token), end_bit = r->pos + (first < last ? read_size(&sizes, b) : 0);
    uint run_start = literals->pos, longest_run = 0;

    while (i < end_token && r->pos < end_bit) {
        refill(r); // for two codewords and the extra bits of a length
        uint entry = look_up(r, tables, b->table_bits);
        if (is_literal(entry)) {
            write_literal(literals, read_symbol(r, entry));
            entry = look_up(r, tables, b->table_bits);
            if (is_literal(entry)) {
                write_literal(literals, read_symbol(r, entry));
                refill(r);
                entry = look_up(r, tables, b->table_bits);
            }
        }
        uint symbol = read_symbol(r, entry);
        if (symbol < LITERALS) {
            write_literal(literals, symbol);
        } else {
            uint match_length = read_value(r, symbol - LITERALS, 3), run = literals->pos - run_start;
            refill(r);
            entry = look_up(r, tables + (1u << b->table_bits), b->table_bits);
            uint offset = 1 + read_value(r, read_symbol(r, entry), 1);
            tokens[i++] = token_as_word(run_start, offset, run, match_length);
            run_start = literals->pos;
            longest_run = max(longest_run, run);
            if (i == end_token && r->pos == end_bit && i < last_token) {
                end_token = min(i + b->sub_block, last_token);
                end_bit += read_size(&sizes, b);
            }
        }
    }
    if (max(longest_run, literals->pos - run_start) > 255) return BAD_LITERALS;
    return i == last_token && r->pos == end_bit ? OK : BAD_SUB_BLOCK;
}

__kernel __attribute__((reqd_work_group_size(HUFFMAN_LANES, 1, 1)))
void huffman(__global const uchar *in, __global uchar *scratch, __global Result *results, __local ushort *tables) {
    __local ushort table_starts[SYMBOLS];
    __local uchar lengths[SYMBOLS];
    __local Start starts[HUFFMAN_LANES + 1];
    __local uint sums[2][HUFFMAN_LANES + HUFFMAN_LANES / ROW];
    const Block b = ((__global const Block *)in)[get_group_id(0)];

    for (uint i = ITEM; i < SYMBOLS; i += HUFFMAN_LANES) lengths[i] = in[b.trees + i];
    bool sizes_are_valid = share_out(starts, &b, in, sums[0]); // its barriers also publish the lengths
    place_symbols(table_starts, lengths, b.table_bits, sums[1]);
    barrier(CLK_LOCAL_MEM_FENCE);
    fill_tables(tables, table_starts, lengths, b.table_bits);
    barrier(CLK_LOCAL_MEM_FENCE); // after the tables

    Start own = starts[ITEM];
    Reader r = reader_at(in, b.stream, own.bit);
    LiteralWriter literals = literal_writer_at(&b, scratch, own.bit);
    uint first_literal = literals.pos, all_literals;
    uint status = decode_sub_blocks(&b, in, scratch, tables, own.sub_block, starts[ITEM + 1].sub_block, &r, &literals);
    flush_literals(&literals);

    __local uint *statuses = sums[1];
    statuses[ITEM] = sizes_are_valid ? status : BAD_SIZES;
    sum_of_lanes_before(sums[0], literals.pos - first_literal, &all_literals); // its barriers publish the statuses
    if (ITEM == 0) {
        for (uint lane = 0; lane < HUFFMAN_LANES; lane++) status = max(status, statuses[lane]);
        results[get_group_id(0)].status = status == OK && all_literals != b.literals.count ? BAD_LITERALS : status;
    }
}
