// Makes a deflate stream a gzip member (RFC 1952). It puts a header without a name or a time in front, and the
// CRC-32 and the size of the plain bytes behind.

`timescale 1ns / 1ps
`default_nettype none

module latchpack_gzip_member (
    input  wire       clk,
    input  wire       rst,

    // The plain bytes, as they enter the search.
    input  wire [7:0] plain_data,
    input  wire       plain_valid,

    // Their deflate stream.
    input  wire [7:0] s_data,
    input  wire       s_valid,
    output wire       s_ready,
    input  wire       s_done,  // Its last byte has left.

    // The member.
    output reg  [7:0] m_data,
    output reg        m_valid,
    input  wire       m_ready,

    output wire       done  // Its last byte has left.
);

    localparam [2:0] WAITING = 3'd0, HEADER = 3'd1, BODY = 3'd2, TRAILER = 3'd3, DONE = 3'd4;
    localparam [79:0] HEADER_BYTES = 80'hff_00_00000000_00_08_8b1f;  // The first byte is in the low bits.
    localparam [31:0] POLYNOMIAL = 32'hedb88320;

    function [31:0] crc_after(input [31:0] earlier, input [7:0] data);
        integer i;
        begin
            crc_after = earlier ^ {24'd0, data};
            for (i = 0; i < 8; i = i + 1) crc_after = (crc_after >> 1) ^ (POLYNOMIAL & {32{crc_after[0]}});
        end
    endfunction

    reg [2:0]  part;
    reg [3:0]  index;  // Of the next byte in the header or the trailer.
    reg [31:0] crc;
    reg [31:0] size;   // gzip keeps it modulo 2 ** 32.

    wire [63:0] trailer = {size, ~crc};

    always @* begin
        case (part)
            HEADER:  {m_valid, m_data} = {1'b1, HEADER_BYTES[8*index+:8]};
            TRAILER: {m_valid, m_data} = {1'b1, trailer[8*index[2:0]+:8]};
            default: {m_valid, m_data} = {part == BODY && s_valid, s_data};
        endcase
    end

    assign s_ready = part == BODY && m_ready;
    assign done = part == DONE;

    always @(posedge clk) begin
        if (plain_valid) begin
            crc  <= crc_after(crc, plain_data);
            size <= size + 32'd1;
        end

        if (part != HEADER && part != TRAILER) index <= 4'd0;
        else if (m_ready) index <= index + 4'd1;

        case (part)
            WAITING: if (plain_valid) part <= HEADER;
            HEADER:  if (m_ready && index == 4'd9) part <= BODY;
            BODY:    if (s_done) part <= TRAILER;
            TRAILER: if (m_ready && index == 4'd7) part <= DONE;
            default: ;
        endcase

        if (rst) begin
            part <= WAITING;
            crc  <= 32'hffffffff;
            size <= 32'd0;
        end
    end

endmodule

`default_nettype wire
