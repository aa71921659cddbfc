// The head of a PAHL encoder's lookahead, and behind it room for the bytes that a backward shift returns.

`timescale 1ns / 1ps
`default_nettype none

module latchpack_pahl_lookahead #(
    parameter PLACES = 3  // T + 1, the head included.
) (
    input  wire       clk,
    input  wire       rst,
    input  wire       enable,     // Nothing moves while this is low.

    // Plain bytes. One is taken only if the head would otherwise be empty.
    input  wire [7:0] s_byte,
    input  wire       s_last,
    input  wire       s_valid,
    output wire       s_ready,

    input  wire       searching,  // The head is used up in this clock, if there is one.
    input  wire       returning,  // The window is shifting back, so no input is taken.
    input  wire       take_back,  // `returned` becomes the head.
    input  wire [7:0] returned,
    input  wire       reopen,     // After the input's last byte has been used, lets the next block in.

    output wire [7:0] head,
    output wire       is_empty,
    output reg        ended       // The newest byte that came in was marked as the last.
);

    reg [8*PLACES-1:0] bytes;     // The head is in the low bits.
    reg [PLACES-1:0]   occupied;

    wire [PLACES-1:0] remaining = searching ? occupied >> 1 : occupied;

    assign head = bytes[7:0];
    assign is_empty = !occupied[0];
    assign s_ready = !ended && !returning && !remaining[0];

    always @(posedge clk) begin
        if (enable) begin
            occupied <= remaining;
            if (searching) bytes <= bytes >> 8;
            if (reopen && is_empty) ended <= 1'b0;
            if (take_back) begin
                bytes       <= bytes << 8;
                bytes[7:0]  <= returned;
                occupied    <= occupied << 1;
                occupied[0] <= 1'b1;
            end
            if (s_valid && s_ready) {bytes[7:0], occupied[0], ended} <= {s_byte, 1'b1, s_last};
        end

        if (rst) begin
            occupied <= 0;
            ended    <= 1'b0;
        end
    end

endmodule

`default_nettype wire
