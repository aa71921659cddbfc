// One stage of the pair decoder (JP 6168595, figures 5, 9 and 13). It replaces each code by its
// group, and can give a symbol every clock. A symbol passes an input register, the table and the
// serializer, so its first byte leaves 3 clocks after it came in.

`timescale 1ns / 1ps
`default_nettype none

module latchpack_pair_decompressor #(
    // The symbols in a group: 2 to 4.
    parameter GROUP_SIZE = 2,
    // Whether a column of flags marks the codes. Without one, every value in CODES is a code.
    parameter HAS_FLAGS = 1,
    // The width of a symbol: 8 to 12.
    parameter SYMBOL_BITS = 8,
    // Bit c says that the table has the code c.
    parameter [2**SYMBOL_BITS-1:0] CODES = 0,
    // A code's low INDEX_BITS are its address in GROUPS, so no two codes may share them.
    parameter INDEX_BITS = 8,
    // The group at each address, with its first symbol lowest.
    parameter [2**INDEX_BITS*SYMBOL_BITS*GROUP_SIZE-1:0] GROUPS = 0
) (
    input  wire                   clk,
    input  wire                   rst,
    input  wire [SYMBOL_BITS-1:0] in_symbol,
    input  wire                   in_last,       // The block's last symbol.
    input  wire                   in_valid,
    output wire                   in_ready,
    output wire                   read_flag,     // Asks the column for the next flag.
    input  wire                   flag,          // It follows read_flag by a clock, and then holds.
    input  wire                   is_last_flag,  // The column has no flag after this one.
    output wire [SYMBOL_BITS-1:0] out_symbol,
    output wire                   out_last,
    output wire                   out_valid,
    input  wire                   out_ready,
    output reg                    fault          // A flagged symbol is no code, or the column does not end with the symbols.
);

    wire [SYMBOL_BITS-1:0] next_symbol;
    wire next_is_last, has_next, advances;

    // This keeps each stage's ready signal from depending on those of all the stages after it.
    latchpack_stream_register #(
        .WIDTH(1 + SYMBOL_BITS)
    ) input_register (
        .clk(clk),
        .rst(rst),
        .s_data({in_last, in_symbol}),
        .s_valid(in_valid),
        .s_ready(in_ready),
        .m_data({next_is_last, next_symbol}),
        .m_valid(has_next),
        .m_ready(advances)
    );

    // The table is read for every symbol, while the column is read for its flag.
    wire [SYMBOL_BITS*GROUP_SIZE-1:0] group;
    reg [SYMBOL_BITS-1:0] symbol;
    reg has_symbol, is_last, is_in_table;
    wire is_code = HAS_FLAGS ? flag : is_in_table;

    assign read_flag = has_next && advances;

    latchpack_ram #(
        .WIDTH(SYMBOL_BITS * GROUP_SIZE),
        .ADDRESS_BITS(INDEX_BITS),
        .INIT_WORDS(2 ** INDEX_BITS),
        .INIT(GROUPS)
    ) groups (
        .clk(clk),
        .write_enable(1'b0),
        .write_address({INDEX_BITS{1'b0}}),
        .write_data({(SYMBOL_BITS * GROUP_SIZE) {1'b0}}),
        .read_enable(advances),
        .read_address(next_symbol[INDEX_BITS-1:0]),
        .read_data(group)
    );

    always @(posedge clk) begin
        if (advances) begin
            {has_symbol, is_last, symbol} <= {has_next, next_is_last, next_symbol};
            is_in_table <= CODES[next_symbol];
        end
        fault <= HAS_FLAGS && has_symbol && ((flag && !is_in_table) || is_last != is_last_flag);
        if (rst) {has_symbol, fault} <= 0;
    end

    // The serializer. `waiting` has a bit for each symbol that is still to leave, the next one lowest.
    reg [SYMBOL_BITS*GROUP_SIZE-1:0] serializer;
    reg [GROUP_SIZE-1:0] waiting;
    reg ends_block;
    wire loads = !waiting[0] || (out_ready && !waiting[1]);

    assign advances = loads || !has_symbol;
    assign out_symbol = serializer[SYMBOL_BITS-1:0];
    assign out_valid = waiting[0];
    assign out_last = ends_block && !waiting[1];

    always @(posedge clk) begin
        if (loads) begin
            serializer <= {group[SYMBOL_BITS*GROUP_SIZE-1:SYMBOL_BITS], is_code ? group[SYMBOL_BITS-1:0] : symbol};
            waiting <= {{(GROUP_SIZE - 1) {has_symbol && is_code}}, has_symbol};
            ends_block <= is_last;
        end else if (out_ready) begin
            serializer <= serializer >> SYMBOL_BITS;
            waiting <= waiting >> 1;
        end
        if (rst) waiting <= 0;
    end

endmodule

`default_nettype wire
