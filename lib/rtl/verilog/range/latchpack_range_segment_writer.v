// Writes the raw range format. Each block is a segment: a varint for its symbols, a varint for its digits, and those
// digits. A zero byte follows the last segment.

`timescale 1ns / 1ps
`default_nettype none

module latchpack_range_segment_writer (
    input  wire        clk,
    input  wire        rst,

    // A block whose digits are all in the aligner.
    input  wire        block_valid,
    output wire        block_ready,
    input  wire [17:0] block_symbols,
    input  wire [17:0] block_digits,
    input  wire        block_last,

    // The aligner's digits.
    input  wire        readable,
    output wire        read,
    input  wire [7:0]  digit,

    output wire [7:0]  out_data,
    output wire        out_valid,
    input  wire        out_ready,
    output wire        done            // The zero byte is being taken.
);

    localparam [2:0] IDLE = 3'd0, SYMBOL_COUNT = 3'd1, DIGIT_COUNT = 3'd2, DIGITS = 3'd3, END_MARK = 3'd4;

    reg [2:0]  state;
    reg [17:0] number;       // What is left of the varint. It is 0 for the end mark.
    reg [17:0] digits_left;
    reg        last;
    reg        digit_valid;

    wire more = number[17:7] != 0;
    wire digit_free = out_ready || !digit_valid;

    assign block_ready = state == IDLE;
    assign read        = state == DIGITS && digits_left != 0 && readable && digit_free;
    assign out_data    = state == DIGITS ? digit : {more, number[6:0]};
    assign out_valid   = state == DIGITS ? digit_valid : state != IDLE;
    assign done        = state == END_MARK && out_ready;

    always @(posedge clk) begin
        if (digit_free) digit_valid <= read;
        if (read) digits_left <= digits_left - 1'b1;
        if (out_ready) number <= number >> 7;

        case (state)
            IDLE: begin
                number      <= block_symbols;
                digits_left <= block_digits;
                last        <= block_last;
                if (block_valid) state <= SYMBOL_COUNT;
            end
            SYMBOL_COUNT: begin
                if (out_ready && !more) begin
                    number <= digits_left;
                    state  <= DIGIT_COUNT;
                end
            end
            DIGIT_COUNT: if (out_ready && !more) state <= DIGITS;
            DIGITS:      if (digits_left == 0 && digit_free) state <= last ? END_MARK : IDLE;
            default:     ;
        endcase

        if (rst) begin
            state       <= IDLE;
            digit_valid <= 1'b0;
        end
    end

endmodule

`default_nettype wire
