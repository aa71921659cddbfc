// Reads a block's sizes, and then deals its bytes out to the buffers of its series, a byte a clock
// (JP 6168595, paragraph 0115). Wide symbols are put together from their bytes first.
//
// It checks only that each series fits its buffer. Sizes that disagree with one another are found
// by the stages, when a column ends before or after its symbols.

`timescale 1ns / 1ps
`default_nettype none

module latchpack_pair_header_parser #(
    // The series in a block: the symbols, and then each column of flags.
    parameter SERIES = 1,
    // The width of a symbol: 8 to 12.
    parameter SYMBOL_BITS = 8,
    // The most symbols or flags in a series.
    parameter BLOCK_SIZE = 1024,
    // The width of a size in bits. It holds SYMBOL_BITS * BLOCK_SIZE.
    parameter SIZE_BITS = 14
) (
    input  wire                        clk,
    input  wire                        rst,
    input  wire [                 7:0] in_data,
    input  wire                        in_valid,
    input  wire                        in_last,
    output wire                        in_ready,
    output reg  [SERIES*SIZE_BITS-1:0] sizes,          // Each series' bits, the first lowest.
    output wire [          SERIES-1:0] write_enables,  // These three are the write ports of the buffers.
    output wire [       SIZE_BITS-4:0] write_address,
    output wire [     SYMBOL_BITS-1:0] write_data,
    output wire                        has_block,      // A whole block has been read. It stays high until swap.
    output reg                         has_last,       // That block is the packet's last.
    output reg                         is_damaged,     // A size is impossible, or the packet ended inside a block.
    input  wire                        swap            // The stages take the block, and the next one can come.
);

    localparam MOST_SYMBOL_BITS = SYMBOL_BITS * BLOCK_SIZE;

    wire takes = in_valid && in_ready;
    wire ends_block, unused_is_busy;
    wire [SERIES:0] section;
    wire [SIZE_BITS-4:0] address;
    reg starts_block, has_read_block;

    latchpack_pair_block_walker #(
        .SERIES(SERIES),
        .SIZE_BITS(SIZE_BITS)
    ) walker (
        .clk(clk),
        .rst(rst),
        .start(starts_block),
        .sizes(sizes),
        .step(takes),
        .is_busy(unused_is_busy),
        .is_at_byte(in_ready),
        .section(section),
        .address(address),
        .ends_block(ends_block)
    );

    // The last four bytes. In the clock after a size's last byte, they are checked.
    reg [31:0] word;
    reg is_symbols_size, is_column_size;
    wire [31:0] next_word = {word[23:0], in_data};
    wire [SIZE_BITS-1:0] size = word[SIZE_BITS-1:0];
    // The upper bits are tested apart, because a comparison of all 32 would be the core's slowest path.
    wire is_absurd = size == 0 || word[31:SIZE_BITS] != 0;
    wire ends_size = takes && section[0] && address[1:0] == 3;
    wire [SERIES*SIZE_BITS+SIZE_BITS-1:0] shifted_sizes = {next_word[SIZE_BITS-1:0], sizes};
    wire unused_oldest_size = |shifted_sizes[SIZE_BITS-1:0];

    wire is_ragged;  // The size of the symbols is no multiple of their width.

    assign has_block = has_read_block && !is_ragged;

    generate
        if (SYMBOL_BITS == 8) begin : bytes
            reg [SERIES-1:0] enables;
            reg [SIZE_BITS-4:0] place;

            always @(posedge clk) begin
                enables <= takes && !rst ? section[SERIES:1] : 0;
                place <= address;
            end

            assign {write_enables, write_address, write_data} = {enables, place, word[7:0]};
            assign is_ragged = is_symbols_size && size[2:0] != 0;
        end else begin : gearbox
            localparam GAP = SYMBOL_BITS - 8;
            // The low bits of `word` that are in no symbol yet.
            reg [3:0] spare;
            reg has_symbol;
            reg [SIZE_BITS-4:0] place;
            wire completes = spare >= GAP[3:0];
            wire [2:0] padding = -sizes[2:0];

            always @(posedge clk) begin
                has_symbol <= takes && section[1] && completes && !rst;
                if (takes) spare <= section[0] ? 4'd0 : completes ? spare - GAP[3:0] : spare + 4'd8;
                if (has_symbol) place <= place + 1;
                if (is_symbols_size) place <= 0;
            end

            assign {write_enables, write_address, write_data} = {has_symbol, place, word[{1'b0, spare}+:SYMBOL_BITS]};
            // Only the last byte's padding may be left over. That spares a division.
            assign is_ragged = has_read_block && spare != {1'b0, padding};
        end
    endgenerate

    always @(posedge clk) begin
        if (takes) word <= next_word;
        if (ends_size) sizes <= shifted_sizes[SIZE_BITS+:SERIES*SIZE_BITS];
        is_symbols_size <= ends_size && address == 3;
        is_column_size <= ends_size && address != 3;
        if (is_symbols_size && (is_absurd || size > MOST_SYMBOL_BITS[SIZE_BITS-1:0])) is_damaged <= 1'b1;
        if (is_column_size && (is_absurd || size > BLOCK_SIZE[SIZE_BITS-1:0])) is_damaged <= 1'b1;
        if (is_ragged || (takes && in_last && !ends_block)) is_damaged <= 1'b1;

        if (takes && ends_block) {has_read_block, has_last} <= {1'b1, in_last};
        if (swap) has_read_block <= 1'b0;
        starts_block <= swap && !has_last;
        if (rst) begin
            starts_block <= 1'b1;
            {is_symbols_size, is_column_size, is_damaged, has_read_block} <= 0;
        end
    end

endmodule

`default_nettype wire
