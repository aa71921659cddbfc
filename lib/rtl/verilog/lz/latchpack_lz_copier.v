// Obeys LZ tokens at a byte a clock, with the window in block RAM.
//
// A byte passes three stages: its address is formed, the RAM is read, and it is output and written back. So the
// latest two bytes are not in the RAM yet, and come from registers.
//
// The RAM is never cleared. An address that has not been written since the reset gives the starting window instead,
// so a reset takes one clock.

`timescale 1ns / 1ps
`default_nettype none

module latchpack_lz_copier #(
    parameter POSITION_BITS    = 10,  // log2 of the window's size.
    parameter LENGTH_BITS      = 5,
    parameter FILL             = 0,   // The byte that the window starts full of.
    parameter DICTIONARY_BYTES = 0,   // How many of the starting window's newest bytes DICTIONARY gives.
    // Those bytes, with the oldest in the low bits.
    parameter [8*(DICTIONARY_BYTES > 0 ? DICTIONARY_BYTES : 1)-1:0] DICTIONARY = 0
) (
    input  wire                     clk,
    input  wire                     rst,

    // Tokens. One gives s_more + 1 bytes. They are copied from s_position, where 0 is the oldest cell, except that
    // with s_has_byte the last of them is s_byte.
    input  wire [POSITION_BITS-1:0] s_position,
    input  wire [LENGTH_BITS-1:0]   s_more,
    input  wire                     s_has_byte,
    input  wire [7:0]               s_byte,
    input  wire                     s_valid,
    output wire                     s_ready,

    // Plain bytes. Nothing moves while m_ready is low.
    output reg  [7:0]               m_data,
    output reg                      m_valid,
    input  wire                     m_ready,

    output wire                     idle  // No token is inside.
);

    localparam TOKEN_BITS = POSITION_BITS + LENGTH_BITS + 9;

    // A short queue lets the next token be read while this one is copied.
    wire [TOKEN_BITS-1:0] queued;
    wire                  queued_valid;
    reg                   is_final;  // The first stage is at a token's last byte, or has no token.

    latchpack_stream_register #(
        .WIDTH(TOKEN_BITS)
    ) queue (
        .clk(clk),
        .rst(rst),
        .s_data({s_position, s_has_byte, s_byte, s_more}),
        .s_valid(s_valid),
        .s_ready(s_ready),
        .m_data(queued),
        .m_valid(queued_valid),
        .m_ready(m_ready && is_final)
    );

    // The first stage.
    reg                     active;
    reg [POSITION_BITS-1:0] position;
    reg                     has_byte;
    reg [7:0]               token_byte;
    reg [LENGTH_BITS-1:0]   more;
    reg [POSITION_BITS-1:0] oldest;    // The address of the window's oldest cell.
    reg                     all_written;

    // Until the window has been filled once, the written cells are those whose address has wrapped around.
    wire                     wraps;
    wire [POSITION_BITS-1:0] address;
    assign {wraps, address} = {1'b0, oldest} + {1'b0, position};

    // The second stage.
    reg       reading;
    reg       is_literal;
    reg [7:0] literal;
    reg       is_written;
    reg       is_near;    // The distance is 1 or 2.
    reg       is_latest;  // With is_near: it is 1.

    // The third stage.
    reg [7:0]               previous;  // The byte before m_data.
    reg [POSITION_BITS-1:0] write_address;

    wire [7:0] stored;
    wire [7:0] starting;

    latchpack_ram #(
        .WIDTH(8),
        .ADDRESS_BITS(POSITION_BITS)
    ) window (
        .clk(clk),
        .write_enable(m_valid),
        .write_address(write_address),
        .write_data(m_data),
        .read_enable(m_ready),
        .read_address(address),
        .read_data(stored)
    );

    generate
        if (DICTIONARY_BYTES == 0) begin : without_dictionary
            assign starting = FILL[7:0];
        end else begin : with_dictionary
            localparam ROM_BITS = DICTIONARY_BYTES > 1 ? $clog2(DICTIONARY_BYTES) : 1;

            // The dictionary ends with the window, so this sum carries exactly for the cells that it covers.
            wire [POSITION_BITS:0] index = {1'b0, address} + DICTIONARY_BYTES[POSITION_BITS:0];
            wire [7:0]             word;
            reg                    is_covered;

            latchpack_ram #(
                .WIDTH(8),
                .ADDRESS_BITS(ROM_BITS),
                .INIT_WORDS(DICTIONARY_BYTES),
                .INIT(DICTIONARY)
            ) rom (
                .clk(clk),
                .write_enable(1'b0),
                .write_address({ROM_BITS{1'b0}}),
                .write_data(8'd0),
                .read_enable(m_ready),
                .read_address(index[ROM_BITS-1:0]),
                .read_data(word)
            );

            always @(posedge clk) if (m_ready) is_covered <= |(index >> POSITION_BITS);
            assign starting = is_covered ? word : FILL[7:0];
        end
    endgenerate

    assign idle = !(queued_valid || active || reading || m_valid);

    always @(posedge clk) begin
        if (m_ready) begin
            if (is_final) begin
                {position, has_byte, token_byte, more} <= queued;
                active   <= queued_valid;
                is_final <= !queued_valid || queued[LENGTH_BITS-1:0] == 0;
            end else begin
                more     <= more - 1'b1;
                is_final <= more == 1;
            end
            if (active) begin
                oldest <= oldest + 1'b1;
                if (&oldest) all_written <= 1'b1;
            end

            reading    <= active;
            is_literal <= is_final && has_byte;
            literal    <= token_byte;
            is_written <= all_written || wraps;
            is_near    <= &position[POSITION_BITS-1:1];
            is_latest  <= position[0];

            m_valid <= reading;
            if (reading) begin
                previous <= m_data;
                if (is_literal) m_data <= literal;
                else if (!is_written) m_data <= starting;
                else if (is_near) m_data <= is_latest ? m_data : previous;
                else m_data <= stored;
            end
            if (m_valid) write_address <= write_address + 1'b1;
        end

        if (rst) begin
            active        <= 1'b0;
            is_final      <= 1'b1;
            oldest        <= 0;
            all_written   <= 1'b0;
            reading       <= 1'b0;
            m_valid       <= 1'b0;
            write_address <= 0;
        end
    end

endmodule

`default_nettype wire
