// The slide window of the PAHL thesis (3.1.3), with the comparators of its cell1 and the decoders' N-input multiplexer
// (3.2.3). Synthesis drops whichever of the two a circuit does not use.

`timescale 1ns / 1ps
`default_nettype none

module latchpack_pahl_window #(
    parameter WINDOW_SIZE      = 32,  // N, the cells.
    // The starting window, as in latchpack_window_plane.
    parameter FILL             = 0,
    parameter DICTIONARY_BYTES = 0,
    parameter [8*(DICTIONARY_BYTES > 0 ? DICTIONARY_BYTES : 1)-1:0] DICTIONARY = 0
) (
    input  wire                           clk,
    input  wire                           rst,

    input  wire                           shift,       // newest_in enters, and `oldest` is dropped.
    input  wire                           shift_back,  // oldest_in enters, and `newest` is dropped.
    input  wire [7:0]                     newest_in,
    input  wire [7:0]                     oldest_in,
    output wire [7:0]                     newest,
    output wire [7:0]                     oldest,

    input  wire [7:0]                     head,
    output wire [WINDOW_SIZE-1:0]         differs,     // The cells that do not hold `head`, with the oldest in bit 0.

    input  wire [$clog2(WINDOW_SIZE)-1:0] position,
    output wire [7:0]                     selected     // The cell at `position`.
);

    genvar b;
    generate
        for (b = 0; b < 8; b = b + 1) begin : planes
            wire [WINDOW_SIZE-1:0] cells;
            wire [WINDOW_SIZE-1:0] other = head[b] ? ~cells : cells;
            assign {newest[b], oldest[b], selected[b]} = {cells[WINDOW_SIZE-1], cells[0], cells[position]};

            latchpack_window_plane #(
                .PLANE(b),
                .WINDOW_SIZE(WINDOW_SIZE),
                .FILL(FILL),
                .DICTIONARY_BYTES(DICTIONARY_BYTES),
                .DICTIONARY(DICTIONARY)
            ) plane (
                .clk(clk),
                .rst(rst),
                .shift(shift),
                .shift_back(shift_back),
                .newest_in(newest_in[b]),
                .oldest_in(oldest_in[b]),
                .cells(cells)
            );
        end
    endgenerate

    assign differs = planes[0].other | planes[1].other | planes[2].other | planes[3].other |
                     planes[4].other | planes[5].other | planes[6].other | planes[7].other;

endmodule

`default_nettype wire
