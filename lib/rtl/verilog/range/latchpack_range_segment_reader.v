// Reads the raw range format: each segment's two varints, and then its digits into a buffer that the lanes share.

`timescale 1ns / 1ps
`default_nettype none

module latchpack_range_segment_reader (
    input  wire        clk,
    input  wire        rst,

    input  wire [7:0]  in_data,
    input  wire        in_valid,
    input  wire        in_last,
    output wire        in_ready,

    // The segment in hand, until its last symbol has been decoded.
    output wire        segment_valid,
    output reg  [16:0] segment_symbols,
    input  wire        segment_ends,

    // A lane asks for the top `size` digits of `digits`, and takes them with `take`.
    input  wire [2:0]  size,
    output wire        starved,          // They have not all arrived.
    output wire [31:0] digits,
    input  wire        take,

    output wire        done,             // The end mark is being read.
    output wire        fault             // A count is impossible, digits are lacking or left over, or the input is cut.
);

    localparam [1:0] SYMBOL_COUNT = 2'd0, DIGIT_COUNT = 2'd1, DIGITS = 2'd2;

    reg [1:0]  state;
    reg [1:0]  varint_bytes;  // How many bytes of this varint have been read,
    reg [20:0] varint_start;  // and their value.
    reg [17:0] digits_left;
    reg [63:0] buffer;        // The newest digit is lowest.
    reg [3:0]  depth;

    wire        takes = in_valid && in_ready;
    wire        counting = takes && state != DIGITS;
    wire        arrives = takes && state == DIGITS;
    wire        more = in_data[7];
    wire [27:0] varint = {7'd0, varint_start} | ({21'd0, in_data[6:0]} << 7 * varint_bytes);
    wire        too_great = varint[27:18] != 0 || (state == SYMBOL_COUNT && varint[17:0] > 18'd65536);
    wire [95:0] padded = {buffer, 32'd0};

    assign in_ready      = state != DIGITS || (digits_left != 0 && !depth[3]);
    assign segment_valid = state == DIGITS;
    assign starved       = depth < {1'b0, size};
    assign digits        = padded[{depth, 3'd0}+:32];

    assign done = counting && state == SYMBOL_COUNT && !more && varint == 0;
    assign fault = (counting && (too_great || (more && varint_bytes == 2'd3)))
        || (takes && in_last && !done)
        || (starved && digits_left == 0)
        || (segment_ends && (digits_left != 0 || depth != 0));

    always @(posedge clk) begin
        if (counting) begin
            varint_bytes <= more ? varint_bytes + 1'b1 : 2'd0;
            varint_start <= more ? varint[20:0] : 21'd0;
            if (state == SYMBOL_COUNT) segment_symbols <= varint[16:0];
            else digits_left <= varint[17:0];
            if (!more) state <= state == SYMBOL_COUNT ? DIGIT_COUNT : DIGITS;
        end
        if (arrives) begin
            buffer      <= {buffer[55:0], in_data};
            digits_left <= digits_left - 1'b1;
        end
        depth <= depth + {3'd0, arrives} - (take ? {1'b0, size} : 4'd0);
        if (segment_ends) state <= SYMBOL_COUNT;

        if (rst) begin
            state        <= SYMBOL_COUNT;
            varint_bytes <= 2'd0;
            varint_start <= 21'd0;
            depth        <= 4'd0;
        end
    end

endmodule

`default_nettype wire
