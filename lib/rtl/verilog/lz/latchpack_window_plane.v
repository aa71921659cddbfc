// One bit of every cell of a sliding window. A window is eight such planes, and not N bytes, so that a simulator can
// compare a whole plane in one operation. The logic is the same.

`timescale 1ns / 1ps
`default_nettype none

module latchpack_window_plane #(
    parameter PLANE            = 0,    // Which bit of a byte this plane holds.
    parameter WINDOW_SIZE      = 256,  // N, the cells.
    parameter FILL             = 0,    // The byte that the window starts full of.
    parameter DICTIONARY_BYTES = 0,    // How many of the starting window's newest bytes DICTIONARY gives.
    // Those bytes, with the oldest in the low bits.
    parameter [8*(DICTIONARY_BYTES > 0 ? DICTIONARY_BYTES : 1)-1:0] DICTIONARY = 0
) (
    input  wire                   clk,
    input  wire                   rst,

    input  wire                   shift,       // newest_in enters, and the oldest cell is dropped.
    input  wire                   shift_back,  // oldest_in enters, and the newest cell is dropped.
    input  wire                   newest_in,
    input  wire                   oldest_in,
    output wire [WINDOW_SIZE-1:0] cells        // The oldest is bit 0.
);

    // Tools copy a whole vector to reach one bit of it, so the dictionary is read in pieces. The last piece may
    // reach past the window's end.
    localparam PIECE = 64;
    localparam [WINDOW_SIZE+PIECE-1:0] ZEROS = 0;

    function [WINDOW_SIZE+PIECE-1:0] starting_cells(input integer which);
        reg [8*(DICTIONARY_BYTES+PIECE)-1:0] bytes;
        reg [8*PIECE-1:0]                    piece_bytes;
        reg [PIECE-1:0]                      piece_bits;
        integer i, j;
        begin
            bytes = 0;
            bytes[8*(DICTIONARY_BYTES > 0 ? DICTIONARY_BYTES : 1)-1:0] = DICTIONARY;
            starting_cells = FILL[which] ? ~ZEROS : ZEROS;
            for (i = 0; i < DICTIONARY_BYTES; i = i + PIECE) begin
                piece_bytes = bytes[8*i+:8*PIECE];
                for (j = 0; j < PIECE; j = j + 1) piece_bits[j] = piece_bytes[8*j+which];
                starting_cells[WINDOW_SIZE-DICTIONARY_BYTES+i+:PIECE] = piece_bits;
            end
        end
    endfunction

    localparam [WINDOW_SIZE+PIECE-1:0] START = starting_cells(PLANE);

    // A long constant that begins with zeros makes Verilator 5.006 write out of bounds. So this register has one
    // more bit, which is always 1 and which synthesis drops.
    reg [WINDOW_SIZE:0] stored;
    wire unused_top_bit = stored[WINDOW_SIZE];
    assign cells = stored[WINDOW_SIZE-1:0];

    always @(posedge clk) begin
        if (shift) stored <= {1'b1, newest_in, cells[WINDOW_SIZE-1:1]};
        if (shift_back) stored <= {1'b1, cells[WINDOW_SIZE-2:0], oldest_in};
        if (rst) stored <= {1'b1, START[WINDOW_SIZE-1:0]};
    end

endmodule

`default_nettype wire
