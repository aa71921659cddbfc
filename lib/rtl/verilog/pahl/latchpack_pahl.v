// The six circuits of Fujioka's PAHL thesis, with its clock counts. Each is a window and a counter, with an encoder's
// control, a decoder's, or both:
//
//                    ENCODES only   DECODES only   both
//   THRESHOLD = 0    PAHL-C         PAHL-D         PAHL
//   THRESHOLD > 0    PAHL-LZSS-C    PAHL-LZSS-D    PAHL-LZSS
//
// The thesis has no handshakes. Here an output that is not taken stops every register, so s_ready depends on m_ready
// within a clock. So do an LZSS decoder's outputs on a literal at its input.

`timescale 1ns / 1ps
`default_nettype none

module latchpack_pahl #(
    parameter ENCODES          = 1,
    parameter DECODES          = 1,
    parameter WINDOW_SIZE      = 32,  // N: a power of two, from 4.
    parameter LOOKAHEAD        = 32,  // M, from 2. The longest match is M in LZSS, and M - 1 in LZ77.
    parameter THRESHOLD        = 2,   // T, the longest match that is not worth a pointer: 1 to M - 1, or 0 for LZ77.
    parameter FILL             = 0,   // The byte that the window starts full of.
    parameter DICTIONARY_BYTES = 0,   // How many of the starting window's newest bytes DICTIONARY gives: 0 to N.
    // Those bytes, with the oldest in the low bits.
    parameter [8*(DICTIONARY_BYTES > 0 ? DICTIONARY_BYTES : 1)-1:0] DICTIONARY = 0,
    // These follow from the others.
    parameter POSITION_BITS    = $clog2(WINDOW_SIZE),
    parameter LENGTH_BITS      = $clog2(THRESHOLD > 0 ? LOOKAHEAD + 1 : LOOKAHEAD)
) (
    input  wire                     clk,
    input  wire                     rst,

    // An encoder takes s_byte and s_last, and a decoder a token, whose length must be one that an encoder gives.
    // With s_switch, the input is instead a request for the other direction. It is taken once the token in hand is
    // finished, so an encoder must have had its last byte. Each switch restores the starting window.
    input  wire                     s_switch,
    input  wire                     s_last,
    input  wire                     s_flag,
    input  wire [POSITION_BITS-1:0] s_position,
    input  wire [LENGTH_BITS-1:0]   s_length,
    input  wire [7:0]               s_byte,
    input  wire                     s_valid,
    output wire                     s_ready,

    // An encoder gives tokens, and a decoder m_byte. A field that is not in use is 0.
    output wire                     m_flag,
    output wire [POSITION_BITS-1:0] m_position,
    output wire [LENGTH_BITS-1:0]   m_length,
    output wire [7:0]               m_byte,
    output wire                     m_valid,
    input  wire                     m_ready
);

    localparam IS_UNIFIED = ENCODES != 0 && DECODES != 0;
    localparam DRAIN_BITS = $clog2(POSITION_BITS);
    localparam LAST_DRAIN_CLOCK = POSITION_BITS - 1;

    wire enable = m_ready || !m_valid;

    // A unified circuit starts as an encoder. It turns in log2 N clocks, which empty the tree, and turns back in one.
    reg                  turned;
    reg [DRAIN_BITS-1:0] drained;

    wire encoder_ready, encoder_busy, decoder_busy;
    wire decoding = IS_UNIFIED ? turned : DECODES != 0;
    wire draining = IS_UNIFIED && drained != 0;
    wire asks = IS_UNIFIED && s_switch;
    wire may_switch = decoding ? !decoder_busy : !encoder_busy;
    wire switching = draining || (s_valid && asks && may_switch);
    wire turns = switching && (decoding || drained == LAST_DRAIN_CLOCK[DRAIN_BITS-1:0]);
    wire offered = s_valid && !asks && !draining;

    assign s_ready = enable && !draining && (asks || decoding ? may_switch : encoder_ready);

    reg [LENGTH_BITS-1:0] count;

    wire                     encoder_shift, shift_back;
    wire [7:0]               head, restored, newest, oldest, selected;
    wire [WINDOW_SIZE-1:0]   differs;
    wire [POSITION_BITS-1:0] position;
    wire [LENGTH_BITS-1:0]   encoder_count;
    wire                     encoder_load, encoder_up, encoder_down, decoder_load, decoder_down;

    wire [POSITION_BITS+LENGTH_BITS+8:0] token;
    wire [7:0]                           plain;
    wire                                 token_valid, plain_valid;

    latchpack_pahl_encoder #(
        .WINDOW_SIZE(WINDOW_SIZE),
        .LOOKAHEAD(LOOKAHEAD),
        .THRESHOLD(THRESHOLD),
        .LENGTH_BITS(LENGTH_BITS)
    ) encoder (
        .clk(clk),
        .rst(rst),
        .enable(enable),
        .s_byte(s_byte),
        .s_last(s_last),
        .s_valid(offered && !decoding),
        .s_ready(encoder_ready),
        .m_flag(token[POSITION_BITS+LENGTH_BITS+8]),
        .m_position(token[LENGTH_BITS+8+:POSITION_BITS]),
        .m_length(token[8+:LENGTH_BITS]),
        .m_byte(token[7:0]),
        .m_valid(token_valid),
        .busy(encoder_busy),
        .shift(encoder_shift),
        .shift_back(shift_back),
        .head(head),
        .restored(restored),
        .newest(newest),
        .oldest(oldest),
        .differs(differs),
        .count(count),
        .count_load(encoder_load),
        .count_value(encoder_count),
        .count_up(encoder_up),
        .count_down(encoder_down)
    );

    latchpack_pahl_decoder #(
        .IS_LZSS(THRESHOLD > 0),
        .POSITION_BITS(POSITION_BITS),
        .LENGTH_BITS(LENGTH_BITS)
    ) decoder (
        .clk(clk),
        .rst(rst),
        .enable(enable),
        .s_flag(s_flag),
        .s_position(s_position),
        .s_byte(s_byte),
        .s_valid(offered && decoding),
        .busy(decoder_busy),
        .m_byte(plain),
        .m_valid(plain_valid),
        .position(position),
        .selected(selected),
        .count(count),
        .count_load(decoder_load),
        .count_down(decoder_down)
    );

    // In a one-way circuit `decoding` is a constant, so synthesis drops the control that it does not select.
    latchpack_pahl_window #(
        .WINDOW_SIZE(WINDOW_SIZE),
        .FILL(FILL),
        .DICTIONARY_BYTES(DICTIONARY_BYTES),
        .DICTIONARY(DICTIONARY)
    ) window (
        .clk(clk),
        .rst(rst || (enable && turns)),
        .shift(enable && (decoding ? plain_valid : encoder_shift)),
        .shift_back(enable && !decoding && THRESHOLD > 0 && shift_back),
        .newest_in(decoding ? plain : head),
        .oldest_in(restored),
        .newest(newest),
        .oldest(oldest),
        .head(head),
        .differs(differs),
        .position(position),
        .selected(selected)
    );

    assign m_valid = decoding ? plain_valid : token_valid;
    assign {m_flag, m_position, m_length, m_byte} = decoding ? {{POSITION_BITS + LENGTH_BITS + 1{1'b0}}, plain} : token;

    always @(posedge clk) begin
        if (enable) begin
            if (decoding ? decoder_load : encoder_load) count <= decoding ? s_length : encoder_count;
            else if (decoding ? decoder_down : encoder_down) count <= count - 1'b1;
            else if (!decoding && encoder_up) count <= count + 1'b1;

            if (switching) drained <= turns ? 0 : drained + 1'b1;
            if (turns) turned <= !turned;
        end

        if (rst) begin
            turned  <= 1'b0;
            drained <= 0;
        end
    end

endmodule

`default_nettype wire
