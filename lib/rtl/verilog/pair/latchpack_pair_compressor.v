// One stage of the pair encoder (JP 6168595, figures 4, 8 and 18). It takes a symbol every clock
// and never stalls.
//
// Symbols move through a row of latches. After each move, the CAM searches for the group that
// starts at the oldest symbol. When its answer arrives, the selector writes a code, passes the
// symbol on, or drops it because a code has already stood for it.

`timescale 1ns / 1ps
`default_nettype none

module latchpack_pair_compressor #(
    // The symbols in a group: 2 to 4.
    parameter GROUP_SIZE = 2,
    // Where searches start: 0 for slide, 1 for fixed, or 2 for boundary, which takes pairs only.
    parameter PAIRING = 0,
    // Bit c says that the byte c must not come in, because it is a code and no flag would tell the two apart.
    parameter [255:0] BARRED = 0,
    // These five are the parameters of latchpack_pair_cam.
    parameter SYMBOL_BITS = 8,
    parameter KEY_BITS = 8,
    parameter SLOT_BITS = 9,
    parameter WORD_BITS = 16,
    parameter [(GROUP_SIZE-1)*WORD_BITS*(2**KEY_BITS+2**SLOT_BITS)-1:0] TABLES = 0
) (
    input  wire                   clk,
    input  wire                   rst,
    input  wire [SYMBOL_BITS-1:0] in_symbol,
    input  wire                   in_valid,
    input  wire                   in_end,    // A pulse with or after a block's last symbol. The next block waits for out_end.
    output reg  [SYMBOL_BITS-1:0] out_symbol,
    output reg                    out_flag,  // The symbol is a code.
    output reg                    out_valid,
    output reg                    out_end,   // A pulse with or after the last symbol that this stage writes for the block.
    output reg                    collision  // A barred byte came in a clock ago.
);

    localparam SLIDE = 0, BOUNDARY = 2;
    // The boundary circuit also looks at the symbol after the pair.
    localparam LATCHES = PAIRING == BOUNDARY ? 3 : GROUP_SIZE;
    localparam CAM_CLOCKS = 3 * (GROUP_SIZE - 1);

    // The latches. The oldest symbol is lowest.
    reg [SYMBOL_BITS*LATCHES-1:0] latches;
    reg [LATCHES-1:0] is_full;
    reg has_moved;
    // The end of a block walks through these bits, and pushes the last symbols to the oldest latch.
    reg [LATCHES-1:0] ending;
    wire moves = in_valid || |ending[LATCHES-2:0];
    wire is_drained = ending[LATCHES-1];

    always @(posedge clk) begin
        if (moves) begin
            latches <= {in_symbol, latches[SYMBOL_BITS*LATCHES-1:SYMBOL_BITS]};
            is_full <= {in_valid, is_full[LATCHES-1:1]};
        end
        has_moved <= moves;
        ending <= {ending[LATCHES-2:0], in_end};
        if (rst || is_drained) is_full <= 0;
        collision <= in_valid && BARRED[in_symbol[7:0]];
        if (rst) {ending, collision} <= 0;
    end

    // The search, and what travels beside it.
    wire hit, is_valid, is_end, is_whole_group, is_within_run;
    wire [SYMBOL_BITS-1:0] code, symbol;

    latchpack_pair_cam #(
        .GROUP_SIZE(GROUP_SIZE),
        .SYMBOL_BITS(SYMBOL_BITS),
        .KEY_BITS(KEY_BITS),
        .SLOT_BITS(SLOT_BITS),
        .WORD_BITS(WORD_BITS),
        .TABLES(TABLES)
    ) cam (
        .clk(clk),
        .group(latches[SYMBOL_BITS*GROUP_SIZE-1:0]),
        .hit(hit),
        .code(code)
    );

    latchpack_delay #(
        .WIDTH (3 + SYMBOL_BITS),
        .CLOCKS(CAM_CLOCKS)
    ) beside_cam (
        .clk(clk),
        .rst(rst),
        .in_data({has_moved && is_full[0], is_drained, is_full[GROUP_SIZE-1], latches[SYMBOL_BITS-1:0]}),
        .out_data({is_valid, is_end, is_whole_group, symbol})
    );

    generate
        if (PAIRING == BOUNDARY) begin : runs
            reg [SYMBOL_BITS-1:0] previous;
            reg has_previous;
            wire verdict;

            always @(posedge clk) begin
                if (moves) {has_previous, previous} <= {is_full[0], latches[SYMBOL_BITS-1:0]};
            end

            latchpack_pair_boundary #(
                .SYMBOL_BITS(SYMBOL_BITS)
            ) boundary (
                .clk(clk),
                .a(previous),
                .b(latches[SYMBOL_BITS-1:0]),
                .c(latches[SYMBOL_BITS+:SYMBOL_BITS]),
                .d(latches[2*SYMBOL_BITS+:SYMBOL_BITS]),
                .has_a(has_previous),
                .has_d(is_full[2]),
                .is_within_run(verdict)
            );

            latchpack_delay #(
                .WIDTH (1),
                .CLOCKS(CAM_CLOCKS - 1)
            ) verdict_delay (
                .clk(clk),
                .rst(1'b0),
                .in_data(verdict),
                .out_data(is_within_run)
            );
        end else begin : no_runs
            assign is_within_run = 1'b1;
        end
    endgenerate

    // The selector. `rest` has a bit for each symbol of the last group that is still to come.
    reg  [GROUP_SIZE-2:0] rest;
    reg                   is_replaced;
    wire                  starts_group = !rest[0] && is_whole_group && is_within_run;
    wire                  is_code = starts_group && hit;

    always @(posedge clk) begin
        out_symbol <= is_code ? code : symbol;
        out_flag <= is_code;
        out_valid <= is_valid && !(rest[0] && is_replaced);
        out_end <= is_end;
        if (is_valid) begin
            rest <= (PAIRING == SLIDE ? is_code : starts_group) ? {(GROUP_SIZE - 1) {1'b1}} : rest >> 1;
            if (!rest[0]) is_replaced <= is_code;
        end
        if (rst) {out_valid, out_end, rest} <= 0;
    end

endmodule

`default_nettype wire
