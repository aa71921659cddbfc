// The encoder's buffer for one series of a block: its symbols, or one column of flags. It has two
// banks, so that the stages fill one while the framer reads the other. The framer reads bytes,
// in order, so wide symbols are cut into bytes on their way out.

`timescale 1ns / 1ps
`default_nettype none

module latchpack_pair_series_writer #(
    // The bits in an item: 8 to 12 for a symbol, or 1 for a flag.
    parameter WIDTH = 8,
    // The most items in a block.
    parameter BLOCK_SIZE = 1024,
    // The width of a size in bits. It holds WIDTH * BLOCK_SIZE.
    parameter SIZE_BITS = 14
) (
    input  wire                 clk,
    input  wire                 rst,
    input  wire [    WIDTH-1:0] in_data,
    input  wire                 in_valid,
    input  wire                 swap,          // Exchanges the banks, in a clock after the block's last item.
    output reg  [SIZE_BITS-1:0] size,          // The bits in the bank that is read.
    input  wire                 read_enable,
    input  wire [SIZE_BITS-4:0] read_address,  // It counts bytes.
    output wire [          7:0] read_data      // It follows read_enable by a clock, and then holds.
);

    // A word holds one symbol, or 8 flags.
    localparam WORD_BITS = WIDTH > 8 ? WIDTH : 8;
    localparam OFFSET_BITS = $clog2(WIDTH == 1 ? (BLOCK_SIZE + 7) / 8 : BLOCK_SIZE);

    reg                    bank;
    reg  [  SIZE_BITS-1:0] bits;
    // Flags fill a word from the top. The word is written again with each, so a block's end needs no flush.
    reg  [  WORD_BITS-1:0] write_data;
    reg  [  OFFSET_BITS:0] write_address;
    reg                    write_enable;
    wire [            2:0] used_bits = WIDTH == 1 ? bits[2:0] : 3'd0;
    wire [  WORD_BITS-1:0] item_at_top = {in_data, {(WORD_BITS - WIDTH) {1'b0}}};
    wire                   unused_address = |read_address;
    wire [OFFSET_BITS-1:0] write_offset, read_offset;
    wire                   reads_word;
    wire [  WORD_BITS-1:0] word;

    always @(posedge clk) begin
        write_enable <= in_valid;
        if (in_valid) begin
            write_data <= (used_bits == 0 ? 0 : write_data) | item_at_top >> used_bits;
            write_address <= {bank, write_offset};
            bits <= bits + WIDTH[SIZE_BITS-1:0];
        end
        if (swap) begin
            bank <= !bank;
            size <= bits;
            bits <= 0;
        end
        if (rst) {bank, bits, write_enable} <= 0;
    end

    latchpack_ram #(
        .WIDTH(WORD_BITS),
        .ADDRESS_BITS(OFFSET_BITS + 1)
    ) banks (
        .clk(clk),
        .write_enable(write_enable),
        .write_address(write_address),
        .write_data(write_data),
        .read_enable(reads_word),
        .read_address({!bank, read_offset}),
        .read_data(word)
    );

    generate
        if (WIDTH <= 8) begin : bytes
            assign write_offset = bits[3+:OFFSET_BITS];
            assign {reads_word, read_offset, read_data} = {read_enable, read_address[OFFSET_BITS-1:0], word};
        end else begin : gearbox
            localparam GAP = WIDTH - 8;
            // These count symbols.
            reg [OFFSET_BITS:0] written, stored, fetched;
            // The bits of `word` that are in no byte yet. `shift` is the same, but a swap does not clear it.
            reg [3:0] spare, shift;
            reg [6:0] word_before;
            reg is_past_end;
            wire [3:0] next_spare = spare[3] ? spare - 4'd8 : spare + GAP[3:0];
            // Zeros follow the last symbol.
            wire [31:0] window = {{(25 - WIDTH) {1'b0}}, word_before, is_past_end ? {WIDTH{1'b0}} : word};

            assign write_offset = written[OFFSET_BITS-1:0];
            assign {reads_word, read_offset} = {read_enable && !spare[3], fetched[OFFSET_BITS-1:0]};
            assign read_data = window[{1'b0, shift}+:8];

            always @(posedge clk) begin
                if (in_valid) written <= written + 1;
                if (read_enable) {spare, shift} <= {2{next_spare}};
                if (reads_word) begin
                    word_before <= word[6:0];
                    is_past_end <= fetched == stored;
                    fetched <= fetched + 1;
                end
                if (swap) stored <= written;
                if (swap || rst) {written, fetched, spare} <= 0;
            end
        end
    endgenerate

endmodule

`default_nettype wire
