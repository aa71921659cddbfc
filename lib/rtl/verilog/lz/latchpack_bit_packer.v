// Packs words of varying length into bytes, and fills the last byte with zeros. It takes a word in the same clock in
// which it gives the last whole byte before it, so words of 8 bits or more keep its output busy.

`timescale 1ns / 1ps
`default_nettype none

module latchpack_bit_packer #(
    parameter WIDTH     = 16,  // The bits in the longest word: 8 to 48.
    parameter MSB_FIRST = 1    // If 1, words and bytes start at their top bit. Otherwise they start at bit 0.
) (
    input  wire             clk,
    input  wire             rst,

    // The words of one packet. Only the first s_count bits of each count, and the others must be 0.
    input  wire [WIDTH-1:0] s_bits,
    input  wire [5:0]       s_count,
    input  wire             s_last,
    input  wire             s_valid,
    output wire             s_ready,

    // Its bytes.
    output wire [7:0]       m_data,
    output wire             m_valid,
    input  wire             m_ready,

    output wire             done  // The last byte has left.
);

    reg [WIDTH+6:0] waiting;  // The bits that have not left, the first of them in bit 0.
    reg [2:0]       whole_bytes;
    reg [2:0]       odd_bits;
    reg             ended;

    wire [WIDTH-1:0] word;

    genvar i;
    generate
        for (i = 0; i < WIDTH; i = i + 1) begin : word_order
            assign word[i] = s_bits[MSB_FIRST != 0 ? WIDTH-1-i : i];
        end
        for (i = 0; i < 8; i = i + 1) begin : byte_order
            assign m_data[i] = waiting[MSB_FIRST != 0 ? 7-i : i];
        end
    endgenerate

    wire has_byte = whole_bytes != 3'd0;
    assign m_valid = has_byte || (ended && odd_bits != 3'd0);
    assign s_ready = !has_byte || (whole_bytes == 3'd1 && m_ready);
    assign done = ended && !m_valid;

    wire gives = m_valid && m_ready;
    wire takes = s_valid && s_ready;

    always @(posedge clk) begin
        waiting <= (gives ? waiting >> 8 : waiting) | (takes ? {7'd0, word} << odd_bits : 0);

        if (takes) begin
            {whole_bytes, odd_bits} <= {3'd0, odd_bits} + s_count;
            ended <= s_last;
        end else if (gives) begin
            if (has_byte) whole_bytes <= whole_bytes - 3'd1;
            else odd_bits <= 3'd0;
        end

        if (rst) begin
            waiting     <= 0;
            whole_bytes <= 3'd0;
            odd_bits    <= 3'd0;
            ended       <= 1'b0;
        end
    end

endmodule

`default_nettype wire
