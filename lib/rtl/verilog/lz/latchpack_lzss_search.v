// Turns a packet into the tokens of the thesis's PAHL-LZSS, at one byte a clock.
//
// The thesis's circuit learns that a match is too short only after it has shifted the match in, and must shift back.
// Here each cell keeps its comparisons with the next T + 1 bytes. A token starts with only those cells that match all
// of them, so a match that begins is long enough, and if there is none the token is a literal at once.

`timescale 1ns / 1ps
`default_nettype none

module latchpack_lzss_search #(
    parameter WINDOW_SIZE      = 256,  // N: a power of two, from 4.
    parameter LOOKAHEAD        = 32,   // M, the longest match: from 2.
    parameter THRESHOLD        = 2,    // T, the longest match that is not worth a pointer: 1 to M - 1.
    // The starting window, as in latchpack_lz_window.
    parameter STARTS_EMPTY     = 0,
    parameter FILL             = 0,
    parameter DICTIONARY_BYTES = 0,
    parameter [8*(DICTIONARY_BYTES > 0 ? DICTIONARY_BYTES : 1)-1:0] DICTIONARY = 0
) (
    input  wire                           clk,
    input  wire                           rst,

    // One packet.
    input  wire [7:0]                     s_data,
    input  wire                           s_valid,
    input  wire                           s_last,
    output wire                           s_ready,

    // Its tokens. A length of 1 is the literal m_byte, and any other is a match at m_position.
    // Nothing moves while m_ready is low. It reaches every cell, so it should come straight from a flip-flop.
    output wire [$clog2(WINDOW_SIZE)-1:0] m_position,
    output wire [$clog2(LOOKAHEAD+1)-1:0] m_length,
    output wire [7:0]                     m_byte,
    output wire                           m_last,
    output wire                           m_valid,
    input  wire                           m_ready
);

    localparam N = WINDOW_SIZE;
    localparam T = THRESHOLD;
    localparam POSITION_BITS = $clog2(N);
    localparam LENGTH_BITS = $clog2(LOOKAHEAD + 1);
    localparam TAG_BITS = LENGTH_BITS + 9;
    localparam [N-1:0] NONE = 0;

    wire advance = m_ready;
    assign s_ready = advance;

    // The byte that the window compares. After the last one, empty steps push the others through.
    reg [7:0] head;
    reg       head_valid;
    reg       head_last;
    reg       draining;

    wire shift = advance && head_valid;
    wire step = advance && (head_valid || draining);

    wire [N-1:0] equal;

    latchpack_lz_window #(
        .WINDOW_SIZE(N),
        .STARTS_EMPTY(STARTS_EMPTY),
        .FILL(FILL),
        .DICTIONARY_BYTES(DICTIONARY_BYTES),
        .DICTIONARY(DICTIONARY)
    ) window (
        .clk(clk),
        .rst(rst),
        .shift(shift),
        .head(head),
        .equal(equal)
    );

    // The T + 1 bytes that are compared and not yet coded. Place 0 has the newest, and place T the next to be coded.
    genvar p;
    generate
        for (p = 0; p <= T; p = p + 1) begin : places
            reg  [N-1:0] row;       // The cells that were equal to this byte.
            reg  [7:0]   value;
            reg          occupied;
            wire [N-1:0] through;   // The cells that were equal to this byte and to all newer ones.

            wire [N+8:0] entering;
            if (p == 0) begin : newest
                assign entering = {draining ? NONE : equal, head, !draining};
                assign through  = row;
            end else begin : older
                assign entering = {places[p-1].row, places[p-1].value, places[p-1].occupied};
                assign through  = row & places[p-1].through;
            end

            always @(posedge clk) begin
                if (step) {row, value, occupied} <= entering;
                if (rst) occupied <= 1'b0;
            end
        end
    endgenerate

    // The token in hand.
    reg                   in_token;
    reg [N-1:0]           candidates;  // The cells that match all of it.
    reg [LENGTH_BITS-1:0] length;
    reg                   may_grow;    // There is a token, and it is shorter than M.
    reg [7:0]             first_byte;

    wire [N-1:0] survivors = candidates & places[T].row;
    wire         grows = may_grow && |survivors;

    always @(posedge clk) begin
        if (advance) {head, head_valid, head_last} <= {s_data, s_valid, s_last};
        if (shift && head_last) draining <= 1'b1;

        if (step) begin
            in_token   <= places[T].occupied;
            candidates <= grows ? survivors : places[T].through;
            length     <= grows ? length + 1'b1 : 1;
            may_grow   <= grows ? length != LOOKAHEAD[LENGTH_BITS-1:0] - 1'b1 : places[T].occupied;
            // Only a literal needs its byte, and a literal ends after one step.
            first_byte <= places[T].value;
        end

        if (rst) begin
            head_valid <= 1'b0;
            draining   <= 1'b0;
            in_token   <= 1'b0;
            may_grow   <= 1'b0;
        end
    end

    latchpack_oldest_cell #(
        .POSITION_BITS(POSITION_BITS),
        .TAG_BITS(TAG_BITS)
    ) oldest_cell (
        .clk(clk),
        .rst(rst),
        .advance(advance),
        .s_cells(candidates),
        .s_tag({length, first_byte, !places[T].occupied}),
        .s_valid(step && in_token && !grows),
        .m_position(m_position),
        .m_tag({m_length, m_byte, m_last}),
        .m_valid(m_valid)
    );

endmodule

`default_nettype wire
