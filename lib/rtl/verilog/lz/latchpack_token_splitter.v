// Cuts a packet into tokens whose first bit tells their width. Bits come most significant first.
//
// Each clock takes one byte, or one token that ends in the byte where it began. A token leaves when the byte that
// holds the bit after it has arrived. It then ends less than a byte from the newest bits, so a shifter of eight
// positions is enough, however wide it is.

`timescale 1ns / 1ps
`default_nettype none

module latchpack_token_splitter #(
    parameter WIDTH_0    = 9,   // The bits in a token that begins with 0. At least 8, so that padding is no token.
    parameter WIDTH_1    = 16,  // The bits in a token that begins with 1. At most 56.
    parameter DATA_WIDTH = 15   // How many of a token's last bits m_data carries.
) (
    input  wire                  clk,
    input  wire                  rst,

    // One packet.
    input  wire [7:0]            s_data,
    input  wire                  s_valid,
    input  wire                  s_last,
    output wire                  s_ready,

    // Its tokens. Nothing moves while m_ready is low.
    output reg                   m_first_bit,
    output reg  [DATA_WIDTH-1:0] m_data,
    output reg                   m_valid,
    input  wire                  m_ready,

    output reg                   ended,     // Every token has left.
    output wire                  truncated  // With `ended`: what remained was more than a byte's padding of zeros.
);

    localparam HAS_SHORT_TOKENS = WIDTH_1 < 8;

    reg [7:0]            current;
    reg [DATA_WIDTH-1:0] earlier;        // The bits before `current`.
    reg                  current_last;
    reg                  past_end;       // `current` lies after the packet.
    reg [2:0]            offset;         // Where in its byte the next token starts, from the top bit.
    reg [2:0]            bytes_to_go;    // How many bytes after `current` that is.
    reg                  at_start;       // bytes_to_go is 0.
    reg                  in_token;       // A token has started, and has not left.
    reg                  first_bit;      // That token's.
    reg                  ends_cleanly;

    wire [7:0] unread = current << offset;
    wire [5:0] end_0 = {3'd0, offset} + WIDTH_0[5:0];
    wire [5:0] end_1 = {3'd0, offset} + WIDTH_1[5:0];
    wire [5:0] token_end = unread[7] ? end_1 : end_0;
    wire       stays = HAS_SHORT_TOKENS && at_start && token_end[5:3] == 3'd0;

    wire steps = m_ready && !past_end && (stays || s_valid || current_last);
    assign s_ready = m_ready && !stays && !current_last;

    wire [DATA_WIDTH+7:0] with_current = {earlier, current};
    wire [DATA_WIDTH-1:0] token;
    wire [7:0]            unused_next_bits;
    assign {token, unused_next_bits} = with_current << offset;

    // After the packet, only a token that ended with the last byte is whole.
    wire ends_with_packet = at_start && offset == 3'd0;
    assign truncated = !ends_cleanly;

    always @(posedge clk) begin
        if (m_ready) begin
            m_first_bit <= first_bit;
            m_data      <= token;
            m_valid     <= in_token && (past_end ? ends_with_packet : at_start && steps);
            if (past_end) begin
                in_token <= 1'b0;
                ended    <= !in_token;
                if (ends_with_packet) ends_cleanly <= 1'b1;
            end
        end

        if (steps) begin
            if (at_start) begin
                in_token     <= 1'b1;
                first_bit    <= unread[7];
                offset       <= token_end[2:0];
                bytes_to_go  <= token_end[5:3] - 3'd1;
                at_start     <= token_end[5:4] == 2'd0;
                ends_cleanly <= current_last && offset != 3'd0 && unread == 8'd0;
            end else begin
                bytes_to_go <= bytes_to_go - 3'd1;
                at_start    <= bytes_to_go == 3'd1;
            end
            if (!stays) begin
                earlier      <= with_current[DATA_WIDTH-1:0];
                current      <= s_data;
                current_last <= s_last || current_last;
                past_end     <= current_last;
            end
        end

        if (rst) begin
            current_last <= 1'b0;
            past_end     <= 1'b0;
            offset       <= 3'd0;
            bytes_to_go  <= 3'd1;
            at_start     <= 1'b0;
            in_token     <= 1'b0;
            m_valid      <= 1'b0;
            ended        <= 1'b0;
        end
    end

endmodule

`default_nettype wire
