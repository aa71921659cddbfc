// The pair decoder of patent JP 6168595, with fixed tables. It reads the raw pair format.
//
//   blocks -> header parser -> buffer of symbols -> ... -> stage 1 -> stage 0 -> bytes
//                   |                                         ^          ^
//                   +--------> buffers of flags --------------+----------+
//
// A block's flags come after its symbols, so the whole block is read before it is decoded. Each
// buffer has two banks, and the next block is read meanwhile.
//
// Every block before a damaged one is given in full. Some bytes of the damaged block may leave too.

`timescale 1ns / 1ps
`default_nettype none

module latchpack_pair_decoder #(
    // The number of stages: 1 to 8. In the parameters below, the encoder's first stage is lowest.
    parameter STAGES = 1,
    // The width of a symbol: 8, or 9 to 12 for wide stages, which have no flags.
    parameter SYMBOL_BITS = 8,
    // The most plain bytes in a block: 16 to 65536. A longer block is an error.
    parameter BLOCK_SIZE = 1024,
    // Whether each stage has a column of flags.
    parameter [STAGES-1:0] HAS_FLAGS = 1,
    // A byte for each stage, with the symbols in its groups: 2 to 4.
    parameter [8*STAGES-1:0] GROUP_SIZES = 2,
    // A byte for each stage, with the INDEX_BITS of its latchpack_pair_decompressor.
    parameter [8*STAGES-1:0] INDEX_BITS = 8,
    // The CODES and the GROUPS of each stage's latchpack_pair_decompressor, end to end.
    parameter [2**SYMBOL_BITS*STAGES-1:0] CODES = 0,
    parameter GROUPS = 4096'd0
) (
    input  wire       clk,
    input  wire       rst,            // Synchronous, and active high.
    input  wire [7:0] s_axis_tdata,
    input  wire       s_axis_tvalid,
    input  wire       s_axis_tlast,
    output wire       s_axis_tready,
    output wire [7:0] m_axis_tdata,
    output wire       m_axis_tvalid,
    output wire       m_axis_tlast,
    input  wire       m_axis_tready,
    output wire       error           // High from damage until the next packet starts.
);

    // The series that holds the column of `stage`, if it has one. Series 0 is the symbols.
    function integer series_of(input integer stage);
        integer earlier;
        begin
            series_of = 1;
            for (earlier = 0; earlier < stage; earlier = earlier + 1) begin
                if (HAS_FLAGS[earlier]) series_of = series_of + 1;
            end
        end
    endfunction

    // The bit of GROUPS at which the groups of `stage` start.
    function integer groups_of(input integer stage);
        integer earlier;
        begin
            groups_of = 0;
            for (earlier = 0; earlier < stage; earlier = earlier + 1) begin
                groups_of = groups_of + (SYMBOL_BITS << INDEX_BITS[8*earlier+:8]) * GROUP_SIZES[8*earlier+:8];
            end
        end
    endfunction

    localparam SERIES = series_of(STAGES);
    localparam SIZE_BITS = BLOCK_SIZE < 32 ? 9 : $clog2(SYMBOL_BITS * BLOCK_SIZE + 1);
    localparam COUNT_BITS = $clog2(BLOCK_SIZE);

    // Item s of these lines comes out of stage s, and the last item comes from the buffer of symbols.
    wire [SYMBOL_BITS*(STAGES+1)-1:0] symbols;
    wire [STAGES:0] lasts, valids, readies;

    wire restart, in_valid, in_last, in_ready;
    wire [7:0] in_data;
    reg done, fault;

    latchpack_packet_ports ports (
        .clk(clk),
        .rst(rst),
        .s_axis_tdata(s_axis_tdata),
        .s_axis_tvalid(s_axis_tvalid),
        .s_axis_tlast(s_axis_tlast),
        .s_axis_tready(s_axis_tready),
        .m_axis_tdata(m_axis_tdata),
        .m_axis_tvalid(m_axis_tvalid),
        .m_axis_tlast(m_axis_tlast),
        .m_axis_tready(m_axis_tready),
        .error(error),
        .restart(restart),
        .in_data(in_data),
        .in_valid(in_valid),
        .in_last(in_last),
        .in_ready(in_ready),
        .out_data(symbols[7:0]),
        .out_valid(valids[0]),
        .out_ready(readies[0]),
        .done(done),
        .fault(fault)
    );

    wire [SERIES*SIZE_BITS-1:0] sizes;
    wire [SERIES-1:0] write_enables;
    wire [SIZE_BITS-4:0] write_address;
    wire [SYMBOL_BITS-1:0] write_data;
    wire has_block, has_last, is_damaged;
    reg swap;

    latchpack_pair_header_parser #(
        .SERIES(SERIES),
        .SYMBOL_BITS(SYMBOL_BITS),
        .BLOCK_SIZE(BLOCK_SIZE),
        .SIZE_BITS(SIZE_BITS)
    ) parser (
        .clk(clk),
        .rst(restart),
        .in_data(in_data),
        .in_valid(in_valid),
        .in_last(in_last),
        .in_ready(in_ready),
        .sizes(sizes),
        .write_enables(write_enables),
        .write_address(write_address),
        .write_data(write_data),
        .has_block(has_block),
        .has_last(has_last),
        .is_damaged(is_damaged),
        .swap(swap)
    );

    // The stages take a block when the one before has left them.
    localparam FIRST_COUNT = BLOCK_SIZE - 2;
    // The room in the block after the next byte, less one. The sign bit thus marks the byte that fills it.
    reg [COUNT_BITS:0] room;
    reg is_decoding, has_last_block;
    wire [STAGES-1:0] stage_faults;
    wire gives = valids[0] && readies[0];
    wire is_too_long = gives && room[COUNT_BITS] && !lasts[0];
    // A wide symbol that is no byte after all the stages was in none of their tables.
    wire is_unknown = valids[0] && symbols[SYMBOL_BITS-1:0] >> 8 != 0;

    always @(posedge clk) begin
        if (gives) room <= room - 1;
        if (gives && lasts[0]) is_decoding <= 1'b0;
        swap <= has_block && !is_damaged && !is_decoding && !swap;
        if (swap) begin
            room <= FIRST_COUNT[COUNT_BITS:0];
            is_decoding <= 1'b1;
            has_last_block <= has_last;
        end
        done <= has_last_block && !is_decoding && !fault;
        fault <= fault || |stage_faults || is_too_long || is_unknown || (is_damaged && !is_decoding);
        if (restart) {swap, is_decoding, has_last_block, done, fault} <= 0;
    end

    reg  has_symbol;
    wire wants_symbol = readies[STAGES] || !has_symbol;

    assign valids[STAGES] = has_symbol;

    always @(posedge clk) begin
        if (wants_symbol) has_symbol <= !lasts[STAGES];
        if (restart) has_symbol <= 1'b0;
    end

    latchpack_pair_series_reader #(
        .WIDTH(SYMBOL_BITS),
        .BLOCK_SIZE(BLOCK_SIZE),
        .SIZE_BITS(SIZE_BITS)
    ) symbol_buffer (
        .clk(clk),
        .rst(restart),
        .write_enable(write_enables[0]),
        .write_address(write_address),
        .write_data(write_data),
        .size(sizes[0+:SIZE_BITS]),
        .swap(swap),
        .read(wants_symbol && !lasts[STAGES]),
        .item(symbols[SYMBOL_BITS*STAGES+:SYMBOL_BITS]),
        .is_spent(lasts[STAGES])
    );

    genvar stage;
    generate
        for (stage = 0; stage < STAGES; stage = stage + 1) begin : stages
            localparam FIRST_BIT = groups_of(stage);
            localparam END_BIT = groups_of(stage + 1);
            localparam COLUMN = series_of(stage);
            wire read_flag, flag, is_last_flag;

            latchpack_pair_decompressor #(
                .GROUP_SIZE({24'd0, GROUP_SIZES[8*stage+:8]}),
                .HAS_FLAGS(HAS_FLAGS[stage]),
                .SYMBOL_BITS(SYMBOL_BITS),
                .CODES(CODES[2**SYMBOL_BITS*stage+:2**SYMBOL_BITS]),
                .INDEX_BITS({24'd0, INDEX_BITS[8*stage+:8]}),
                .GROUPS(GROUPS[END_BIT-1:FIRST_BIT])
            ) decompressor (
                .clk(clk),
                .rst(restart),
                .in_symbol(symbols[SYMBOL_BITS*(stage+1)+:SYMBOL_BITS]),
                .in_last(lasts[stage+1]),
                .in_valid(valids[stage+1]),
                .in_ready(readies[stage+1]),
                .read_flag(read_flag),
                .flag(flag),
                .is_last_flag(is_last_flag),
                .out_symbol(symbols[SYMBOL_BITS*stage+:SYMBOL_BITS]),
                .out_last(lasts[stage]),
                .out_valid(valids[stage]),
                .out_ready(readies[stage]),
                .fault(stage_faults[stage])
            );

            if (HAS_FLAGS[stage]) begin : flagged
                latchpack_pair_series_reader #(
                    .WIDTH(1),
                    .BLOCK_SIZE(BLOCK_SIZE),
                    .SIZE_BITS(SIZE_BITS)
                ) column (
                    .clk(clk),
                    .rst(restart),
                    .write_enable(write_enables[COLUMN]),
                    .write_address(write_address),
                    .write_data(write_data[7:0]),
                    .size(sizes[SIZE_BITS*COLUMN+:SIZE_BITS]),
                    .swap(swap),
                    .read(read_flag),
                    .item(flag),
                    .is_spent(is_last_flag)
                );
            end else begin : flagless
                wire unused_read_flag = read_flag;
                assign {flag, is_last_flag} = 0;
            end
        end
    endgenerate

endmodule

`default_nettype wire
