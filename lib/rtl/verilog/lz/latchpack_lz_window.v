// The sliding window of the PAHL thesis: a shift register in which every cell compares itself with the arriving byte.
// The window moves with the input, so a cell always stands for the same distance, and a match is a run of clocks in
// which one cell is equal.

`timescale 1ns / 1ps
`default_nettype none

module latchpack_lz_window #(
    parameter WINDOW_SIZE      = 256,  // N, the cells.
    parameter STARTS_EMPTY     = 0,    // If 1, a cell is equal to nothing until a byte has reached it.
    parameter FILL             = 0,    // Otherwise, the byte that the window starts full of.
    parameter DICTIONARY_BYTES = 0,    // How many of the starting window's newest bytes DICTIONARY gives.
    // Those bytes, with the oldest in the low bits.
    parameter [8*(DICTIONARY_BYTES > 0 ? DICTIONARY_BYTES : 1)-1:0] DICTIONARY = 0
) (
    input  wire                   clk,
    input  wire                   rst,

    input  wire                   shift,  // `head` enters as the newest cell, and the oldest is dropped.
    input  wire [7:0]             head,
    output wire [WINDOW_SIZE-1:0] equal   // The cells that hold `head`, with the oldest in bit 0.
);

    localparam [WINDOW_SIZE-1:0] NONE = 0;

    genvar b;
    generate
        for (b = 0; b < 8; b = b + 1) begin : planes
            wire [WINDOW_SIZE-1:0] cells;
            wire [WINDOW_SIZE-1:0] same = head[b] ? cells : ~cells;

            latchpack_window_plane #(
                .PLANE(b),
                .WINDOW_SIZE(WINDOW_SIZE),
                .FILL(FILL),
                .DICTIONARY_BYTES(DICTIONARY_BYTES),
                .DICTIONARY(DICTIONARY)
            ) plane (
                .clk(clk),
                .rst(rst && STARTS_EMPTY == 0),
                .shift(shift),
                .shift_back(1'b0),
                .newest_in(head[b]),
                .oldest_in(1'b0),
                .cells(cells)
            );
        end
    endgenerate

    reg [WINDOW_SIZE-1:0] filled;

    always @(posedge clk) begin
        if (shift) filled <= {1'b1, filled[WINDOW_SIZE-1:1]};
        if (rst) filled <= NONE;
    end

    assign equal = planes[0].same & planes[1].same & planes[2].same & planes[3].same &
                   planes[4].same & planes[5].same & planes[6].same & planes[7].same &
                   (STARTS_EMPTY == 0 ? ~NONE : filled);

endmodule

`default_nettype wire
