// The PAHL thesis's binary tree of cell2 (3.1.3), which moves a level a clock. A cell2 takes two cell numbers, each
// with its longest-match signal, and passes on the left one unless only the right one has the signal. The length and
// the byte wait in a delay line beside the tree.
//
// A cell2 at level L stores only the low L + 1 bits of its number, because its own place gives the others.

`timescale 1ns / 1ps
`default_nettype none

module latchpack_cell2_tree #(
    parameter POSITION_BITS = 5,  // log2 N, the levels.
    parameter TAG_BITS      = 8   // The width of the delay line.
) (
    input  wire                          clk,
    input  wire                          rst,
    input  wire                          enable,  // Nothing moves while this is low.

    // A search that ends in this clock.
    input  wire [(1<<POSITION_BITS)-1:0] s_signals,
    input  wire [TAG_BITS-1:0]           s_tag,
    input  wire                          s_valid,

    // Its result, log2 N clocks later.
    output wire [POSITION_BITS-1:0]      m_position,
    output wire [TAG_BITS-1:0]           m_tag,
    output wire                          m_valid
);

    genvar l;
    generate
        for (l = 0; l < POSITION_BITS; l = l + 1) begin : levels
            localparam NODES = 1 << (POSITION_BITS - 1 - l);

            reg [NODES-1:0]       signals;
            reg [NODES*(l+1)-1:0] numbers;
            reg [TAG_BITS-1:0]    tag;
            reg                   valid;

            wire [2*NODES-1:0]  signals_in;
            wire [TAG_BITS-1:0] tag_in;
            wire                valid_in;
            wire                loads = enable && valid_in;

            integer n;
            if (l == 0) begin : first
                assign {signals_in, tag_in, valid_in} = {s_signals, s_tag, s_valid};

                always @(posedge clk)
                    if (loads) for (n = 0; n < NODES; n = n + 1) numbers[n] <= signals_in[2*n+:2] == 2'b10;
            end else begin : later
                assign {signals_in, tag_in, valid_in} = {levels[l-1].signals, levels[l-1].tag, levels[l-1].valid};

                always @(posedge clk)
                    if (loads)
                        for (n = 0; n < NODES; n = n + 1)
                            numbers[n*(l+1)+:l+1] <= signals_in[2*n+:2] == 2'b10
                                ? {1'b1, levels[l-1].numbers[(2*n+1)*l+:l]}
                                : {1'b0, levels[l-1].numbers[2*n*l+:l]};
            end

            integer k;
            always @(posedge clk) begin
                if (loads) begin
                    for (k = 0; k < NODES; k = k + 1) signals[k] <= |signals_in[2*k+:2];
                    tag <= tag_in;
                end
                if (enable) valid <= valid_in;
                if (rst) valid <= 1'b0;
            end
        end
    endgenerate

    assign m_position = levels[POSITION_BITS-1].numbers;
    assign m_tag = levels[POSITION_BITS-1].tag;
    assign m_valid = levels[POSITION_BITS-1].valid;
    wire unused_root_signal = levels[POSITION_BITS-1].signals;

endmodule

`default_nettype wire
