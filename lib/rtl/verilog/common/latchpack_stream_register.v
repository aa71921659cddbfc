// A register in a valid/ready stream, also known as a skid buffer. It passes a word a clock, and every output comes
// straight from a flip-flop. A second register catches the word that arrives in the clock when the reader stops.

`timescale 1ns / 1ps
`default_nettype none

module latchpack_stream_register #(
    parameter WIDTH = 8  // The bits in a word.
) (
    input  wire             clk,
    input  wire             rst,

    // Words in.
    input  wire [WIDTH-1:0] s_data,
    input  wire             s_valid,
    output reg              s_ready,

    // The same words out, a clock later.
    output reg  [WIDTH-1:0] m_data,
    output reg              m_valid,
    input  wire             m_ready
);

    // This holds a word exactly while s_ready is low.
    reg [WIDTH-1:0] spare;

    wire output_free = m_ready || !m_valid;

    always @(posedge clk) begin
        if (s_ready) spare <= s_data;
        if (output_free) begin
            m_data  <= s_ready ? s_data : spare;
            m_valid <= s_valid || !s_ready;
        end
        s_ready <= output_free || (s_ready && !s_valid);

        if (rst) begin
            m_valid <= 1'b0;
            s_ready <= 1'b1;
        end
    end

endmodule

`default_nettype wire
