// The pair encoder of patent JP 6168595, with fixed tables. It writes the raw pair format.
//
//   bytes -> stage 0 -> stage 1 -> ... -> buffer of symbols -> framer -> blocks
//               |          |                                     ^
//               +----------+------------> buffers of flags ------+
//
// A block's header holds its sizes, so the whole block is gathered before it is sent. Each buffer
// has two banks, and the next block is gathered meanwhile. A block enters only when a bank is
// free, so the stages never have to stall.
//
// An 8-bit stage without flags cannot pass on a byte that is one of its codes. Such a byte raises
// `error`, and ends the output packet early.

`timescale 1ns / 1ps
`default_nettype none

module latchpack_pair_encoder #(
    // The number of stages: 1 to 8. In the parameters below, the first stage is lowest.
    parameter STAGES = 1,
    // The width of a symbol: 8, or 9 to 12 for wide stages, which have no flags.
    parameter SYMBOL_BITS = 8,
    // The most plain bytes in a block: 16 to 65536.
    parameter BLOCK_SIZE = 1024,
    // Whether each stage has a column of flags.
    parameter [STAGES-1:0] HAS_FLAGS = 1,
    // A byte for each stage, with its parameter of latchpack_pair_compressor.
    parameter [8*STAGES-1:0] GROUP_SIZES = 2,
    parameter [8*STAGES-1:0] PAIRINGS = 0,
    parameter [8*STAGES-1:0] KEY_BITS = 8,
    parameter [8*STAGES-1:0] SLOT_BITS = 9,
    // The BARRED of each stage's latchpack_pair_compressor, end to end.
    parameter [256*STAGES-1:0] BARRED = 0,
    // The TABLES of each stage's latchpack_pair_cam, end to end. `latchpack --rtl` computes them.
    parameter TABLES = 12288'd0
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
    output wire       error           // High from a barred byte until the next packet starts.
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

    // The byte for `stage` in one of the parameters.
    function integer setting(input [8*STAGES-1:0] bytes, input integer stage);
        setting = {24'd0, bytes[8*stage+:8]};
    endfunction

    // A slot holds a key and a symbol. Wide ones have a further bit, which marks a vacant slot.
    localparam WORD_BITS = SYMBOL_BITS > 8 ? 2 * SYMBOL_BITS + 1 : 16;

    // The bit of TABLES at which the tables of `stage` start.
    function integer tables_of(input integer stage);
        integer earlier;
        begin
            tables_of = 0;
            for (earlier = 0; earlier < stage; earlier = earlier + 1) begin
                tables_of = tables_of + (setting(GROUP_SIZES, earlier) - 1) * WORD_BITS *
                    (2 ** setting(KEY_BITS, earlier) + 2 ** setting(SLOT_BITS, earlier));
            end
        end
    endfunction

    localparam SERIES = series_of(STAGES);
    localparam SIZE_BITS = BLOCK_SIZE < 32 ? 9 : $clog2(SYMBOL_BITS * BLOCK_SIZE + 1);
    localparam COUNT_BITS = $clog2(BLOCK_SIZE);

    wire restart, in_valid, in_last, out_valid, out_ready;
    wire [7:0] in_data, out_data;
    wire [STAGES-1:0] collisions;
    reg in_ready, done;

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
        .out_data(out_data),
        .out_valid(out_valid),
        .out_ready(out_ready),
        .done(done),
        .fault(|collisions)
    );

    // Item s of these lines goes into stage s, and the last item comes out of the last stage.
    wire [SYMBOL_BITS*(STAGES+1)-1:0] symbols;
    wire [STAGES:0] valids, ends;

    // A block is taken, drains out of the stages, and then waits until the framer is free.
    localparam FIRST_COUNT = BLOCK_SIZE - 2;
    // The room in the block after the next byte, less one. The sign bit thus marks the byte that fills it.
    reg [COUNT_BITS:0] room;
    reg is_gathered, has_last, has_last_block, swap;
    wire is_framer_reading, is_framer_idle;

    assign symbols[SYMBOL_BITS-1:0] = {{(SYMBOL_BITS - 8) {1'b0}}, in_data};
    assign valids[0] = in_valid && in_ready;
    assign ends[0] = valids[0] && (in_last || room[COUNT_BITS]);

    always @(posedge clk) begin
        if (valids[0]) begin
            room <= room - 1;
            has_last <= in_last;
        end
        if (ends[0]) in_ready <= 1'b0;
        swap <= is_gathered && !is_framer_reading;
        is_gathered <= ends[STAGES] || (is_gathered && is_framer_reading);
        if (swap) begin
            in_ready <= !has_last;
            has_last_block <= has_last;
        end
        done <= has_last_block && is_framer_idle;
        if (swap || restart) room <= FIRST_COUNT[COUNT_BITS:0];
        if (restart) begin
            in_ready <= 1'b1;
            {is_gathered, has_last_block, swap, done} <= 0;
        end
    end

    wire [SERIES*SIZE_BITS-1:0] sizes;
    wire [8*SERIES-1:0] read_data;
    wire [SIZE_BITS-4:0] read_address;
    wire [SERIES-1:0] read_enables;

    genvar stage;
    generate
        for (stage = 0; stage < STAGES; stage = stage + 1) begin : stages
            localparam FIRST_BIT = tables_of(stage);
            localparam END_BIT = tables_of(stage + 1);
            localparam COLUMN = series_of(stage);
            wire flag;

            latchpack_pair_compressor #(
                .GROUP_SIZE(setting(GROUP_SIZES, stage)),
                .PAIRING(setting(PAIRINGS, stage)),
                .BARRED(BARRED[256*stage+:256]),
                .SYMBOL_BITS(SYMBOL_BITS),
                .KEY_BITS(setting(KEY_BITS, stage)),
                .SLOT_BITS(setting(SLOT_BITS, stage)),
                .WORD_BITS(WORD_BITS),
                .TABLES(TABLES[END_BIT-1:FIRST_BIT])
            ) compressor (
                .clk(clk),
                .rst(restart),
                .in_symbol(symbols[SYMBOL_BITS*stage+:SYMBOL_BITS]),
                .in_valid(valids[stage]),
                .in_end(ends[stage]),
                .out_symbol(symbols[SYMBOL_BITS*(stage+1)+:SYMBOL_BITS]),
                .out_flag(flag),
                .out_valid(valids[stage+1]),
                .out_end(ends[stage+1]),
                .collision(collisions[stage])
            );

            if (HAS_FLAGS[stage]) begin : flagged
                latchpack_pair_series_writer #(
                    .WIDTH(1),
                    .BLOCK_SIZE(BLOCK_SIZE),
                    .SIZE_BITS(SIZE_BITS)
                ) column (
                    .clk(clk),
                    .rst(restart),
                    .in_data(flag),
                    .in_valid(valids[stage+1]),
                    .swap(swap),
                    .size(sizes[SIZE_BITS*COLUMN+:SIZE_BITS]),
                    .read_enable(read_enables[COLUMN]),
                    .read_address(read_address),
                    .read_data(read_data[8*COLUMN+:8])
                );
            end else begin : flagless
                wire unused_flag = flag;
            end
        end
    endgenerate

    latchpack_pair_series_writer #(
        .WIDTH(SYMBOL_BITS),
        .BLOCK_SIZE(BLOCK_SIZE),
        .SIZE_BITS(SIZE_BITS)
    ) symbol_buffer (
        .clk(clk),
        .rst(restart),
        .in_data(symbols[SYMBOL_BITS*STAGES+:SYMBOL_BITS]),
        .in_valid(valids[STAGES]),
        .swap(swap),
        .size(sizes[0+:SIZE_BITS]),
        .read_enable(read_enables[0]),
        .read_address(read_address),
        .read_data(read_data[7:0])
    );

    latchpack_pair_framer #(
        .SERIES(SERIES),
        .SIZE_BITS(SIZE_BITS)
    ) framer (
        .clk(clk),
        .rst(restart),
        .start(swap),
        .sizes(sizes),
        .is_reading(is_framer_reading),
        .is_idle(is_framer_idle),
        .read_enables(read_enables),
        .read_address(read_address),
        .read_data(read_data),
        .out_data(out_data),
        .out_valid(out_valid),
        .out_ready(out_ready)
    );

endmodule

`default_nettype wire
